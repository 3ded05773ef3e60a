"""Checks for lesson 27."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from mclib import exact
from mclib._arguments import Floats, Seed
from mclib.exercises import _bridges
from mclib.exercises._answers import Wrong, agrees, function, match, number, numbers
from mclib.exercises._audits import require_valid
from mclib.exercises._grading import exercise
from mclib.exercises._updates import by_seed, in_place
from mclib.markov._audit import Step

Move = Callable[..., Floats]
_LEVELS = (0.5, 1.25)


def _move(answer: Any, signature: str) -> Move:
    """The student's move, as a function that leaves its path alone and returns the new one."""
    theirs = in_place(answer, signature)
    return lambda path, *others: numbers(theirs(np.array(path, float), *others), what="The path")


def _well(x: Floats, a: float, b: float) -> Floats:
    return a * x**2 + b * x**4


def _stretches(x: Floats) -> Floats:
    return (np.roll(x, -1) - x) ** 2


def _on_two_levels(wiggle: Move, attempts: int) -> Step:
    """To refuse whatever ends off the two levels keeps detailed balance."""

    def step(state: Any, rng: np.random.Generator) -> Any:
        shifts = np.array([0.75 if rng.random() < 0.5 else -0.75 for _ in range(attempts)])
        new = wiggle(state, shifts, rng)
        return new if set(new.tolist()) <= set(_LEVELS) else state

    return step


def _audit_wiggle(move: Move, size: int, beta: float, a: float, b: float, attempts: int) -> None:
    delta = beta / size

    def slipped(
        spring: float = 0.5 / delta,
        well: float = delta,
        a: float = a,
        b: float = b,
        others: Callable[[int], list[int]] = lambda k: [k - 1, (k + 1) % size],
        stale: bool = False,
    ) -> Step:
        def wiggle(start: Floats, shifts: Floats, rng: np.random.Generator) -> Floats:
            path = start.copy()
            for shift in shifts:
                k = int(rng.integers(0, size))
                x, ends = path[k] + np.array([0, shift]), (start if stale else path)[others(k)]
                old, new = spring * ((x[:, None] - ends) ** 2).sum(axis=1) + well * _well(x, a, b)
                if rng.random() < math.exp(min(0, old - new)):
                    path[k] = x[1]
            return path

        return _on_two_levels(wiggle, attempts)

    slips = {
        "The well enters the action as δ V, not V.": slipped(well=1),
        "Each bead feels δ V, not β V.": slipped(well=beta),
        "The well is missing from your cost.": slipped(well=0),
        "The well has the term b x⁴ too.": slipped(b=0),
        "A spring costs its stretch² over 2δ: the 2 is missing.": slipped(1 / delta),
        "Divide the springs by δ.": slipped(0.5),
        "Your springs are multiplied by δ. Write `/ (2 * delta)`.": slipped(delta / 2),
        "δ is β/M, not β.": slipped(0.5 / beta, beta),
        "β is in the action already: accept with exp(−ΔS).": slipped(size / 2, beta * delta),
        "The sign is reversed: the cost is the new action minus the old.": (
            slipped(-0.5 / delta, -delta)
        ),
        "The spring to the next bead changes too.": slipped(others=lambda k: [k - 1]),
        "The spring to the bead before changes too.": slipped(others=lambda k: [(k + 1) % size]),
        "The spring from the last bead to the first is missing.": (
            slipped(others=lambda k: [j for j in (k - 1, k + 1) if 0 <= j < size])
        ),
        "The bead after the last is bead 0.": (
            slipped(others=lambda k: [k - 1, min(k + 1, size - 1)])
        ),
    }
    if attempts > 1:
        slips = {"Your neighbors come from an old copy of the path.": slipped(stale=True)}
    require_valid(
        _on_two_levels(lambda x, shifts, rng: move(x, beta, a, b, shifts, rng), attempts),
        [np.array(state) for state in itertools.product(_LEVELS, repeat=size)],
        lambda x: math.exp(-np.sum(_stretches(x) / (2 * delta) + delta * _well(x, a, b))),
        f"With {size} beads at x = 0.5 or 1.25, β = {beta:g}, a = {a:g}, b = {b:g} and "
        + ("one shift" if attempts == 1 else f"{attempts} shifts in one call"),
        slips,
    )


