"""Checks for lesson 05."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid

from mclib._arguments import Floats
from mclib.exercises._answers import Crashed, Wrong, agrees, function, match, numbers
from mclib.exercises._grading import exercise
from mclib.exercises._updates import draws


@exercise("distributions.swing", "A sine of an even phase: the pendulum lingers where it turns.")
def _swing(answer: Any, rng: np.random.Generator) -> None:
    u = (np.arange(4000) + 0.5) / 4000  # an even grid judges the distribution without noise
    with np.errstate(all="ignore"):
        x = np.sort(numbers(function(answer, "swing(u)")(u), u.shape, "The result"))
    if np.abs(x - np.sin(np.pi * (u - 0.5))).max() < 0.01:
        return
    mistakes = {
        "That is F itself. Solve u = F(x) for x.": 0.5 + np.arcsin(u) / np.pi,
        "That is the density. Integrate it to get F, and invert F.": 1 / np.pi / np.sqrt(1 - u**2),
        "None is negative. Does your F start from 0 at x = −1?": np.sin(np.pi * u),
        "A factor π is lost. Does your F rise from 0 to exactly 1?": np.sin(u - 0.5),
        "Mind the brackets: π multiplies all of u − ½.": np.sin(np.pi * u - 0.5),
        "That is half a swing. F must rise from 0 at x = −1, not at x = 0.": np.sin(np.pi * u / 2),
        "They are spread evenly. A third should lie below −½, and yours are a quarter.": 2 * u - 1,
    }
    reason = next((why for why, y in mistakes.items() if np.allclose(x, np.sort(y))), "")
    if not reason and max(abs(x[0] + 1), abs(x[-1] - 1)) > 0.01:
        reason = "They should just fill −1 < x < 1."
    elif not reason:
        shares = ", ".join(f"{np.mean(x < edge):.0%}" for edge in (-0.5, 0, 0.5))
        reason = f"A third should lie below −½, half below 0, two thirds below ½. Yours: {shares}."
    raise Wrong(f"Your positions run from {x[0]:.3g} to {x[-1]:.3g}. {reason}")


def _follows(samples: Floats, grid: Floats, density: Floats) -> bool:
    """Kolmogorov and Smirnov's test, which right samples fail less than once in a million."""
    area = cumulative_trapezoid(density, grid, initial=0)
    exact, n = np.interp(np.sort(samples), grid, area / area[-1]), len(samples)
    return bool(np.abs(exact - (np.arange(n) + 0.5) / n).max() < 2.7 / math.sqrt(n))


class _Endless(BaseException):
    """Far more darts have been thrown than the samples could need."""


class _Board:
    """A weight under the envelope `height` · exp(−x/`scale`), and a record of the darts."""

    def __init__(self, shape: Callable[[Any], Any], height: float, scale: float) -> None:
        self.shape, self.height, self.scale = shape, height, scale

    def envelope(self, x: Any) -> Any:
        return self.height * np.exp(-np.asarray(x) / self.scale)

    def weight(self, x: Any) -> Any:
        return self.shape(np.asarray(x)) * self.envelope(x)

    def play(self, rejection: Any, n: int, rng: np.random.Generator) -> tuple[Floats, list[Floats]]:
        """The samples, and the handfuls of places that were proposed."""
        handfuls: list[Floats] = []
        thrown = 0

        def propose(count: int, rng: np.random.Generator) -> Floats:
            nonlocal thrown
            handfuls.append(np.ravel(rng.exponential(self.scale, count)))
            thrown += len(handfuls[-1])
            if len(handfuls) > 500 and thrown > 12 * n:
                raise _Endless
            return handfuls[-1].copy()

        try:
            result = rejection(self.weight, self.envelope, propose, n, rng)
        except _Endless:
            raise Wrong(
                f"I asked for {n:,} samples, about one dart in two should be kept, and after "
                f"{thrown:,} darts you had not finished. Does every dart get a new random height, "
                "and does every kept one bring the loop nearer its end?"
            ) from None
        if isinstance(result, Exception):
            raise Wrong("You `return` the error. To stop the program, `raise` it.")
        if isinstance(result, list) and len({np.size(x) for x in result}) > 1:
            raise Wrong("Your list holds whole handfuls. Add their places to it with `extend`.")
        samples = numbers(result, what="The result")
        if samples.size != n:
            advice = "Return only the first n." if samples.size > n else "Keep throwing."
            raise Wrong(f"I asked for {n:,} samples, and got {samples.size:,}. {advice}")
        return samples.ravel(), handfuls


