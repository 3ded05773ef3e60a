"""Tools for checks of samples and estimates: testing the one, and redoing the other from it."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.special import bdtr, bdtrc

from mclib import stats
from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, agrees, numbers


class Result:
    """A value and its error. A bare pair is read too, so that its numbers get judged first."""

    def __init__(self, answer: Any) -> None:
        self._wrapped = isinstance(answer, stats.Estimate)
        pair = (answer.value, answer.error) if self._wrapped else answer
        try:
            self.value, self.error = (float(np.asarray(each).item()) for each in pair)
        except (TypeError, ValueError):
            raise Wrong(
                "The result should be a value with its error, `stats.Estimate(value, error)`, "
                f"but it is {answer!r:.60}."
            ) from None

    def require_estimate(self) -> None:
        if not self._wrapped:
            raise Wrong(
                "Both numbers are right here. The cells below need them as one object: "
                "wrap them in `stats.Estimate(value, error)`."
            )


class Integrand:
    """A lopsided function of both signs that remembers where it was called."""

    def __init__(self, dimension: int, power: int) -> None:
        self._dimension, self._power = dimension, power
        self._seen: list[Floats] = []

    def at(self, x: Floats) -> Floats:
        slopes = np.arange(1, self._dimension + 1)
        values: Floats = (slopes @ x) ** self._power + np.cos(5 * x[0])
        return values

    def __call__(self, x: Any) -> Any:
        x = np.array(x, dtype=np.float64)
        if x.ndim not in (1, 2) or len(x) != self._dimension:
            raise ValueError(
                f"f takes one row for each axis and one column for each point. Here d = "
                f"{self._dimension}, but it was given the shape {x.shape}"
            )
        self._seen.append(x.reshape(self._dimension, -1))
        return self.at(x)

    def points(self, n: int) -> Floats:
        """The n points, one in each column, however often and in whatever batches they came."""
        if not self._seen:
            raise Wrong("Your function never called `f`.")
        x = numbers(np.hstack(self._seen), what="The array of points that you hand to `f`")
        distinct = np.unique(x, axis=1)
        if x.shape[1] != n and distinct.shape[1] != n:
            raise Wrong(
                f"With n = {n:,} you call `f` at {distinct.shape[1]:,} different points. "
                "Draw n of them, once, and use the same ones throughout."
            )
        return x if x.shape[1] == n else distinct

    @classmethod
    def require_rng(cls, run: Callable[["Integrand", np.random.Generator], object]) -> None:
        """`run(f, rng)` draws 200 points in two dimensions, which must depend on `rng` alone."""
        drawn = []
        for seed in (1, 1, 2):
            run(f := cls(2, 1), np.random.default_rng(seed))
            drawn.append(f.points(200))
        if not np.array_equal(drawn[0], drawn[1]) or np.array_equal(drawn[0], drawn[2]):
            raise Wrong("Your points do not come from the `rng` that is passed in. Use only that.")


def uniform(u: Floats) -> bool:
    """Whether each row is uniform on (0, 1). One that is fails with a chance below 10⁻⁷."""
    n = u.shape[1]
    gap = np.abs(np.sort(u, axis=1) - (np.arange(n) + 0.5) / n).max()
    return bool(gap < 3 / math.sqrt(n))  # Kolmogorov's distance


def independent(u: Floats) -> bool:
    """Whether the rows are uncorrelated."""
    pairs = np.atleast_2d(np.corrcoef(u))[np.triu_indices(len(u), 1)]
    return agrees(pairs, 0, 1 / math.sqrt(u.shape[1]))


def likely(counts: Any, trials: Any, chances: Any) -> bool:
    """Whether these can be binomial counts. One right count in 50 million is refused."""
    counts = np.rint(counts).astype(int)
    tails = bdtr(counts, trials, chances), bdtrc(counts - 1, trials, chances)
    return bool(np.min(tails) > 1e-8)


def judge_scores(
    result: Result,
    scores: Floats,
    values: Floats,
    mistakes: Mapping[str, Floats],
    where: str,
    dimension: int,
) -> None:
    """Hold a result to the right scores of its own points. `mistakes` has wrong ones, by reply."""
    n, spread = len(scores), float(scores.std())
    if not math.isclose(result.value, scores.mean(), rel_tol=1e-7):
        wrong = {**mistakes, "That is the sum of the scores. Take their mean.": n * scores}
        known = (reply for reply, s in wrong.items() if math.isclose(result.value, s.mean()))
        raise Wrong(
            f"{where}, your points are right. Their scores f/p average {scores.mean():.6g}, but "
            f"you return {result.value:.6g}. "
            + next(known, "Print f, p and the score for one point, and work them out by hand.")
        )
    errors = {
        "That is the spread of one score. The mean of n is √n times more precise.": spread,
        "Divide the standard deviation by √n, not by n.": spread / n,
        "Divide by the root of the number of points, not of all their coordinates.": (
            spread / math.sqrt(n * dimension)
        ),
        "That is the squared error. Take its root.": spread**2 / n,
        "Divide the standard deviation by √n, not the variance.": spread**2 / math.sqrt(n),
        "That comes from the spread of f. Use that of the scores.": values.std() / math.sqrt(n),
        "That uses the mean square. Subtract the square of the mean.": (
            math.sqrt(np.mean(scores**2) / n)
        ),
    }
    right = spread / math.sqrt(n)
    if not math.isclose(result.error, right, rel_tol=2 / n):  # dividing by n or n − 1 serves alike
        known = (r for r, e in errors.items() if math.isclose(result.error, e, rel_tol=2 / n))
        raise Wrong(
            f"{where}, your value is right. Its error should be {right:.4g}, and you return "
            f"{result.error:.4g}. "
            + next(known, "It is the standard deviation of the scores, over √n.")
        )
