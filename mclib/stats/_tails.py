"""Whether a series comes from a law of infinite variance, for which no error bar holds.

For a tail P(distance > d) ∝ d^(−1/ξ) the variance is infinite from ξ = ½ on. The thresholds are set
so that lognormal samples with σ = 1 and fourth powers of Gaussian ones stay trusted.
"""

import math

import numpy as np

from mclib._arguments import Floats

HEAVY_TAIL = "the variance looks infinite, as a few huge samples dominate; sample differently"

TAIL = 3001
"""How many of the largest distances `heavy_tailed` can use."""


def caution(centered: Floats, tau: float) -> tuple[float, str]:
    """For a series with mean 0 and this τ_int: the factor that widens its bar, and the advice.

    A run that has missed the rare large samples has both a low mean and a small bar. So the bar
    grows as the tail gets more suspect, up to twentyfold, and then the flag takes over.
    """
    suspicion = _suspicion(centered, max(2 * tau, 1.0))
    return (1.0, HEAVY_TAIL) if suspicion >= 1 else (20 ** max(suspicion, 0.0), "")


def _suspicion(centered: Floats, repeats: float) -> float:
    """The strongest of three signs: up to 0 for a harmless tail, from 1 on for a heavy one."""
    n = len(centered)
    record = max(centered.max(), -centered.min())
    if record**2 <= 3 * math.log(n / repeats) * (centered @ centered) / n:
        return 0  # a Gaussian reaches 2 ln n variances, so this spares most series the work
    low, median, high = quartiles(centered)
    deviations = centered - median
    k = int(min(n / 4, 8 * math.sqrt(n * repeats), np.count_nonzero(deviations) / 2))
    if k < 10 * repeats:
        return 0
    if record < 20 * np.abs(deviations[deviations != 0]).min():
        return 0  # a few levels, as on a small lattice, leave no room for a power law
    # Ties are spread out, or counts would seem to pile up at the foot of the tail.
    values, ties = np.unique(largest(np.abs(deviations), k), return_counts=True)
    tail = np.interp(np.arange(k + 1), np.cumsum(ties) - (ties + 1) / 2, values)
    noise, slope, bend = math.sqrt(repeats / k), hill(tail), shape(tail)
    # A very lopsided law, such as a fourth power, looks heavier than it is until far out.
    skew = abs(math.log((high - median) / (median - low))) if low < median < high else 0.0
    skew += (low == median) != (median == high)  # counts, most of which sit on their lowest value
    excess = max(skew - 1, 0) * math.sqrt(4 * k / n)
    end30, end10 = (hill(tail[-1 - int(min(last * repeats, k / 2)) :]) for last in (30, 10))

    # 1. The tail is a power law at every depth, out to the last ten independent samples.
    if slope > 0.46 and end30 > 0.27 + 2 * noise and end10 > 0.2:
        needed = min(0.27 + 2.2 * noise + 0.33 * excess, 0.8)
        if bend > needed and shape(tail[3 * k // 4 :]) > 0.26 + 1.2 * noise:
            return 1
    power = min(4 * (bend - 0.45 * excess - 5.8 * noise), end30 - 2 * noise - 0.15, 0.3)
    # 2. With few samples the body must tell: it is lopsided, and wider than a lognormal one.
    lopsided = (skew - 0.42) / 0.24
    wide = (slope + 3 * excess + 0.4 * bend - 2 * noise - 0.78) / 0.23
    body = min(lopsided, wide, 0.9 + 1.3 * bend - 2.1 * excess)
    # 3. A walk with short steps cuts the tail off, but lingers in what it reaches of it.
    ratio = _lingering(deviations) if repeats > 4 and slope > 0.5 and bend > 0.1 else 0
    if ratio > 1.9 and min(deviations.max(), -deviations.min()) > 3 * (high - low) > 0:
        return 1  # with two tails, the body cannot be lopsided
    steep = slope - 0.65 * (excess + noise) - 0.865
    walk = min(lopsided, (ratio - 1.13) / 0.25, steep / 0.03, 3 * steep + 1.2 * skew - 0.09)
    far = end30 > 0.5 + 0.65 * noise + 0.2 * excess
    return max(power if slope > 0.65 else 0, body if far else 0, walk)


def _lingering(deviations: Floats) -> float:
    """How many times larger ξ of the excursions from the median is in area than in height."""
    starts = np.flatnonzero(np.diff(deviations > 0, prepend=deviations[0] <= 0))
    heights, areas = (fold.reduceat(np.abs(deviations), starts) for fold in (np.maximum, np.add))
    if np.count_nonzero(heights) < 40:
        return 0
    height, area = hill(largest(heights, 30)), hill(largest(areas, 30))
    return area / height if height > 0.2 and area > 0.45 else 0


def heavy_tailed(distances: Floats, n: int) -> bool:
    """Whether P(distance > d) falls no faster than about 1/d², for samples too many to keep.

    For a tail d^(−1/ξ) the variance is infinite from ξ = ½ on. Three estimates of ξ must agree
    that it is large, since each alone is fooled by some harmless distribution. The distances are
    those of `n` samples from their median, and it is enough to pass the largest `TAIL` of them.
    """
    positive = int(np.count_nonzero(distances))
    k = min(int(3 * math.sqrt(n)), TAIL - 1 if positive >= TAIL else positive // 3)
    if k < 30:
        return False
    tail, noise = largest(distances, k), 1 / math.sqrt(k)
    heavy = hill(tail) > 0.44 + noise and shape(tail) > 3.1 * noise
    return heavy and hill(tail[-31:]) > 0.27  # the last is small if the samples are bounded


def quartiles(x: Floats) -> Floats:
    """The three quartiles, from some 10,000 of the samples."""
    some = np.sort(x[:: len(x) // 10_000 | 1])  # an odd stride does not fall into step with pairs
    return some[np.arange(1, 4) * len(some) // 4]


def largest(values: Floats, k: int) -> Floats:
    """The k largest values and the one below them, in rising order."""
    return np.sort(np.partition(values, -k - 1)[-k - 1 :])


def hill(tail: Floats) -> float:
    """Hill's estimate of ξ. It is precise, but depends on where the distances start."""
    return float(np.log(tail[1:]).mean() - np.log(tail[0]))


def shape(tail: Floats) -> float:
    """ξ from L-moments. It is 0 for an exponential tail, wherever that starts."""
    excesses = tail[1:] - tail[0]
    dispersion = excesses @ np.linspace(-1, 1, len(excesses))
    return float(2 - excesses.sum() / dispersion) if excesses[-1] > excesses[0] else -math.inf