@exercise("distributions.rejection", "Any weight, any envelope, and every sample exact.")
def _rejection(answer: Any, rng: np.random.Generator) -> None:
    rejection = function(answer, "rejection(weight, envelope, propose, n, rng)")
    waves = _Board(lambda x: 0.45 - 0.4 * np.cos(2 * x), 4.0, 2.0)
    slope = _Board(lambda x: 0.1 + 0.8 * np.exp(-3 * x), 0.3, 0.5)
    snug = _Board(lambda x: np.where(x < 1, 1.0, 0.0), 1.0, 1.0)
    games = (waves, 200), (waves, 10_000), (slope, 8000), (slope, 1), (waves, 2), (snug, 100)
    for board, n in games:
        try:
            samples, handfuls = board.play(rejection, n, rng)
        except Crashed as crash:
            if "too low" not in str(crash) and not str(crash).startswith("ValueError: \n"):
                raise
            raise Wrong(
                "You sound the alarm where the envelope just touches the weight, which is allowed."
                if board is snug
                else "You sound the alarm, but this envelope is above the weight everywhere."
            ) from None
        if not np.isin(samples, np.concatenate([[], *handfuls])).all():
            raise Wrong(
                "Some of your samples are not among the places that `propose` gave you. "
                "A sample is the place of a dart that was kept."
            )
        if len(set(samples)) < n:
            raise Wrong(
                "Some places come more than once. Unlike on the heliport, a rejected dart leaves "
                "nothing behind, and every dart needs a new place."
            )
        if n > 1000:
            _require_weight(board, samples, handfuls)
    try:
        _Board(lambda x: np.where(x > 1, 1.05, 0.5), 0.5, 1.0).play(rejection, 300, rng)
    except Crashed as crash:
        if str(crash).startswith(("ValueError", "Exception", "AssertionError", "RuntimeError")):
            return
        raise
    raise Wrong(
        "Your samples are right. But I then gave you an envelope that is 5% too low in its tail, "
        "and got no ValueError. One place with the weight above the envelope should be enough."
    )


def _require_weight(board: _Board, samples: Floats, handfuls: list[Floats]) -> None:
    used = [x for x in handfuls[:-1] if len(x) > 1]  # the last one may have been cut short
    kept = np.isin(np.concatenate([[], *used]), samples)
    if len(kept) > 1000 and 0 < kept.mean() < 1:
        fates = np.split(kept, np.cumsum([len(x) for x in used])[:-1])
        if all(
            board.shape(x[fate]).min(initial=1) > board.shape(x[~fate]).max(initial=0)
            for x, fate in zip(used, fates, strict=True)
        ):
            raise Wrong(
                "In each handful you keep just the places where weight / envelope is above some "
                "level. The darts share one random number, and each needs its own."
            )
        # Under fresh heights, a dart's fate says nothing about its twin's in the next handful.
        k = min(map(len, fates[:2])) if len(fates) > 1 else 0
        if k > 500 and np.corrcoef(fates[0][:k], fates[1][:k])[0, 1] > 6 / math.sqrt(k):
            raise Wrong("Your handfuls share their random heights. Draw new ones for each.")
    grid = np.linspace(0, 25 * board.scale, 5000)
    w, roof = board.weight(grid), board.envelope(grid)
    if _follows(samples, grid, w):
        return
    mistakes = {
        "They follow the envelope: every place is kept sooner or later.": roof,
        "You keep the darts above the curve.": roof - w,
        "Your heights run up to 1, and not up to the envelope.": roof * np.minimum(w, 1),
        "Your heights run up to one level, and not up to the envelope at each place.": roof * w,
        "You scale the heights by the envelope twice.": np.minimum(roof, w / roof),
    }
    reason = next((why for why, law in mistakes.items() if _follows(samples, grid, law)), "")
    if np.all(np.diff(samples) > 0):
        reason = "They are sorted, so that the first n are the smallest."
    raise Wrong(
        f"For a weight under the envelope {board.height:g} exp(−x/{board.scale:g}), your samples "
        f"follow another density. Their mean is {samples.mean():.3f}, and the weight's is "
        f"{grid @ w / w.sum():.3f}. {reason}"
    )


