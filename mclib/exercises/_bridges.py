"""Judging a Lévy move, on the string of lesson 12 or on the ring of lesson 27.

A seed gives the same window and kicks whatever the heights, so each proposal is known exactly.
Row k of `windows` lists the beads that seed k rebuilds, and row k of `arches` their new heights
between anchors at 0.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Wrong, agrees

Attempt = Callable[[Floats, int], Floats]  # from heights and a seed


def require_lines(
    free: Attempt, paths: Floats, seeds: list[int], windows: Integers, arches: Floats
) -> None:
    """With no well, the anchors must add the straight line between them to each arch."""
    for path, seed, beads, arch in zip(paths[:60], seeds, windows, arches, strict=False):
        if not np.array_equal(after := free(path, seed), path):
            _require_line(after[beads] - arch, path, beads)


def _require_line(seen: Floats, path: Floats, beads: Integers) -> None:
    n, r = len(beads), np.arange(len(beads), 0, -1)
    left, right, beyond = path.take([beads[0] - 1, beads[-1] + 1, beads[-1] + 2], mode="wrap")

    def pulled(share: Floats = 1 / (r + 1), start: float = left, end: float = right) -> Floats:
        return end + (start - end) * np.cumprod(1 - share)

    if np.allclose(seen, line := pulled()):
        return
    mistakes = [
        ((r * left + right) / (r + 1), "Each new bead is the left anchor of the next."),
        (pulled(r / (r + 1)), "l and r are exchanged: the nearer anchor pulls harder."),
        (pulled(1 / r), "r is one too small. The last bead still has one spring to its right."),
        (pulled(1 / (r + 2)), "r is one too large. The last bead has one spring to its right."),
        (pulled(np.full(n, 1 / (n + 1))), "r must fall by one with each bead that you place."),
        (pulled(1 / (r[::-1] + 1)), "r counts down from `window` to 1, not up."),
        (pulled(end=path[beads[-1]]), "The right anchor is the bead after the window."),
        (pulled(end=0), "Your right anchor is at 0. Take the bead just after the window."),
        (pulled(end=beyond), "Your right anchor is one bead too far."),
        (pulled(start=path[beads[0]]), "The left anchor is the bead before the window."),
        (line + path[beads], "The new heights replace the old ones: do not add them."),
    ]
    other = "Go through the bridge formula for the first bead, and then for the last."
    reason = next((reply for wrong, reply in mistakes if np.allclose(seen, wrong)), other)
    raise Wrong(
        f"Between anchors at {left:.2f} and {right:.2f}, the beads {beads.tolist()} should on "
        f"average lie at {line.round(2).tolist()}, but yours lie at {seen.round(2).tolist()}. "
        + reason
    )


def require_kicks(
    arches: Floats, spring: float, where: str, mistakes: Mapping[str, Any], otherwise: str
) -> None:
    """Each bead is a share r/(r + 1) of the one before, plus a Gaussian kick of its own.

    `spring` is the variance of one free spring. `mistakes` has the kicks' wrong ones, by reply.
    """
    count, n = arches.shape
    share = shares(n)
    kicks = arches - share * np.pad(arches[:, :-1], ((0, 0), (1, 0)))
    seen, due = np.mean(kicks**2, axis=0), spring * share
    if not agrees(kicks.mean(axis=0), 0, np.sqrt(seen / count)):
        raise Wrong("Between anchors at 0, your beads are not at 0 on average. Draw Gaussians.")
    error = 1.1 * math.sqrt(2 / count)  # 1.1 allows for skew
    if not (agrees(seen / due, 1, error) and agrees(np.mean(seen / due), 1, error / math.sqrt(n))):
        mistakes = {"A Gaussian is scaled by the square root of the variance.": due**2, **mistakes}
        known = (reply for reply, v in mistakes.items() if agrees(seen, v, error * v))
        raise Wrong(
            f"{where}, given the bead before, the variances in a window of {n} should be "
            f"{due.round(3).tolist()}, but yours are {seen.round(3).tolist()}. "
            + next(known, otherwise)
        )
    units = kicks / np.sqrt(due)
    if not agrees(np.mean(units[:, 1:] * units[:, :-1], axis=0), 0, 1.1 / math.sqrt(count)):
        raise Wrong("Neighboring beads get related kicks. Each needs a random number of its own.")
    if not agrees(np.mean(np.abs(units) < 1), 0.6827, 0.466 / math.sqrt(units.size)):
        raise Wrong("Your means and variances are right, but the beads are not Gaussian.")


def shares(n: int) -> Floats:
    """r/(r + 1) for each bead of a window of n, with r springs to the right anchor."""
    r = np.arange(n, 0, -1)
    return r / (r + 1)


def decisions(
    attempt: Attempt, paths: Floats, seeds: list[int], windows: Integers, arches: Floats
) -> tuple[Any, Floats, Floats]:
    """For each attempt in a well: whether it was taken, and the old and the proposed window."""
    (count, n), proposals = windows.shape, paths.copy()
    rows = np.arange(count)[:, None]
    left, right = paths[rows, windows[:, :1] - 1], paths[rows, (windows[:, -1:] + 1) % len(paths.T)]
    proposals[rows, windows] = arches + left + (right - left) * np.arange(1, n + 1) / (n + 1)
    after = np.array([attempt(path, seed) for path, seed in zip(paths, seeds, strict=True)])
    taken = np.abs(after - proposals).max(axis=1) < 1e-9
    if np.any(after[~taken] != paths[~taken]):
        raise Wrong(
            "In a well you end with neither the old beads nor those that you propose without a "
            "well. Make one proposal, and accept or refuse it as a whole."
        )
    return taken, paths[rows, windows], proposals[rows, windows]


def require_metropolis(
    taken: Any, cost: Floats, energy: str, mistakes: Mapping[str, Floats], otherwise: str
) -> None:
    """`mistakes` has wrong costs, by reply. Of those that fit, the likeliest is named."""

    def fits(cost: Floats) -> bool:
        chance = np.exp(-np.clip(cost, 0, 100))
        if not taken[chance == 1].all() or taken[chance < 1e-9].any():
            return False
        return all(
            agrees(np.sum((taken - chance)[k]), 0, math.sqrt(np.sum((chance - chance**2)[k]) + 1))
            for k in (chance < 0.4, chance >= 0.4)
        )

    def surprise(reply: str) -> float:
        chance = np.exp(-np.clip(mistakes[reply], 1e-9, 100))
        return -float(np.log(np.where(taken, chance, 1 - chance)).sum())

    if not fits(cost):
        up = cost > 0
        raise Wrong(
            f"Your bridge is right. But you accept {taken[~up].mean():.0%} of the moves that lower "
            f"{energy} and {taken[up].mean():.0%} of the rest, where 100% and "
            f"{np.exp(-cost[up]).mean():.0%} are due. "
            + min((r for r in mistakes if fits(mistakes[r])), key=surprise, default=otherwise)
        )
