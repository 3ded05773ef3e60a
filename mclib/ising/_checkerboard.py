"""Metropolis on all black sites and then on all white ones, in vector instructions.

The lattice gets a frame of ghost sites that repeat the opposite edge, and a spare column that
makes its width odd. Read row after row, the colors then alternate without a break, so each color
is one flat array, and a site's four neighbors lie at fixed offsets in the other. Ghosts are updated
like any site, and then overwritten by their originals.
"""

import numpy as np
from numpy import int16, int64, uint8, uint64
from numpy.typing import NDArray

from mclib._kernels import helper, kernel, recast
from mclib._lattice import Sites
from mclib._model import Records, Span, row_of
from mclib._stream import CURSOR, DRAWS, Words, aligned, refill
from mclib.ising._needs import Rule, demand, rule_for
from mclib.ising._updater import Cells, Updater

ROUND = 128  # sites are handled in multiples of this, which leaves a vector loop no remainder
BYTE, EVEN = uint64(8), uint64(0x00FF_00FF_00FF_00FF)
FRAME = (1, 1), (1, 2)  # the rows above and below, and the columns left and right

Frame = tuple[int, Cells, Sites, Sites, Cells]
"""The size, a 1 for each real site, the ghosts, their originals, and room to work."""
Offsets = tuple[uint64, uint64, uint64, uint64]


class Checkerboard(Updater):
    """A step is one attempt at every site."""

    def __init__(self, size: int, algorithm: str, rng: np.random.Generator) -> None:
        if size % 2:
            raise ValueError(
                f"size must be even with algorithm='checkerboard', not {size}: at an odd size, "
                "sites of one color meet across the boundary"
            )
        super().__init__(size, algorithm, rng)
        self.width = size + 3
        self.used = (size + 2) * self.width // 2  # places for one color
        self.length = (self.used // ROUND + 2) * ROUND  # with room to overshoot
        real = self._split(np.pad(np.ones((size, size), dtype=np.uint8), FRAME))

        edge, before, after = np.arange(size), np.full(size, -1), np.full(size, size)
        y, x = np.r_[before, after, edge, edge], np.r_[edge, edge, before, after]
        ghosts, originals = self._place(y, x), self._place(y % size, x % size)
        by_color = np.argsort(ghosts)
        self.frame = size, real, ghosts[by_color], originals[by_color], aligned(3 * DRAWS)

    def _place(self, y: NDArray[np.int64], x: NDArray[np.int64]) -> Sites:
        framed = (y + 1) * self.width + x + 1
        return (framed % 2 * self.length + framed // 2).astype(np.uint32)

    def _split(self, framed: Cells) -> Cells:
        colors = aligned(2 * self.length, first=self.size // 2 + 2).reshape(2, -1)
        colors[:, : self.used] = framed.reshape(-1, 2).T
        return colors.ravel()

    def load(self, cells: Cells) -> None:
        self.cells = self._split(np.pad(cells.reshape(self.size, -1), FRAME, mode="wrap"))

    def unload(self) -> Cells:
        framed = np.stack(list(self.cells.reshape(2, -1)[:, : self.used]), axis=1)
        return framed.reshape(-1, self.width)[1:-1, 1:-2].ravel()

    def tune(self, temperature: float, field: float) -> None:
        self.rule = rule_for(temperature, field)

    def run(self, span: Span, records: Records) -> tuple[int, int]:
        return _sweeps(self.cells, self.frame, self.rule, self.stream, span, records)


@helper
def _unlike(cells: Cells, site: uint64, offsets: Offsets) -> uint8:
    spin = cells[site]
    a, b, c, d = offsets
    sideways = (spin ^ cells[site + a]) + (spin ^ cells[site + b])
    return uint8(sideways + (spin ^ cells[site + c]) + (spin ^ cells[site + d]))


@helper
def _count(bits: Cells, length: uint64) -> int64:
    """The sum of bytes that are 0 or 1, eight at a time. In two halves, no byte overflows."""
    words, half, one, other = recast(bits, np.uint64), length >> uint64(4), uint64(0), uint64(0)
    for i in range(half):
        one, other = one + words[i], other + words[half + i]
    pairs = (one & EVEN) + (one >> BYTE & EVEN) + (other & EVEN) + (other >> BYTE & EVEN)
    return int64(pairs * uint64(0x0001_0001_0001_0001) >> uint64(48))


@kernel
def _sweeps(
    cells: Cells, frame: Frame, rule: Rule, stream: Words, span: Span, records: Records
) -> tuple[int, int]:
    (size, real, ghosts, originals, needs), (limits, in_field) = frame, rule
    draws, cursor, flipped = recast(stream, np.uint32), stream[CURSOR], needs[2 * DRAWS :]
    length, row, volume = len(cells) // 2, size // 2 + 2, size * size
    extent = (size * (size + 3) // 2 + ROUND - 1) // ROUND * ROUND
    flips = int64(0)
    for step in range(span[0], span[1]):
        broken, up, sample = int64(0), int64(0), row_of(step, span)
        for color in range(2):
            other = 1 - length if color else length  # a negative offset wraps around, as it should
            offsets = uint64(other), uint64(other - 1), uint64(other - row), uint64(other + row - 1)
            done = int64(0)
            while done < extent:
                if cursor == DRAWS:
                    cursor = refill(stream)
                first = uint64(color * length + row + done)
                sites = min(uint64(DRAWS) - cursor, uint64(extent - done))
                demand(draws, cursor, sites, limits, in_field, needs)
                done, cursor = done + int64(sites), cursor + sites
                if in_field:
                    for i in range(sites):
                        if_down, if_up = needs[i], needs[uint64(DRAWS) + i]
                        needs[i] = if_up if cells[first + i] else if_down
                for i in range(sites):
                    flip = _unlike(cells, first + i, offsets) >= needs[i]
                    cells[first + i] ^= flip
                    flipped[i] = flip & real[first + i]  # a sum here would narrow the vectors
                flips += _count(flipped, sites)
                if sample >= 0:
                    up_here = int16(0)
                    for i in range(sites):
                        up_here = int16(up_here + (cells[first + i] & real[first + i]))
                    up += up_here
                if sample >= 0 and color:  # every bond has one white end
                    broken_here = int16(0)
                    for i in range(sites):
                        unlike = _unlike(cells, first + i, offsets) & uint8(-real[first + i])
                        broken_here = int16(broken_here + uint8(unlike))
                    broken += broken_here
            for i in range(uint64(2 * size * color), uint64(2 * size * (color + 1))):
                cells[ghosts[i]] = cells[originals[i]]
        if sample >= 0:
            records[0][sample], records[1][sample] = 2 * (volume - broken), 2 * up - volume
    stream[CURSOR] = cursor
    return int(flips), (span[1] - span[0]) * volume
