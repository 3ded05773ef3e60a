"""The explorers of lesson 03."""

import numpy as np
from matplotlib.figure import Figure

from mclib import puzzle, stats
from mclib.plots import INK
from mclib.plots.puzzle import Board
from mclib.widgets import Button, Choice, Explorer

_CORNERS = [0, 3, 12, 15]


class BoardExplorer(Explorer):
    """A board to play on."""

    title = "The fifteen puzzle"
    controls = (
        Button("up", "blank ↑"),
        Button("left", "blank ←"),
        Button("down", "blank ↓"),
        Button("right", "blank →"),
        Button("scramble", "20 random slides"),
        Button("swap", "pry out and swap 14 and 15"),
    )
    figsize = (5.6, 3.7)

    def setup(self, figure: Figure) -> None:
        self._picture = Board(figure.subplots(), puzzle.solved(), fontsize=18)
        for artist in self._picture.artists:
            self.moving(artist)
        puzzle.scramble(puzzle.solved(), 1, rng=0)  # or a click would wait for numba to load

    def restart(self) -> None:
        self.board, self._slides = puzzle.solved(), 0

    def changed(self, name: str) -> None:
        before = self.board
        if name == "swap":
            self.board = np.where((before == 14) | (before == 15), 29 - before, before)
        elif name == "scramble":
            self.board = puzzle.scramble(before, 20, rule="always move", rng=self.rng)
            self._slides += 20
        else:
            self.board = puzzle.slide(before, name)
            self._slides += not np.array_equal(self.board, before)

    def draw(self) -> str:
        self._picture.show(self.board)
        home = np.sum((self.board == puzzle.solved()) & (self.board > 0))
        state = "solved" if home == 15 else f"{home} of 15 tiles at home"
        return f"slides: {self._slides}    {state}"


class ScrambleExplorer(Explorer):
    """A scramble in progress, beside the share of the time that the blank spends in each cell."""

    title = "Scrambling"
    controls = (
        Choice("rule", "rule", puzzle.RULES[::-1], "always move"),
        Choice("look", "look after", ("every step", "even steps", "odd steps"), "every step"),
    )
    figsize = (8.0, 3.7)

    def setup(self, figure: Figure) -> None:
        left, right = figure.subplots(1, 2, width_ratios=(1, 1.2))
        self._picture = Board(left, puzzle.solved())
        for artist in self._picture.artists:
            self.moving(artist)
        left.set_title("a scramble in slow motion")
        self._map = self.moving(right.imshow(np.zeros((4, 4)), "RdBu_r", vmin=-6.25, vmax=18.75))
        right.set(title="where the blank is in a long one", xticks=[], yticks=[])
        right.spines[:].set_visible(False)
        bar = figure.colorbar(self._map, label="share of the looks (%)", ticks=[0, 6.25, 12.5])
        bar.ax.set_ylim(0, 18.75)
        self._labels = [
            self.moving(right.text(column, row, "", ha="center", va="center"))
            for row, column in np.ndindex(4, 4)
        ]

    def restart(self) -> None:
        self._fast = puzzle.solved()
        self._slow = puzzle.scramble(self._fast, 30, rule=self.values["rule"], rng=self.rng)
        self._counts, self._steps = np.zeros(16), 0
        self._in_corners = np.zeros(0)  # the share of looks in each stretch of 1,000 steps
        self._extend(50_000)

    def advance(self) -> None:
        self._slow = puzzle.scramble(self._slow, 1, rule=self.values["rule"], rng=self.rng)
        if self._steps < 10**7:
            self._extend(20_000)

    def _extend(self, steps: int) -> None:
        walk = puzzle.walk(self._fast, steps, rule=self.values["rule"], rng=self.rng)
        looks = {"every step": slice(None), "even steps": slice(1, None, 2)}
        seen = walk.blank[looks.get(self.values["look"], slice(0, None, 2))]
        self._counts += np.bincount(seen, minlength=16)
        stretches = np.isin(seen, _CORNERS).reshape(steps // 1000, -1)
        self._in_corners = np.append(self._in_corners, stretches.mean(axis=1))
        self._fast, self._steps = walk.board, self._steps + steps

    def draw(self) -> str:
        self._picture.show(self._slow)
        percent = 100 * self._counts / self._counts.sum()
        self._map.set_data(percent.reshape(4, 4))
        for label, share in zip(self._labels, percent, strict=True):
            label.set(text=f"{share:.1f}", color="white" if share > 14 else INK)
        corners = stats.independent(100 * self._in_corners)
        return f"{self._steps:,} steps    in a corner: {corners:}% of the looks, where 25% is fair"