@exercise("paths.wiggle", "Your move keeps the weight exp(−S), all the way around the ring.")
def _wiggle(answer: Any, rng: np.random.Generator) -> None:
    move = _move(answer, "wiggle(path, beta, a, b, shifts, rng)")
    for size in (3, 8, 33, 256):
        shifts = rng.uniform(1e-9, 2e-9, 30 * size)  # so small that none is refused
        after = move(np.zeros(size), 2.0, 0.5, 0.0, shifts, rng)
        if not after.any():
            raise Wrong("No bead moved, though the shifts were tiny. Change `path`, not a copy.")
        if not math.isclose(after.sum(), shifts.sum(), rel_tol=1e-6):
            raise Wrong(
                f"I gave you {len(shifts)} shifts too small to be refused. They add up to "
                f"{shifts.sum():.4g}, but your beads moved by {after.sum():.4g} in all. "
                "Each entry of `shifts` is offered to one bead, to be added to its position."
            )
        if not after.all():
            raise Wrong(
                f"In {len(shifts)} attempts on {size} beads, bead {np.argmin(after)} never moved. "
                "Pick a bead anew for each shift. A ring has no nails."
            )
    for case in (3, 1.2, 0.5, 1.0, 1), (4, 2.5, -1.0, 0.3, 1):
        _audit_wiggle(move, *case)
    try:
        _audit_wiggle(move, 3, 2.0, 0.8, 0.0, 2)
    except Wrong as fault:
        advice = "One shift alone is right. Each needs fresh random numbers and a fresh cost."
        raise Wrong(f"{fault} {advice}") from None


@exercise("paths.extrapolate", "Halving δ leaves a quarter of the error: a third of the change.")
def _extrapolate(answer: Any, rng: np.random.Generator) -> None:
    coarse, fine = exact.oscillator_ring(4.0, 8), exact.oscillator_ring(4.0, 16)
    mistakes = {
        2 * fine - coarse: "That is right for an error that goes like δ. Ours goes like δ².",
        fine + (fine - coarse) / 4: "The change between the two is 3/4 of the larger error.",
        (fine + coarse) / 2: "Both values are too low, and so is their mean.",
        fine - (fine - coarse) / 3: "The right size, the wrong way: go on beyond M = 16.",
        0.5 / math.tanh(2): "That is the true value. What do the two rings alone predict?",
    }
    otherwise = "Write E + c δ² for each ring, and eliminate c."
    match(answer, (4 * fine - coarse) / 3, mistakes, otherwise, 1e-4)


def _judge_windows(moved: Any, n: int) -> Any:
    """The beads of each window, in order around the ring."""
    size = moved.shape[1]
    if not moved.any():
        raise Wrong("With no well, a flat ring stayed flat. Are the new beads stored in `path`?")
    if not moved.any(axis=1).all():
        raise Wrong(
            f"With no well, {1 - moved.any(axis=1).mean():.0%} of your attempts moved nothing. "
            "None should be refused: the springs are in the proposal, so the well alone decides."
        )
    starts = moved & ~np.roll(moved, 1, axis=1)
    for row in moved[(moved.sum(axis=1) != n) | (starts.sum(axis=1) != 1)][:1]:
        beads = np.flatnonzero(row).tolist()
        raise Wrong(f"One attempt with `window` = {n} moved the beads {beads}, not {n} in a row.")
    if not starts.any(axis=0).all():
        raise Wrong(
            f"On a ring of {size}, your window of {n} never starts at bead "
            f"{np.argmin(starts.any(axis=0))}. It may start anywhere, and wrap around."
        )
    return (starts.argmax(axis=1)[:, None] + np.arange(n)) % size


