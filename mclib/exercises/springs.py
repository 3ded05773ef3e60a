"""Checks for lesson 12."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from mclib import exact
from mclib._arguments import Floats, Integers, Seed
from mclib.exercises import _bridges
from mclib.exercises._answers import Wrong, function, match, number, numbers
from mclib.exercises._grading import exercise
from mclib.exercises._updates import by_seed


@exercise("springs.room", "A range of 10, to be covered in moves of 0.7.")
def _room(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        200.0: "That is the ratio of the variances. A width is the square root of a variance.",
        10.0: "That is the width of the free bead. Between held neighbors it is less than 1.",
        100.0: "That is the variance of the free bead. Compare two standard deviations.",
        20.0: "The free bead is pulled from both sides, by 200 springs on each.",
    }
    match(answer, math.sqrt(200), mistakes, "Find l and r in each of the two cases.", 0.02)


@exercise("springs.acceptance", "At width² = ½ the proposal is the target, and all is accepted.")
def _acceptance(answer: Any, rng: np.random.Generator) -> None:
    acceptance = function(answer, "acceptance(old, new, left, right, width)")
    cases = np.column_stack([rng.uniform(-1.5, 1.5, (200, 4)), rng.uniform(0.5, 2, 200)])
    given = np.array([number(acceptance(*case), "The acceptance") for case in cases.tolist()])
    old, new, left, right, width = cases.T
    change = (new - (left + right) / 2) ** 2 - (old - (left + right) / 2) ** 2
    proposals = change / (2 * width**2)

    def is_rule(exponent: Floats) -> bool:
        return np.allclose(np.minimum(given, 1), np.minimum(np.exp(exponent), 1))

    if is_rule(proposals - change):
        if given.max() > 1 + 1e-9:
            raise Wrong(f"You returned {given.max():.3g}. The ratio is right: now cap it at 1.")
        return
    mistakes = [
        (-change, "That is the plain Metropolis rule. This proposal is not symmetric."),
        (-change - proposals, "The proposals' ratio is upside down: the way back goes on top."),
        (proposals - change / 2, "The bead has two springs, and each stores half its stretch²."),
        (proposals * width - change, "`width` is the standard deviation, not the variance."),
        (2 * proposals - change, "The proposal's exponent has 2 `width`² below the line."),
        ((new**2 - old**2) * (0.5 / width**2 - 1), "Measure from the neighbors' midpoint, not 0."),
        (change - proposals, "That is the acceptance of the way back, from `new` to `old`."),
    ]
    other = "Write down w and Q for the old height and for the new one."
    reason = next((text for exponent, text in mistakes if is_rule(exponent)), other)
    truth = np.minimum(1, np.exp(proposals - change))
    k = int(np.argmax(np.abs(np.minimum(given, 1) - truth)))
    shown = ", ".join(f"{x:.2f}" for x in cases[k])
    raise Wrong(f"`acceptance({shown})` should be {truth[k]:.3f}, not {given[k]:.3f}.\n{reason}")


def _gaussian_law(
    build: Callable[[Floats], Any], size: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The mean and covariance of heights that are linear in Gaussians, however those are used."""

    def heights(gaussians: Floats) -> Floats:
        return numbers(build(gaussians), (size,), f"For {size} beads, the result")

    mean, trial = heights(np.zeros(size)), rng.standard_normal(size)
    response = np.array([heights(unit) - mean for unit in np.eye(size)])
    if not np.allclose(heights(trial), mean + trial @ response):
        raise Wrong(
            "The heights should be sums of multiples of the numbers that you are given. "
            "They are Gaussian already, and you need no others."
        )
    return mean, response.T @ response


@exercise("springs.modes", "The covariance of your strings is exactly the bridge formula's.")
def _modes(answer: Any, rng: np.random.Generator) -> None:
    from_modes = function(answer, "from_modes(gaussians)")
    for size in (7, 12):
        mean, covariance = _gaussian_law(from_modes, size, rng)
        truth = exact.springs_covariance(size)
        if not np.allclose(mean, 0):
            raise Wrong(
                "If all the numbers are 0, so are the amplitudes: the string should be flat."
            )
        if np.allclose(covariance, truth):
            continue
        if np.allclose(covariance, truth * covariance[0, 0] / truth[0, 0]):
            reason = "The shape is right and the scale is not. Check the factors in front."
        elif np.allclose(covariance, truth @ truth):
            reason = "1/κ is the variance of a mode. You need its standard deviation."
        elif np.allclose(covariance @ truth, np.eye(size)):
            reason = "A stiff mode is narrow: divide by √κ, do not multiply."
        elif np.allclose(covariance[-1], 0):
            reason = "Your last bead sits on the nail. The sines need N + 1, the number of springs."
        elif np.allclose(covariance, np.eye(size)):
            reason = "All your modes are equally wide. The long waves are much softer."
        else:
            reason = "Compare your κ and your sines with the two formulas, index by index."
        raise Wrong(f"{_middle(covariance, truth)}\n{reason}")


def _middle(covariance: Floats, truth: Floats) -> str:
    j, k = np.unravel_index(np.argmax(np.abs(covariance - truth)), truth.shape)
    what = f"variance of bead {j + 1}" if j == k else f"covariance of beads {j + 1} and {k + 1}"
    return (
        f"In a chain of {len(truth)} the {what} should be {truth[j, k]:.3g}, "
        f"but yours is {covariance[j, k]:.3g}."
    )


