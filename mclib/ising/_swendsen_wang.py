"""Swendsen–Wang, by joining rows rather than by growing clusters.

All bonds are drawn first, in vector instructions. Along a row they tie sites into runs, which one
pass labels without a branch. Only the bonds between rows need a union–find, whose branches are
hard to guess, and those that merely close a square are left out of it.
"""

import numpy as np
from numpy import int32, uint8, uint32, uint64

from mclib._kernels import helper, kernel, recast
from mclib._lattice import Sites
from mclib._model import Records, Span, row_of
from mclib._stream import CURSOR, DRAWS, Words, refill
from mclib.ising._updater import ONE, Cells, Updater, totals
from mclib.ising._wolff import magic_probability

LEFT, ABOVE = 1, 2  # a site's two bonds, as bits
HALF = 2**30 - 1  # the highest 31-bit draw for which a coin shows heads
BATCH = 2048  # sites whose joins are listed and then made, while they are still in the cache


class SwendsenWang(Updater):
    """A step draws every bond, and tosses a coin for each cluster."""

    def load(self, cells: Cells) -> None:
        self.cells, self.bonds = cells, np.zeros_like(cells)
        self.parents = np.zeros(len(cells), dtype=np.uint32)

    def tune(self, temperature: float, field: float) -> None:
        self.limit = round(magic_probability(temperature) * 2**31) - 1

    def run(self, span: Span, records: Records) -> tuple[int, int]:
        lattice = self.cells, self.size, self.bonds, self.parents
        return _steps(lattice, self.limit, self.stream, span, records)


@kernel
def _toss(stream: Words, limit: int, out: Cells, keep: int) -> None:
    """Shift a bit into each byte: 1 if its 31-bit draw is at most `limit`. Then mask by `keep`."""
    draws, cursor, done = recast(stream, np.uint32), stream[CURSOR], uint64(0)
    while done < uint64(len(out)):
        if cursor == DRAWS:
            cursor = refill(stream)
        count = min(uint64(len(out)) - done, uint64(DRAWS) - cursor)
        for i in range(count):
            heads = int32(draws[cursor + i] >> ONE) <= int32(limit)
            out[done + i] = uint8(out[done + i] + out[done + i] + heads) & uint8(keep)
        done, cursor = done + count, cursor + count
    stream[CURSOR] = cursor


@helper
def _join(parents: Sites, a: uint64, b: uint64) -> None:
    """Hang the later root, and the runs of both sites, under the earlier root.

    The two paths are climbed in one loop, which leaves one branch to guess in place of three.
    """
    one, other = parents[a], parents[b]
    first, second = parents[one], parents[other]
    while (parents[first] ^ first) | (parents[second] ^ second):
        first, second = parents[first], parents[second]
    parents[max(first, second)] = parents[one] = parents[other] = min(first, second)


@kernel
def _steps(
    lattice: tuple[Cells, int, Cells, Sites],
    limit: int,
    stream: Words,
    span: Span,
    records: Records,
) -> tuple[int, int]:
    cells, size, bonds, parents = lattice
    side, volume = uint64(size), uint64(len(cells))
    wanted, joins = np.empty(BATCH, np.uint8), np.empty(BATCH, np.uint32)
    seams = np.empty(2 * size, np.uint8)  # the bonds across the boundary
    for step in range(span[0], span[1]):
        _toss(stream, limit, bonds, 1)
        _toss(stream, limit, bonds, LEFT | ABOVE)
        _toss(stream, limit, seams, 1)
        start = parents[0] = uint32(0)
        for i in range(ONE, side):
            bonds[i] &= cells[i] == cells[i - ONE]
            start = parents[i] = start if bonds[i] else uint32(i)
        for i in range(volume - side):
            spin = cells[i + side]
            bonds[i + side] &= ~((spin ^ cells[i + side - ONE]) * LEFT + (spin ^ cells[i]) * ABOVE)
        for i in range(side, volume, side):
            bonds[i] &= ABOVE

        for first in range(side, volume, uint64(BATCH)):
            sites, count = min(volume - first, uint64(BATCH)), uint64(0)
            for i in range(sites):
                here, left, above = (
                    bonds[first + i],
                    bonds[first - ONE + i],
                    bonds[first - side + i],
                )
                wanted[i] = here >> 1 & ~(here & left >> 1 & above)
            for i in range(sites):
                begins = uint32(first + i) & uint32((bonds[first + i] & LEFT) - 1)
                start = parents[first + i] = max(start, uint32(begins))
                joins[count] = first + i
                count += wanted[i]
            for i in range(count):
                _join(parents, uint64(joins[i]), uint64(joins[i]) - side)
        for i in range(side):
            row, bottom = i * side, volume - side + i
            if seams[i] and cells[row] == cells[row + side - ONE]:
                _join(parents, row, row + side - ONE)
            if seams[side + i] and cells[i] == cells[bottom]:
                _join(parents, uint64(i), bottom)

        _toss(stream, HALF, cells, 1)
        for i in range(volume):  # a parent comes earlier, and so already has its root's coin
            cells[i] = cells[parents[i]]
        sample = row_of(step, span)
        if sample >= 0:
            records[0][sample], records[1][sample] = totals(cells, size)
    visited = (span[1] - span[0]) * len(cells)
    return visited, visited
