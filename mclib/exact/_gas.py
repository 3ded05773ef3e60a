"""The ideal quantum gas, by a direct sum."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from mclib import _arguments
from mclib._arguments import Floats


@dataclass(frozen=True, eq=False)
class IdealGas:
    """The ideal quantum gas at one temperature.

    Attributes
    ----------
    energy, specific_heat
        Per particle.
    acceptance
        The share of moves by ±1 that Metropolis accepts.
    probabilities
        Entry n − 1 is the chance that a given quantum number is n, for as long as that is not
        negligible.
    """

    energy: float
    specific_heat: float
    acceptance: float
    probabilities: Floats


def gas(temperature: float) -> IdealGas:
    """Distinguishable particles of energy (π²/2)(n_x² + n_y² + n_z²), for quantum numbers n ≥ 1.

    Parameters
    ----------
    temperature
        From 10⁻⁶ to 10⁹.

    Returns
    -------
    IdealGas
        The averages, by a direct sum over n.
    """
    temperature = _arguments.real("temperature", temperature, 1e-6, 1e9)
    n = np.arange(1, 4 + 4 * math.sqrt(temperature))
    excitation = math.pi**2 / 2 * (n * n - 1)
    weights = np.exp(-np.minimum(excitation / temperature, 700))
    p = weights / weights.sum()
    mean = float(np.sum(p * excitation))
    return IdealGas(
        energy=3 * (math.pi**2 / 2 + mean),
        specific_heat=3 * float(np.sum(p * (excitation - mean) ** 2)) / temperature**2,
        # Every move down from n > 1 is accepted, and there are as many moves up as down.
        acceptance=float(p[1:].sum()),
        probabilities=p,
    )
