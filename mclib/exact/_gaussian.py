"""The Gaussian model, H = ½ Σ_bonds (φ_i − φ_j)² + ½ m² Σ φ_i², and its overrelaxed dynamics.

λ = 2D / (2D + m²) throughout. The dynamical results are for the magnetization Σφ. In checkerboard
order they hold at every even size.
"""

from __future__ import annotations

import math

import numpy as np

from mclib import _arguments
from mclib._arguments import Floats


def gaussian_square(size: int, mass: float, *, dimension: int = 2) -> float:
    """⟨φ²⟩ on the periodic lattice: the mean over wave vectors of 1 / (m² + Σ 4 sin²(k/2)).

    Parameters
    ----------
    size
        The side of the lattice, which has at most 2²⁴ sites.
    mass, dimension
        m from 10⁻⁶ to 10⁶, and D from 1 to 4.

    Returns
    -------
    float
        ⟨φ²⟩.
    """
    mass, dimension = _model(mass, dimension)
    size = _arguments.count("size", size, 2, int(2 ** (24 / dimension)))
    ring = 4 * np.sin(np.pi * np.arange(size) / size) ** 2
    return float(np.mean(1 / (mass**2 + sum(np.ix_(*[ring] * dimension)))))


def gaussian_best_omega(mass: float, *, dimension: int = 2) -> float:
    """The ω with the shortest τ_exp in checkerboard order, 2 / (1 + √(1 − λ²)).

    Parameters
    ----------
    mass, dimension
        m from 10⁻⁶ to 10⁶, and D from 1 to 4.

    Returns
    -------
    float
        ω, with λ = 2D / (2D + m²).
    """
    gap = _gap(mass, dimension)
    return 2 / (1 + math.sqrt(gap * (2 - gap)))


def gaussian_tau_exp(mass: float, omega: float = 1.0, *, dimension: int = 2) -> float:
    """The decay time of the slowest mode in checkerboard order.

    Parameters
    ----------
    mass, dimension
        m from 10⁻⁶ to 10⁶, and D from 1 to 4.
    omega
        Above 0 and at most 2. The heat bath is 1.

    Returns
    -------
    float
        τ_exp in sweeps: infinite at ω = 2.
    """
    gap, omega = _gap(mass, dimension), _arguments.positive("omega", omega, 2.0)
    if omega == 2:
        return math.inf
    if omega > 1 and omega >= gaussian_best_omega(mass, dimension=dimension):
        return -1 / math.log(omega - 1)
    # The eigenvalue is r², with r² − ωλr + ω − 1 = 0. Solving for 1 − r keeps its digits.
    discriminant = max((2 - omega) ** 2 - omega**2 * gap * (2 - gap), 0.0)
    shortfall = 2 * omega * gap / (2 - omega + omega * gap + math.sqrt(discriminant))
    if shortfall > 0.5:  # and here solving for r itself does
        half = omega * (1 - gap) / 2
        return -0.5 / math.log(half + math.sqrt(max(half**2 + (1 - omega), 0.0)))
    return -0.5 / math.log1p(-shortfall) if shortfall > 0 else math.inf


def gaussian_autocorrelation(
    max_lag: int,
    mass: float,
    omega: float = 1.0,
    *,
    order: str = "checkerboard",
    reflections: int = 0,
    size: int | None = None,
    dimension: int = 2,
) -> Floats:
    """The autocorrelation function of the Gaussian model's magnetization.

    Parameters
    ----------
    max_lag
        In steps, at most 10⁶.
    mass, omega, order, reflections, size, dimension
        As for `gaussian_tau_int`.

    Returns
    -------
    array
        ρ(0), ..., ρ(max_lag).
    """
    max_lag = _arguments.count("max_lag", max_lag, 0, 10**6)
    step = _step_matrix(mass, omega, order, reflections, size, dimension)
    means, power = np.ones((2, 1)), step
    while means.shape[1] <= max_lag:
        means, power = np.hstack([means, power @ means]), power @ power
    return means.mean(axis=0)[: max_lag + 1]


def gaussian_tau_int(
    mass: float,
    omega: float = 1.0,
    *,
    order: str = "checkerboard",
    reflections: int = 0,
    size: int | None = None,
    dimension: int = 2,
) -> float:
    """The integrated autocorrelation time of the Gaussian model's magnetization.

    Parameters
    ----------
    mass, dimension
        m from 10⁻⁶ to 10⁶, and D from 1 to 4.
    omega, reflections
        A step is one sweep at `omega`, between 0 and 2, and then so many sweeps at ω = 2.
    order
        ``"checkerboard"`` or ``"random"``.
    size
        Only the random order depends on it, and slightly. None stands for a large lattice.

    Returns
    -------
    float
        τ_int in steps.
    """
    step = _step_matrix(mass, omega, order, reflections, size, dimension)
    if omega == 2 and order == "checkerboard":
        raise ValueError("omega must be below 2 here: at 2, ρ oscillates for ever and has no sum")
    try:
        return float(np.linalg.solve(np.eye(2) - step, np.ones(2)).mean() - 0.5)
    except np.linalg.LinAlgError:
        return math.inf  # so slow that a step rounds to doing nothing


def _step_matrix(
    mass: float, omega: float, order: str, reflections: int, size: int | None, dimension: int
) -> Floats:
    """What one step does, on average, to the mean field on the even and on the odd sites."""
    gap, omega = _gap(mass, dimension), _arguments.positive("omega", omega, 2.0)
    order = _arguments.choice("order", order, ("checkerboard", "random"))
    reflections = _arguments.count("reflections", reflections, 0, 10**6)
    sites = None if size is None else _arguments.count("size", size, 2) ** int(dimension)
    if order == "checkerboard" and sites is not None and sites % 2:
        raise ValueError(f"size must be even for the checkerboard order, not {size}")

    def sweep(omega: float) -> Floats:
        if order == "checkerboard":
            keep, pull = 1 - omega, omega * (1 - gap)
            return np.array([[keep, pull], [keep * pull, keep + pull**2]])
        if sites is None:
            return math.exp(-omega * gap) * np.eye(2)
        return math.exp(sites * math.log1p(-omega * gap / sites)) * np.eye(2)

    return np.linalg.matrix_power(sweep(2.0), reflections) @ sweep(omega)


def _model(mass: float, dimension: int) -> tuple[float, int]:
    return _arguments.real("mass", mass, 1e-6, 1e6), _arguments.count("dimension", dimension, 1, 4)


def _gap(mass: float, dimension: int) -> float:
    """1 − λ."""
    mass, dimension = _model(mass, dimension)
    return mass**2 / (2 * dimension + mass**2)
