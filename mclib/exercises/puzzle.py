"""Checks for lesson 03."""

import functools
import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclib import puzzle
from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Wrong, function, match, number, numbers
from mclib.exercises._audits import audited, matrix_of
from mclib.exercises._estimates import likely
from mclib.exercises._grading import exercise

_DIRECTIONS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
_SIZE = "On a 4 × 4 board your step is right. Take the size from the board."


def _odds(
    step: Callable[[int, Any], int], n: int, paths: int
) -> tuple[Floats, Callable[[Floats], bool]]:
    """The matrix of a step on the numbers below n, and a test of whether it equals another."""
    report = audited(step, range(n), lambda state: 1, paths)
    found, tries = matrix_of(report), round(report.paths / n)

    def equals(matrix: Floats) -> bool:
        if report.exact:
            return np.allclose(found, matrix, atol=1e-9)
        # Row by row, and then pooled, which is sharper when all rows are alike.
        pooled = found.sum(axis=0) * tries, n * tries, matrix.mean(axis=0)
        return likely(found * tries, tries, matrix) and likely(*pooled)

    return found, equals


def _blank_matrix(size: int, rule: str = "wait") -> Floats:
    """One step of the blank, between cells numbered row by row."""
    matrix = np.zeros((size * size, size * size))
    for here, shift in itertools.product(range(size * size), _DIRECTIONS.values()):
        row, column = np.add(divmod(here, size), shift)
        inside = 0 <= row < size and 0 <= column < size
        if inside or rule == "wait":
            matrix[here, row * size + column if inside else here] += 1
        elif rule == "bounce":
            matrix[here, 2 * here - row * size - column] += 1
    return matrix / matrix.sum(axis=1, keepdims=True)


@functools.cache
def _boards(size: int, blank: int, steps: int) -> tuple[Integers, set[bytes]]:
    """A board with the blank in this cell, and all boards within so many slides of it."""
    start = np.roll(np.arange(size * size, dtype=np.int64), blank).reshape(size, size)
    near = {start.tobytes(): start}
    for _ in range(steps):
        slid = [puzzle.slide(board, way) for board in near.values() for way in _DIRECTIONS]
        near |= {board.tobytes(): board for board in slid}
    return start, set(near)


def _no_slide(start: Integers, end: Floats, steps: int) -> Wrong:
    size = len(start)
    story = f"With `steps` = {steps}, the board {start.tolist()} became {end.astype(int).tolist()}."
    changed = np.argwhere(start != end)
    apart = sorted(np.abs(changed[0] - changed[-1]))
    if steps > 1:
        reason = "Single steps are right: do you keep track of where the blank has gone?"
    elif size != 4:
        reason = _SIZE
    elif len(changed) == 2 and start[start != end].all():
        reason = "Two tiles changed, and the blank stayed. Find the blank on the given board."
    elif not np.array_equal(np.sort(end, axis=None), np.arange(size * size)):
        reason = "A piece was lost or doubled. A slide exchanges the blank and one tile."
    elif len(changed) != 2:
        reason = "One step moves one tile at most. Count the rounds of your loop."
    elif apart == [0, size - 1]:
        reason = "The blank went through the frame. An index of −1 means the far side to NumPy."
    elif np.ptp(changed @ [size, 1]) == 1:
        reason = "The blank ran off the end of a row, into the next. Test the column by itself."
    else:
        reason = "That is more than one slide. A step changes the row or the column, by 1."
    return Wrong(f"{story}\n{reason}")


