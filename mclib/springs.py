"""A chain of beads joined by springs, and four ways to shake it.

Beads 1 to N move sideways, and the ends are fixed: z_0 = z_{N+1} = 0. With d the difference of z
across a spring, the energy is Σ d²/2, plus the perturbation γ Σ z⁴ + α Σ d⁴. In every algorithm a
step is one sweep, which proposes N new numbers.

``"metropolis"``
    shifts each bead in turn by up to ±`step`.
``"heat_bath"``
    draws each bead in turn from the Gaussian that its two springs give it.
``"fourier"``
    shifts each sine mode in turn. The reach is `step` for a mode as stiff as a single bead, and
    grows with the mode's thermal width. A sweep costs N².
``"levy"``
    cuts the chain every `window` beads, from a random offset, and draws each piece in turn from
    the exact law of the unperturbed springs.

The heat bath and Lévy's moves are accepted or refused on the perturbation alone.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib._arguments import Floats, Seed
from mclib._kernels import helper, kernel
from mclib._model import Model, Record, Records, Span, row_of, setting, state

ALGORITHMS = ("metropolis", "heat_bath", "fourier", "levy")
MAX_SIZE = 4096

_LARGEST = 1e6  # of any parameter or starting position, so that no fourth power can overflow


class Run(Record):
    """What `Chain.sample` recorded.

    Attributes
    ----------
    positions : ndarray
        A row for each sample and a column for each bead, without the fixed ends.
    acceptance : float
        The share of moves accepted. A Lévy move counts once for each of its beads.
    """

    positions: Floats
    acceptance: float

    @property
    def middle(self) -> Floats:
        """The positions of the middle bead, in column N // 2."""
        return self.positions[:, self.positions.shape[1] // 2]


class Chain(Model[Run]):
    """A chain of springs, and a Markov chain that moves it.

    Parameters
    ----------
    size : int
        The number of beads N, from 1 to 4,096.
    temperature : float
        From 10⁻⁶ to 10⁶. It can be set later, as can `step` and `positions`.
    algorithm : str
        ``"metropolis"``, ``"heat_bath"``, ``"fourier"`` or ``"levy"``: see `mclib.springs`.
    step : float
        The step size of ``"metropolis"`` and ``"fourier"``, above 0 and up to 10⁶.
    window : int, optional
        The number of beads that ``"levy"`` moves at once. None, or N and more, is the whole chain.
    confinement, anharmonicity : float
        γ and α, from 0 to 10⁶.
    start : array_like, optional
        The N positions, within ±10⁶. By default the chain is straight.
    rng : seed or Generator, optional
        The source of random numbers.

    Examples
    --------
    >>> from mclib import exact, springs, stats
    >>> run = springs.Chain(7, temperature=2, algorithm="levy", rng=1).sample(5000)
    >>> abs(stats.mean(run.middle**2).distance(exact.springs_covariance(7, 2)[3, 3])) < 4
    True
    """

    _shown = "size", "temperature", "algorithm"

    temperature = setting("temperature", "T, from 10⁻⁶ to 10⁶.", _arguments.real, 1e-6, _LARGEST)
    step = setting("step", "The size of a proposed shift.", _arguments.positive, _LARGEST)
    positions = state("positions", "The N beads, without the fixed ends.")

    def __init__(
        self,
        size: int,
        temperature: float = 1.0,
        algorithm: str = "metropolis",
        *,
        step: float = 2.0,
        window: int | None = None,
        confinement: float = 0.0,
        anharmonicity: float = 0.0,
        start: ArrayLike | None = None,
        rng: Seed = None,
    ) -> None:
        size = self._size = _arguments.count("size", size, 1, MAX_SIZE)
        self._algorithm = _arguments.choice("algorithm", algorithm, ALGORITHMS)
        self.temperature, self.step = temperature, step
        self._perturbation = (
            _arguments.real("confinement", confinement, 0, _LARGEST),
            _arguments.real("anharmonicity", anharmonicity, 0, _LARGEST),
        )
        if window is not None and algorithm != "levy":
            raise ValueError(f"window needs algorithm='levy', not {algorithm!r}")
        whole = size if algorithm == "levy" else 1
        self._window = whole if window is None else min(_arguments.count("window", window), size)
        self._rng = _arguments.generator(rng)
        self._load("start", np.zeros(size) if start is None else start)
        self._sines = np.sin(np.pi * np.arange(2 * size + 2) / (size + 1))
        self._shapes, self._quick = ((size,),), 2**18 // size ** (1 + (algorithm == "fourier"))

    def _steps(self, span: Span, records: Records) -> tuple[int, int]:
        # The heat bath is Lévy's move with a window of one bead.
        sweeps = {"metropolis": _metropolis, "fourier": _fourier}.get(self._algorithm, _levy)
        model = self.temperature, *self._perturbation
        moves = self.step, self._window, self._sines, np.empty_like(self._z)
        accepted = sweeps(self._z, model, moves, span, records[0], self._rng)
        return accepted, (span[1] - span[0]) * self._size

    def _result(self, positions: Floats) -> Run:
        return Run(positions, self.acceptance)

    def _unload(self) -> Floats:
        return self._z[1:-1]

    def _load(self, name: str, value: ArrayLike) -> None:
        beads = _arguments.array(name, value, ndim=1)
        if len(beads) != self._size or np.abs(beads).max() > _LARGEST:
            raise ValueError(f"{name} must hold {self._size} positions, none beyond ±{_LARGEST:g}")
        self._z = np.pad(beads, 1)


_Model = tuple[float, float, float]  # T, γ and α
_Moves = tuple[float, int, Floats, Floats]  # step, window, a table of sines, and room for a trial


@helper
def _record(z: Floats, positions: Floats, row: int) -> None:
    if row >= 0:
        for i in range(len(z) - 2):
            positions[row, i] = z[i + 1]


@helper
def _perturbation(before: float, here: float, model: _Model) -> float:
    """Of one bead and the spring on its left."""
    return model[1] * here**4 + model[2] * (here - before) ** 4


@helper
def _energy(before: float, here: float, model: _Model) -> float:
    return (here - before) ** 2 / 2 + _perturbation(before, here, model)


# A move is accepted if its cost is below T times an exponential random number. That has the
# Metropolis probability, and needs no call to exp.


@kernel
def _metropolis(
    z: Floats, model: _Model, moves: _Moves, span: Span, positions: Floats, rng: np.random.Generator
) -> int:
    step, accepted = moves[0], 0
    for sweep in range(span[0], span[1]):
        for i in range(1, len(z) - 1):
            left, old, right = z[i - 1], z[i], z[i + 1]
            new = old + step * (2.0 * rng.random() - 1.0)
            cost = _energy(left, new, model) + _energy(new, right, model)
            cost -= _energy(left, old, model) + _energy(old, right, model)
            accept = cost <= model[0] * rng.standard_exponential()
            z[i] = new if accept else old
            accepted += accept
        _record(z, positions, row_of(sweep, span))
    return accepted


@kernel
def _fourier(
    z: Floats, model: _Model, moves: _Moves, span: Span, positions: Floats, rng: np.random.Generator
) -> int:
    (step, _, sines, trial), springs, accepted = moves, len(z) - 1, 0
    for sweep in range(span[0], span[1]):
        energy = 0.0
        for i in range(1, springs + 1):
            energy += _energy(z[i - 1], z[i], model)
        for mode in range(1, springs):
            stiffness = 4.0 * math.sin(math.pi * mode / (2 * springs)) ** 2
            shift = step * math.sqrt(2.0 / stiffness * 2.0 / springs) * (2.0 * rng.random() - 1.0)
            before, phase, proposed = 0.0, 0, 0.0
            for i in range(1, springs):
                phase += mode if phase + mode < 2 * springs else mode - 2 * springs
                here = trial[i] = z[i] + shift * sines[phase]
                before, proposed = here, proposed + _energy(before, here, model)
            proposed += _energy(before, 0.0, model)
            if proposed - energy <= model[0] * rng.standard_exponential():
                for i in range(1, springs):
                    z[i] = trial[i]
                energy, accepted = proposed, accepted + 1
        _record(z, positions, row_of(sweep, span))
    return accepted


@kernel
def _levy(
    z: Floats, model: _Model, moves: _Moves, span: Span, positions: Floats, rng: np.random.Generator
) -> int:
    """Each piece runs from bead `first` to the one before `end`."""
    (_, window, _, trial), size, accepted = moves, len(z) - 2, 0
    for sweep in range(span[0], span[1]):
        first, end = 1, 1 + (window if window == size else 1 + int(rng.random() * window))
        while first <= size:
            before, cost = z[first - 1], 0.0
            for i in range(first, end):
                pull = 1.0 / (end - i + 1)  # one spring to the left, end − i to the right
                width = math.sqrt(model[0] * (1.0 - pull))
                here = trial[i] = before + pull * (z[end] - before) + width * rng.standard_normal()
                cost += _perturbation(before, here, model) - _perturbation(z[i - 1], z[i], model)
                before = here
            cost += _perturbation(before, z[end], model) - _perturbation(z[end - 1], z[end], model)
            if cost <= 0.0 or cost <= model[0] * rng.standard_exponential():
                for i in range(first, end):
                    z[i] = trial[i]
                accepted += end - first
            first, end = end, min(end + window, size + 1)
        _record(z, positions, row_of(sweep, span))
    return accepted
