"""Checks for lesson 13."""

import itertools
import math
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from mclib import exact, ising
from mclib._arguments import Integers
from mclib.exercises._answers import Blank, Wrong, agrees, function, match, number, numbers
from mclib.exercises._audits import audited, fault, ising_weight, lattices, same_chain
from mclib.exercises._grading import exercise
from mclib.exercises._updates import state_after

Update = Callable[[Integers, float, np.random.Generator], Integers]

# Every move is certain or impossible at the one temperature, and free at the other.
COLD, HOT = 0.05, 1e12


def lattice_update(answer: object, name: str) -> Update:
    """The student's update, as one that returns new spins whether or not it works in place."""
    guarded = function(answer, f"{name}(spins, temperature, rng)", in_place=True)

    def update(spins: Integers, temperature: float, rng: np.random.Generator) -> Integers:
        given = spins.copy()
        result = guarded(given, temperature, rng)
        if isinstance(result, tuple):  # as for an audit, the spins may lead a report
            result = result[0] if result else None
        new = state_after(result, given)
        if new.dtype == bool or not (new * new == 1).all():
            raise Wrong("The result holds values other than +1 and −1. Return the new spins.")
        return new.astype(np.int64)

    return update


def at(update: Update, temperature: float) -> Callable[[Integers, Any], Integers]:
    """The update as a step for the audit."""
    return lambda spins, rng: update(spins, temperature, rng)


def require_temperature(update: Update) -> None:
    """With the same random numbers, a cold lattice and a hot one must fare differently."""
    starts = [np.ones((6, 6), dtype=np.int64)] * 5
    cold, hot = (
        [update(start, temperature, np.random.default_rng(k)) for k, start in enumerate(starts)]
        for temperature in (0.7, 7.0)
    )
    if np.array_equal(cold, hot) and np.any(cold != cold[0]):
        raise Wrong("You get the same spins at T = 0.7 as at T = 7. Use the `temperature` given.")


@exercise("ising.flip", "The bonds cost 4 and the field 1, so the chance is exp(−5/2).")
def _flip(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        math.exp(-2): "That is the chance without a field.",
        math.exp(-1.5): "The spin points along the field, so the field makes the flip dearer.",
        math.exp(-2.25): "The field's term goes from −h to +h, so it changes by 2h.",
        math.exp(-1.25): "Each term changes sign, so the cost is twice the term.",
        math.exp(-5): "You have the cost right. Divide it by the temperature.",
        1 / (1 + math.exp(2.5)): "That is the heat bath's chance. Metropolis is bolder.",
        5: "That is the cost ΔE. Turn it into a probability.",
    }
    match(answer, math.exp(-2.5), mistakes, "Find ΔE first, from the four neighbors and the field.")


@exercise("ising.heat_bath", "The weight of up, divided by the weights of up and down together.")
def _heat_bath(answer: Any, rng: np.random.Generator) -> None:
    chance_up = function(answer, "chance_up(n, temperature, field)")
    cases = list(itertools.product((2, -4, 0, 4, -2), (2.5, 0.8), (0.0, 0.7, -0.3)))
    found = np.array([number(chance_up(*case), "The probability") for case in cases])
    n, t, h = np.array(cases).T
    pull = (n + h) / t
    misses = ~np.isclose(found, _logistic(2 * pull), rtol=1e-4)
    if not misses.any():
        return
    mistakes = {
        "That is the chance of down. Up neighbors should favor up.": _logistic(-2 * pull),
        "The energies of up and down differ by twice n + h.": _logistic(pull),
        "The field has dropped out.": _logistic(2 * n / t),
        "A positive field should favor up.": _logistic(2 * (n - h) / t),
        "The field needs the same factor 2 as the neighbors.": _logistic((2 * n + h) / t),
        "The temperature has dropped out.": _logistic(2 * (n + h)),
        "Divide by the temperature, where you multiply.": _logistic(2 * (n + h) * t),
        "That is Metropolis. Divide by the sum of both weights.": np.minimum(1, np.exp(2 * pull)),
        "That is the weight of up. Divide by the sum of both weights.": np.exp(pull),
    }
    known = [words for words, values in mistakes.items() if np.allclose(found, values)]
    k = misses.argmax()
    raise Wrong(
        f"For n = {n[k]:g}, T = {t[k]} and h = {h[k]} you give {found[k]:.4g}. "
        + (known[0] if known else "Work out the weights of up and down by hand, and compare.")
    )


def _logistic(x: Any) -> Any:
    return 1 / (1 + np.exp(-x))


