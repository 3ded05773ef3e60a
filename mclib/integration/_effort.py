"""Finer strata where earlier points have varied most, which a product density cannot follow."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mclib._arguments import Floats, Integers
from mclib._kernels import progress
from mclib.integration._strata import batch_length, finest, place

BLOCKS = 2**16
"""The most regions that are told apart, so that memory does not grow with the budget."""

POWER = 0.7
"""Points go to a block as its spread to this power: 1 would be best, were the spreads exact."""


class Effort:
    """How much the scores have varied in each block of a grid, which suits passes of `n` points."""

    def __init__(self, dimension: int, n: int) -> None:
        self._shape = finest(dimension, min(n, 2 * BLOCKS))
        self._spreads = np.zeros(math.prod(self._shape))

    def blocks(self, points: Floats) -> Integers:
        """The block of each point of the unit cube."""
        blocks = np.zeros(points.shape[1], dtype=np.int64)
        for coordinate, divisions in zip(points, self._shape, strict=True):
            if divisions > 1:
                index = np.minimum((coordinate * divisions).astype(np.int64), divisions - 1)
                blocks = blocks * divisions + index
        return blocks

    def learn(self, blocks: Integers, terms: Floats, cells: int) -> None:
        """Take note of terms that run through `cells` cells in turn."""
        table = terms.reshape(-1, cells)
        np.add.at(self._spreads, blocks, np.abs(table - table.mean(axis=0)).ravel())

    def scatter(
        self, shape: Sequence[int], n: int, rng: np.random.Generator
    ) -> Iterator[tuple[Floats, np.ndarray, Floats]]:
        """Cut the cells of a grid into slices, and put two of the `n` points in each.

        A batch is the points, which run through its slices twice, a mark on one slice of each cell,
        and the volume that each point stands for. `n` is even, and at least twice the cells.
        """
        total, longest = math.prod(shape), batch_length(len(shape)) // 2
        with progress(n, "integrating") as bar:
            for cells, counts in self._slices(shape, n // 2):
                ends = np.cumsum(counts)
                for start in range(0, ends[-1], longest):
                    slices = np.arange(start, min(start + longest, ends[-1]))
                    owners = np.searchsorted(ends, slices, side="right")
                    points, count = rng.random((len(shape), 2, len(slices))), counts[owners]
                    number = ends[owners] - 1 - slices
                    points[-1] = (points[-1] + number) / count
                    volumes = np.tile(1 / (2.0 * total * count), 2)
                    yield place(shape, cells[owners], points), number == 0, volumes
                    bar.update(2 * len(slices))

    def _slices(self, shape: Sequence[int], pairs: int) -> Iterator[tuple[Integers, Integers]]:
        """Runs of cells, and into how many slices each is cut: `pairs` in all, and at least one."""
        total, longest = math.prod(shape), batch_length(len(shape))
        spreads = (self._spreads / (self._spreads.max() or 1)) ** POWER + 1e-9

        def claims() -> Iterator[tuple[Integers, Floats]]:
            for start in range(0, total, longest):
                cells = np.arange(start, min(start + longest, total), dtype=np.int64)
                centers = place(shape, cells, np.full((len(shape), 1, len(cells)), 0.5))
                yield cells, spreads[self.blocks(centers)]

        whole, before, given = sum(np.cumsum(claim)[-1] for _, claim in claims()), 0.0, 0
        for cells, claim in claims():
            so_far = before + np.cumsum(claim)
            extra = np.rint(so_far / whole * (pairs - total)).astype(np.int64)
            yield cells, 1 + np.diff(extra, prepend=given)
            before, given = so_far[-1], extra[-1]