@exercise("distributions.planck", "It covers the whole spectrum, and wastes few darts.")
def _planck(answer: Any, rng: np.random.Generator) -> None:
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        raise Wrong("Hand over both functions, as the pair `envelope, propose`.")
    envelope = function(answer[0], "envelope(x)")
    propose = function(answer[1], "propose(count, rng)")
    x = np.geomspace(1e-6, 600, 40_000)
    w, roof = x**3 / np.expm1(x), numbers(envelope(x), what="The envelope")
    if roof.shape not in (x.shape, ()):
        raise Wrong("`envelope` should return one height for each place in the array `x`.")
    roof = np.broadcast_to(roof, x.shape)
    if (low := roof < w * (1 - 1e-12)).any():
        k = np.argmax(w - roof)
        tail = " Its tail falls faster than the weight's." * bool(roof[-1] < 0.01 * w[-1])
        raise Wrong(
            f"At x = {x[k]:.3g} the weight is {w[k]:.5g}, and your envelope only {roof[k]:.5g}. "
            f"It is first too low at x = {x[low][0]:.3g}.{tail}"
        )
    area = cumulative_trapezoid(roof, x, initial=0)
    if (share := math.pi**4 / 15 / area[-1]) < 0.3995:
        raise Wrong(
            f"Your envelope covers the weight, but its area is at least {area[-1]:.3g}, so it "
            f"keeps only {share:.1%} of the darts. Tailor it more closely."
        )
    for count in (7, 100_000):
        places = numbers(propose(count, rng), (count,), "The result of `propose`")
    if places.min() < 0:
        raise Wrong(f"Your envelope is fine, but `propose` gives x = {places.min():.3g}, below 0.")
    if not _follows(places[places < x[-1]], x, roof):
        seen, median = np.median(places), np.interp(area[-1] / 2, area, x)
        stretched = bool(seen) and _follows(places[:5000] * median / seen, x, roof)
        raise Wrong(
            "Your envelope is fine, but the places from `propose` do not follow it. Half of its "
            f"area lies below x = {median:.3g}, and half of the places below {seen:.3g}."
            + " They have the right shape, on another scale."
            * stretched
        )


@exercise("distributions.envelope", "√(π/8): five darts in eight, at s = 1/√2.")
def _envelope(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 / math.sqrt(2): "That is the best s. Which share of the darts does it keep?",
        math.sqrt(2): "That is the smallest area of the envelope. Compare it with the weight's.",
        math.sqrt(8 / math.pi): "That is c, the number of darts for one sample.",
        math.sqrt(math.pi / 2): "More than every dart? The weight's area for x > 0 is √π/2.",
        math.sqrt(math.pi) / 2: "That is the area under the weight. Divide it by the envelope's.",
        math.sqrt(math.pi) / 3: "That is the acceptance at s = 1. Another s does better.",
    }
    advice = "Add the areas of the two pieces, and make the sum as small as you can."
    match(answer, math.sqrt(math.pi / 8), mistakes, advice)


@exercise("distributions.dart", "A rejected dart is forgotten whole: new place, new height.")
def _dart(answer: Any, rng: np.random.Generator) -> None:
    draw = function(answer, "draw(weight, rng)")
    n = 10_000

    def two_levels(x: float) -> float:
        return 0.2 + 0.8 * (x >= 0.5)

    left = np.mean(numbers([draw(two_levels, rng) for _ in range(n)], (n,), "The samples") < 0.5)
    if not agrees(left, 1 / 6, math.sqrt(5 / 36 / n)):
        if abs(left - 0.1) < 0.02:
            reason = "The first height is still kept until some place fits it."
        elif abs(left - 0.5) < 0.03:
            reason = "The weight has no effect. Is the first place kept until some height fits it?"
        elif left == 1:
            reason = "You keep the darts above the curve."
        else:
            reason = "Throw whole darts, as many as it takes, until one lands under the curve."
        raise Wrong(
            "With weight 0.2 on the left half and 1 on the right, a sixth of the samples should "
            f"fall on the left, but {left:.1%} of yours do. {reason}"
        )
    mean = numbers([draw(lambda x: 1 - x, rng) for _ in range(n)], (n,), "The samples").mean()
    if not agrees(mean, 1 / 3, math.sqrt(1 / 18 / n)):
        raise Wrong(f"For the weight 1 − x the mean is ⅓, but yours is {mean:.3f}.")


