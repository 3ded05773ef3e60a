"""Wolff's single cluster.

It grows breadth first and without branches: each neighbor is written to the end of the queue, and
the end moves on only if it joins. A site that has joined carries a mark, so one comparison asks
both whether a site is parallel and whether it is new. Every site spends four draws, since an
unneeded draw is cheaper than asking whether it is needed. The four neighbors are judged together,
as the bytes of one word.
"""

import math

import numpy as np
from numpy import int64, uint8, uint32, uint64

from mclib._arguments import Integers
from mclib._kernels import kernel, recast
from mclib._lattice import Sites
from mclib._model import Records, Span, row_of
from mclib._stream import CURSOR, DRAWS, Draws, Words, refill
from mclib.ising._updater import ONE, Cells, Updater, around, geometry, totals

MARK = 8  # so that the sum of four bytes, modulo MARK, still counts the up spins among them
FOUR = uint64(4)
ONES = uint64(0x0101_0101)  # a product with it sums four bytes, and their first one, two and three

Lattice = tuple[Cells, int, Cells, Words, Integers, Sites]
"""The cells, the size, the two tables of `geometry`, the `totals`, and the queue of a cluster."""


def magic_probability(temperature: float) -> float:
    """The bond probability at which every cluster flip is accepted."""
    return -math.expm1(-2 / temperature)


class Wolff(Updater):
    """A step is one cluster."""

    def load(self, cells: Cells) -> None:
        super().load(cells)
        sums = np.array(totals(cells, self.size), dtype=np.int64)
        queue = np.zeros(len(cells) + 1, dtype=np.uint32)
        self.lattice = cells, self.size, *geometry(self.size), sums, queue

    def tune(self, temperature: float, field: float) -> None:
        self.limit = np.uint64(round(magic_probability(temperature) * 2**32))

    def run(self, span: Span, records: Records) -> tuple[int, int]:
        return _steps(self.lattice, self.limit, self.stream, span, records)


@kernel
def _decide(draws: Draws, limit: uint64, size: int, holds: Draws) -> None:
    """Turn each four draws into four bytes: 1 where the bond would hold."""
    single, below, always = recast(holds, np.uint8), uint32(limit), limit > uint32(limit)
    for i in range(DRAWS):
        single[i] = (draws[i] < below) | always
    if size == 2:  # both bonds along an axis lead to one site, which may join only once
        for i in range(DRAWS // 4):
            holds[i] = (holds[i] | holds[i] >> 8) & 0x0001_0001


@kernel
def _steps(
    lattice: Lattice, limit: uint64, stream: Words, span: Span, records: Records
) -> tuple[int, int]:
    """A site flips as it leaves the queue, so the energy follows as it does for single flips.

    The growth is written in place: passing arrays to a helper costs more than a small cluster.
    """
    cells, size, kinds, hops, sums, queue = lattice
    draws, cursor, volume = recast(stream, np.uint32), stream[CURSOR], uint64(len(cells))
    visited, holds = int64(0), np.empty(DRAWS // 4, np.uint32)
    _decide(draws, limit, size, holds)
    for step in range(span[0], span[1]):
        if cursor == DRAWS:
            cursor = refill(stream)
            _decide(draws, limit, size, holds)
        queue[0] = draws[cursor] * volume >> uint64(32)
        spin = cells[queue[0]]
        done, end, up, cursor = uint64(0), ONE, int64(0), cursor + FOUR
        while done < end:
            if cursor == DRAWS:
                cursor = refill(stream)
                _decide(draws, limit, size, holds)
            while done < end and cursor < DRAWS:
                site = uint64(queue[done])
                cells[site] = spin ^ 1
                a, b, c, d = around(site, kinds[site], hops, uint64(size))
                seen = uint64(cells[a] | cells[b] << 8 | cells[c] << 16 | cells[d] << 24)
                unlike = seen ^ uint64(spin) * ONES
                joins = ~(unlike | unlike // uint64(MARK)) & holds[cursor // FOUR]
                marked, places = seen + uint64(MARK) * joins, joins * ONES
                cells[d], cells[c] = marked >> uint64(24), marked >> uint64(16)
                cells[b], cells[a] = marked >> uint64(8), marked
                queue[end], queue[end + uint8(places)] = a, b
                queue[end + uint8(places >> uint64(8))] = c
                queue[end + uint8(places >> uint64(16))] = d
                done, end, cursor = done + ONE, end + uint8(places >> uint64(24)), cursor + FOUR
                up += int64(seen * ONES >> uint64(24)) & MARK - 1
        sign, grown = 2 * int64(spin) - 1, int64(end)
        sums[0] -= 2 * sign * (2 * up - 4 * grown)
        sums[1] -= 2 * sign * grown
        visited += grown
        sample = row_of(step, span)
        if sample >= 0:
            records[0][sample], records[1][sample] = sums[0], sums[1]
    stream[CURSOR] = cursor
    return int(visited), int(visited)
