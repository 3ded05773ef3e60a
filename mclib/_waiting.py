"""The one step that every rejection-free algorithm shares: how long until something happens."""

import math

import numpy as np

from mclib._kernels import helper


@helper
def wait(p: float, exponential: float) -> float:
    """The first tick that succeeds, if each does with probability p. `exponential` is −ln u.

    It is a whole number kept in a float, since it may be far beyond 2⁶³. Written as log(1 − p),
    the divisor would lose its digits as p shrinks, and be zero below 1e-16.
    """
    if p < 2e-3:  # the series is as exact here as log1p, and quicker
        rate = p * (1 + p * (1 / 2 + p * (1 / 3 + p * (1 / 4 + p * (1 / 5 + p * (1 / 6))))))
    else:
        rate = -math.log1p(-min(p, 1.0))  # a sum of chances may round to above 1
    return 1.0 + np.floor(exponential / rate) if p > 0.0 else math.inf
