"""One spin at a time: Metropolis and heat bath, at random sites."""

import math
from collections.abc import Callable

import numpy as np
from numpy import uint32, uint64

from mclib._kernels import kernel, recast
from mclib._model import Records, Span, row_of
from mclib._stream import CURSOR, DRAWS, Words, refill
from mclib.ising._updater import ONE, Cells, Updater, totals

BATCH = 128
HALF = uint64(32)
Rule = Callable[[float], float]


def metropolis(cost: float) -> float:
    """The probability of a flip that costs ΔE/T."""
    return math.exp(-max(cost, 0))


def heat_bath(cost: float) -> float:
    """1/(1 + exp(cost)), in a form that cannot overflow."""
    return metropolis(cost) / (1 + math.exp(-abs(cost)))


def thresholds(rule: Rule, temperature: float, field: float, bits: int) -> Words:
    """The chances of a flip in units of 2^−bits, at index 2 × (neighbors up) + (spin is up)."""
    costs = [2 * spin * (2 * up - 4 + field) for up in range(5) for spin in (-1, 1)]
    return np.array([round(rule(cost / temperature) * 2**bits) for cost in costs], dtype=np.uint64)


class SingleSpin(Updater):
    """A step is V attempts."""

    def tune(self, temperature: float, field: float) -> None:
        rule = heat_bath if self.algorithm == "heat_bath" else metropolis
        self.limits = thresholds(rule, temperature, field, 32)

    def run(self, span: Span, records: Records) -> tuple[int, int]:
        return _sweeps(self.cells, self.size, self.limits, self.stream, span, records)


@kernel
def _sweeps(
    cells: Cells, size: int, limits: Words, stream: Words, span: Span, records: Records
) -> tuple[int, int]:
    """Two draws an attempt: one picks the site and one decides.

    The sites of a batch of attempts, and their neighbors, are worked out first, in vector
    instructions. The decision is a number, 0 or 1, and never a branch, which the processor would
    often guess wrong. Counting the bonds afresh after a sweep is cheaper than following each flip.
    """
    draws, cursor, flips = recast(stream, np.uint32), stream[CURSOR], 0
    side, volume, none = uint32(size), uint32(len(cells)), uint32(0)
    sites = np.empty(5 * BATCH, np.uint32)
    right, left, below, above = (
        uint64(BATCH),
        uint64(2 * BATCH),
        uint64(3 * BATCH),
        uint64(4 * BATCH),
    )
    for step in range(span[0], span[1]):
        done = uint64(0)
        while done < volume:
            if cursor == DRAWS:
                cursor = refill(stream)
            attempts = min(uint64(BATCH), volume - done, (uint64(DRAWS) - cursor) >> ONE)
            for i in range(attempts):
                scaled = uint32(stream[(cursor >> ONE) + i]) * uint64(side)  # the row, and a rest
                y, x = uint32(scaled >> HALF), uint32(uint32(scaled) * uint64(side) >> HALF)
                sites[i] = site = uint32(y * side + x)
                sites[right + i] = site + uint32(1) - (side if uint32(x + 1) == side else none)
                sites[left + i] = site - uint32(1) + (none if x else side)
                sites[below + i] = site + side - (volume if uint32(y + 1) == side else none)
                sites[above + i] = site - side + (none if y else volume)
            for i in range(attempts):
                spin, up = cells[sites[i]], cells[sites[right + i]] + cells[sites[left + i]]
                up += cells[sites[below + i]] + cells[sites[above + i]]
                flip = draws[cursor + i + i + ONE] < limits[up + up + spin]
                cells[sites[i]], flips = spin ^ flip, flips + flip
            done, cursor = done + attempts, cursor + attempts + attempts
        sample = row_of(step, span)
        if sample >= 0:
            records[0][sample], records[1][sample] = totals(cells, size)
    stream[CURSOR] = cursor
    return flips, (span[1] - span[0]) * len(cells)
