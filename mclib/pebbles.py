"""Three games that measure π: pebbles thrown at random, Buffon's needle, and the heliport.

The field is the square [−1, 1]² with the unit circle drawn in it. On the heliport a throw is
uniform in [−step, step]² about the last pebble, and `rule` says what follows one that leaves the
field: ``"pile"`` adds a pebble where the walker stands, which is right, and ``"throw again"``
repeats the throw without counting it, which is wrong on purpose.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib._arguments import Floats, Seed
from mclib._kernels import chunks, kernel
from mclib._model import Record
from mclib.stats import Estimate
from mclib.stats._independent import binomial
from mclib.stats._mean import block_layout, mean_of_blocks

RULES = ("pile", "throw again")
MAX_STEP = 100.0
"""Throwing again takes step² throws a pebble, so a much longer step would look like a hang."""

_Move = tuple[float, bool]  # the step, and whether a throw that leaves the field is repeated


class Walk(Record):
    """A walk on the heliport.

    Attributes
    ----------
    positions
        The pebbles, shape (n, 2).
    acceptance
        The share of throws that stayed in the field.
    """

    positions: Floats
    acceptance: float


def direct(n: int, *, rng: Seed = None) -> Estimate:
    """Estimate π from independent pebbles.

    Parameters
    ----------
    n
        How many. Memory does not grow with it.
    rng
        A seed or a generator.

    Returns
    -------
    Estimate
        π, with the binomial error.

    Examples
    --------
    >>> from mclib import pebbles
    >>> pebbles.direct(10**6, rng=1)
    3.1402(16)
    """
    n, rng = _arguments.count("n", n), _arguments.generator(rng)
    hits = sum(_direct(stop - start, rng) for start, stop in chunks(n, "pebbles", first=10**5))
    return 4 * binomial(hits, n)


def buffon(n: int, *, rng: Seed = None) -> Estimate:
    """Estimate π from needles as long as the floorboards are wide.

    Parameters
    ----------
    n
        How many. Memory does not grow with it.
    rng
        A seed or a generator.

    Returns
    -------
    Estimate
        2n / crossings: infinite if no needle crossed.
    """
    n, rng = _arguments.count("n", n), _arguments.generator(rng)
    crossings = sum(_buffon(stop - start, rng) for start, stop in chunks(n, "needles", first=10**5))
    share = binomial(crossings, n)
    value = 2 / share.value if crossings else math.inf
    return Estimate(value, value**2 / 2 * share.error, 0.5, share.reliable, share.advice)


def heliport(n: int, step: float = 0.3, *, rule: str = "pile", rng: Seed = None) -> Estimate:
    """Estimate π from a walk on the heliport.

    The walk starts at a random point, so that no early pebbles need to be thrown away.

    Parameters
    ----------
    n
        The number of pebbles. Memory does not grow with it; `walk` keeps them.
    step
        A throw is uniform in [−step, step]². At most 100.
    rule
        What follows a throw that leaves the field: ``"pile"``, or the wrong ``"throw again"``.
    rng
        A seed or a generator.

    Returns
    -------
    Estimate
        π, with an error that counts the pebbles' correlation.

    Examples
    --------
    >>> from mclib import pebbles
    >>> pebbles.heliport(10**6, step=0.3, rng=1)
    3.1388(52)
    """
    n, move, rng = _arguments.count("n", n), _move(step, rule), _arguments.generator(rng)
    here = rng.uniform(-1, 1, size=2)
    length, blocks = block_layout(n)
    hits = np.zeros(blocks)
    for start, stop in chunks(n, "heliport", first=1000):
        _wander(here, move, (start, stop, length), (hits, np.empty((0, 2))), rng)
    share = hits.sum() / n
    return mean_of_blocks(4 * hits, length, n, variance=16 * float(share * (1 - share)))


def walk(
    n: int,
    step: float = 0.3,
    *,
    rule: str = "pile",
    start: ArrayLike | None = None,
    rng: Seed = None,
) -> Walk:
    """Walk on the heliport, and keep the pebbles.

    Parameters
    ----------
    n
        The number of pebbles, up to about 1.3 × 10⁸.
    step, rule, rng
        As for `heliport`.
    start
        A point (x, y) in the field, by default a random one. It is not one of the pebbles.

    Returns
    -------
    Walk
        The ``positions`` and the ``acceptance``.
    """
    n, move, rng = _arguments.length("n", n, 16), _move(step, rule), _arguments.generator(rng)
    here = rng.uniform(-1, 1, size=2) if start is None else _arguments.array("start", start).copy()
    if here.shape != (2,) or np.abs(here).max() > 1:
        raise ValueError(f"start must be a point (x, y) in the field [-1, 1]², not {start!r:.60}")
    positions, outside = np.empty((n, 2)), 0
    for first, stop in chunks(n, "heliport", first=1000):
        outside += _wander(here, move, (first, stop, n), (np.zeros(1), positions), rng)
    return Walk(positions, 1 - outside / n if rule == "pile" else n / (n + outside))


def _move(step: float, rule: str) -> _Move:
    step = _arguments.positive("step", step, MAX_STEP)
    return step, _arguments.choice("rule", rule, RULES) == "throw again"


@kernel
def _direct(n: int, rng: np.random.Generator) -> int:
    hits = 0
    for _ in range(n):
        x, y = 2.0 * rng.random() - 1, 2.0 * rng.random() - 1
        hits += x * x + y * y < 1.0
    return hits


@kernel
def _buffon(n: int, rng: np.random.Generator) -> int:
    crossings = 0
    for _ in range(n):
        # The direction of a point in the disk: drawing an angle would need the value of π.
        x, y = 1.0, 1.0
        while x * x + y * y >= 1.0:
            x, y = rng.random(), rng.random()
        gap = rng.random()  # from the needle's left end to the next crack
        crossings += gap * gap * (x * x + y * y) < x * x
    return crossings


@kernel
def _wander(
    here: Floats,
    move: _Move,
    span: tuple[int, int, int],
    books: tuple[Floats, Floats],
    rng: np.random.Generator,
) -> int:
    """Throw pebbles `start` to `stop`, and return how many throws left the field.

    The books are the hits in each block of this `length`, and the positions, if they have room.
    """
    (step, retry), (start, stop, length), (hits, positions) = move, span, books
    x, y, outside, i = here[0], here[1], 0, start
    while i < stop:
        block, inside = i // length, 0
        end = min(stop, (block + 1) * length)
        while i < end:
            new_x, new_y = x + step * (2.0 * rng.random() - 1), y + step * (2.0 * rng.random() - 1)
            if abs(new_x) < 1.0 and abs(new_y) < 1.0:
                x, y = new_x, new_y
            else:
                outside += 1
                if retry and new_x != x and new_y != y:  # or rounding holds it on the fence
                    continue
            inside += x * x + y * y < 1.0
            if len(positions):
                positions[i, 0], positions[i, 1] = x, y
            i += 1
        hits[block] += inside
    here[0], here[1] = x, y
    return outside
