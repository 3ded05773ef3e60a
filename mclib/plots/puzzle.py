"""Pictures of the sliding puzzle."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import FancyBboxPatch
from numpy.typing import ArrayLike

from mclib.plots import BLUE, INK, ORANGE

LIGHT, DARK = "#F4F1EA", "#8A8578"


class Board:
    """A square board on `ax`. Tiles are blue at home and orange elsewhere.

    The floor is checkered, and light under the blank of the solved board.

    Parameters
    ----------
    ax, tiles, fontsize
        The axes, a square board as from `puzzle.solved`, and the size of the numbers in points.
    """

    def __init__(self, ax: Axes, tiles: ArrayLike, fontsize: float = 14) -> None:
        size = self._size = len(np.asarray(tiles))
        floor = np.indices((size, size)).sum(axis=0) % 2
        ax.imshow(np.array([to_rgb(LIGHT), to_rgb(DARK)])[floor])
        ax.set(xticks=[], yticks=[])
        ax.spines[:].set(visible=True, linewidth=2, color=INK)
        self._tiles = []
        for number in range(1, size * size):
            box = FancyBboxPatch((0, 0), 0.64, 0.64, "round,pad=0.09", linewidth=0)
            label = ax.text(0, 0, str(number), ha="center", va="center_baseline", size=fontsize)
            ax.add_patch(box)
            self._tiles.append((box, label))
        self.show(tiles)

    @property
    def artists(self) -> list[Artist]:
        """Everything that `show` moves."""
        return [artist for tile in self._tiles for artist in tile]

    def show(self, tiles: ArrayLike) -> None:
        """Move the tiles.

        Parameters
        ----------
        tiles
            The new arrangement, of the same size.
        """
        board = np.asarray(tiles)
        if board.shape != (self._size, self._size):
            raise ValueError(f"tiles must be {self._size} × {self._size}, not shape {board.shape}")
        for (row, column), number in np.ndenumerate(board):
            if number:
                box, label = self._tiles[number - 1]
                at_home = number == row * len(board) + column + 1
                box.set(x=column - 0.32, y=row - 0.32, facecolor=BLUE if at_home else ORANGE)
                label.set(position=(column, row), color="white" if at_home else INK)
