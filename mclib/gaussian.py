"""The Gaussian model, H = ½ Σ_bonds (φ_i − φ_j)² + ½ m² Σ φ_i², updated by overrelaxation.

The lattice is periodic and the weight is exp(−H). Given its neighbors, φ_i is Gaussian with
variance σ² = 1 / (2D + m²) and mean μ = σ² Σ neighbors. One update sets

    φ_i ← μ + (1 − ω)(φ_i − μ) + σ √(ω(2 − ω)) × a standard normal number.

ω = 1 is the heat bath. ω = 2 is a reflection, which conserves H and so is not ergodic alone.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments, _lattice
from mclib._arguments import Floats, Seed
from mclib._kernels import helper, kernel
from mclib._lattice import Sites
from mclib._model import Model, Record, Records, Span, row_of, setting, state

ORDERS = ("checkerboard", "sequential", "random")

_MAX_SITES = 2**22  # a step runs to its end even after the stop button, so it must stay short
_MAX_UPDATES = 2**28  # in one step, for the same reason
_MASSES = 1e-6, 1e6  # below, m² drowns in the rounding of 2D + m²


class Run(Record):
    """What `Gaussian.sample` measured.

    Attributes
    ----------
    magnetization, square, energy : ndarray
        For each sample: the mean of φ, the mean of φ², and H per site.
    """

    magnetization: Floats
    square: Floats
    energy: Floats


class Gaussian(Model[Run]):
    """A field on a periodic lattice, and a Markov chain that moves it and refuses no move.

    Parameters
    ----------
    size : int
        The side, at least 2. The lattice has at most 2²² sites.
    mass : float
        m, from 10⁻⁶ to 10⁶. It can be set later, as can `omega` and `phi`.
    omega : float
        The overrelaxation parameter, in (0, 2].
    order : str
        ``"checkerboard"`` (needs an even size), ``"sequential"`` (row by row), or ``"random"``,
        for which a sweep is as many independently chosen sites as the lattice has.
    reflections : int
        Hybrid overrelaxation: a step is one sweep at `omega`, then this many at ω = 2. At most
        2²⁸ over the number of sites.
    dimension : int
        D, from 1 to 4.
    start : array_like, optional
        The first field. By default it is drawn from equilibrium, mode by Fourier mode, so that no
        steps need discarding.
    rng : seed or Generator, optional
        The source of random numbers.

    Examples
    --------
    >>> from mclib import exact, gaussian, stats
    >>> run = gaussian.Gaussian(size=8, mass=0.5, omega=1.5, rng=1).sample(5000)
    >>> abs(stats.mean(run.square).distance(exact.gaussian_square(8, 0.5))) < 4
    True
    """

    _shown = "size", "mass", "omega", "order", "dimension"
    _shapes = (), (), ()
    _result = Run

    mass = setting("mass", "The mass m, from 10⁻⁶ to 10⁶.", _arguments.real, *_MASSES)
    omega = setting("omega", "ω: 1 forgets the old φ, and more overshoots.", _arguments.positive, 2)
    phi = state("phi", "The field, of shape (L, …, L).")

    def __init__(
        self,
        size: int,
        mass: float,
        omega: float = 1.0,
        *,
        order: str = "checkerboard",
        reflections: int = 0,
        dimension: int = 2,
        start: ArrayLike | None = None,
        rng: Seed = None,
    ) -> None:
        size, dimension = _lattice.extent(size, dimension, 1, _MAX_SITES)
        self._size, self._dimension = size, dimension
        self._shape, sites = (size,) * dimension, size**dimension
        self.mass, self.omega = mass, omega
        self._order = _arguments.choice("order", order, ORDERS)
        if order == "checkerboard" and size % 2:
            raise ValueError(f"size must be even for the checkerboard order, not {size}")
        self._reflections = _arguments.count("reflections", reflections, 0, _MAX_UPDATES // sites)
        self._rng = _arguments.generator(rng)
        self._phi = np.empty(sites)
        visits = np.arange(sites, dtype=np.uint32)
        if order == "checkerboard":
            visits = _lattice.colored_order(size, dimension)
        self._lattice = self._phi, _lattice.neighbors(size, dimension), visits, order == "random"
        self._quick = 2**19 // (sites * (1 + self._reflections))
        self._load("start", self._equilibrium() if start is None else start)

    def _steps(self, span: Span, records: Records) -> tuple[int, int]:
        moves = self.mass, self.omega, self._reflections
        _sweeps(self._lattice, moves, span, records, self._rng)
        return span[1] - span[0], span[1] - span[0]

    def _unload(self) -> Floats:
        return self._phi.reshape(self._shape)

    def _load(self, name: str, value: ArrayLike) -> None:
        field = _arguments.shaped(name, value, self._shape)
        if np.abs(field).max() > 1e100:
            raise ValueError(f"{name} must stay between -1e100 and 1e100, or its energy overflows")
        self._phi[:] = field.ravel()

    def _equilibrium(self) -> Floats:
        """Fourier modes are independent, each with variance 1 / (m² + Σ 4 sin²(k/2))."""
        ring = 4 * np.sin(np.pi * np.arange(self._shape[0]) / self._shape[0]) ** 2
        stiffness = self.mass**2 + sum(np.ix_(*[ring] * len(self._shape)))
        noise = np.fft.fftn(self._rng.standard_normal(self._shape))
        return np.fft.ifftn(noise / np.sqrt(stiffness)).real


_Lattice = tuple[Floats, Sites, Sites, bool]  # φ, neighbors, a sweep's sites, and if at random
_Moves = tuple[float, float, int]  # m, ω and the reflections


@kernel
def _sweeps(
    lattice: _Lattice, moves: _Moves, span: Span, records: Records, rng: np.random.Generator
) -> None:
    (phi, neighbors, sites, random), (mass, omega, reflections) = lattice, moves
    volume, bonds = neighbors.shape
    variance = 1.0 / (bonds + mass * mass)
    for step in range(span[0], span[1]):
        for sweep in range(1 + reflections):
            stretch = 2.0 if sweep else omega
            noise = math.sqrt(variance * stretch * (2.0 - stretch))
            for k in range(volume):
                site = sites[int(rng.random() * volume) if random else k]
                total = 0.0
                for bond in range(bonds):
                    total += phi[neighbors[site, bond]]
                kick = noise * rng.standard_normal() if noise > 0 else 0.0
                phi[site] = (1.0 - stretch) * phi[site] + kick + stretch * variance * total
        row = row_of(step, span)
        if row >= 0:
            records[0][row], records[1][row], records[2][row] = _measure(phi, neighbors, mass)


@helper
def _measure(phi: Floats, neighbors: Sites, mass: float) -> tuple[float, float, float]:
    total = squares = springs = 0.0
    for site in range(len(phi)):
        total += phi[site]
        squares += phi[site] ** 2
        for axis in range(neighbors.shape[1] // 2):
            springs += (phi[neighbors[site, axis]] - phi[site]) ** 2
    return total / len(phi), squares / len(phi), (springs + mass * mass * squares) / (2 * len(phi))
