"""Metropolis decided in bulk, ahead of the lattice: how many unlike neighbors would a flip need?"""

import numpy as np
from numpy import int32, uint64
from numpy.typing import NDArray

from mclib._kernels import kernel
from mclib._stream import DRAWS, Draws
from mclib.ising._local import metropolis, thresholds
from mclib.ising._updater import ONE, Cells

Limits = NDArray[np.int32]
Rule = tuple[Limits, bool]
"""The limits, and whether there is a field."""


def rule_for(temperature: float, field: float) -> Rule:
    """The highest draw that flips, by spin and unlike neighbors.

    With 31 bits a draw, both "never" and "always" fit in the signed 32-bit numbers that vector
    units compare fastest.
    """
    down, up = thresholds(metropolis, temperature, field, 31).reshape(5, 2).T
    return (np.r_[down, up[::-1]].astype(np.int64) - 1).astype(np.int32), field != 0


@kernel
def demand(
    draws: Draws, cursor: uint64, sites: uint64, limits: Limits, in_field: bool, needs: Cells
) -> None:
    """Turn each draw into the number of unlike neighbors that a flip would need.

    That takes no look at the lattice, and leaves only bytes for the loop that does. The needs of
    down spins come first, and those of up spins one buffer's length later.
    """
    if in_field:
        for spin in range(len(limits) // 5):  # two; given a constant, LLVM compiles two copies
            a, b, c = limits[5 * spin], limits[5 * spin + 1], limits[5 * spin + 2]
            d, e = limits[5 * spin + 3], limits[5 * spin + 4]
            for i in range(sites):
                u = int32(draws[cursor + i] >> ONE)
                need = (u > a) + (u > b) + (u > c) + (u > d) + (u > e)
                needs[uint64(spin * DRAWS) + i] = need
    else:
        a, b = limits[0], limits[1]
        for i in range(sites):
            u = int32(draws[cursor + i] >> ONE)
            needs[i] = (u > a) + (u > b)
