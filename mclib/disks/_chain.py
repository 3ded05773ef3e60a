"""The Metropolis chain of hard disks or rods."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments, _cells, stats
from mclib._arguments import Floats, Seed
from mclib._kernels import helper, kernel, prefetch
from mclib._model import Model, Records, Span, row_of, setting, state
from mclib.disks._box import Box, Run

BATCH = 32
"""How many moves to draw ahead, so that their cells are in the cache when they are needed."""

Filled = tuple[Floats, Floats, float, bool]
"""The grid of cells, the centers, the size of the box, and whether it is periodic."""
Moves = tuple[float, Floats]
"""The step, and a row for each move that is drawn ahead: which disk, and its shift."""


class Disks(Model[Run]):
    """The Metropolis chain: shift one random disk, and stay put if that is illegal.

    A step of `advance` and `sample` is a sweep: as many moves as there are particles.

    Parameters
    ----------
    particles, size, dimension, periodic
        As in `direct`.
    step : float
        Shifts are uniform in [−step, step] along each axis, with a step of up to 10⁶. Rods can hop
        over one another if it exceeds 1. It can be set later, as can `centers`.
    start : array_like, optional
        Legal centers, of shape (particles, dimension). The default is the roomiest square or
        staggered lattice, so advance before sampling. If none fits, ValueError asks for a start.
    rng : seed or Generator, optional
        The source of random numbers.

    Examples
    --------
    >>> from mclib import disks
    >>> chain = disks.Disks(16, size=6, step=0.3, rng=1)
    >>> accepted = chain.advance(100)
    >>> chain.sample(200, interval=5).centers.shape
    (200, 16, 2)
    """

    step = setting("step", "The largest shift along each axis.", _arguments.positive, 1e6)
    centers = state("centers", "The present centers, of shape (particles, dimension).")
    coverage = property(lambda self: self._box.coverage, doc="The covered fraction of the box.")

    def __init__(
        self,
        particles: int,
        size: float,
        step: float = 0.5,
        dimension: int = 2,
        periodic: bool = False,
        start: ArrayLike | None = None,
        *,
        rng: Seed = None,
    ) -> None:
        self._box = box = Box(particles, size, dimension, periodic)
        self.step = step
        self._rng = _arguments.generator(rng)
        self._place(box.lattice() if start is None else box.legal("start", start))
        self._shapes, self._quick = (self._centers.shape, ()), 2**17 // box.particles

    def advance(self, steps: int) -> int:
        """Sweep without measuring.

        Parameters
        ----------
        steps : int
            The number of sweeps, from 0 up.

        Returns
        -------
        int
            The number of moves accepted.
        """
        super().advance(steps)
        return self._accepted

    def __repr__(self) -> str:
        return f"<Disks: {self._box}, coverage {self.coverage:.3f}, step {self.step:g}>"

    def _steps(self, span: Span, records: Records) -> tuple[int, int]:
        box = self._grid, self._centers, self._box.size, self._box.periodic
        moves = self.step, np.zeros((BATCH, 3))
        return _metropolis(box, moves, span, records, self._rng)

    def _result(self, centers: Floats, accepted: Floats) -> Run:
        return Run(centers, stats.mean(accepted / (self._tried // len(accepted))))

    def _unload(self) -> Floats:
        return self._centers

    def _load(self, name: str, value: ArrayLike) -> None:
        self._place(self._box.legal(name, value))

    def _place(self, centers: Floats) -> None:
        self._centers, self._grid = centers, _cells.grid_of(centers, self._box.size)


@kernel
def _metropolis(
    box: Filled, moves: Moves, span: Span, records: Records, rng: np.random.Generator
) -> tuple[int, int]:
    """The records get the centers, and the number of moves accepted since the sample before."""
    grid, centers, size, periodic = box
    (particles, dimension), (history, accepted) = centers.shape, records
    (step, ahead), total = moves, 0
    for sweep in range(span[0], span[1]):
        count = 0
        for begun in range(0, particles, len(ahead)):
            # Moves are drawn ahead and their cells prefetched, or a large box would be slower.
            batch = min(len(ahead), particles - begun)
            for m in range(batch):
                ahead[m, 0] = int(rng.random() * particles)
                prefetch(centers, int(ahead[m, 0]) * dimension)
                for axis in range(dimension):
                    ahead[m, 1 + axis] = step * (2 * rng.random() - 1)
            for m in range(batch):
                x, y = _center(centers, int(ahead[m, 0]))
                i, j = _cells.cell_of(grid, size, x), _cells.cell_of(grid, size, y)
                _cells.prefetch_around(grid, i, j)
            for m in range(batch):
                k, dx, dy = int(ahead[m, 0]), ahead[m, 1], ahead[m, 2]
                count += _shift(grid, centers, size, periodic, k, dx, dy)
        total += count
        if len(accepted):
            accepted[sweep // span[2]] += count
        row = row_of(sweep, span)
        if row >= 0:
            for k in range(particles):
                for axis in range(dimension):
                    history[row, k, axis] = centers[k, axis]
    return total, (span[1] - span[0]) * particles


@helper
def _shift(
    grid: Floats, centers: Floats, size: float, periodic: bool, k: int, dx: float, dy: float
) -> bool:
    """Shift disk k if that is legal, and say whether it was."""
    dimension = centers.shape[1]
    old_x, old_y = _center(centers, k)
    x, y = old_x + dx, old_y + dy
    if not periodic:
        if not (0.5 <= x <= size - 0.5 and (dimension == 1 or 0.5 <= y <= size - 0.5)):
            return False
    elif not (0 <= x < size and 0 <= y < size):
        x, y = x % size, y % size
    _cells.mark(grid, size, old_x, old_y, False)  # a disk is not in its own way
    legal = _cells.fits(grid, size, x, y)
    if not legal:
        x, y = old_x, old_y
    _cells.mark(grid, size, x, y, True)
    centers[k, dimension - 1] = y
    centers[k, 0] = x
    return legal


@helper
def _center(centers: Floats, k: int) -> tuple[float, float]:
    return centers[k, 0], centers[k, 1] if centers.shape[1] == 2 else 0.0
