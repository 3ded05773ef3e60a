"""The explorer of lesson 01."""

import numpy as np
from matplotlib.figure import Figure

from mclib.plots import BLUE, INK, ORANGE, SKY
from mclib.plots.pebbles import field
from mclib.stats._independent import binomial
from mclib.widgets import Button, Explorer, Slider

MOST = 10**6
SHOWN = 5000


def _error(n: np.ndarray) -> np.ndarray:
    return np.sqrt(np.pi * (4 - np.pi) / n)


class PebbleExplorer(Explorer):
    """One long game, seen up to any number of pebbles, with its estimate in the error funnel."""

    title = "The pebble game"
    controls = (
        Slider("pebbles", "pebbles", 10, MOST, 1000, step=0.02, log=True, format=",.0f"),
        Button("new", "New game"),
    )
    figsize = (8.6, 4.2)

    def setup(self, figure: Figure) -> None:
        axes = figure.subplot_mosaic("AB;AC", width_ratios=(1, 1.5), height_ratios=(1.7, 1))
        ground, funnel, straight = axes.values()
        field(ground)
        ground.set_title(f"up to {SHOWN:,} are drawn")
        self._hit_dots = self.line(ground, "o", color=BLUE, markeredgewidth=0)
        self._miss_dots = self.line(ground, "s", color=ORANGE, markeredgewidth=0)
        n = np.geomspace(10, MOST, 100)
        error = _error(n)
        for width, alpha, label in ((1, 0.55, "± 1 error"), (2, 0.22, "± 2 errors")):
            low, high = np.pi - width * error, np.pi + width * error
            funnel.fill_between(n, low, high, color=SKY, alpha=alpha, linewidth=0, label=label)
            straight.axhspan(-width, width, color=SKY, alpha=alpha, linewidth=0)
        funnel.axhline(np.pi, color=INK, linewidth=1, linestyle="--", label="π")
        funnel.set(xscale="log", xlim=(10, MOST), ylim=(2.4, 3.9))
        funnel.set(ylabel="estimate of π", xticklabels=[])
        funnel.legend(loc="upper right", borderpad=0, labelspacing=0.1)
        straight.set(xscale="log", xlim=(10, MOST), ylim=(-3.3, 3.3), yticks=[-2, 0, 2])
        straight.set(xlabel="pebbles $N$", ylabel="miss / error")
        self._miss = self.line(straight, color=INK, linewidth=1.3)
        self._curve = self.line(funnel, color=INK, linewidth=1.3)

    def restart(self) -> None:
        x, y = 2 * self.rng.random((2, MOST), dtype=np.float32) - 1
        inside = x * x + y * y < 1
        self._hits = np.cumsum(inside, dtype=np.int32)
        self._first = x[:SHOWN], y[:SHOWN], inside[:SHOWN]
        self._growth = 1.0  # how far playing has gone beyond the slider

    def changed(self, name: str) -> None:
        if name == "new":
            self.restart()
        self._growth = 1.0

    def advance(self) -> None:
        self._growth *= 1.05
        if self._growth * self.values["pebbles"] >= MOST:
            self.pause()

    def draw(self) -> str:
        n = round(min(self._growth * self.values["pebbles"], MOST))
        x, y, inside = (column[:n] for column in self._first)
        for dots, chosen in (self._hit_dots, inside), (self._miss_dots, ~inside):
            dots.set(data=(x[chosen], y[chosen]), markersize=np.clip(100 / np.sqrt(n), 2, 6))
        counts = np.unique(np.geomspace(10, n, 400).round().astype(np.int64))
        so_far = 4 * self._hits[counts - 1] / counts
        self._curve.set_data(counts, so_far)
        self._miss.set_data(counts, (so_far - np.pi) / _error(counts))
        hits = int(self._hits[n - 1])
        return f"{hits:,} hits in {n:,} throws    estimate {binomial(hits, n) * 4:}"