def _sweep(spins: Integers, temperature: float, rng: Any, bath: bool = False, **slips: Any) -> Any:
    """A sweep by colors, or with the heat bath by sites, with any of the usual slips."""
    y, x = np.indices(spins.shape)
    turns = np.arange(spins.size).reshape(spins.shape) if bath else (x + y) % 2
    turns = slips.get("turns", lambda y, x: turns)(y, x) ^ slips.get("first", 0)
    before, spins = spins, spins.copy()
    for turn in range(turns.max() + 1):
        p = np.pad(before if "stale" in slips else spins, 1, slips.get("edge", "wrap"))
        n, sites = p[:-2, 1:-1] + p[2:, 1:-1] + p[1:-1, :-2] + p[1:-1, 2:], turns == turn
        n = slips["n"](spins, n) if "n" in slips else n
        cost = slips.get("cost", lambda cost, t: cost / t)(2 * (spins * n)[sites], temperature)
        u = rng.random(len(cost))
        spins[sites] *= np.where(u < (_logistic(-cost) if bath else np.exp(-cost)), -1, 1)
    return spins


_STALE = "Neighbors decide at the same time: a spin's cost must know of every flip made so far."
_SLIPS: dict[str, dict[str, Any]] = {
    _STALE: {"stale": True},
    "A flip costs 2 s n, and yours costs half of that.": {"cost": lambda c, t: c / t / 2},
    "The cost has the wrong sign.": {"cost": lambda c, t: -c / t},
    "The temperature has dropped out.": {"cost": lambda c, t: c},
    "Divide by the temperature, where you multiply.": {"cost": lambda c, t: c * t},
    "Your chance of flipping ignores which way the spin points.": {"n": lambda s, n: s * n},
    "`np.roll` without an axis runs on from one row into the next.": {
        "n": lambda s, n: sum(np.roll(s, k) + np.roll(s, k, 0) for k in (1, -1))
    },
}
_COLOR_SLIPS: dict[str, dict[str, Any]] = {
    "Your colors make columns, in which neighbors move together.": {"turns": lambda y, x: x % 2},
    "Your colors make rows, in which neighbors move together.": {"turns": lambda y, x: y % 2},
}


def _require_balance(
    sweep: Update,
    shape: tuple[int, int],
    temperature: float,
    mistakes: Mapping[str, list[Update]],
    otherwise: str = "",
) -> None:
    """Metropolis in a fixed order is not irreducible, so only the balance is asked for."""
    states, weight = lattices(shape), ising_weight(temperature)
    report = audited(at(sweep, temperature), states, weight, 6500 if shape == (2, 2) else 4200)
    if report.balance:
        return
    known = (
        words
        for words, variants in mistakes.items()
        for wrong in variants
        if report.exact and same_chain(report, audited(at(wrong, temperature), states, weight))
    )
    raise Wrong(
        f"On {shape[0]} × {shape[1]} at T = {temperature}, I audited your function. "
        f"{fault(report)} {next(known, otherwise)}".strip()
    )


def _judge_sweep(sweep: Update, rng: np.random.Generator, bath: bool) -> None:
    """On 2 × 2 left is right, and open edges look like half the cost, so larger lattices help."""
    require_temperature(sweep)
    bands = [np.roll(np.tile([[1], [1], [-1], [-1]], (2, 8)), shift, 0) for shift in range(4)]
    bands += [band.T.copy() for band in bands]
    moved = np.array([sweep(band, COLD, rng) != band for band in bands])
    if moved.any() and not moved[:, 1:-1, 1:-1].any():
        raise Wrong(
            "When it is very cold, your sweep flips spins that agree with three of their four "
            "neighbors, but only at the edge. Each row and each column is closed into a ring."
        )
    warm = np.array([sweep(np.ones((8, 8), dtype=np.int64), 8.0, rng) for _ in range(20)])
    if (warm != warm[0]).any() and any((warm == np.roll(warm, 2, k)).all() for k in (1, 2)):
        raise Wrong(
            "From all spins up, your sweep always makes a pattern that repeats across the lattice. "
            "Several spins share a random number, and each needs one of its own."
        )
    slips = _SLIPS if bath else _SLIPS | _COLOR_SLIPS
    if moved.any():  # half the cost would move nothing, so it only looks like that
        two = "Each spin sees only two of its four neighbors."
        slips = {two if "half" in words else words: slip for words, slip in slips.items()}
    mistakes: dict[str, list[Update]] = {
        words: [partial(_sweep, bath=bath, first=first, **slip) for first in (0, 1)[: 2 - bath]]
        for words, slip in slips.items()
    }
    _require_balance(sweep, (2, 2), 3.1, mistakes)
    if moved.any():
        raise Wrong(
            "When it is very cold, your sweep flips spins that agree with three of their four "
            "neighbors. Does it see the ones above, below, left and right, around the edges too?"
        )
    starts = rng.choice([-1, 1], (40, 12, 12))
    flips = np.array([sweep(start, HOT, rng) != start for start in starts])
    if not flips.any():
        raise Wrong("No spin ever flips. Do you return the new spins?")
    if (frozen := np.mean(~flips.any(axis=0))) > 0:
        raise Wrong(f"In 40 hot sweeps, {frozen:.0%} of the spins never flipped. Each gets a turn.")
    both_colors = flips[:, ::2, ::2].any(axis=(1, 2)) & flips[:, ::2, 1::2].any(axis=(1, 2))
    coins = agrees(flips.mean(), 0.5, 0.5 / flips.size**0.5) and both_colors.all()
    if not (coins or (flips.all() and not bath)):
        wanted = "The heat bath tosses a coin for each" if bath else "Metropolis flips them all"
        raise Wrong(
            f"When it is so hot that flips are free, a call flips {flips.mean():.0%} of the spins. "
            f"{wanted}, if every site gets exactly one turn."
        )


