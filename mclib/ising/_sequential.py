"""Metropolis row by row, eight sites in one 64-bit word.

Each site must wait for the new spin on its left, and for nothing else. So it is decided twice, for
a left neighbor that is up and for one that is down. That leaves three kinds of site: up in any
case, down in any case, and the same as its left neighbor. The digits of a sum make, stop and pass
on a carry in just these ways, so one addition settles all eight.
"""

from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import int64, uint64

from mclib._kernels import kernel, recast
from mclib._model import Records, Span, row_of
from mclib._stream import CURSOR, DRAWS, Words, refill
from mclib.ising._needs import Rule, demand, rule_for
from mclib.ising._updater import ONE, Cells, Updater, totals

EIGHT = uint64(8)
ONES = uint64(0x0101_0101_0101_0101)
FULL = uint64(255)


class Sequential(Updater):
    """A step is one attempt at every site, in the order of reading."""

    def load(self, cells: Cells) -> None:
        self.cells = np.pad(cells, (0, int(EIGHT)))  # a row's last word reaches past its end

    def unload(self) -> Cells:
        return self.cells[: self.size**2]

    def tune(self, temperature: float, field: float) -> None:
        self.rule = rule_for(temperature, field)

    def run(self, span: Span, records: Records) -> tuple[int, int]:
        return _sweeps(self.cells, self.size, self.rule, self.stream, span, records)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(64).as_pointer())


@cast(Any, intrinsic)
def _read(typing_context: Any, cells: Any, start: Any) -> Any:
    """``cells[start : start + 8]`` as one word, with the first of them lowest."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return types.uint64(cells, types.uint64), generate


@cast(Any, intrinsic)
def _write(typing_context: Any, cells: Any, start: Any, word: Any) -> Any:
    """The reverse of `_read`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(cells, types.uint64, types.uint64), generate


@kernel
def _sweeps(
    cells: Cells, size: int, rule: Rule, stream: Words, span: Span, records: Records
) -> tuple[int, int]:
    """A row's last site makes a word by itself, since its right neighbor has already moved.

    Every word spends eight draws, however few sites it has.
    """
    (limits, in_field), side, volume = rule, uint64(size), uint64(size * size)
    draws, cursor, needs = recast(stream, np.uint32), stream[CURSOR], np.empty(2 * DRAWS, np.uint8)
    if_up, flips, last = uint64(DRAWS if in_field else 0), int64(0), side - ONE
    demand(draws, uint64(0), uint64(DRAWS), limits, in_field, needs)
    for step in range(span[0], span[1]):
        for row in range(uint64(0), volume, side):
            above = (row if row else volume) - side
            below = row + side if row + side < volume else uint64(0)
            x, left = uint64(0), uint64(cells[row + last])
            while x < side:
                if cursor == DRAWS:
                    cursor = refill(stream)
                    demand(draws, cursor, uint64(DRAWS), limits, in_field, needs)
                sites = min(last - x, EIGHT) if x < last else ONE
                up, right = _read(cells, row + x), _read(cells, row + x + ONE if x < last else row)
                down, unused = up ^ ONES, EIGHT * (EIGHT - sites)
                need = _read(needs, if_up + cursor) & up * FULL | _read(needs, cursor) & down * FULL
                unlike = (up ^ _read(cells, above + x)) + (up ^ _read(cells, below + x))
                spare = unlike + (up ^ right) + EIGHT * ONES - need  # a byte of 8 or more flips
                beside_up = up ^ (spare + down) >> uint64(3) & ONES
                beside_down = up ^ (spare + up) >> uint64(3) & ONES
                digits = beside_up * FULL + beside_down + left
                new = beside_up & ~digits >> uint64(7)  # the carry out of each byte
                flipped = (new ^ up) & ONES >> unused
                _write(cells, row + x, up ^ flipped)
                flips += int64(flipped * ONES >> uint64(56))
                x, cursor, left = x + sites, cursor + EIGHT, new << unused >> uint64(56)
        sample = row_of(step, span)
        if sample >= 0:
            records[0][sample], records[1][sample] = totals(cells[:volume], size)
    stream[CURSOR] = cursor
    return int(flips), (span[1] - span[0]) * size * size
