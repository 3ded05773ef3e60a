"""What a reader takes from a caption or an axis is right, at the ends of the controls too."""

import math

import numpy as np
import pytest

from mclib.widgets.errors import ErrorBarExplorer
from mclib.widgets.pebbles import PebbleExplorer


def test_ten_hits_in_ten_throws_have_an_error_and_a_question_mark():
    explorer = PebbleExplorer(rng=1, pebbles=10)
    explorer._hits = np.arange(1, 11)
    assert explorer.draw() == "10 hits in 10 throws    estimate 4.00(35)?"


def test_the_binning_curve_is_read_off_the_numbers_beside_it():
    explorer = ErrorBarExplorer(rng=1, n=1024)
    for memory in -0.9, 0.5:
        explorer.set("memory", memory)
        ticks = [(text.get_position()[1], float(text.get_text())) for text in explorer._numbers]
        heights = explorer._expected.get_ydata()[0], explorer._one.get_ydata()[0]
        naive = math.sqrt((1 - memory) / (1 + memory))  # over the exact error, for a long run
        assert np.interp(heights, *np.transpose(ticks)) == pytest.approx([naive, 1], rel=0.01)
