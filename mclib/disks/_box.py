"""What every sampler shares: the box, its legal starts, and the result of a run."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments, _cells, stats
from mclib._arguments import Floats
from mclib._model import Record


class Run(Record):
    """Sampled configurations.

    Attributes
    ----------
    centers : ndarray
        Shape (samples, particles, dimension).
    acceptance : stats.Estimate
        The share of tries that succeeded: of whole configurations for `direct` and
        `sequential`, and of single moves for a Markov chain.
    """

    centers: Floats
    acceptance: stats.Estimate


class Box:
    """So many particles in so large a box, checked. `margin` keeps centers off the walls."""

    def __init__(self, particles: int, size: float, dimension: int, periodic: bool) -> None:
        self.particles = _arguments.count("particles", particles)
        self.size = _arguments.real("size", size, minimum=2, maximum=1e9)
        self.dimension = _arguments.count("dimension", dimension, maximum=2)
        self.periodic = _arguments.flag("periodic", periodic)
        self.margin = 0.0 if self.periodic else 0.5
        volume, rods = self.size**self.dimension, self.dimension == 1
        _arguments.fits_in_memory("size", self.size, 150 * volume)
        self.coverage = self.particles * (1 if rods else math.pi / 4) / volume
        densest = 1.0 if rods else math.pi / 4 * _cells.CLOSE_PACKED
        if self.coverage >= densest:
            raise ValueError(
                f"{self} would cover {self.coverage:.3f} of it, and close packing covers "
                f"{densest:.3f}: choose fewer particles or a larger size"
            )

    def __str__(self) -> str:
        kind = "rods" if self.dimension == 1 else "disks"
        return f"{self.particles:,} {kind} in a box of size {self.size:g}"

    def legal(self, name: str, centers: ArrayLike) -> Floats:
        given = _arguments.shaped(name, centers, (self.particles, self.dimension))
        if not (self.periodic or 0.5 <= given.min() <= given.max() <= self.size - 0.5):
            raise ValueError(f"{name} must keep every center within [0.5, {self.size - 0.5:g}]")
        return np.ascontiguousarray(_cells.separate_centers(name, given, self.size, self.dimension))

    def lattice(self) -> Floats:
        """Sites of the lattice of rows, staggered or not, that keeps them farthest apart."""
        k, span = np.arange(self.particles), self.size - 2 * self.margin
        ends = 0 if self.periodic else 1  # between walls, n sites have n − 1 spaces
        if self.dimension == 1:
            return (self.margin + k * span / max(self.particles - ends, 1))[:, None]
        options = []
        for columns in range(1, 2 * math.isqrt(self.particles) + 2):
            rows = -(-self.particles // columns)
            for shift in (0.0, 0.5):
                all_rows = rows + rows % 2 * (self.periodic and shift > 0)
                dx = span / max(columns - ends * (1 - shift), 0.5)
                dy = span / max(all_rows - ends, 1)
                closest = min(dx, math.sqrt((shift * dx) ** 2 + dy**2), 2 * dy)
                options.append((closest, columns, shift, dx, dy))
        closest, columns, shift, dx, dy = max(options)
        if closest < 1:
            raise ValueError(
                f"no lattice of rows fits {self} (coverage {self.coverage:.3f}): choose fewer "
                "particles or a larger size, or give legal centers as start"
            )
        row, column = np.divmod(k, columns)
        sites = np.stack([(column + row % 2 * shift) * dx, row * dy], axis=1)
        return self.margin + np.minimum(sites, span)
