"""The check of lesson 19's own algorithm.

The stars give the exact law of each disk, given those before it. So every disk is a test of the
clock and of the place, and a few small tables are enough.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.special import gammainc

from mclib import rsa
from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, numbers
from mclib.exercises._estimates import likely

_SIZES = [4.0, 5.3, 3.2, 3.7, 3.0] * 9
_ROOMY = 5.3
_MOST_DRAWS = 150_000  # dozens of times what the largest table needs


class _Endless(BaseException):
    """Passes through the guard of the student's function."""


class _Counting(np.random.Generator):
    """Counts the uniform numbers, so that an endless program is stopped, and can replace one."""

    drawn = 0
    forged = -1, 0.0  # which number, and its value
    has_waited = False

    def random(self, *arguments: Any, **options: Any) -> Any:
        result = super().random(*arguments, **options)
        place, count = self.forged[0] - self.drawn, getattr(result, "size", 1)
        self.drawn += count
        if self.drawn > _MOST_DRAWS:
            raise _Endless
        if 0 <= place < count:
            if not isinstance(result, np.ndarray):
                return self.forged[1]
            result.flat[place] = self.forged[1]
        return result

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        shape = np.broadcast(low, high).shape or None
        return low + np.subtract(high, low) * self.random(shape if size is None else size)

    def __getattribute__(self, name: str) -> Any:
        if name in ("geometric", "exponential", "standard_exponential", "negative_binomial"):
            self.has_waited = True
        return super().__getattribute__(name)


def judge_filling(fill: Callable[..., Any], rng: np.random.Generator) -> None:
    """Raise `Wrong` unless `fill` jams the table as the naive program would."""
    shares, waits, contests, drawn, leaped = [], [], [], 0, False
    quarters = defaultdict(list)
    for size in _SIZES:
        counting = _Counting(rng.bit_generator)
        centers, times = _table(fill, size, counting)
        _require_jammed(fill, centers, size, rng)
        _require_rising(times, size)
        drawn += counting.drawn
        leaped |= times[-1] > counting.drawn
        waits += np.diff(times, prepend=0).tolist()
        early = np.argmax(times >= 3)
        quarters[times[early]].append(tuple(centers[early] < size / 2))
        for k, center in enumerate(centers):
            stars = rsa.stars(centers[:k], size)
            areas = np.array([star.area for star in stars])
            shares.append(min(areas.sum() / size**2, 1))
            if k:
                star = stars[rng.choice(len(stars), p=areas / areas.sum())]
                pair = np.array([center, star.sample(1, rng=rng)[0]]) % size
                marks = np.column_stack([_distances(pair, centers[k - 1], size), pair])
                contests.append(marks[0] < marks[1])
    _judge_order(list(quarters.values()))
    _judge_places(np.array(contests))
    _judge_clock(np.array(shares), np.array(waits), leaped, rng)
    if drawn < 8 * len(waits):
        raise Wrong(
            f"The tables are right, but you drew only {drawn / len(waits):.1f} uniform numbers for "
            "each disk from the `rng` that I gave you. Throw at squares, with that generator."
        )
    if not _draws_its_waits(fill, rng):
        raise Wrong(
            "The tables are right, and so is the mean pace of your clock. But no random number "
            "goes into it.\nA throw takes 1/λ attempts only on average: draw each wait."
        )


def _distances(points: Floats, others: Floats, size: float) -> Floats:
    return np.linalg.norm((points - others + size / 2) % size - size / 2, axis=-1)


