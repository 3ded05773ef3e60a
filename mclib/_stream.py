"""Random bits in bulk. A call to NumPy's generator would cost as much as the update of a spin.

Copies of Blackman and Vigna's xoshiro256++ run side by side, which the compiler turns into vector
instructions, and fill a buffer small enough for the fastest cache. A stream is one array: the
buffer, the generators' states, and a cursor that says how much of the buffer is spent. The
Ising kernels read the buffer as 32-bit draws, and compare them with probabilities scaled to
integers. The others read whole words, and count the cursor in words.
"""

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from mclib._kernels import helper, kernel

Words = NDArray[np.uint64]
Draws = NDArray[np.uint32]

LANES = 64  # fixed, so that results do not depend on the width of the processor's vectors
DRAWS = 2048
STATES = DRAWS // 2
CURSOR = STATES + 4 * LANES


def aligned(length: int, first: int = 0) -> NDArray[np.uint8]:
    """Zero bytes, of which `first` starts a cache line. A vector that spans two is slow."""
    room = np.zeros(length + 63, dtype=np.uint8)
    return room[-(room.ctypes.data + first) % 64 :][:length]


def new_stream(rng: np.random.Generator) -> Words:
    """A stream whose buffer counts as spent."""
    stream = aligned(8 * (CURSOR + 1)).view(np.uint64)
    stream[STATES:CURSOR] = rng.integers(1, 2**64, size=4 * LANES, dtype=np.uint64)
    stream[CURSOR] = DRAWS
    return stream


@kernel
def refill(stream: Words) -> uint64:
    """Fill the buffer, and return the new cursor."""
    for block in range(uint64(0), uint64(STATES), uint64(4 * LANES)):
        for lane in range(uint64(LANES)):
            i, j = lane + uint64(STATES), lane + uint64(STATES + LANES)
            k, m = lane + uint64(STATES + 2 * LANES), lane + uint64(STATES + 3 * LANES)
            a, b, c, d = stream[i], stream[j], stream[k], stream[m]
            for turn in range(4):  # several words for each trip of the state through memory
                total = a + d
                word = (total << uint64(23) | total >> uint64(41)) + a
                stream[block + uint64(turn * LANES) + lane] = word
                c, d = c ^ a, d ^ b
                a, b, c, d = a ^ d, b ^ c, c ^ b << uint64(17), d << uint64(45) | d >> uint64(19)
            stream[i], stream[j], stream[k], stream[m] = a, b, c, d
    return uint64(0)


@helper
def word(stream: Words) -> uint64:
    """The next 64 bits."""
    cursor = stream[CURSOR] if stream[CURSOR] < STATES else refill(stream)
    stream[CURSOR] = cursor + uint64(1)
    return stream[cursor]


@helper
def fraction(bits: uint64) -> float:
    """A word as a number in [0, 1)."""
    return np.int64(bits >> uint64(11)) * 2.0**-53


@helper
def random(stream: Words) -> float:
    """The next number, uniform in [0, 1)."""
    return fraction(word(stream))
