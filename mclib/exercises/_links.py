"""Judging a heat bath for one SU(2) link, against the exact law of that link given the others."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.stats import chisquare, kstest

from mclib import gauge
from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, numbers
from mclib.exercises._updates import state_after

_RARE = 1e-7  # the chance that one test refuses a right answer


def dagger(u: np.ndarray) -> np.ndarray:
    return u.conj().swapaxes(-1, -2)


def _staples(links: np.ndarray, times: Any = np.matmul) -> tuple[np.ndarray, np.ndarray]:
    """The forward and the backward staple of every link."""
    forward, backward = np.empty_like(links), np.empty_like(links)
    for mu, nu in (0, 1), (1, 0):
        along, across = links[:, :, mu], links[:, :, nu]
        ahead = np.roll(across, -1, mu)
        forward[:, :, mu] = times(times(ahead, dagger(np.roll(along, -1, nu))), dagger(across))
        backward[:, :, mu] = np.roll(times(times(dagger(ahead), dagger(along)), across), 1, nu)
    return forward, backward


def _length(a: np.ndarray) -> Floats:
    return np.sqrt(np.linalg.det(a).real)


class _Trial:
    """Many updates of one random field: `where` each took place, and the `new` link."""

    def __init__(self, update: Any, size: int, beta: float, n: int, rng: Any) -> None:
        links = gauge.random_matrices(2 * size**2, colors=2, rng=rng).reshape(size, size, 2, 2, 2)
        fields = np.empty((n, *links.shape), complex)
        for k in range(n):
            result = update(state := links.copy(), beta, rng)
            fields[k] = state_after(result, state)
        numbers(np.abs(fields), None, "The new field")
        changed = np.abs(fields - links).max(axis=(-1, -2)) > 1e-12
        counts = changed.reshape(n, -1).sum(axis=1)
        if counts.max() > 1:
            raise Wrong(f"One call changed {counts.max()} links. It should change just one.")
        if not counts.any():
            raise Wrong("No link ever changes. Store the new matrix in `links[x, y, mu]`.")
        if not counts.all():
            raise Wrong(
                f"In {100 * np.mean(counts == 0):.3g}% of the calls no link changed. A heat bath "
                "never keeps the old link: when a cosine is rejected, draw another."
            )
        self.beta, self.size, self.new = beta, size, fields[changed]
        self.links, self.where = links, np.nonzero(changed)[1:]
        self.forward, self.backward = (beta / 2 * staple[self.where] for staple in _staples(links))
        self.a = self.forward + self.backward
        self.k = _length(self.a)
        square = self.new @ dagger(self.new)
        if not (np.allclose(square, np.eye(2)) and np.allclose(np.linalg.det(self.new), 1)):
            scaled = np.allclose(square, square[:, :1, :1] * np.eye(2))
            reason = "It is a multiple of an SU(2) matrix. Did you divide A by k = √det A?"
            otherwise = "Matrices are multiplied with `@`, and a dagger also conjugates."
            raise Wrong(f"The new link is not in SU(2). {reason if scaled else otherwise}")

    def near(self, a: np.ndarray) -> Any:
        """Which new links lie where the field `a` would hold them, or even one half as strong."""
        return 2 * _length(a) - np.einsum("nij,nji->n", self.new, a).real < 30

    def x(self) -> np.ndarray:
        return self.new @ self.a / self.k[:, None, None]

    def fits(self, density: Callable[[Floats, Floats], Floats]) -> bool:
        """Whether the cosines follow density(cosine, k), each with its own k."""
        edges = np.linspace(0, np.pi, 401)
        angles = (edges[1:] + edges[:-1]) / 2
        weights = density(np.cos(angles), self.k[:, None]) * np.sin(angles)
        drawn = np.arccos(self.x()[:, 0, 0].real.clip(-1, 1))
        below = ((drawn[:, None] - edges[:-1]) / edges[1]).clip(0, 1)
        return kstest((weights * below).sum(1) / weights.sum(1), "uniform").pvalue > _RARE


def _density(c: Floats, k: Floats) -> Floats:
    return np.sqrt(1 - c * c) * np.exp(2 * k * (c - 1))


def _share_below(c: Floats, k: Floats) -> Floats:
    """The random number that inversion turns into the cosine c."""
    return (np.exp(2 * k * (c - 1)) - np.exp(-4 * k)) / -np.expm1(-4 * k)


_COSINES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "They follow exp(2kx₀) alone. The rejection must supply √(1 − x₀²).": (
        lambda c, k: np.exp(2 * k * (c - 1))
    ),
    "You keep a cosine with the chance 1 − x₀², and not its square root.": (
        lambda c, k: _density(c, k) * np.sqrt(1 - c * c)
    ),
    "You keep the cosines that you should reject.": (
        lambda c, k: np.exp(2 * k * (c - 1)) - _density(c, k)
    ),
    "They fit a field half as strong. The exponent is 2k x₀.": lambda c, k: _density(c, k / 2),
    "They fit a field twice as strong. A has the factor β/2.": lambda c, k: _density(c, 2 * k),
    "They fit det A in the place of k. Take its square root.": lambda c, k: _density(c, k * k),
    "One random number both draws the cosine and decides on it. Draw two.": (
        lambda c, k: np.exp(2 * k * (c - 1)) * (_share_below(c, k) < np.sqrt(1 - c * c))
    ),
    "None is negative. Inside the logarithm belongs exp(−4k).": (
        lambda c, k: _density(c, k) * (c > 0)
    ),
}


def _require_aim(update: Any, rng: np.random.Generator) -> None:
    """In a strong field the new link all but equals A†/k, which shows the student's staples."""
    trial = _Trial(update, 5, 100.0, 250, rng)
    near = trial.near(trial.a)
    if near.all():
        return
    x, y, mu = trial.where
    mistakes = {
        "It lies near A/k: the dagger is missing.": dagger(trial.a),
        "It lies near the transpose of A/k. A dagger also conjugates.": trial.a.conj(),
        "It lies near the conjugate of A/k. A dagger also transposes.": trial.a.swapaxes(-1, -2),
        "You multiply the old link by XA†/k. Replace it instead.": (
            dagger(trial.links[trial.where]) @ trial.a
        ),
        "Your staples are multiplied in reverse order.": (
            trial.beta / 2 * np.add(*_staples(trial.links, lambda u, v: v @ u))[trial.where]
        ),
        "It follows the forward staple alone.": trial.forward,
        "It follows the backward staple alone.": trial.backward,
        "It lies near the unit matrix, as X does. Undo the change of variable.": (
            trial.k[:, None, None] * np.eye(2)
        ),
    }
    reasons = [why for why, a in mistakes.items() if trial.near(a).all()]
    # With one staple right, the link leans toward it, and not toward the other.
    leans = [
        np.einsum("nij,nji->", trial.new, staple).real / trial.beta / len(near)
        for staple in (trial.forward, trial.backward)
    ]
    for axis in (0, 1):
        if near[mu == axis].all() and np.sum(mu == axis) > 20:
            reasons.append(f"Links with μ = {axis} are right: check the staples of the others.")
    if near[(x % (trial.size - 1) > 0) & (y % (trial.size - 1) > 0)].all():
        reasons.append("Links away from the edges are right. Do the indices wrap around?")
    if max(leans) > 0.5 and min(leans) < max(leans) / 2:
        good, bad = ("first", "second") if leans[0] > leans[1] else ("second", "first")
        reasons.append(
            f"It leans toward the {good} staple of the formula, but hardly toward the {bad}. "
            "Check that one's sites and daggers."
        )
    if np.median(np.abs(trial.new[:, 0, 1])) < 0.3:
        reasons.append("It is nearly diagonal. Do you multiply with `*`, where `@` belongs?")
    twins = [_Trial(update, 3, beta, 5, np.random.default_rng(0)).new for beta in (50.0, 100.0)]
    if np.array_equal(*twins):
        reasons.insert(0, "Changing β changes nothing. A has the factor β/2.")
    cosine = np.mean(trial.x()[:, 0, 0].real)
    reasons.append(
        "Walk both staples from the link's head to its tail, with a dagger for each step against "
        "a link's direction, and multiply with `@`, not `*`. And does β reach k?"
    )
    raise Wrong(
        f"At β = {trial.beta:g} the new link should lie close to A†/k, with tr UA/k near 1. "
        f"Yours has {cosine:z.2f} on average. {reasons[0]}"
    )


