"""Checks for lesson 11."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from mclib import disks
from mclib._arguments import Floats, Seed
from mclib.exercises._answers import Wrong, agrees, function, match, number, numbers
from mclib.exercises._grading import exercise
from mclib.exercises._updates import by_seed

_ROUNDING = 1e-9
_GRID: Floats = np.indices((3, 3), dtype=np.float64).reshape(2, -1).T


@exercise("disks.pair", "The second center must avoid a circle of radius 1.")
def _pair(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 - math.pi / 36: "That keeps the second center off the first disk, but not its rim.",
        1 - math.pi / 18: "The forbidden region is larger than both disks together. Draw it.",
        100 * (1 - math.pi / 9): "That is in percent. Give a number from 0 to 1.",
        math.pi / 9: "That is the chance that they do overlap.",
        1 - math.pi / 4: "Without walls, a center has the whole area L² to land in.",
    }
    match(answer, 1 - math.pi / 9, mistakes, "Which area must the second center avoid?", 0.005)


@exercise("disks.rods", "Half as often as deposition would have it.")
def _rods(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 / 2: "That is deposition. Does every x₁ belong to equally many legal configurations?",
        1 / 8: "There are two triangles, and each has a tip between 1 and 2.",
        1 / 16: "That is a share of the whole square. Only the legal part counts.",
        3 / 4: "That is the share outside the interval from 1 to 2.",
    }
    match(answer, 1 / 4, mistakes, "Compare the area of the triangles' tips with their whole area.")


Move = Callable[[Floats, Seed], Floats]


def _free_shifts(move: Move, apart: Floats, seeds: list[int]) -> Floats:
    """What each seed does to disks that have nothing in their way."""
    shifts = by_seed(lambda own: move(apart, own) - apart, seeds)
    moved = np.any(shifts != 0, axis=2)
    if moved.sum(axis=1).max() > 1:
        raise Wrong("One call moved several disks. It should try to move just one.")
    if np.abs(shifts).max() > np.ptp(apart) / 2:
        raise Wrong("A disk jumped much farther than `step`. Add a small shift to where it was.")
    if (share := moved.any(axis=1).mean()) < 0.9:
        near = 2 * apart / apart.min() - 1  # the same pattern in the corner at the origin
        if np.mean([np.any(move(near, seed) != near) for seed in seeds[:100]]) > 0.6 > share:
            raise Wrong("Your disks move only near the origin. Are the far walls at `size`?")
        raise Wrong(
            f"With the disks far from each other and from the walls, {share:.0%} of the calls "
            "moved one. Is the disk in its own way? Is an accepted move stored and returned?"
        )
    if not moved.any(axis=0).all():
        k = moved.any(axis=0).argmin()
        raise Wrong(f"Of {len(apart)} disks, number {k} never moves. Each must get its turn.")
    made = shifts[moved]
    if np.linalg.eigvalsh(made.T @ made / len(made))[0] < 1e-6:
        raise Wrong(
            "All your shifts lie along one line, so a disk can never leave that line.\n"
            "How many random numbers go into one shift?"
        )
    if not agrees(made.mean(axis=0), 0, made.std(axis=0) / math.sqrt(len(made))):
        raise Wrong("The disks drift. A shift must be exactly as likely as its reverse.")
    if len(np.unique(made.round(9))) < 20:
        raise Wrong("Your shifts take only a few values, so a disk can never leave a grid.")
    return shifts


def _huddle(particles: int, size: float, rng: np.random.Generator) -> Floats:
    """Disks close to each other, in a random corner of the box."""
    spots = rng.permutation(_GRID)[:particles]
    centers = 0.5 + 1.3 * spots + rng.uniform(0, 0.3, (particles, 2))
    return np.where(rng.random(2) < 0.5, centers, size - centers)


def _judge_decisions(move: Move, shifts: Floats, seeds: list[int], size: float, rng: Any) -> None:
    """The same seed proposes the same shift in a crowd, so each decision is known exactly."""
    rows = []
    for seed, shift in zip(seeds, shifts, strict=True):
        if shift.any():
            old, k = _huddle(len(shift), size, rng), shift.any(axis=1).argmax()
            new, there = move(old, seed), old[k] + shift[k]
            gaps = np.minimum(there, size - there).min(), np.delete(cdist([there], old), k).min()
            rows.append((*gaps, np.abs(new - old - shift).max() < _ROUNDING, np.all(new == old)))
    wall, neighbor, taken, stayed = map(np.array, zip(*rows, strict=True))
    outside, overlap = wall < 0.5, neighbor < 1
    legal = ~outside & ~overlap
    if taken.all():
        raise Wrong(
            "You accept every move, into walls and other disks alike. Do you test the new "
            "position? If you move the disk before the test, does a refusal put it back?"
        )
    if (bad := taken & outside).any():
        raise Wrong(
            f"A disk went into a wall, by {0.5 - wall[bad].min():.2f}, and you accepted it. "
            "Both coordinates must lie between ½ and `size` − ½."
        )
    if (bad := taken & overlap).any():
        reason = "The new center must be at least 1 from every one of the others."
        if np.array_equal(taken, ~outside):
            reason = (
                "No disk ever stops a move. Find one distance from the *new* center to each other "
                "disk, and refuse if *any* is below 1."
            )
        elif np.array_equal(taken, ~outside & (neighbor >= 0.5)):
            reason = "Centers must be a whole diameter apart, not a radius."
        raise Wrong(
            f"Two disks overlap: you accepted centers {neighbor[bad].min():.2f} apart. {reason}"
        )
    if (bad := ~legal & ~stayed).any():
        raise Wrong(
            f"A shift ran into {'a wall' if outside[bad].all() else 'another disk'}, and the "
            "configuration changed all the same. An illegal move is neither repeated nor "
            "repaired: return the old configuration."
        )
    if (bad := legal & ~taken).any():
        k = np.flatnonzero(bad)[np.minimum(wall - 0.5, neighbor - 1)[bad].argmax()]
        reason = "It needs only ½ and 1."
        if np.array_equal(taken, legal & (wall >= 1)):
            reason = "A wall keeps a center away by a radius, ½, not by a diameter."
        elif np.array_equal(taken, legal & (neighbor >= 2)):
            reason = "The diameter is 1, so that is how close two centers may come."
        raise Wrong(
            f"You did not make a legal move, to a point {wall[k]:.2f} from the nearest wall and "
            f"{neighbor[k]:.2f} from the nearest center. {reason}"
        )


def _judge_move(answer: Any, name: str, rng: np.random.Generator) -> list[tuple[float, float]]:
    """Allow any symmetric shift. Return each step, and the 90% quantile of its shifts."""
    theirs = function(answer, f"{name}(centers, size, step, rng)", in_place=True)

    def move(size: float, step: float, centers: Floats, seed: Seed) -> Floats:
        given = centers.copy()
        result = theirs(given, size, step, np.random.default_rng(seed))
        return numbers(given if result is None else result, centers.shape, "The next configuration")

    reaches = []
    # The long step comes first: only deep overlaps tell a radius from no test at all.
    for particles, size, step in (7, 31.5, 0.9), (4, 20.0, 0.4):
        apart = size / 4 * (3 - _GRID[:particles])
        seeds, bound = rng.integers(2**32, size=700).tolist(), functools.partial(move, size, step)
        shifts = _free_shifts(bound, apart, seeds)
        _judge_decisions(bound, shifts, seeds, size, rng)
        reaches.append((step, float(np.quantile(np.abs(shifts[shifts != 0]), 0.9))))
    if reaches[0][1] < 1.5 * reaches[1][1]:
        raise Wrong("Your shifts do not grow with `step`. It should set their size.")
    return reaches


@exercise("disks.move", "Every decision was right, at the walls and in the crowd.")
def _move(answer: Any, rng: np.random.Generator) -> None:
    for step, reach in _judge_move(answer, "move", rng):
        if abs(reach / step - 0.9) > 0.06:  # seven standard errors of that quantile
            raise Wrong(
                "Your move is valid, but each coordinate should shift uniformly between −`step` "
                f"and `step`. At `step` = {step:g}, one shift in ten should exceed "
                f"{0.9 * step:.2f}; for yours that mark is {reach:.2f}."
            )


@exercise("disks.shake", "Two random numbers a shift, and the disks can go anywhere.")
def _shake(answer: Any, rng: np.random.Generator) -> None:
    _judge_move(answer, "shake", rng)


@exercise("disks.tonks", "Independent points, sorted and blown up: exact at any density.")
def _tonks(answer: Any, rng: np.random.Generator) -> None:
    tonks = function(answer, "tonks(particles, size, rng)")

    def gaps(particles: int, size: float) -> Floats:
        centers = np.sort(numbers(tonks(particles, size, rng), what="The centers").ravel())
        if len(centers) != particles:
            raise Wrong(f"Asked for {particles} rods, you returned {len(centers)} centers.")
        between = np.diff(centers, prepend=-0.5, append=size + 0.5) - 1
        if between[1:-1].min() < -_ROUNDING:
            raise Wrong(
                f"Two rods overlap: their centers are {between[1:-1].min() + 1:.2f} apart. Sorted "
                "from left to right, each point must make room for all the rods before it."
            )
        if between.min() < -_ROUNDING:
            side, reason = (
                "right",
                "The points lie in a length L − N, and a center is ½ from its rod's end.",
            )
            if between[0] < -_ROUNDING:
                side, reason = "left", "A center is half a rod beyond the rod's left end."
            raise Wrong(f"A rod sticks into the {side} wall. {reason}")
        return between

    n = 3000
    for particles, size, length in (3, 7.0, 1.0), (5, 7.5, 0.4):
        chance = (1 - length / (size - particles)) ** particles
        wide = np.mean([gaps(particles, size) > length for _ in range(n)], axis=0)
        if not agrees(wide, chance, math.sqrt(chance * (1 - chance) / n)):
            seen = ", ".join(f"{share:.2f}" for share in wide)
            reason = "Are the points independent, and uniform over the whole length L − N?"
            if wide[-1] == 0:
                reason = "N rods leave N + 1 gaps, and the one at the right wall needs its share."
            raise Wrong(
                f"Your rods are legal, but not all configurations are equally likely. For "
                f"{particles} rods in a length of {size:g}, each gap should exceed {length:g} "
                f"with chance {chance:.2f}; from left to right, yours have {seen}.\n{reason}"
            )
    gaps(99, 100.0)


@exercise("disks.room", "A ghost disk measures the room and disturbs nothing.")
def _room(answer: Any, rng: np.random.Generator) -> None:
    room = function(answer, "room(centers, size, n, rng)")
    n, line = 20_000, (np.arange(300) + 0.5) / 300
    square = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
    for size, spots in (5.0, [[2.5, 2.5], [0.5, 0.5]]), (4.0, [[0.5, 3.5], [3.5, 0.5], [2, 0.5]]):
        centers = np.array(spots)
        share = number(room(centers, size, n, rng), "The chance")
        distances = cdist(0.5 + (size - 1) * square, centers)
        nearest = distances.min(axis=1)
        right = np.mean(nearest >= 1)
        error = math.sqrt(right * (1 - right) / n) + 1e-4  # the grid's own error is below 5e-4
        if agrees(share, right, error):
            continue
        diagonal = cdist(0.5 + (size - 1) * np.c_[line, line], centers)
        mistakes = {
            "That is the chance that it does not fit.": nearest < 1,
            "Centers must be a whole diameter apart, not a radius.": nearest >= 0.5,
            "The diameter is 1, so that is how close two centers may come.": nearest >= 2,
            "Trial centers must keep ½ away from the walls, as in `direct`.": (
                cdist(size * square, centers).min(axis=1) >= 1
            ),
            "You averaged over the disks. A trial must clear all of them at once.": distances >= 1,
            "Clearing one disk is not enough: a trial must clear all.": distances.max(axis=1) >= 1,
            "None fits. Is your minimum taken for each trial, or each disk?": distances.min(0) >= 1,
            "Each trial needs two random numbers, for x and for y.": diagonal.min(axis=1) >= 1,
        }
        reason = min(mistakes, key=lambda reply: abs(mistakes[reply].mean() - share))
        if share > 1:
            reason = "Return the share of the trials that fit: a number from 0 to 1."
        elif not agrees(share, mistakes[reason].mean(), error):
            reason = "A trial disk fits if its center is at least 1 from every one of the centers."
        raise Wrong(
            f"In a test box of side {size:g} the chance is {right:.3f}, and you found "
            f"{share:.3f}.\n{reason}"
        )
    counts = np.array([7 * number(room(centers, size, 7, rng)) for _ in range(20)])
    if not np.allclose(counts, counts.round()):
        raise Wrong("With `n` = 7 the share should be a whole number of sevenths. Make `n` trials.")


@functools.cache
def _ratios() -> Floats:
    """p(N + 1) / p(N) in a box of side 6, for N from 1 to 18."""
    rng, ratios = np.random.default_rng(0), []
    for particles in range(1, 19):
        chain = disks.Disks(particles, 6, step=0.8, rng=rng)
        chain.advance(200)
        centers = chain.sample(8000, interval=15).centers @ [[1], [1j]]
        ghosts = rng.uniform(0.5, 5.5, (8000, 1, 20, 2)) @ [1, 1j]
        ratios.append(np.mean(np.abs(centers - ghosts).min(axis=1) >= 1))
    return np.array(ratios)


@exercise("disks.eighteen", "Seventeen easy ratios make one hopeless one.")
def _eighteen(answer: Any, rng: np.random.Generator) -> None:
    value, shares = number(answer), np.cumprod(_ratios())
    if not 0 < value < 1:
        raise Wrong(f"{value:.3g} does not lie between 0 and 1. Give p₁₈, not its logarithm.")
    known = [
        (shares[16], ""),
        (shares[15], "That is p₁₇. One more ratio is due."),
        (shares[17], "That is p₁₉. The ratio measured among N disks leads to N + 1."),
        (_ratios()[16], "That is the last ratio alone. Multiply all seventeen."),
    ]
    nearest, reply = min(known, key=lambda pair: abs(math.log(value / pair[0])))
    if abs(math.log(value / nearest)) > math.log(1.5):  # well beyond an error bar of 5%
        reply = (
            f"{value:.3g} is over 1.5 times too {'large' if value > shares[16] else 'small'}. "
            "Is your error bar near 5%? Does your p₉ agree with `disks.direct`?"
        )
    if reply:
        raise Wrong(reply)
