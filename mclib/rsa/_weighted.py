"""The two algorithms that know the exact free area of every cell.

*Excluded squares* throws uniformly into the cells that have any. *Stars* weights each cell by
how much it has, and throws only into that part, so it never fails.

The weights are the leaves of a binary tree in which node k holds the sum of nodes 2k and 2k + 1.
Sums are recomputed and never adjusted, so the root is exactly zero at jamming.
"""

import numpy as np

from mclib import _cells
from mclib._arguments import Floats
from mclib._kernels import chunks, helper, kernel
from mclib._waiting import wait
from mclib.rsa import _strips
from mclib.rsa._strips import AREA, cut_cell, point_in
from mclib.rsa._surface import Setup, Surface, keep

Work = tuple[Floats, Floats, Floats]
"""What `_strips.workspace` gives."""


def throw_by_weight(surface: Surface, exact: bool) -> None:
    s = surface
    across = _cells.cells_across(s.size)
    leaves = 1 << (across**2 - 1).bit_length()
    tree = np.zeros(2 * leaves)
    tree[leaves : leaves + across**2] = (s.size / across) ** 2
    while leaves := leaves // 2:
        tree[leaves : 2 * leaves] = tree[2 * leaves : 4 * leaves].reshape(-1, 2).sum(axis=1)

    work = _strips.workspace()
    for start, stop in chunks(None, "throwing", first=2**10):
        s.count, s.clock, made = _throw(s.setup, s.count, s.clock, tree, exact, stop - start, work)
        s.throws += made
        s.jammed = bool(tree[1] == 0)
        if s.jammed or s.clock > s.deadline:
            return


@kernel
def _throw(
    setup: Setup, count: int, clock: float, tree: Floats, exact: bool, throws: int, work: Work
) -> tuple[int, float, int]:
    (grid, size, disks, deadline, rng), (zones, cuts, strips) = setup, work
    across, leaves = grid.shape[0] - 4, len(tree) // 2
    side = size / across
    for made in range(throws):
        if tree[1] == 0:
            return count, clock, made
        clock += wait(tree[1] / size**2, rng.standard_exponential())
        if clock > deadline:
            return count, clock, made
        i, j = divmod(_pick(tree, rng.random()), across)
        u, v = rng.random(), rng.random()
        x, y = u * side, v * side
        if exact:
            _, x, y = point_in(strips, cut_cell(grid, side, i, j, zones, cuts, strips), u, v)
        x, y = i * side + x, j * side + y
        if not (exact or _cells.fits(grid, size, x, y)):
            continue
        count = keep(grid, size, disks, count, x, y, clock)
        for a in range(i - 2, i + 3):
            for b in range(j - 2, j + 3):
                row, column = a % across, b % across
                leaf = leaves + row * across + column
                if tree[leaf] > 0:
                    area = 0.0
                    for k in range(cut_cell(grid, side, row, column, zones, cuts, strips)):
                        area += strips[k, AREA]
                    if area == 0 or exact:
                        _reweigh(tree, leaf, area)
    return count, clock, throws


@helper
def _pick(tree: Floats, u: float) -> int:
    """The number of a leaf, drawn by weight. Rounding never leads to one of weight zero."""
    node, target = 1, u * tree[1]
    while node < len(tree) // 2:
        node *= 2
        right = (target >= tree[node]) & (tree[node + 1] > 0)
        target -= right * tree[node]
        node += right
    return node - len(tree) // 2


@helper
def _reweigh(tree: Floats, node: int, weight: float) -> None:
    tree[node] = weight
    while node > 1:
        node //= 2
        tree[node] = tree[2 * node] + tree[2 * node + 1]
