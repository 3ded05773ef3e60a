from itertools import pairwise

import numpy as np
import pytest

from mclib.generators import LCG, Shuffled


def test_the_toy_shuffle():
    source = LCG(69, 1, 128, start=0)
    source.jump(127)  # so that the first word is 0
    words = Shuffled(source, 3).words(600).tolist()
    assert words[:8] == [70, 1, 0, 2, 11, 120, 28, 89]
    assert words[7:-128] == words[135:]
    assert words[6] != words[134]
    assert len(set(words[7:135])) == 128
    assert len(set(pairwise(words))) == 134


@pytest.mark.parametrize("size", [1, 3, 32])
@pytest.mark.parametrize(
    ("a", "c", "m", "start"),
    [
        (16807, 0, 2**31 - 1, 1),
        (1, 1, 2**64, 2**63 - 100),  # on both sides of an edge, and alike as floats
        (1, 1, 2**64 - 59, 2**64 // 3 - 100),
        (1, 1, 2**64, 2**64 - 100),
    ],
)
def test_it_equals_the_plain_algorithm(a, c, m, start, size):
    source = LCG(a, c, m, start=start).words(size + 301).tolist()
    table, latest, expected = source[:size], source[size], []
    for word in source[size + 1 :]:
        place = size * latest // m
        latest, table[place] = table[place], word
        expected.append(latest)
    shuffled = Shuffled(LCG(a, c, m, start=start), size)
    assert shuffled.words(99).tolist() + shuffled.words(201).tolist() == expected


def test_bad_input():
    with pytest.raises(TypeError, match="source"):
        Shuffled(np.random.default_rng(1))
    with pytest.raises(ValueError, match="size"):
        Shuffled(LCG(5, 1, 16), 0)
