import numpy as np
import pytest
from matplotlib.figure import Figure

from mclib.plots.disks import draw_box
from mclib.plots.puzzle import Board


def test_centers_given_as_columns_are_refused():
    with pytest.raises(ValueError, match=r"centers must .* \(2, 5\)"):
        draw_box(Figure().subplots(), np.ones((2, 5)), 5)


@pytest.mark.parametrize("shape", [(2, 3), (3, 2)])
def test_a_board_that_is_not_square_is_refused(shape):
    with pytest.raises(ValueError, match="tiles must be"):
        Board(Figure().subplots(), np.arange(6).reshape(shape))
