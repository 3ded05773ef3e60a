"""The explorers of lesson 14."""

import math
from collections import deque

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from mclib import _lattice, ising
from mclib.plots import GRAY, GREEN, INK, RED
from mclib.plots.ising import lattice
from mclib.widgets import Button, Choice, Explorer, Slider
from mclib.widgets.ising import _settled

SWEEPS, FRAMES = 2, 40  # the work in one frame of the race, and the frames in its graph
OPENING = 150_000  # clusters that end the race's opening early: hot ones are small, and dearer
SIDE = 32  # of the lattice on which one cluster grows
LINGER = 20  # frames for which a finished cluster stays on show


class RaceExplorer(Explorer):
    """Metropolis and Wolff from the same start, each visiting the same number of spins."""

    title = "Metropolis against Wolff"
    controls = (
        Slider("temperature", "temperature T", 1.5, 3.5, 2.27),
        Choice("size", "side L", (32, 64, 128, 256), 256),
        Button("scramble", "Scramble both"),
    )
    figsize = (7.4, 5.5)

    def setup(self, figure: Figure) -> None:
        axes = figure.subplot_mosaic("MW;hh", height_ratios=(3.3, 1))
        self._images, self._curves = [], []
        for name, color, width in ("Metropolis", RED, 2.4), ("Wolff", GREEN, 1.2):
            axes[name[0]].set_title(name, color=color, fontweight="bold")
            self._images.append(self.moving(lattice(axes[name[0]], [[1]])))
            self._curves.append(self.line(axes["h"], color=color, lw=width))
        axes["h"].set(xlabel="sweeps ago", xlim=(SWEEPS * FRAMES, 0), ylabel="$|m|$")
        axes["h"].set(ylim=(-0.03, 1.03), yticks=[0, 1])

    def restart(self) -> None:
        size, temperature = self.values["size"], self.values["temperature"]
        start = _settled(size, temperature, self.rng)
        self._models = [
            ising.Ising(size, temperature, algorithm, start=start, rng=self.rng)
            for algorithm in ("metropolis", "wolff")
        ]
        self._past: deque[list[float]] = deque(maxlen=FRAMES)
        self._sweeps = self._clusters = self._flipped = 0
        while len(self._past) < FRAMES and self._clusters < OPENING:
            self.advance()

    def advance(self) -> None:
        metropolis, wolff = self._models
        metropolis.advance(SWEEPS)
        self._sweeps += SWEEPS
        # Stopping by the number of spins is fair to both sides, and fit for pictures only.
        batch = 1
        while (owed := self._sweeps * wolff.size**2 - self._flipped) > 0:
            flipped = wolff.advance(batch)
            self._clusters, self._flipped = self._clusters + batch, self._flipped + flipped
            batch = max(1, min(2 * batch, batch * (owed - flipped) // flipped))
        self._past.appendleft([abs(model.magnetization) for model in self._models])

    def changed(self, name: str) -> None:
        if name == "size":
            self.restart()
        elif name == "scramble":
            spins = self.rng.choice([-1, 1], self._models[0].spins.shape)
            for model in self._models:
                model.spins = spins
        else:
            for model in self._models:
                model.temperature = self.values["temperature"]
            self.advance()

    def draw(self) -> str:
        metropolis, wolff = self._models
        self._images[0].set_data(metropolis.spins)
        # The majority keeps its color: a large cluster flipping every frame would be a strobe.
        self._images[1].set_data(wolff.spins if wolff.magnetization >= 0 else -wolff.spins)
        for curve, values in zip(self._curves, np.array(self._past).T, strict=True):
            curve.set_data(SWEEPS * np.arange(len(values)), values)
        return f"{self._sweeps:,} sweeps each    Wolff has flipped {self._clusters:,} clusters"


class ClusterExplorer(Explorer):
    """One cluster after another grows, and is flipped or refused by the rule for any p."""

    title = "A growing cluster"
    controls = (
        Slider("p", "bond probability", 0.0, 0.9, 0.5),
        Slider("temperature", "temperature T", 1.5, 3.5, 2.4),
        Button("magic", "Set p to the magic value"),
    )
    figsize = (8.6, 4.4)

    def setup(self, figure: Figure) -> None:
        picture, graph = figure.subplots(1, 2, width_ratios=(1.15, 1))
        self._spin_image = self.moving(lattice(picture, [[1]]))
        self._spin_image.set_alpha(0.55)
        self._members = self.line(picture, "s", color=RED, markersize=5.5)
        self._rim = self.line(picture, "s", color=INK, markersize=5.5)

        self._ps = np.linspace(0, 0.9, 91)
        graph.axhline(0, color=INK, linewidth=0.8)
        graph.set(xlim=(0, 0.9), ylim=(-8, 8), xlabel="bond probability $p$", ylabel=r"$\ln R$")
        graph.set_title("each cluster's ratio $R$, had\nit been grown with another $p$")
        self._earlier = self.moving(LineCollection([], colors=GRAY, linewidths=0.8))
        graph.add_collection(self._earlier)
        self._curve = self.line(graph, color=RED)
        self._dot = self.line(graph, "o", color=RED, markersize=8)
        self._neighbors = _lattice.neighbors(SIDE)

    def restart(self) -> None:
        self._spins = _settled(SIDE, self.values["temperature"], self.rng).flatten()
        self._excesses: deque[int] = deque(maxlen=12)
        for tried in range(40):  # open on a cluster that is large enough to look at
            self._plant()
            while len(self._front):
                self._grow()
            if tried >= 8 and self._inside.sum() >= 40:
                break
            self._excesses.append(self._excess())
        self._waited = LINGER

    def advance(self) -> None:
        if len(self._front):
            self._grow()
        elif self._waited < LINGER:
            self._waited += 1
        else:
            self._excesses.append(self._excess())
            if self.rng.random() < self._acceptance():
                self._spins[self._inside] *= -1
            self._plant()

    def changed(self, name: str) -> None:
        if name == "magic":
            self.set("p", -math.expm1(-2 / self.values["temperature"]))
        else:
            self.restart()

    def _plant(self) -> None:
        self._front: np.ndarray = self.rng.integers(SIDE**2, size=1)
        self._inside = np.arange(SIDE**2) == self._front[0]
        self._spin, self._waited = self._spins[self._front[0]], 0

    def _grow(self) -> None:
        """Try every bond from the newest members. A site may be asked along several."""
        asked = self._neighbors[self._front].ravel()
        asked = asked[(self._spins[asked] == self._spin) & ~self._inside[asked]]
        self._front = np.unique(asked[self.rng.random(len(asked)) < self.values["p"]])
        self._inside[self._front] = True

    def _border(self) -> tuple[int, int]:
        """The numbers of like and of unlike bonds that leave the cluster."""
        across = self._neighbors[self._inside].ravel()
        like = self._spins[across[~self._inside[across]]] == self._spin
        return int(like.sum()), int((~like).sum())

    def _excess(self) -> int:
        like, unlike = self._border()
        return like - unlike

    def _log_ratio(self, excess: int, p: np.ndarray) -> np.ndarray:
        return excess * (-2 / self.values["temperature"] - np.log1p(-p))

    def _acceptance(self) -> float:
        return math.exp(min(float(self._log_ratio(self._excess(), self.values["p"])), 0))

    def draw(self) -> str:
        self._spin_image.set_data(self._spins.reshape(SIDE, SIDE))
        for marks, sites in (self._members, np.flatnonzero(self._inside)), (self._rim, self._front):
            marks.set_data((sites % SIDE + 0.5) / SIDE, (sites // SIDE + 0.5) / SIDE)
        curves = [self._log_ratio(excess, self._ps) for excess in self._excesses]
        self._earlier.set_segments([np.column_stack([self._ps, curve]) for curve in curves])
        self._curve.set_data(self._ps, self._log_ratio(self._excess(), self._ps))
        p = np.array([self.values["p"]])
        self._dot.set_data(p, self._log_ratio(self._excess(), p).clip(-8, 8))
        like, unlike = self._border()
        chance = self._acceptance()
        fate = "growing" if len(self._front) else f"accepted with probability {chance:.2g}"
        return f"size {self._inside.sum()}    border: {like} like, {unlike} unlike    {fate}"