def _table(fill: Callable[..., Any], size: float, rng: _Counting) -> tuple[Floats, Floats]:
    """One run."""
    where = f"On a table of side {size:g}"
    try:
        result = fill(size, rng)
    except _Endless:
        raise Wrong(
            f"{where} you had drawn {_MOST_DRAWS:,} random numbers, and not finished.\n"
            "Print the number of squares in each round. It cannot reach 0 unless the throws can "
            "land anywhere in a square, the side halves, every disk is filed, and a covered "
            "square is dropped, even if the zone lies across the edge."
        ) from None
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise Wrong("Return a pair: `centers, times`.")
    centers, times = numbers(result[0], what="`centers`"), numbers(result[1], what="`times`")
    if centers.shape[1:] != (2,) or times.shape != centers.shape[:1]:
        raise Wrong(
            f"For n disks, `centers` has shape (n, 2) and `times` has shape (n,). Yours have "
            f"{centers.shape} and {times.shape}."
        )
    if centers.min() < 0 or centers.max() > size:
        raise Wrong(
            f"{where} your coordinates run from {centers.min():.3g} to {centers.max():.3g}."
        )
    if np.all(centers / size * 2**30 % 1 == 0):
        raise Wrong("Your disks sit at the corners or middles of squares. Draw a uniform point.")
    if np.mean(abs((np.diff(centers) / size * 2**20 + 0.5) % 1 - 0.5) < 1e-7) > 0.5:
        raise Wrong("Your disks sit on the diagonals of squares. Draw one number for x, one for y.")
    return centers, times


def _require_jammed(
    fill: Callable[..., Any], centers: Floats, size: float, rng: np.random.Generator
) -> None:
    def more(count: int) -> Iterator[Floats]:
        """It takes several tables to tell one cause from another."""
        return (_table(fill, _ROOMY, _Counting(rng.bit_generator))[0] for _ in range(count))

    where = f"On a table of side {size:g}"
    apart = _distances(centers[:, None], centers, size) + np.eye(len(centers))
    if apart.min() < 1 - 1e-12:
        raise Wrong(
            f"{where} two of your centers are only {apart.min():.3f} apart.\n"
            + _why_overlap(more(8))
        )
    if stars := rsa.stars(centers, size):
        x, y = stars[0].point
        raise Wrong(
            f"{where} you stopped at {len(centers)} disks, but another fits at ({x:.4f}, {y:.4f}), "
            f"in a star of area {stars[0].area:.2g}.\n{_why_unjammed(more(50), rng)}"
        )