def _require_waiting(scramble: Callable[..., Any], size: int, steps: int) -> None:
    def step(blank: int, rng: Any) -> int:
        start, near = _boards(size, blank, steps)
        end = numbers(scramble(start, steps, rng), start.shape, "The scrambled board")
        if end.astype(np.int64).tobytes() not in near:
            raise _no_slide(start, end, steps)
        return int(np.argmin(end))

    found, equals = _odds(step, size * size, 4000)
    one, stay = _blank_matrix(size), np.eye(size * size)
    right = np.linalg.matrix_power(one, steps)
    if equals(right):
        return
    natural = _blank_matrix(size, "always move")
    mistakes = [
        (stay, "The board never changed. Does the loop run `steps` times, and slide a tile?"),
        (natural, "Your blank never waits: that is the natural scramble. A blocked step counts."),
        (_blank_matrix(size, "bounce"), "Your blank bounces off the frame, where it should wait."),
        ((stay + 4 * one) / 5, "Waiting is no fifth choice. It happens only at the frame."),
        (one, "You took one step, whatever `steps` says. Is `return` inside the loop?"),
        (one @ right, "You take one step too many."),
    ]
    reason = next((why for matrix, why in mistakes if equals(matrix)), "")
    a, b = np.unravel_index(np.argmax(np.abs(found - right)), right.shape)
    if not reason and steps > 1:
        reason = (
            "Single steps are right. Does each draw its own direction, and does the loop go on "
            "after a wait?"
        )
    elif not reason and size != 4:
        reason = _SIZE
    elif not reason:
        never = np.argwhere((found == 0) & (right > 0) & (stay == 0))
        reason = "Each of the four directions has probability ¼, and a blocked one means waiting."
        if len(never):
            a, b = never[0]
            reason = "Can all four directions be drawn? Are rows and columns 0 to size − 1 allowed?"
    raise Wrong(
        f"On a {size} × {size} board with `steps` = {steps}, your blank goes from "
        f"{divmod(int(a), size)} to {divmod(int(b), size)} with probability {found[a, b]:.3g}. "
        f"It should be {right[a, b]:.3g}.\n{reason}"
    )


@exercise("puzzle.scramble", "On boards of four sizes, each slide has probability ¼, as it must.")
def _scramble(answer: Any, rng: np.random.Generator) -> None:
    scramble = function(answer, "scramble(board, steps, rng)")
    # In this order, each reply can rely on what has been found right so far.
    for size, steps in [(4, 1), (5, 1), (3, 1), (3, 2), (2, 3)]:
        _require_waiting(scramble, size, steps)


@exercise("puzzle.center", "One sixth, where a fair share would be one ninth.")
def _center(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 / 9: "That would be fair. The natural scramble favors cells with many neighbors.",
        1 / 12: "That is a corner's share here, or an inner cell's on the 4 × 4 board.",
        1 / 8: "That is the share of a cell in the middle of an edge.",
        4 / 9: "Divide by the sum of the neighbor counts of all cells, not by the number of cells.",
        1 / 3: "Each pair of neighbors counts twice in the sum, once from either side.",
    }
    match(answer, 1 / 6, mistakes, "Weigh each cell by its number of neighbors.", 0.021)


@exercise("puzzle.accept", "That is the Hastings correction, which lesson 08 makes general.")
def _accept(answer: Any, rng: np.random.Generator) -> None:
    acceptance = function(answer, "acceptance(moves_here, moves_there)")
    here, there = np.array([(3, 4), (4, 3), (2, 3), (3, 2), (3, 3), (4, 4)]).T
    pairs = zip(here.tolist(), there.tolist(), strict=True)
    found = np.array([number(acceptance(a, b), "The result") for a, b in pairs])
    wrong = np.flatnonzero(np.abs(found - np.minimum(1, here / there)) > 1e-6)
    if not len(wrong):
        return
    traffic = found / here
    if np.allclose(found, here / there):
        reason = "A probability cannot exceed 1: cap it, as the Metropolis rule does."
    elif np.allclose(found, np.maximum(1, here / there)):
        reason = "A probability cannot exceed 1: the cap is a `min`."
    elif np.all(found == 1):
        reason = "Accepting everything is the natural scramble again, bias and all."
    elif np.allclose(np.minimum(1, found), np.minimum(1, there / here)):
        reason = "That hinders moves to cells with few neighbors, which are already too rare."
    elif np.allclose(traffic[[0, 2]], traffic[[1, 3]]) and 0 < found.min() <= found.max() <= 1:
        reason = "That is in balance, but rejects more than it must. Can one way be certain?"
    else:
        reason = "The traffic each way is (1 / moves) × acceptance. Make the two equal."
    i = wrong[0]
    raise Wrong(
        f"From a cell with {here[i]} moves to one with {there[i]}, you accept with probability "
        f"{found[i]:.3g}.\n{reason}"
    )


def _odd(sequence: list[int]) -> bool:
    return sum(a > b for a, b in itertools.combinations(sequence, 2)) % 2 == 1