@exercise("springs.bisect", "More springs are softer: the variance is half their number.")
def _bisect(answer: Any, rng: np.random.Generator) -> None:
    bisect = function(answer, "bisect(left, right, gaussians)")
    for size, left, right in (1, -1.0, 3.0), (3, 2.0, 0.5), (7, 0.0, -4.0), (15, 1.5, 2.5):
        mean, covariance = _gaussian_law(partial(bisect, left, right), size, rng)
        if not np.allclose(mean, np.linspace(left, right, size + 2)[1:-1]):
            raise Wrong("On average the beads should lie on the line from `left` to `right`.")
        truth = exact.springs_covariance(size)
        if np.allclose(covariance, truth):
            continue
        seen, due = covariance[size // 2, size // 2], truth[size // 2, size // 2]
        if math.isclose(seen, due):
            reason = "The middle bead is right. Do the two halves still call `suspect`?"
        elif math.isclose(seen, due**2):
            reason = "A standard Gaussian is multiplied by the square root of the variance."
        else:
            reason = "Put l = r = `reach` into the bridge formula."
        raise Wrong(f"{_middle(covariance, truth)}\n{reason}")


def _windows(moved: Any, n: int) -> Integers:
    """The beads of each window, from those that moved on a flat string at γ = 0."""
    size = moved.shape[1] - 2
    if not moved.any():
        raise Wrong("At γ = 0 a flat string stayed flat. Are the new heights stored in `z`?")
    if moved[:, [0, -1]].any():
        raise Wrong(f"You moved a nail. With {size} beads, `z[0]` and `z[{size + 1}]` must stay 0.")
    if not moved.any(axis=1).all():
        raise Wrong(
            f"At γ = 0 you refused {1 - moved.any(axis=1).mean():.1%} of the moves. None should "
            "be. The springs are in the proposal already: decide on `gamma` Σz⁴ alone."
        )
    firsts = moved.argmax(axis=1)
    for row, first in zip(moved, firsts, strict=True):
        if row.sum() != n or not row[first : first + n].all():
            beads = np.flatnonzero(row).tolist()
            raise Wrong(f"With `window` = {n} you moved the beads {beads}, not {n} in a row.")
    if missing := set(range(1, size - n + 2)) - set(firsts):
        raise Wrong(
            f"Among {size} beads, your window of {n} never starts at bead {min(missing)}. "
            f"It can start anywhere from 1 to {size - n + 1}, both included."
        )
    return np.add.outer(firsts, np.arange(n))


def _judge_spread(arches: Floats) -> None:
    n = arches.shape[1]
    alone = np.diag(exact.springs_covariance(n))
    unanchored = alone + _bridges.shares(n) ** 2 * np.r_[0, alone[:-1]]
    mistakes = {
        "The variance is that of the bridge formula, not of one spring.": 1,
        "The variance is ½ only for the last bead: it depends on r.": 0.5,
        "Each new bead must anchor the next.": unanchored,
    }
    _bridges.require_kicks(arches, 1, "At γ = 0", mistakes, "Put l = 1 into the bridge formula.")


def _judge_decisions(taken: Any, old: Floats, new: Floats, gamma: float) -> None:
    cost = gamma * np.sum(new**4 - old**4, axis=1)
    mistakes = {
        "You accept all. Are the old heights overwritten before they are used?": 0 * cost,
        "The sign is reversed: it is the new E₁ minus the old that costs.": -cost,
        "A move that raises E₁ must sometimes be accepted too.": np.where(cost > 0, np.inf, 0),
        "Subtract the E₁ of the old heights.": gamma * np.sum(new**4, axis=1),
        "Take fourth powers first, then subtract.": gamma * np.sum((new - old) ** 4, axis=1),
        "The well has the fourth power of z.": gamma * np.sum(new**2 - old**2, axis=1),
        "Take fourth powers first, then add up.": gamma * (new.sum(1) ** 4 - old.sum(1) ** 4),
        "E₁ is the sum over the beads, not their mean.": cost / old.shape[1],
        "The well has no factor ½.": cost / 2,
    }
    other = "Accept with probability min(1, exp(−ΔE₁)), where ΔE₁ counts every bead of the window."
    _bridges.require_metropolis(taken, cost, f"E₁ at γ = {gamma:g}", mistakes, other)


@exercise("springs.levy", "The springs make the proposal, and the well alone decides.")
def _levy(answer: Any, rng: np.random.Generator) -> None:
    theirs = function(answer, "levy_move(z, window, gamma, rng)", in_place=True)

    def attempt(n: int, gamma: float, z: Floats, seed: Seed) -> Floats:
        given = z.copy()
        result = theirs(given, n, gamma, np.random.default_rng(seed))
        return numbers(given if result is None else result, z.shape, "The whole string")

    for size, n, gamma, count in (7, 3, 0.1, 2500), (5, 5, 0.03, 1500), (4, 1, 0.5, 1000):
        free, seeds = partial(attempt, n, 0.0), rng.integers(2**32, size=count).tolist()
        rebuilt = by_seed(partial(free, np.zeros(size + 2)), seeds)
        windows = _windows(rebuilt != 0, n)
        arches = np.take_along_axis(rebuilt, windows, axis=1)
        strings = np.pad(rng.uniform(-1.5, 1.5, (count, size)), ((0, 0), (1, 1)))
        _bridges.require_lines(free, strings, seeds, windows, arches)
        _judge_spread(arches)
        made = _bridges.decisions(partial(attempt, n, gamma), strings, seeds, windows, arches)
        _judge_decisions(*made, gamma)


@exercise("springs.window", "A window of n beads costs about γn³.")
def _window(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        8.0: "That counts the beads. But a wider window also makes a higher arch.",
        8**0.5: "That is the cost of one bead of the arch. The window holds n of them.",
        8**0.25: "The 4 is the power of z. How does z grow with n, and how many beads pay?",
        8**0.2: "The height of an arch grows like √n, not like n.",
        0.5: "A weaker well refuses less, so the window can grow.",
    }
    match(answer, 2, mistakes, "Estimate the perturbation of a window as γ times a power of n.")
