"""A grid that finds the neighbors of a disk of diameter 1 in a periodic box, in constant time.

A cell's diagonal is shorter than 1, so it holds at most one center, and every center within 1
of a point lies in the 5 × 5 cells around it. ``grid[i + 2, j + 2]`` is the center in cell (i, j),
or infinity. The two outer rings repeat the far side of the box, so a search never has to wrap
around or to ask whether a cell is empty. Rods live in a grid one cell high, at y = 0.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from mclib import _arguments
from mclib._arguments import Floats
from mclib._kernels import helper, prefetch

CLOSE_PACKED = 2 / 3**0.5
"""The most disks that a unit of area can hold."""

SLACK = 1e-9
"""Given centers may be this much closer than 1: disks that touch, up to rounding."""


def cells_across(size: float) -> int:
    """The fewest cells along a side that keep the diagonal safely below 1."""
    return int(size * 1.4143) + 1


def grid_of(centers: Floats, size: float) -> Floats:
    """A grid that holds these centers, of shape (N, 2) for disks or (N, 1) for rods."""
    across, dimension = cells_across(size), centers.shape[1]
    grid = np.full((across + 4, across + 4 if dimension == 2 else 5, 2), np.inf)
    if len(centers):
        points = np.zeros((len(centers), 2))
        points[:, :dimension] = centers
        i, j = 2 + np.minimum((points * (across / size)).astype(np.int64), across - 1).T
        grid[i, j] = points
        # The outer rings: what `mark` does for one center, with nothing to compile.
        for rows, shift in [(grid, (size, 0)), (grid.swapaxes(0, 1), (0, size))][:dimension]:
            rows[:2], rows[-2:] = rows[-4:-2] - shift, rows[2:4] + shift
    return grid


def separate_centers(name: str, value: ArrayLike, size: float, dimension: int = 2) -> Floats:
    """Validate the centers of disks that do not overlap, and fold them into the periodic box."""
    given = value if isinstance(value, np.ndarray) else np.asarray(value, object)  # even if ragged
    if given.shape[:1] == (0,):
        return np.empty((0, dimension))
    centers = _arguments.array(name, value, ndim=2)
    if centers.shape[1] != dimension:
        raise ValueError(f"{name} must have shape (N, {dimension}), not {centers.shape}")
    centers = centers % size % size  # twice, as -1e-20 % size rounds to size
    distances, neighbors = KDTree(centers, boxsize=size).query(centers, k=2)
    worst = int(distances[:, 1].argmin())
    if distances[worst, 1] < 1 - SLACK:
        first, second = sorted(neighbors[worst])
        raise ValueError(
            f"{name} must keep all centers at least 1 apart, but rows {first} and {second} are "
            f"{distances[worst, 1]:.6g} apart"
        )
    return centers


@helper
def cell_of(grid: Floats, size: float, x: float) -> int:
    """The index, along either axis, of the cell that holds the coordinate x in [0, size]."""
    across = grid.shape[0] - 4
    return min(int(x * (across / size)), across - 1)


@helper
def fits(grid: Floats, size: float, x: float, y: float) -> bool:
    """Whether no center lies within 1 of (x, y)."""
    i, j = cell_of(grid, size, x), cell_of(grid, size, y)
    # The inner 3 × 3 cells settle most refusals. Within a block there is no early exit, since a
    # few sums cost less than one mispredicted branch.
    nearest = 1.0
    for a in range(1, 4):
        for b in range(1, 4):
            nearest = min(nearest, _square_distance(grid, i + a, j + b, x, y))
    if nearest < 1.0:
        return False
    for k in range(4):
        nearest = min(
            nearest,
            min(_square_distance(grid, i, j + k, x, y), _square_distance(grid, i + k, j + 4, x, y)),
            min(
                _square_distance(grid, i + 4, j + k + 1, x, y),
                _square_distance(grid, i + k + 1, j, x, y),
            ),
        )
    return nearest >= 1.0


@helper
def _square_distance(grid: Floats, i: int, j: int, x: float, y: float) -> float:
    row, column = np.uint64(i), np.uint64(j)  # unsigned, so numba does not test for negative ones
    dx, dy = grid[row, column, 0] - x, grid[row, column, 1] - y
    return dx * dx + dy * dy


@helper
def mark(grid: Floats, size: float, x: float, y: float, present: bool) -> None:
    """Enter the center (x, y) and its periodic images in the grid, or erase them."""
    across, high = grid.shape[0] - 4, grid.shape[1] - 4
    i, j = cell_of(grid, size, x), cell_of(grid, size, y)
    if not present:
        x = y = np.inf
    for a in range(-1 if i >= across - 2 else 0, 2 if i < 2 else 1):
        for b in range(-1 if j >= across - 2 else 0, 2 if j < 2 and high > 1 else 1):
            grid[i + 2 + a * across, j + 2 + b * across, 0] = x + a * size
            grid[i + 2 + a * across, j + 2 + b * across, 1] = y + b * size


@helper
def prefetch_around(grid: Floats, i: int, j: int) -> None:
    """Start loading the 5 × 5 cells around cell (i, j)."""
    for row in range(i, i + 5):
        first = 2 * (row * grid.shape[1] + j)
        prefetch(grid, first)
        prefetch(grid, first + 9)