def _judge_kicks(arches: Floats, beta: float, delta: float) -> None:
    share = _bridges.shares(arches.shape[1])
    mistakes = {
        "That is lesson 12's string at T = 1. Here δ takes the place of T.": share,
        "δ belongs under the square root too.": delta**2 * share,
        "One spring has the variance δ = β/M, not β.": beta * share,
        "It is δ that takes the place of T, not 1/β.": share / beta,
        "That is one spring alone. The right anchor pulls too.": delta,
    }
    other = "Put l = 1 into the bridge formula, with δ for T."
    _bridges.require_kicks(arches, delta, f"At δ = {delta:g}", mistakes, other)


def _judge_attempt(
    move: Move, size: int, n: int, beta: float, a: float, b: float, rng: np.random.Generator
) -> None:
    def attempt(a: float, b: float, path: Floats, seed: Seed) -> Floats:
        return move(path, beta, a, b, n, 1, np.random.default_rng(seed))

    delta, seeds = beta / size, rng.integers(2**32, size=1500).tolist()
    free = partial(attempt, 0.0, 0.0)
    rings = by_seed(partial(free, np.zeros(size)), seeds)
    windows, paths = _judge_windows(rings != 0, n), rng.uniform(-1.5, 1.5, rings.shape)
    arches = np.take_along_axis(rings, windows, axis=1)
    _bridges.require_lines(free, paths, seeds, windows, arches)
    _judge_kicks(arches, beta, delta)
    taken, old, new = _bridges.decisions(partial(attempt, a, b), paths, seeds, windows, arches)
    changes = delta * (_well(new, a, b) - _well(old, a, b))
    cost = changes.sum(axis=1)
    slips = {
        "You accept all. Are the old beads overwritten before they are used?": 0 * cost,
        "The sign is reversed: it is the new V minus the old that costs.": -cost,
        "The well enters the action as δ V, not V.": cost / delta,
        "Each bead feels δ V, not β V.": cost * size,
        "β is in the action already: accept with exp(−cost).": cost * beta,
        "Only the last bead counts in your cost. Add up the window.": changes[:, -1],
        "Subtract the V of the old beads.": delta * _well(new, a, b).sum(axis=1),
        "The well has the term b x⁴ too.": delta * a * np.sum(new**2 - old**2, axis=1),
        "The well has the term a x² too.": delta * b * np.sum(new**4 - old**4, axis=1),
    }
    other = "The cost is δ times the change in V, summed over every bead of the window."
    _bridges.require_metropolis(taken, cost, "ΣV", slips, other)


def _judge_loop(move: Move, rng: np.random.Generator) -> None:
    """One call of several attempts must do what several calls of one attempt do."""

    def run(start: Floats, a: float, calls: int, attempts: int, seed: int) -> Floats:
        path, own = start, np.random.default_rng(seed)
        for _ in range(calls):
            path = move(path, 12.0, a, 0.5, 2, attempts, own)
        return np.array([np.sum(path != start), np.sum(path**2), np.sum(path != start) < 6])

    seeds = rng.integers(2**32, size=500).tolist()
    trials = [
        (np.linspace(1.0, 2.0, 24), 0.5, "start afresh, with a new window and a cost of 0"),
        # At the bottom every move costs, so attempts that share a random number fail together.
        (np.zeros(24), 2.0, "draw random numbers of its own, for the acceptance too"),
    ]
    for start, a, advice in trials:
        gaps = (run(start, a, 1, 12, seed) - run(start, a, 12, 1, seed) for seed in seeds)
        if not np.any(list(itertools.islice(gaps, 20))):
            continue
        rest = np.array(list(gaps))
        if not agrees(rest.mean(axis=0), 0, np.sqrt(rest.var(axis=0) * len(rest) + 1) / len(rest)):
            raise Wrong(
                "One attempt is right. But a call with `attempts` = 12 does not do what 12 calls "
                f"of one attempt do. Does each attempt {advice}?"
            )