@exercise("distributions.directions", "Independent Gaussians know no direction, in any dimension.")
def _directions(answer: Any, rng: np.random.Generator) -> None:
    directions = function(answer, "directions(n, d, rng)")
    n = 10_000
    _require_isotropy(numbers(directions(n, 3, rng), (n, 3), "The result"))
    if (drawn := draws(lambda own: directions(5, 12, own), rng)) > 3000:
        raise Wrong(
            f"Right in three dimensions, but 5 vectors in twelve took {drawn:,} random numbers. "
            "In thirty you would wait for years. Find a way that rejects nothing."
        )
    for n, d in ((8000, 2), (5000, 30)):
        _require_isotropy(numbers(directions(n, d, rng), (n, d), "The result"))


def _require_isotropy(vectors: Floats) -> None:
    n, d = vectors.shape
    lengths = np.linalg.norm(vectors, axis=1)
    if not np.allclose(lengths, 1):
        raise Wrong(
            f"Your vectors have lengths from {lengths.min():.3g} to {lengths.max():.3g}. "
            "Divide each row by its own length."
        )
    if not agrees(vectors.mean(axis=0), 0, math.sqrt(1 / d / n)):
        reason = "Is your cloud of points centered on the origin?"
        if np.any(vectors.min(axis=0) >= 0):
            reason = "Each component should take both signs, and one is never negative."
        raise Wrong(f"In {d} dimensions your vectors point somewhere on average. {reason}")
    along = np.column_stack([vectors, vectors.sum(axis=1) / math.sqrt(d)])
    if not agrees((along**2).mean(axis=0), 1 / d, math.sqrt((3 / (d * (d + 2)) - 1 / d**2) / n)):
        poles = d > 2 and bool(abs((vectors**2).mean(axis=0).max() - 0.5) < 0.025)
        raise Wrong(
            f"In {d} dimensions your vectors favor one axis."
            + " Evenly drawn angles do that: they crowd the poles, as meridians do." * poles
        )
    fourth, expected = (vectors**4).sum(axis=1).mean(), 3 / (d + 2)
    variance = (9 * d + 96) / ((d + 2) * (d + 4) * (d + 6)) - expected**2
    if not agrees(fourth, expected, math.sqrt(variance / n)):
        favorite = "the corners of a cube" if fourth < expected else "the axes"
        raise Wrong(
            f"In {d} dimensions your vectors lean toward {favorite}. Scaling to length 1 works "
            "only on a cloud of points that is round to begin with."
        )


@exercise("distributions.alias", "Every column is full, and nobody has gained or lost a crumb.")
def _alias(answer: Any, rng: np.random.Generator) -> None:
    build = function(answer, "alias_table(p)")
    cases = [0.25, 0.75], [0.5, 0.1, 0.3, 0.1], [0.5, 0, 0.25, 0, 0.25], [0.1] * 10, [1 / 49] * 49
    for p in (*map(np.array, cases), rng.dirichlet([1] * 7), rng.dirichlet([1] * 49)):
        story = f"For p = {p.tolist()}" if len(p) < 6 else f"For {len(p)} outcomes"
        keep, alias = numbers(build(p), (2, len(p)), "The pair `keep, alias`")
        if np.any(alias % 1) and not np.any(keep % 1):
            raise Wrong("Return `keep` first, and then `alias`.")
        if np.any(keep[p == 0] == 1):
            raise Wrong(f"{story}, an outcome of probability 0 keeps its column. Give it an alias.")
        if keep.min() < -1e-9 or keep.max() > 1 + 1e-9:
            raise Wrong(
                f"`keep` holds probabilities, but yours run from {keep.min():.3g} "
                f"to {keep.max():.3g}. After each gift, does the giver go back on the list where "
                "it now belongs?"
            )
        shared = keep < 1 - 1e-9
        if not np.isin(alias[shared], np.arange(len(p))).all():
            raise Wrong(f"{story}, a column that is not full lacks an alias from 0 to K − 1.")
        given = np.bincount(alias[shared].astype(np.int64), 1 - keep[shared], len(p))
        drawn = (keep + given) / len(p)
        worst = np.abs(drawn - p).argmax()
        if abs(drawn[worst] - p[worst]) > 1e-7:
            if len(p) > 2 and np.allclose(keep, np.minimum(len(p) * p, 1)):
                reason = "All your tall columns end up full, but one that gives may become short."
            elif np.allclose(keep[shared], p[shared]) and shared.any():
                reason = "A column's height is K times its probability."
            else:
                reason = (
                    "Follow your steps by hand. Is the giver recorded as the taker's alias, and "
                    "does it lose just what the taker lacked?"
                )
            raise Wrong(
                f"{story}, number {worst} should have probability {p[worst]:.4g}, "
                f"but your table gives it {drawn[worst]:.4g}. {reason}"
            )
