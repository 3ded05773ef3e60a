"""A continuing stream of words, as all the generators give, and Bays and Durham's shuffle of it."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mclib import _arguments
from mclib._arguments import Floats
from mclib._kernels import chunks, kernel

Words: TypeAlias = NDArray[np.uint64]

MAX_MODULUS = 2**64
MAX_TABLE = 2**16
_BLOCK = 2**15  # words that stay in the processor's cache on their way to becoming floats
_BELOW_ONE = 1 - 2.0**-53


class Stream(_arguments.Guarded):
    """A generator of whole numbers from 0 to ``modulus - 1``, its words."""

    _modulus: int

    @property
    def modulus(self) -> int:
        """One more than the largest possible word."""
        return self._modulus

    def words(self, n: int) -> Words:
        """The next words of the stream.

        Parameters
        ----------
        n
            How many, up to about 2.6 × 10⁸.

        Returns
        -------
        array
            Unsigned 64-bit integers below `modulus`.
        """
        words = np.empty(_arguments.length("n", n, 8, minimum=0), dtype=np.uint64)
        for start, stop in chunks(len(words), "random numbers", first=_BLOCK):
            self._fill(words[start:stop])
        return words

    def random(self, n: int) -> Floats:
        """The next words of the stream, divided by the modulus.

        Parameters
        ----------
        n
            How many, up to about 2.6 × 10⁸.

        Returns
        -------
        array
            Floats in [0, 1). With a modulus above 2⁵³ they are rounded, and kept below 1.
        """
        result = np.empty(_arguments.length("n", n, 8, minimum=0))
        buffer = np.empty(min(len(result), _BLOCK), dtype=np.uint64)
        for start, stop in chunks(len(result), "random numbers", first=_BLOCK):
            for first in range(start, stop, _BLOCK):
                floats = result[first : min(first + _BLOCK, stop)]
                words = buffer[: len(floats)]
                self._fill(words)
                np.divide(words, float(self._modulus), out=floats)
                if self._modulus > 2**53:  # the largest words would round up to 1
                    np.minimum(floats, _BELOW_ONE, out=floats)
        return result

    def _fill(self, words: Words) -> None:
        raise NotImplementedError


def whole(name: str, value: object, minimum: int, maximum: int) -> int:
    """A whole number whose every bit matters, so that a float beyond 2⁵³ will not do."""
    number = _arguments.count(name, value, minimum, maximum)
    given = np.asarray(value)
    if given.dtype.kind == "f" and number > 2 ** (np.finfo(given.dtype).nmant + 1):
        raise ValueError(f"{name} must be an int: the float {value} may have lost its last digits")
    return number


class Shuffled(Stream):
    """Another generator's words, each held back for a while in a table (Bays and Durham).

    The latest word X picks the place ⌊size · X / modulus⌋. The word there comes next, and the
    source refills the place.

    Parameters
    ----------
    source
        A generator of this module. It is used up, not copied.
    size
        The places in the table, at most 65,536.
    """

    def __init__(self, source: Stream, size: int = 32) -> None:
        if not isinstance(source, Stream):
            raise TypeError(f"source must be a generator of mclib.generators, not {source!r:.60}")
        size = _arguments.count("size", size, 1, MAX_TABLE)
        self._source, self._modulus = source, source.modulus
        self._table = source.words(size + 1)  # the last entry is the latest word
        self._edges = np.array([-(-j * self._modulus // size) for j in range(size)], np.uint64)

    def _fill(self, words: Words) -> None:
        self._source._fill(words)
        _shuffle(self._table, self._edges, len(self._edges) / self._modulus, words)

    def __repr__(self) -> str:
        return f"Shuffled({self._source!r}, size={len(self._edges)})"


@kernel
def _shuffle(table: Words, edges: Words, scale: float, words: Words) -> None:
    """`edges` holds the first word that picks each place, to put right what rounding spoils."""
    size = len(edges)
    latest = table[size]
    for i in range(len(words)):
        place = min(int(latest * scale), size - 1)
        if latest < edges[place]:
            place -= 1
        elif place + 1 < size and latest >= edges[place + 1]:
            place += 1
        latest = table[place]
        table[place] = words[i]
        words[i] = latest
    table[size] = latest