@exercise("ising.bath_sweep", "Each spin answers to its neighbors as they are at its turn.")
def _bath_sweep(answer: Any, rng: np.random.Generator) -> None:
    sweep = lattice_update(answer, "bath_sweep")
    try:
        _judge_sweep(sweep, rng, bath=True)
    except Blank as blank:
        stub = traceback.extract_tb(getattr(blank.__context__, "__traceback__", None))
        if stub and stub[-1].name == "chance_up":
            raise Wrong("Your sweep calls `chance_up`, which is blank. Write that first.") from None
        raise
    oblong = "It is right on 2 × 2. Do rows and columns each wrap at their own length?"
    _require_balance(sweep, (2, 3), 1.7, {}, oblong)
    weight = ising_weight(1.0)
    for start in lattices((3, 2)) * 4 + lattices((3, 3)):
        if weight(sweep(start, COLD, rng)) < weight(start):
            raise Wrong(
                f"On {len(start)} × {len(start.T)}, when it is very cold, your sweep can raise the "
                "energy. Does each spin see its four neighbors as they are, whatever the shape?"
            )


@exercise("ising.sweep", "No spin moves while a neighbor is making up its mind.")
def _array_sweep(answer: Any, rng: np.random.Generator) -> None:
    sweep = lattice_update(answer, "array_sweep")
    _judge_sweep(sweep, rng, bath=False)
    _require_balance(sweep, (2, 2), 1.7, {})
    # A cost of ±4 never arises on 2 × 2, and the next even lattice is too large to audit.
    size, temperature, sweeps = 32, 3.0, 600
    settled = ising.Ising(size, temperature, "checkerboard", rng=rng)
    settled.advance(100)
    spins, energy = settled.spins.astype(np.int64), 0.0
    for _ in range(sweeps):
        spins = sweep(spins, temperature, rng)
        energy -= np.mean(spins * (np.roll(spins, 1, 0) + np.roll(spins, 1, 1))) / sweeps
    truth = exact.ising(size, temperature)
    # τ_int of the energy is below 3.5 sweeps here, even for a heat bath at random sites.
    error = math.sqrt(truth.specific_heat * temperature**2 / size**2 * 2 * 3.5 / sweeps)
    if not agrees(energy, truth.energy, error):
        raise Wrong(
            f"Your sweep is right on 2 × 2, but on 32 × 32 at T = 3 its mean energy is "
            f"{energy:.3f}, not {truth.energy:.3f}. What does it do that a side of 2 would hide?"
        )


@exercise("ising.colors", "Three colors, and a triangle shows that two cannot do.")
def _colors(answer: Any, rng: np.random.Generator) -> None:
    paint = function(answer, "triangular_colors(size)")
    for size in (6, 12):
        colors = numbers(paint(size), (size, size), "The coloring")
        for dy, dx in (0, 1), (1, 0), (1, 1):
            for y, x in np.argwhere(colors == np.roll(colors, (-dy, -dx), axis=(0, 1)))[:1]:
                there = (int(y + dy) % size, int(x + dx) % size)
                if max(y + dy, x + dx) == size:
                    where = "across the periodic boundary"
                else:
                    where = "along a diagonal" if dy and dx else "along a row or a column"
                raise Wrong(
                    f"At size {size}, the sites ({y}, {x}) and {there} have one color, "
                    f"but they are neighbors {where}."
                )
        if (used := len(np.unique(colors))) > 3:
            raise Wrong(f"That is a valid coloring, but it has {used} colors. Fewer will do.")
