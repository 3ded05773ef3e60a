"""What every algorithm has in common.

A kernel sees a spin as a byte, 1 for up and 0 for down. Its indices are unsigned, which spares
numba a test for negative ones.
"""

from collections.abc import Callable

import numpy as np
from numpy import int32, uint8, uint64
from numpy.typing import NDArray

from mclib._kernels import helper, kernel
from mclib._stream import Words, new_stream

Cells = NDArray[np.uint8]
ONE = uint64(1)
INSIDE = 16  # the kind of a site that touches no edge
ROOMY = 32  # from this size on, so few sites touch an edge that it pays to branch on the kind


class Updater:
    """One algorithm's copy of the lattice, in the layout that suits it, and its random stream."""

    tune: Callable[..., None]
    """Given the temperature and the field, it works out the probabilities of the moves."""
    run: Callable[..., tuple[int, int]]
    """Takes a `Span` of steps, and returns the numbers of spins whose move was accepted and that
    were visited. The two `Records` receive Σ s_i s_j and Σ s_i for each sample."""

    def __init__(self, size: int, algorithm: str, rng: np.random.Generator) -> None:
        self.size, self.algorithm, self.stream = size, algorithm, new_stream(rng)

    def load(self, cells: Cells) -> None:
        """Take over the lattice, row after row."""
        self.cells = cells

    def unload(self) -> Cells:
        """The lattice, row after row. It must not be written to."""
        return self.cells


def geometry(size: int) -> tuple[Cells, Words]:
    """Each site's kind, and the hops from each kind of site to the right, left, down and up.

    There are nine kinds: inside, along four edges and in four corners. At one byte a site they stay
    in the cache, where a table of neighbors would not. A backward hop wraps around 2⁶⁴.
    """
    place = np.ones(size, dtype=np.uint8)
    place[0], place[-1] = 0, 2
    line = [(1, size - 1), (1, -1), (1 - size, -1)]
    hops = [(*across, size * down, size * up) for down, up in line for across in line]
    return (12 * place[:, None] + 4 * place).ravel(), np.array(hops).astype(np.uint64).ravel()


@helper
def around(site: uint64, kind: uint8, hops: Words, side: uint64) -> tuple[uint64, ...]:
    """A site's four neighbors. Guessing the branch, the processor need not wait for the table."""
    if side >= ROOMY and kind == INSIDE:
        sites = site + ONE, site - ONE, site + side, site - side
    else:
        i = uint64(kind)
        right, left = site + hops[i], site + hops[i + ONE]
        sites = right, left, site + hops[i + uint64(2)], site + hops[i + uint64(3)]
    return sites


@kernel
def totals(cells: Cells, size: int) -> tuple[int, int]:
    """Σ s_i s_j and Σ s_i."""
    side, volume = uint64(size), uint64(len(cells))
    last = volume - side
    broken, up = int32(0), int32(0)  # narrow sums in one long loop, so that it vectorizes well
    for site in range(last):
        spin = cells[site]
        broken = int32(broken + uint8((spin ^ cells[site + ONE]) + (spin ^ cells[site + side])))
        up = int32(up + spin)
    for i in range(side):  # the last row, and each row's end, which so far met the next row's start
        low, end = last + i, i * side + side - ONE
        broken = int32(broken + (cells[low] ^ cells[i]) + (cells[end] ^ cells[i * side]))
        up = int32(up + cells[low])
        if i:
            broken = int32(broken + (cells[low] ^ cells[low - ONE]))
            broken = int32(broken - (cells[i * side] ^ cells[i * side - ONE]))
    return 2 * (len(cells) - int(broken)), 2 * int(up) - len(cells)