def _why_overlap(tables: Iterator[Floats]) -> str:
    pairs = np.array([pair for table in tables for pair in itertools.combinations(table, 2)])
    apart = _distances(pairs[:, 0], pairs[:, 1], _ROOMY)
    pairs, apart = pairs[apart < 1], apart[apart < 1]
    across = int(_ROOMY * 2**0.5) + 1
    cells = abs(np.diff(pairs // (_ROOMY / across), axis=1)[:, 0])
    if len(pairs) >= 5:
        if np.all(np.linalg.norm(pairs[:, 0] - pairs[:, 1], axis=1) > 1):
            return "All your overlaps are across an edge. Wrap both the cells and the distance."
        if np.all(np.minimum(cells, across - cells).max(axis=1) == 2):
            return "Your overlapping disks are always two cells apart. Search 5 × 5 cells."
        if np.mean(apart >= 0.5) > 0.9:
            return "Hardly any are closer than ½, a radius. Centers must be a whole diameter apart."
    return "Even close neighbors overlap. Is every disk filed under its own cell, and found there?"


def _why_unjammed(tables: Iterator[Floats], rng: np.random.Generator) -> str:
    """A wrong rule is named if it would have dropped a square around every point left free."""
    found = ((table, star) for table in tables for star in rsa.stars(table, _ROOMY))
    left = list(itertools.islice(found, 12))
    sides = _ROOMY / 2.0 ** np.arange(1, 30)[:, None]

    def explains(offset: float, margin: float) -> bool:
        return len(left) >= 2 and all(
            np.any(_distances(probes[:, None], table, _ROOMY) + margin * sides < 1)
            for table, star in left
            for point in star.sample(10, rng=rng) % _ROOMY
            for probes in [(point // sides + offset) * sides]
        )

    if explains(0.5, 0.5):
        return "Such stars are lost if the test adds s/2. A corner is s/√2 from the middle."
    if explains(0, 0.5**0.5):
        return "Such stars are lost if d is measured from a square's corner, and not its middle."
    if all(star.area < 0.005 for _, star in left):
        return "Only small stars are left. Do you stop while squares remain?"
    return (
        "Large stars are left, so squares with room in them are lost. Keep all four quarters, "
        "unless d + s/√2 < 1. A covered middle is not enough, nor are corners in different zones."
    )


def _require_rising(times: Floats, size: float) -> None:
    where = f"On a table of side {size:g}"
    if np.any(times % 1):
        raise Wrong("Your times are not whole numbers. Count attempts, and draw each wait.")
    if times[0] != 1:
        raise Wrong(f"The first attempt always succeeds, at time 1. You have {times[0]:g}.")
    if np.any(np.diff(times) < 1):
        k = np.argmax(np.diff(times) < 1)
        raise Wrong(
            f"{where} a disk at time {times[k]:g} is followed by one at {times[k + 1]:g}.\n"
            "The times must rise: note the running clock, which each throw moves on by at least 1."
        )


def _judge_order(quarters: list[Any]) -> None:
    """Disks that come at the same attempt on different tables share a quarter one time in four."""
    same = [a == b for group in quarters for a, b in itertools.pairwise(group)]
    if not likely(sum(same), len(same), 0.25):
        raise Wrong(
            "Your tables jam. But on table after table, the disk of a given early attempt lands in "
            "the same quarter.\nEvery throw picks its square at random, and not in turn."
        )


def _judge_places(contests: Any) -> None:
    """Each disk against a uniform point of the free area: either wins half of the time."""
    ways = ["nearer to the disk before", "farther left", "lower"]
    for way, wins in zip(ways, contests.T, strict=True):
        if not likely(wins.sum(), len(wins), 0.5):
            raise Wrong(
                f"Your tables jam. But {wins.mean():.0%} of your disks land {way} than a uniform "
                "point of the free area does, and it should be half.\n"
                "Every throw picks its square at random, and a uniform point in it."
            )


def _judge_clock(shares: Floats, waits: Floats, leaped: bool, rng: np.random.Generator) -> None:
    # A geometric wait, spread over its box, gives an exponential number: their sum has a known law.
    spread = np.log1p(-shares * rng.random(len(shares)))
    scores = -(waits - 1) * np.log1p(-np.minimum(shares, 1 - 1e-16)) - spread
    for stage, chosen in ("1%", shares < 0.01), ("10%", shares < 0.1), ("half", shares < 0.5):
        if not 1e-7 < gammainc(chosen.sum(), scores[chosen].sum()) < 1 - 1e-7:
            ratio = np.mean((waits * shares)[chosen])
            if np.mean(waits[(shares > 0.1) & (shares < 0.5)] == 1) > 0.7:
                cause = "Your clock moves only when a disk lands. A throw that fails waits too."
            elif not leaped:
                cause = "Your clock counts the throws. Each stands for a wait, with λ below 1."
            else:
                cause = (
                    f"That is what too {'large' if ratio < 1 else 'small'} a λ does. It is the "
                    "number of live squares times (side / size)², anew in each round."
                )
            raise Wrong(
                f"The clock is off. With under {stage} of the table free, your "
                f"waits for a disk are {ratio:.2g} times as long as the naive program's.\n{cause}"
            )


def _draws_its_waits(fill: Callable[..., Any], rng: np.random.Generator) -> bool:
    """Whether changing one random number can move the clock and leave every disk where it is.

    The scatter of the waits cannot tell, since nearly all of it comes from the failed throws.
    """
    moved = 0
    for seed in rng.integers(2**32, size=25):
        plain = _Counting(np.random.PCG64(seed))
        centers, times = _table(fill, 3.0, plain)
        if plain.has_waited:
            return True
        for value in (0.001, 0.999) * 5:
            changed = _Counting(np.random.PCG64(seed))
            changed.forged = int(rng.integers(plain.drawn)), value
            same, other = _table(fill, 3.0, changed)
            if not np.array_equal(centers, same):
                moved += 1
            elif not np.array_equal(times, other):
                return True
    return moved < 25  # few of its numbers are used at all, so the waits may have been missed
