"""Escape from a rugged landscape: one process, by four algorithms.

Sites 0, 1, 2, ... stand in a row, each with an energy. At every tick the walker proposes the left
or the right neighbor with probability ½ and accepts by the Metropolis rule. It has escaped when it
first reaches either end of the row.

``"metropolis"``
    plays every tick.
``"rejection_free"``
    draws the waiting time, and then the hop.
``"archive"``
    does the same, but works out the chances of a site only on its first visit.
``"always_new"``
    draws the tick and the side on which the walker first leaves all the sites that it has visited.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib._arguments import Floats, Integers, Seed
from mclib._kernels import chunks, helper, kernel
from mclib._model import Record
from mclib._waiting import wait

ALGORITHMS = ("metropolis", "rejection_free", "archive", "always_new")
MAX_SITES = 64
MAX_BARRIER = 200.0
"""The most that the energies may differ by, in units of T."""

_BATCH = 4096
_Rule = tuple[bool, bool, Floats]  # whether to play every tick or to remember, and the archive
_Arrays = tuple[Floats, Integers, Integers, Integers]  # those of `Escapes`


class Escapes(Record):
    """Independent escapes, with one entry in each array for each.

    Attributes
    ----------
    times : ndarray
        The tick of the escape: a whole number, as a float since it may be beyond 2⁶³.
    exits : ndarray
        The end that was reached: 0, or the last site.
    moves, evaluations : ndarray
        The work done: passes through the main loop, and Metropolis probabilities worked out.
    """

    times: Floats
    exits: Integers
    moves: Integers
    evaluations: Integers


def escape(
    energies: ArrayLike,
    temperature: float,
    start: int,
    n: int,
    algorithm: str = "always_new",
    *,
    max_moves: int = 10**9,
    rng: Seed = None,
) -> Escapes:
    """Let `n` walkers escape from the site `start`, one after another.

    Parameters
    ----------
    energies : array_like
        Of 3 to 64 sites. They may differ by at most 200 T.
    temperature : float
        T > 0, in the unit of the energies.
    start : int
        The first site, which is not an end.
    n : int
        The number of walkers, from 1 to about 3 × 10⁷.
    algorithm : str
        ``"metropolis"``, ``"rejection_free"``, ``"archive"`` or ``"always_new"``: see
        `mclib.landscape`.
    max_moves : int
        The most moves, of all walkers together, that the first three algorithms may make. The
        fourth needs fewer moves for each walker than there are sites.
    rng : seed or Generator, optional
        The source of random numbers.

    Returns
    -------
    Escapes

    Raises
    ------
    RuntimeError
        If `max_moves` moves are not enough.

    Examples
    --------
    >>> from mclib import exact, landscape, stats
    >>> well = [3, 1, 2, 0, 2, 4]
    >>> times = landscape.escape(well, 0.05, start=3, n=1000, rng=1).times
    >>> abs(stats.independent(times).distance(exact.landscape_escape_time(well, 0.05, 3))) < 4
    True
    """
    heights = _heights(energies, temperature)
    start = _arguments.count("start", start, 1, len(heights) - 2)
    n, max_moves = _arguments.length("n", n, 64), _arguments.count("max_moves", max_moves)
    algorithm = _arguments.choice("algorithm", algorithm, ALGORITHMS)
    rng = _arguments.generator(rng)
    sites = np.full(n, start, dtype=np.int64)
    result = Escapes(np.zeros(n), sites, np.zeros_like(sites), np.zeros_like(sites))
    if algorithm == "always_new":
        _always_new(heights, result, rng)
        return result

    rule = algorithm == "metropolis", algorithm == "archive", np.zeros((len(heights), 2))
    arrays = result.times, result.exits, result.moves, result.evaluations
    walker = 0
    for first, stop in chunks(max_moves, algorithm, first=10**5):
        walker = _hop(heights, rule, arrays, walker, stop - first, rng)
        if walker == n:
            return result
    raise RuntimeError(
        f"only {walker:,} of {n:,} walkers escaped in max_moves={max_moves:,} moves: "
        "raise the temperature, or use algorithm='always_new'"
    )


def _heights(energies: ArrayLike, temperature: float) -> Floats:
    """The energies above the lowest, in units of T."""
    values = _arguments.array("energies", energies, ndim=1)
    temperature = _arguments.positive("temperature", temperature)
    if not 3 <= len(values) <= MAX_SITES:
        raise ValueError(f"energies must hold from 3 to {MAX_SITES} numbers, not {len(values):,}")
    coldest = (float(values.max()) - float(values.min())) / MAX_BARRIER
    if temperature < coldest:
        raise ValueError(
            f"temperature must be at least {coldest:g} for these energies, not {temperature}"
        )
    return (values - values.min()) / temperature


def _always_new(heights: Floats, result: Escapes, rng: np.random.Generator) -> None:
    """Walkers who have visited the same stretch of sites share the powers of its matrix."""
    rises = np.diff(heights)
    hops = np.diag(np.exp(-rises.clip(0)) / 2, 1) + np.diag(np.exp(rises.clip(None, 0)) / 2, -1)
    hops += np.diag(1 - hops.sum(axis=1))
    sites, lowest = result.exits, result.exits.copy()
    for length in range(1, len(heights) - 1):
        inside = np.flatnonzero((sites > 0) & (sites < len(heights) - 1))
        groups = [(low, inside[lowest[inside] == low]) for low in np.unique(lowest[inside])]
        for low, group in groups:
            high = low + length - 1
            doors = hops[low, low - 1], hops[high, high + 1]
            powers = _powers(hops[low : high + 1, low : high + 1], doors)
            for batch in np.split(group, range(_BATCH, len(group), _BATCH)):
                ticks, leftward = _leave(powers, doors, sites[batch] - low, rng)
                result.times[batch] += ticks
                sites[batch] = np.where(leftward, low - 1, high + 1)
                lowest[batch] -= leftward
        result.moves[inside] += 1
        result.evaluations[inside] += 2


def _powers(within: Floats, doors: tuple[float, float]) -> list[Floats]:
    """P, P², P⁴, ... for the visited sites, until the chance of being still there is below 2⁻⁵³.

    A leak of 1e-20 a tick would vanish in the rounding of P. So the outside is kept as one more
    state, and the rows are made to add up to 1 after each squaring: nothing is ever subtracted.
    """
    matrix = np.pad(within, (0, 1))
    matrix[0, -1] += doors[0]
    matrix[-2, -1] += doors[1]
    matrix[-1, -1] = 1
    powers = []
    while matrix[:-1, :-1].sum(axis=1).max() >= 2.0**-53:
        powers.append(matrix[:-1, :-1])
        matrix = matrix @ matrix
        matrix /= matrix.sum(axis=1, keepdims=True)
    return powers


def _leave(
    powers: list[Floats], doors: tuple[float, float], places: Integers, rng: np.random.Generator
) -> tuple[Floats, Integers]:
    """When each walker leaves, and 1 if to the left: invert the survival curve, bit by bit."""
    law = np.eye(len(powers[0]) if powers else 1)[places]
    marks, ticks = 1 - rng.random(len(places)), np.ones(len(places))
    for level, power in reversed(list(enumerate(powers))):
        later = law @ power
        survives = later.sum(axis=1) >= marks
        law = np.where(survives[:, None], later, law)
        ticks += survives * 2.0**level
    left, right = law[:, 0] * doors[0], law[:, -1] * doors[1]
    return ticks, (rng.random(len(places)) * (left + right) < left).astype(np.int64)


@helper
def _acceptance(rise: float) -> float:
    return math.exp(-rise) if rise > 0.0 else 1.0


@kernel
def _hop(
    heights: Floats, rule: _Rule, arrays: _Arrays, walker: int, most: int, rng: np.random.Generator
) -> int:
    """Make at most `most` moves, and return the number of walkers who have escaped."""
    (every_tick, remember, archive), (times, sites, moves, evaluations) = rule, arrays
    for _ in range(most):
        site = sites[walker]
        if every_tick:
            there = site - 1 if rng.random() < 0.5 else site + 1
            if rng.random() < _acceptance(heights[there] - heights[site]):
                site = there
            times[walker] += 1.0
            evaluations[walker] += 1
        else:
            if not remember or archive[site, 0] == 0.0:
                archive[site, 0] = _acceptance(heights[site - 1] - heights[site]) / 2
                archive[site, 1] = _acceptance(heights[site + 1] - heights[site]) / 2
                evaluations[walker] += 2
            left, right = archive[site, 0], archive[site, 1]
            times[walker] += wait(left + right, rng.standard_exponential())
            site += -1 if rng.random() * (left + right) < left else 1
        sites[walker] = site
        moves[walker] += 1
        if site == 0 or site == len(heights) - 1:
            walker += 1
            if walker == len(sites):
                break
            for forgotten in range(len(heights)):
                archive[forgotten, 0] = 0.0
    return walker
