"""Configurations made from scratch: by restarting, or by depositing disks one by one."""

from __future__ import annotations

import math

import numpy as np

from mclib import _arguments, _cells, stats
from mclib._arguments import Floats, Integers, Seed
from mclib._kernels import chunks, kernel
from mclib.disks._box import Box, Run

_GIVE_UP = 10**7
"""So many throws without one finished configuration, and the density counts as out of reach."""

_PATIENCE = 10**4
"""So many failed throws of one disk, and a sequential deposition counts as jammed."""

_Setup = tuple[Floats, Floats, float, float]  # the grid of cells, the centers, size and margin


def direct(
    n: int,
    particles: int,
    size: float,
    dimension: int = 2,
    periodic: bool = False,
    *,
    rng: Seed = None,
) -> Run:
    """Independent equilibrium configurations: place all the disks, and start again at any overlap.

    Parameters
    ----------
    n : int
        The number of configurations. Together they may take 2 GiB.
    particles : int
        The number of disks. The cost grows exponentially with it.
    size : float
        The side of the box, from 2 to about 3,780, or for rods to 1.4 × 10⁷.
    dimension : int
        2 for disks, or 1 for rods.
    periodic : bool
        True for a box without walls.
    rng : seed or Generator, optional
        The source of random numbers.

    Returns
    -------
    Run
        Its acceptance is the share of tries that gave a whole configuration.

    Raises
    ------
    ValueError
        Beyond close packing, or after 10⁷ throws without a finished configuration.

    Examples
    --------
    >>> from mclib import disks, exact
    >>> run = disks.direct(10_000, particles=2, size=3, rng=1)
    >>> abs(run.acceptance.distance(exact.disks_pair_acceptance(3))) < 4
    True
    """
    return _place(n, Box(particles, size, dimension, periodic), 1, rng)


def sequential(
    n: int,
    particles: int,
    size: float,
    dimension: int = 2,
    periodic: bool = False,
    *,
    rng: Seed = None,
) -> Run:
    """Like `direct`, but only the overlapping disk is thrown again. This is *not* equilibrium.

    A deposition in which one disk fails 10,000 times counts as jammed and starts again.

    Parameters
    ----------
    n, particles, size, dimension, periodic, rng
        As in `direct`.

    Returns
    -------
    Run
        Its acceptance is the share of depositions that did not jam.
    """
    return _place(n, Box(particles, size, dimension, periodic), _PATIENCE, rng)


def _place(n: int, box: Box, patience: int, rng: Seed) -> Run:
    n = _arguments.length("n", n, 8 * box.particles * box.dimension)
    rng = _arguments.generator(rng)
    centers = np.empty((n, box.particles, box.dimension))
    grid = _cells.grid_of(centers[0, :0], box.size)
    tally = np.zeros(5, np.int64)
    for start, stop in chunks(None, "throws", first=2**14):
        _throw((grid, centers, box.size, box.margin), patience, stop - start, tally, rng)
        done, _, _, restarts, fruitless = tally.tolist()
        if done == n:
            break
        if fruitless >= _GIVE_UP:
            raise ValueError(
                f"{_GIVE_UP:,} throws did not place {box} (coverage {box.coverage:.3f}): choose "
                "fewer particles or a larger size, or use the Markov chain, Disks"
            )
    share = n / (n + restarts)
    reliable = min(n, restarts) >= 25
    advice = "" if reliable else "it rests on fewer than 25 successes or failures"
    error = share * math.sqrt((1 - share) / n)
    return Run(centers, stats.Estimate(share, error, reliable=reliable, advice=advice))


@kernel
def _throw(
    setup: _Setup, patience: int, throws: int, tally: Integers, rng: np.random.Generator
) -> None:
    """Go on filling `centers` from where `tally` says, for at most so many throws."""
    grid, centers, size, margin = setup
    done, placed, failures, restarts, fruitless = tally[0], tally[1], tally[2], tally[3], tally[4]
    n, particles, dimension = centers.shape
    for _ in range(throws):
        if done == n or fruitless == _GIVE_UP:
            break
        x = margin + (size - 2 * margin) * rng.random()
        y = margin + (size - 2 * margin) * rng.random() if dimension == 2 else 0.0
        failures, fruitless = failures + 1, fruitless + 1
        if _cells.fits(grid, size, x, y):
            _cells.mark(grid, size, x, y, True)
            centers[done, placed, dimension - 1] = y
            centers[done, placed, 0] = x
            placed, failures = placed + 1, 0
        if placed == particles or failures == patience:
            for k in range(placed):
                y = centers[done, k, 1] if dimension == 2 else 0.0
                _cells.mark(grid, size, centers[done, k, 0], y, False)
            if placed == particles:
                done, fruitless = done + 1, 0
            else:
                restarts += 1
            placed = failures = 0
    tally[0], tally[1], tally[2], tally[3], tally[4] = done, placed, failures, restarts, fruitless