@exercise("puzzle.solvable", "You can now judge any board without making a single move.")
def _solvable(answer: Any, rng: np.random.Generator) -> None:
    solvable = function(answer, "solvable(board)")
    # Made by sliding, so that the truth owes nothing to the formula under test.
    boards = [puzzle.scramble(puzzle.solved(), 500, rng=rng) for _ in range(80)]
    truth = rng.random(len(boards)) < 0.5
    for board in itertools.compress(boards, ~truth):
        board[(board == 1) | (board == 2)] ^= 3
    found = np.array([number(solvable(board), "The result") != 0 for board in boards])
    if np.array_equal(found, truth):
        return
    places = np.array([np.argwhere(board == 0)[0] for board in boards]) % 2
    dark = places.sum(axis=1) == 1
    without_blank = np.array([not _odd(board[board > 0].tolist()) for board in boards])
    if np.array_equal(found, ~truth):
        reason = (
            "Every verdict is the wrong way round. Try the solved board by hand: is the blank "
            "counted as 16, and do the two parities agree?"
        )
    elif np.array_equal(found, truth ^ dark) or np.array_equal(found, ~truth ^ dark):
        reason = "The permutation's parity flips with every slide. What else does?"
    elif np.array_equal(found, without_blank):
        reason = "You left the blank out. On a 4 × 4 board its place matters."
    elif np.array_equal(found, ~dark) or np.array_equal(found, dark):
        reason = "Your verdict follows the blank's color alone. The order of the tiles matters too."
    elif any(np.array_equal(found ^ truth, odd ^ flip) for odd in places.T for flip in (0, 1)):
        reason = "The color under the blank depends on its row and its column together."
    elif np.array_equal(found, truth & ~dark):
        reason = "You accept only even and light. Odd and dark can be solved too."
    elif np.all(found == found[0]):
        reason = "You said the same of every board. Compare two remainders, each taken with `% 2`."
    else:
        reason = (
            "Print its count of wrong pairs, and its blank's cell. Every pair of tiles counts "
            "once, however far apart, and an even count goes with a light cell."
        )
    i = np.flatnonzero(found != truth)[0]
    fact = "can" if truth[i] else "cannot"
    raise Wrong(
        f"The board {boards[i].tolist()} {fact} be solved, but you said otherwise.\n{reason}"
    )


def _swapped_at_random(size: int, places: range) -> Floats:
    """The odds of each order, when each of these places is swapped with any place at all."""
    orders = list(itertools.permutations(range(size)))
    odds = np.zeros(len(orders))
    for partners in itertools.product(range(size), repeat=len(places)):
        order = list(range(size))
        for i, j in zip(places, partners, strict=True):
            order[i], order[j] = order[j], order[i]
        odds[orders.index(tuple(order))] += 1
    return np.tile(odds / odds.sum(), (len(orders), 1))


def _require_fair(shuffle: Callable[..., Any], size: int) -> None:
    pieces, n = [7, 2, 9, 4][:size], math.factorial(size)
    orders = list(itertools.permutations(pieces))

    def step(_: int, rng: Any) -> int:
        given = list(pieces)
        result = shuffle(given, rng)
        order = tuple(numbers(given if result is None else result, (size,), "The result").tolist())
        if order not in orders:
            raise Wrong(
                f"The pieces {pieces} came back as {[round(x) for x in order]}. Some piece was "
                "lost or doubled. Each step should swap two pieces."
            )
        return orders.index(order)

    found, equals = _odds(step, n, 12_000)
    if equals(np.full((n, n), 1 / n)):
        return
    odds = found.mean(axis=0)
    if odds[0] > 0.999:
        raise Wrong("The pieces always came back in their old order. Return the shuffled ones.")
    if not odds.all():
        seen = f"Only {np.count_nonzero(odds)} of the {n} orders of {size} pieces can come up."
        if odds[0]:
            raise Wrong(f"{seen}\nDoes the loop reach every place, and the draw every piece left?")
        raise Wrong(f"{seen}\nThe old order is not among them. May a piece stay where it is?")
    if any(equals(_swapped_at_random(size, range(k))) for k in (size, size - 1)):
        reason = "Once a place has been filled, should a later swap be able to touch it?"
    else:
        reason = f"Count the equally likely ways that your loop can run. Does {n} divide that?"
    raise Wrong(
        f"Of the {n} orders of {size} pieces, one has probability {odds.max():.4g} and another "
        f"{odds.min():.4g}.\n{reason}"
    )


@exercise(
    "puzzle.shuffle", "All orders of three pieces are equally likely, and so are all of four."
)
def _shuffle(answer: Any, rng: np.random.Generator) -> None:
    shuffle = function(answer, "fair_shuffle(pieces, rng)", in_place=True)
    for size in (3, 4, 2):
        _require_fair(shuffle, size)
