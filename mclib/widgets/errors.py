"""The explorer of lesson 09."""

import numpy as np
from matplotlib.figure import Figure

from mclib import autoregressive, exact, stats
from mclib.plots import BLUE, GRAY, INK, ORANGE
from mclib.widgets import Choice, Explorer

SHOWN = 25  # runs whose bars are drawn
PER_FRAME, MOST = 5, 5000
MEMORIES = (-0.9, -0.5, 0.0, 0.5, 0.8, 0.9, 0.95, 0.98, 0.99)
LENGTHS = tuple(2**k for k in range(7, 15))


class ErrorBarExplorer(Explorer):
    """Many runs of the bead: one binning curve, the latest error bars, and the share that cover."""

    title = "Error bars on trial"
    controls = (
        Choice("memory", "memory a", MEMORIES, 0.9),
        Choice("n", "run length N", LENGTHS, 8192),
    )
    figsize = (9.0, 3.6)

    def setup(self, figure: Figure) -> None:
        plateau, bars, score = figure.subplots(1, 3, width_ratios=(1.15, 1.3, 0.8))
        plateau.set(title="binning the latest run", xlabel="bin length", ylabel="error / exact")
        plateau.set(xscale="log", xlim=(0.8, 2600), ylim=(0, 2.2), yticks=[0, 1, 2])
        plateau.minorticks_off()
        # New limits would redraw the whole figure, so the numbers on this axis change instead.
        plateau.tick_params("y", labelcolor="none")
        beside = plateau.get_yaxis_text1_transform(7)[0]
        looks = {"transform": beside, "ha": "right", "va": "center_baseline", "size": 11}
        self._numbers = [self.moving(plateau.text(0, y, "", **looks)) for y in range(3)]
        self._one = self.moving(plateau.axhline(1, color=INK, linewidth=1, linestyle="--"))
        self._expected = self.line(plateau, color=GRAY, label="expected")
        self._binned = self.line(plateau, "o", color=BLUE, label="measured")
        plateau.legend(loc="upper right", borderpad=0, labelspacing=0.1)

        bars.set(title=f"the last {SHOWN} runs", xlabel="run", ylabel="mean / exact error")
        bars.set(xlim=(0, SHOWN + 1), ylim=(-4.5, 4.5), xticks=[], yticks=[-3, 0, 3])
        bars.axhline(0, color=INK, linewidth=1, linestyle="--")
        naive = self.moving(bars.vlines([], [], [], ORANGE, linewidths=5.5))
        self._bars = naive, self.moving(bars.vlines([], [], [], BLUE, linewidths=1.6))

        score.set(title="bars that cover", ylim=(0, 1), yticks=[0, 0.683, 1])
        score.set_yticklabels(["0", "68%", "100%"])
        columns = score.bar(["naive", "window"], [0, 0], color=[ORANGE, BLUE])
        self._columns = [self.moving(column) for column in columns]
        self.moving(score.axhline(0.683, color=INK, linewidth=1, linestyle="--"))

    def restart(self) -> None:
        n, memory = self.values["n"], self.values["memory"]
        self._unit = exact.autoregressive_error(n, memory)
        self._runs = np.empty((0, 4))  # mean, naive error, windowed error, flagged
        self._extend(SHOWN)

    def advance(self) -> None:
        if len(self._runs) < MOST:
            self._extend(PER_FRAME)
        else:
            self.pause()

    def _extend(self, runs: int) -> None:
        n, rows = self.values["n"], []
        for _ in range(runs):
            self._latest = autoregressive.sample(n, self.values["memory"], rng=self.rng)
            mean = stats.mean(self._latest)
            naive = mean.error / np.sqrt(2 * mean.tau_int)
            rows.append((mean.value, naive, mean.error, not mean.reliable))
        self._runs = np.concatenate([self._runs, rows])

    def draw(self) -> str:
        n, memory = self.values["n"], self.values["memory"]
        curve = stats.binning(self._latest)
        expected = [exact.autoregressive_error(b, memory) * (b / n) ** 0.5 for b in curve.lengths]
        tick = 1 if memory >= -0.5 else 3
        for y, number in enumerate(self._numbers):
            number.set_text(str(y * tick))
        self._one.set_ydata([1 / tick] * 2)
        self._expected.set_data(curve.lengths, np.array(expected) / (tick * self._unit))
        self._binned.set_data(curve.lengths, curve.errors / (tick * self._unit))

        means, *errors = self._runs[:, :3].T / self._unit
        for bars, column, error in zip(self._bars, self._columns, errors, strict=True):
            ends = np.column_stack([means - error, means + error])[-SHOWN:]
            bars.set_segments([[(i, low), (i, high)] for i, (low, high) in enumerate(ends, 1)])
            column.set_height(np.mean(np.abs(means) < error))
        shares = [column.get_height() for column in self._columns]
        return (
            f"N = {n / exact.autoregressive_tau_int(memory):,.0f} τ_int    "
            f"of {len(means):,} runs, naive covers {shares[0]:.0%}, window {shares[1]:.0%}    "
            f"{self._runs[:, 3].mean():.0%} flagged"
        )
