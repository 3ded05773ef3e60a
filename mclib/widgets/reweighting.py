"""The explorer of lesson 16."""

import functools

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from mclib import exact, ising, reweighting
from mclib._arguments import Floats
from mclib.plots import BLUE, GRAY, GREEN, INK, RED
from mclib.widgets import Choice, Explorer, Slider

LOW, HIGH = 1.8, 3.0
TARGETS = np.linspace(LOW, HIGH, 61)
BLOCKS = 25
PIECES = {8: 10_000, 16: 5000, 32: 2500}  # the clusters from one picture to the next, by size


@functools.cache
def _exact_curves() -> dict[int, list[float]]:
    """All sizes at once, so that no move of the slider has to wait for one."""
    return {size: [exact.ising(size, t).specific_heat for t in TARGETS] for size in PIECES}


class ReweightingExplorer(Explorer):
    """One run's histogram moved to another temperature, and the specific heat that it predicts."""

    title = "Reweighting"
    controls = (
        Slider("target", "target T", LOW, HIGH, 2.4),
        Slider("temperature", "simulated T", 2.0, 2.8, 2.3, step=0.05),
        Choice("size", "size L", tuple(PIECES), 16),
        Choice("steps", "clusters", (500, 5000, 50_000), 5000),
    )
    figsize = (9.0, 3.6)

    def setup(self, figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        left.set(xlabel="energy per site", ylabel="histogram, scaled to its peak")
        left.set(xlim=(-2.03, -0.3), ylim=(0, 1.3), yticks=[0, 0.5, 1])
        self._sampled = self.moving(left.fill([], [], fc=GRAY, alpha=0.4, label="simulated")[0])
        self._moved = self.line(left, color=RED, drawstyle="steps-mid", label="reweighted")
        left.legend(loc="upper center", ncols=2, borderpad=0)

        right.set(xlabel="target temperature", ylabel="specific heat $c$")
        right.set(xlim=(LOW, HIGH), ylim=(0, 2.6))
        self._trusted = self.moving(Rectangle((0, 0), 0, 0, fc=GREEN, alpha=0.18, label="trusted"))
        right.add_patch(self._trusted)
        self._band = self.moving(right.fill([], [], fc=BLUE, alpha=0.55, label="± error")[0])
        self._exact = self.line(right, "--", color=INK, lw=1.2, label="exact")
        self._marker = self.line(right, "o", color=RED, markersize=7)
        right.legend(loc="upper right", handlelength=1.4, borderpad=0)

    def restart(self) -> None:
        size, temperature = self.values["size"], self.values["temperature"]
        self._model = ising.Ising(size, temperature, "wolff", start="cold", rng=self.rng)
        self._model.advance(500)
        self._exact.set_data(TARGETS, _exact_curves()[size])
        self._energy = np.zeros(0)
        self._fill_in()

    def changed(self, name: str) -> None:
        if name != "target":
            self.restart()

    def _fill_in(self) -> None:
        size, steps = self.values["size"], self.values["steps"]
        run = self._model.sample(min(PIECES[size], steps - len(self._energy)))
        self._energy = np.append(self._energy, (run.energy * size**2).round())
        self._unfinished, self._analyzed = len(self._energy) < steps, False

    def _analyze(self) -> None:
        """Whatever does not depend on the target, from the run so far."""
        size, energy, self._analyzed = self.values["size"], self._energy, True
        self._levels = np.arange(energy.min() - 4, energy.max() + 5, 4)
        blocks = ((energy - self._levels[0]) // 4).astype(np.int64).reshape(BLOCKS, -1)
        counts = np.array([np.bincount(row, minlength=len(self._levels)) for row in blocks])
        self._histograms = np.vstack([counts.sum(axis=0), counts.sum(axis=0) - counts])
        self._range = reweighting.trusted_range(energy, self.values["temperature"])

        steps = np.repeat(self._levels, 2) + np.tile([-2, 2], len(self._levels))
        heights = np.repeat(self._histograms[0] / self._histograms[0].max(), 2)
        self._sampled.set_xy(np.column_stack([steps / size**2, heights]))
        heat, error = self._heat(TARGETS)
        edge = np.r_[TARGETS, TARGETS[::-1]], np.r_[heat + error, (heat - error)[::-1]]
        self._band.set_xy(np.column_stack(edge))
        low, high = np.clip(self._range, LOW, HIGH)
        self._trusted.set_bounds(low, 0, high - low, 2.6)

    def _weights(self, targets: Floats) -> Floats:
        change = 1 / targets - 1 / self.values["temperature"]
        return np.exp(-np.outer(self._levels - self._levels.mean(), change))

    def _heat(self, targets: Floats) -> tuple[Floats, Floats]:
        """c and its jackknife error. On histograms a whole curve is quick enough for a slider."""
        weights, energy = self._weights(targets), self._levels - self._levels.mean()
        z, first, second = (self._histograms * energy**k @ weights for k in range(3))
        heat = (second / z - (first / z) ** 2) / (self.values["size"] * targets) ** 2
        return heat[0], heat[1:].std(axis=0) * np.sqrt(BLOCKS - 1)

    def draw(self) -> str:
        if not self._analyzed:
            self._analyze()
        target, size = self.values["target"], self.values["size"]
        moved = self._histograms[0] * self._weights(np.array([target]))[:, 0]
        self._moved.set_data(self._levels / size**2, moved / moved.max())
        (heat,), (error,) = self._heat(np.array([target]))
        self._marker.set_data([target], [heat])
        low, high = self._range
        so_far = f"    {len(self._energy):,} clusters so far" if self._unfinished else ""
        return (
            f"c({target:.2f}) = {heat:z.2f} ± {error:.2f}    "
            f"exact {exact.ising(size, target).specific_heat:.2f}    "
            f"trusted from {low:.2f} to {high:.2f}{so_far}"
        )
