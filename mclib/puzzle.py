"""The sliding puzzle, of any size.

A board is a two-dimensional array that holds 0, the blank, and the tiles 1, 2, ... once each.
A direction is the way the blank moves. A scramble takes random steps under one of two rules:
``"wait"`` picks one of the four directions and spends the step in place if the frame is in the
way, which is right; ``"always move"`` picks among the possible moves, which is wrong on purpose.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib._arguments import Integers, Seed
from mclib._kernels import chunks, kernel
from mclib._model import Record

RULES = ("wait", "always move")
MAX_SIZE = 100

_SHIFTS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}


class Walk(Record):
    """A scramble with its path.

    Attributes
    ----------
    board
        The board at the end.
    blank
        The blank's cell after each step. Cells are numbered from 0, row by row.
    """

    board: Integers
    blank: Integers


def solved(size: int = 4) -> Integers:
    """The square board with its tiles in order and the blank last.

    Parameters
    ----------
    size
        Its side, from 2 to 100.

    Returns
    -------
    array
        The tiles, with 0 for the blank.
    """
    size = _arguments.count("size", size, 2, MAX_SIZE)
    return np.roll(np.arange(size * size, dtype=np.int64), -1).reshape(size, size)


def slide(board: ArrayLike, direction: str) -> Integers:
    """Move the blank by one cell, if the frame allows.

    Parameters
    ----------
    board
        From 2 to 100 rows and columns that hold 0, the blank, and the tiles 1, 2, ... once each.
    direction
        Where the blank goes: ``"up"``, ``"down"``, ``"left"`` or ``"right"``.

    Returns
    -------
    array
        A new board.

    Examples
    --------
    >>> from mclib import puzzle
    >>> puzzle.slide(puzzle.solved(2), "up").tolist()
    [[1, 0], [3, 2]]
    """
    tiles = _board(board)
    shift = _SHIFTS[_arguments.choice("direction", direction, _SHIFTS)]
    here = np.argwhere(tiles == 0)[0]
    there = np.clip(here + shift, 0, np.array(tiles.shape) - 1)
    tiles[tuple(here)], tiles[tuple(there)] = tiles[tuple(there)], 0
    return tiles


def scramble(board: ArrayLike, steps: int, *, rule: str = "wait", rng: Seed = None) -> Integers:
    """Move the blank at random.

    Parameters
    ----------
    board
        As for `slide`.
    steps
        How many. Memory does not grow with it.
    rule
        ``"wait"`` spends a step in place if the frame is in the way. ``"always move"`` picks among
        the possible moves, and is wrong on purpose.
    rng
        A seed or a generator.

    Returns
    -------
    array
        A new board.
    """
    return _scrambled(board, steps, rule, rng, record=False).board


def walk(board: ArrayLike, steps: int, *, rule: str = "wait", rng: Seed = None) -> Walk:
    """The same as `scramble`, with the blank's path kept.

    Parameters
    ----------
    board, steps, rule, rng
        As for `scramble`, with up to about 2.6 × 10⁸ steps.

    Returns
    -------
    Walk
        The new ``board``, and the path of the ``blank``.
    """
    return _scrambled(board, steps, rule, rng, record=True)


def _scrambled(board: ArrayLike, steps: int, rule: str, rng: Seed, record: bool) -> Walk:
    tiles, steps = _board(board), _arguments.length("steps", steps, 8 * record, minimum=0)
    wait = _arguments.choice("rule", rule, RULES) == "wait"
    rng = _arguments.generator(rng)
    path = np.empty(steps * record, dtype=np.int64)
    for start, stop in chunks(steps, "scramble", first=10**5):
        _slide_at_random(tiles, int(tiles.argmin()), (stop - start, wait), path[start:stop], rng)
    return Walk(tiles, path)


def _board(board: ArrayLike) -> Integers:
    """A validated copy."""
    tiles = _arguments.array("board", board, ndim=2)
    if not 2 <= min(tiles.shape) <= max(tiles.shape) <= MAX_SIZE:
        raise ValueError(f"board must have 2 to {MAX_SIZE} rows and columns, not {tiles.shape}")
    if not np.array_equal(np.sort(tiles, axis=None), np.arange(tiles.size)):
        raise ValueError(f"board must hold 0 (the blank) and 1 to {tiles.size - 1}, once each")
    return tiles.astype(np.int64, order="C")


@kernel
def _slide_at_random(
    tiles: Integers, blank: int, plan: tuple[int, bool], path: Integers, rng: np.random.Generator
) -> None:
    (rows, columns), (steps, wait), done = tiles.shape, plan, 0
    row, column = divmod(blank, columns)
    while done < steps:
        direction = np.int64(4 * rng.random())
        new_row = row + (direction == 1) - (direction == 0)
        new_column = column + (direction == 3) - (direction == 2)
        if 0 <= new_row < rows and 0 <= new_column < columns:
            tiles[row, column] = tiles[new_row, new_column]
            row, column = new_row, new_column
            tiles[row, column] = 0
        elif not wait:
            continue
        if len(path):
            path[done] = row * columns + column
        done += 1