def _require_stable(update: Any, rng: np.random.Generator) -> None:
    """Unchecked rounding errors grow until k is NaN, and then no cosine is ever kept."""
    links = gauge.random_matrices(18, colors=2, rng=rng).reshape(3, 3, 2, 2, 2)
    for calls in range(1, 1501):
        links = state_after(update(links, 4.0, rng), links)
        if not np.abs(links @ dagger(links) - np.eye(2)).max() < 1e-10:
            raise Wrong(
                f"A single update is right. But after {calls:,} in a row the links have begun to "
                "leave SU(2), as rounding errors multiply. Pass the new link through `tidy`."
            )


def require_heat_bath(update: Any, rng: np.random.Generator) -> None:
    """First where the new link points, then which link it is, how it scatters, and a long run."""
    _require_aim(update, rng)
    trials = [_Trial(update, 3, 1.2, 2000, rng), _Trial(update, 4, 6.0, 1500, rng)]
    for trial in trials:
        shape = trial.size, trial.size, 2
        visits = np.bincount(np.ravel_multi_index(trial.where, shape), minlength=math.prod(shape))
        if chisquare(visits).pvalue < _RARE:
            raise Wrong(
                f"Of the {visits.size} links, one was picked {visits.max()} times and another "
                f"{visits.min()}. Draw x, y and μ, each at random and by itself."
            )
    for trial in trials:
        x = trial.x()
        if not trial.fits(_density):
            reasons = [why for why, p in _COSINES.items() if all(t.fits(p) for t in trials)]
            reasons.append("Test your cosines by themselves, with a histogram at one k.")
            raise Wrong(
                f"Your staples point the right way. But at β = {trial.beta:g} the cosines "
                f"x₀ = tr UA/k do not follow √(1 − x₀²) exp(2kx₀). {reasons[0]}"
            )
        rest = np.array([x[:, 0, 1].imag, x[:, 0, 1].real, x[:, 0, 0].imag])
        directions = rest / np.linalg.norm(rest, axis=0)  # each component is uniform on a sphere
        if min(kstest(d, "uniform", (-1, 2)).pvalue for d in directions) < _RARE:
            raise Wrong("The cosine is right, but the rest of X favors some directions. Use `su2`.")
    _require_stable(update, rng)