@exercise("paths.regrow", "The kinetic energy proposes, and the potential energy decides.")
def _regrow(answer: Any, rng: np.random.Generator) -> None:
    move = _move(answer, "regrow(path, beta, a, b, window, attempts, rng)")
    for case in (8, 3, 3.2, 0.5, 1.0), (5, 4, 1.25, -2.0, 0.5), (3, 1, 6.0, 1.0, 0.0):
        _judge_attempt(move, *case, rng)
    _judge_loop(move, rng)
    for size, window in (4, 2), (80, 20), (200, 40):  # as long as the page's, before it compiles
        move(np.zeros(size), 5.0, 0.5, 1.0, window, 2 * size, rng)


def _thermodynamic(x: Floats, beta: float, a: float, b: float, slip: str = "") -> float:
    if slip == "virial":
        return float(_well(x, 2 * a, 3 * b).mean())
    stretches = np.diff(x, append=0) ** 2 if slip == "nailed" else _stretches(x)
    springs = stretches[: -1 if "open" in slip else None].sum() * (-1 if slip == "sign" else 1)
    springs *= len(x) / (len(x) - 1) if "scaled" in slip else 1
    beads, well = (
        len(x) - ("fewer" in slip),
        _well(x, a, b).sum() / (1 if slip == "sum" else len(x)),
    )
    return float(beads / (2 * beta) - springs * len(x) / (2 * beta**2) + well)


@exercise("paths.energy", "A ring of M beads has M springs.")
def _energy(answer: Any, rng: np.random.Generator) -> None:
    energy = function(answer, "thermodynamic(path, beta, a, b)")
    slips = {
        "open": "That is what `suspect` gives. How many springs does `np.diff` find?",
        "open, fewer": "Counting M − 1 beads nearly hides the fault. Bring back what is missing.",
        "open, scaled": "That has the right mean, but it leaves a spring unused. Close the ring.",
        "fewer": "The first term has M, the number of beads: it was right as it stood.",
        "nailed": "Your last spring ends at x = 0. It should end at the first bead.",
        "sign": "The springs enter with a minus sign: that was right as it stood.",
        "sum": "The last term is the mean of V, not its sum.",
        "virial": "That is the virial estimator. Mend the thermodynamic one.",
    }
    for size, beta, a, b in (4, 3.0, 0.5, 0.0), (7, 1.5, -2.0, 0.5), (32, 5.0, 0.5, 1.0):
        path = rng.normal(size=size) + np.linspace(0, 3, size)  # a closing spring that shows
        due = partial(_thermodynamic, path, beta, a, b)
        seen = number(energy(path, beta, a, b), "The energy")
        if not math.isclose(seen, due()):
            known = (reply for slip, reply in slips.items() if math.isclose(seen, due(slip)))
            raise Wrong(
                f"For a ring of {size} at β = {beta:g}, a = {a:g}, b = {b:g} you give {seen:.4f}, "
                f"and the formula {due():.4f}. {next(known, 'Compare the two term by term.')}"
            )


@exercise("paths.kinks", "The rarer the kinks, the closer the two levels.")
def _kinks(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        12.0: "That takes the rate of kinks to be Δ. A kink turns +1 into −1, a change of 2.",
        3.0: "That is the number of pairs, there and back. Count each crossing.",
        24.0: "The 2 is on the wrong side: the correlation decays twice as fast as kinks come.",
        0.1: "That is the rate. The ring is β long.",
    }
    match(answer, 6, mistakes, "Find the rate at which the correlation decays, and equate it to Δ.")


@exercise("paths.sign", "Two months at a million samples a second, for two particles.")
def _sign(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1e4 * math.exp(10): "The error falls like 1/√n, so the mean sign enters squared.",
        1e2 * math.exp(20): "The 1% enters squared too.",
        1e2 * math.exp(10): "That is √n.",
        math.exp(20): "That makes the error as large as the mean sign. We want 1% of it.",
        1e4: "That gives an error of 0.01. We want 1% of the mean sign, which is tiny.",
    }
    match(answer, 1e4 * math.exp(20), mistakes, "Set 1/√n equal to 1% of the mean sign.", 0.05)
