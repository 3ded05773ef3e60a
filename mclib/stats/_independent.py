"""Averages of things that are independent: samples, and whole runs."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib.stats import _tails
from mclib.stats._estimate import Estimate
from mclib.stats._mean import standardized

_FEWEST_SAMPLES = 10
_FEWEST_EVENTS = 5
_UNLIKELY = 1e-5


def independent(samples: ArrayLike) -> Estimate:
    """The mean of samples known to be independent, with the error √(Var/N).

    Parameters
    ----------
    samples
        A list or array of finite real numbers, in any order.

    Returns
    -------
    Estimate
        With ``reliable=False`` for fewer than ten samples, if fewer than five differ from the
        rest, or if the variance looks infinite. A tail that is only suspect widens the error, as
        in `mean`. Equal samples get an infinite error.

    Examples
    --------
    >>> import numpy as np
    >>> from mclib import stats
    >>> u = np.random.default_rng(1).random(10_000)
    >>> stats.independent(u**2).reliable, stats.independent(u**-0.75).reliable
    (True, False)
    """
    x = _arguments.array("samples", samples, ndim=1)
    n = len(x)
    if x.min() == x.max():
        advice = "the samples are stuck at one value, so their spread is unknown; draw more"
        return Estimate(float(x[0]), math.inf, 0.5, False, advice)
    value, centered, unit = standardized(x)
    error = unit * math.sqrt(centered @ centered / (n - 1) / n)
    widening = 1.0
    if n < _FEWEST_SAMPLES:
        advice = f"{n} samples are too few to measure their spread; draw more"
    elif np.count_nonzero(centered != _tails.quartiles(centered)[1]) < _FEWEST_EVENTS:
        advice = "fewer than five samples differ from the rest; draw more"
    else:
        widening, advice = _tails.caution(centered, 0.5)
    return Estimate(value, widening * error, 0.5, not advice, advice)


def binomial(hits: int, n: int) -> Estimate:
    """A probability from independent trials."""
    if min(hits, n - hits) >= 10:
        return Estimate(hits / n, math.sqrt(hits * (n - hits) / n**3))
    # All hits or all misses must not give an error of zero, so imagine one more of each.
    p = (hits + 1) / (n + 2)
    advice = "a binomial error needs at least 10 hits and 10 misses, so increase n"
    return Estimate(hits / n, math.sqrt(p * (1 - p) / n), reliable=False, advice=advice)


def combine(estimates: Iterable[Estimate], weights: ArrayLike | None = None) -> Estimate:
    """The weighted average of independent estimates of one quantity.

    Parameters
    ----------
    estimates
        One for each run, each with an error above 0.
    weights
        By default 1/error². For runs of one algorithm, pass their lengths instead: measured errors
        are noisy, and often correlated with the values.

    Returns
    -------
    Estimate
        With ``reliable=False`` if any run has, or if the runs' χ² has a probability below 10⁻⁵.

    Examples
    --------
    >>> from mclib import stats
    >>> stats.combine([stats.Estimate(1.0, 0.3), stats.Estimate(2.0, 0.4)])
    1.36(24)
    """
    from scipy.special import chdtrc  # here, to keep `import mclib.stats` quick

    runs = list(estimates) if isinstance(estimates, Iterable) else [None]
    checked = [run for run in runs if isinstance(run, Estimate)]
    if len(checked) < len(runs):
        raise TypeError("estimates must be a list of Estimate objects, as from stats.mean")
    values = _arguments.array("estimates", [run.value for run in checked])
    errors = np.array([run.error for run in checked], dtype=float)
    if not (errors > 0).all():
        raise ValueError("estimates must all have an error above 0")
    finite = np.isfinite(errors)
    if weights is None:
        shares = (errors.min() / errors) ** 2 if finite.any() else np.ones(len(runs))
    else:
        shares = _arguments.array("weights", weights, ndim=1)
        if len(shares) != len(runs) or shares.min() <= 0:
            raise ValueError(f"weights must be {len(runs)} numbers above 0, one for each estimate")
    shares = shares / shares.max()  # first, so that the sum cannot overflow
    shares /= shares.sum()
    used = shares > 0

    def in_quadrature(sizes: ArrayLike) -> float:
        return math.hypot(*(shares[used] * np.asarray(sizes)[used]))

    advice = next((run.advice or "a run is unreliable" for run in checked if not run.reliable), "")
    if finite.sum() > 1:
        center = np.average(values, weights=(errors.min() / errors) ** 2)
        chi = math.hypot(*((values - center) / errors))
        if chdtrc(finite.sum() - 1, chi * chi) < _UNLIKELY:
            advice = "the runs disagree beyond their errors; look for a transient or a trapped run"
    tau = float(shares[used] @ np.array([run.tau_int for run in checked])[used])
    tau_error = in_quadrature([run.tau_error for run in checked])
    return Estimate(
        float(shares @ values), in_quadrature(errors), tau, not advice, advice, tau_error
    )
