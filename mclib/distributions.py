"""Samplers for distributions that NumPy does not know, and a test of any sampler.

A weight is a function that is nowhere negative. It need not be normalized.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclib import _arguments
from mclib._arguments import Floats, Integers, Seed
from mclib._kernels import chunks, kernel, progress
from mclib._model import Record
from mclib.stats import Disagreement, Estimate
from mclib.stats._estimate import SIGMAS
from mclib.stats._independent import binomial

Function = Callable[[Floats], ArrayLike]

MIN_ACCEPTANCE = 1e-4
"""Below this a run would look like a hang, and needs a better envelope."""

_BATCH = 2**14
_ROUNDING = 1e-9
_PATIENCE = 2 * 10**6  # darts thrown before the acceptance is judged


class Draws(Record):
    """What rejection sampling gives.

    Attributes
    ----------
    samples
        The independent samples: shape (n,), or (n, d) for points in d dimensions.
    acceptance
        The share of the darts that was kept to get them, as an `Estimate`.
    """

    samples: Floats
    acceptance: Estimate


class Alias(_arguments.Guarded):
    """Draw index k with a probability proportional to ``weights[k]``, at a fixed cost.

    Parameters
    ----------
    weights
        Up to about 6.7 × 10⁷ numbers, none negative. They need not add up to 1.

    Attributes
    ----------
    keep, alias
        The table. A draw picks a column k evenly, and returns k with probability ``keep[k]``
        and otherwise ``alias[k]``.

    Examples
    --------
    >>> from mclib import distributions
    >>> distributions.Alias([3, 0, 1]).sample(8, rng=1).tolist()
    [0, 0, 0, 0, 0, 0, 2, 0]
    """

    def __init__(self, weights: ArrayLike) -> None:
        weights = _arguments.array("weights", weights, ndim=1)
        if weights.min() < 0 or weights.max() == 0:
            raise ValueError("weights must not be negative, and at least one must be above 0")
        _arguments.fits_in_memory("number of weights", len(weights), 32 * len(weights))
        self._keep = weights / weights.max()  # first, so that the sum cannot overflow
        self._keep /= self._keep.mean()
        self._alias = np.arange(len(weights), dtype=np.int64)
        _level(self._keep, self._alias, np.empty_like(self._alias))
        self._keep.flags.writeable = self._alias.flags.writeable = False

    @property
    def keep(self) -> Floats:
        """For each column, the probability that a draw stays in it."""
        return self._keep

    @property
    def alias(self) -> Integers:
        """For each column, the index that a draw gives otherwise."""
        return self._alias

    def sample(self, n: int, *, rng: Seed = None) -> Integers:
        """Draw independent indices.

        Parameters
        ----------
        n
            How many, up to about 2.6 × 10⁸.
        rng
            A seed or a generator.

        Returns
        -------
        array
            `n` integers.
        """
        n, rng = _arguments.length("n", n, 8), _arguments.generator(rng)
        indices = np.empty(n, dtype=np.int64)
        for start, stop in chunks(n, "alias", first=10**5):
            for first in range(start, stop, _BATCH):
                batch = indices[first : min(first + _BATCH, stop)]
                _pick(self._keep, self._alias, rng.random(len(batch)), batch)
        return indices


def rejection(
    weight: Function,
    envelope: Function,
    propose: Callable[[int, np.random.Generator], ArrayLike],
    n: int,
    *,
    rng: Seed = None,
) -> Draws:
    """Draw samples of a weight by throwing darts under an envelope.

    Parameters
    ----------
    weight, envelope
        Functions that take an array of points and return one value for each, none negative. A flat
        envelope may return one number. A function that fails on an array, as ``math.exp`` does, is
        called for one point at a time, which is slow.
    propose
        ``propose(count, rng)`` returns `count` numbers, or as many rows of coordinates, with a
        density proportional to `envelope`. That is not checked: test the result with `compare`.
    n
        How many samples, up to about 2.6 × 10⁸ numbers in all.
    rng
        A seed or a generator.

    Returns
    -------
    Draws
        The ``samples`` and the ``acceptance``.

    Raises
    ------
    ValueError
        If a dart finds the weight above the envelope, or if after two million darts fewer than one
        in 10,000 was kept. A gap where no dart lands goes unnoticed.

    Examples
    --------
    >>> from mclib import distributions
    >>> uniform = lambda count, rng: rng.random(count)
    >>> distributions.rejection(lambda x: x**2, lambda x: 1, uniform, 10**4, rng=1).acceptance
    0.3365(27)
    """
    for name, function in {"weight": weight, "envelope": envelope, "propose": propose}.items():
        _arguments.function(name, function)

    def throw(rng: np.random.Generator) -> tuple[Floats, Floats]:
        x = _arguments.array("propose(count, rng)", propose(_BATCH, rng))
        if x.shape[:1] != (_BATCH,):
            raise ValueError(f"propose(count, rng) must return count points, not shape {x.shape}")
        return x, _values("envelope", envelope, x)

    return _keep_darts(weight, throw, "envelope", n, rng)


def piecewise(
    weight: Function, edges: ArrayLike, heights: ArrayLike, n: int, *, rng: Seed = None
) -> Draws:
    """Draw samples of a weight by rejection under a staircase, whose steps an alias table picks.

    Parameters
    ----------
    weight, n, rng
        As for `rejection`.
    edges
        Increasing numbers. The samples lie between the first and the last.
    heights
        ``heights[k]`` must bound the weight from ``edges[k]`` to ``edges[k + 1]``.

    Returns
    -------
    Draws
        The ``samples`` and the ``acceptance``.
    """
    _arguments.function("weight", weight)
    lefts, tops = _arguments.array("edges", edges, 1), _arguments.array("heights", heights, 1)
    widths = np.diff(lefts)
    if len(widths) != len(tops) or widths.min() <= 0:
        raise ValueError("edges must increase, and there must be one more of them than of heights")
    if tops.min() < 0 or tops.max() == 0:
        raise ValueError("heights must not be negative, and at least one must be above 0")
    steps = Alias(tops / tops.max() * widths)

    def throw(rng: np.random.Generator) -> tuple[Floats, Floats]:
        k = steps.sample(_BATCH, rng=rng)
        return lefts[k] + widths[k] * rng.random(_BATCH), tops[k]

    return _keep_darts(weight, throw, "heights", n, rng)


def compare(samples: ArrayLike, cdf: Function, label: str = "") -> None:
    """Print how far samples lie from a distribution, by Kolmogorov and Smirnov's test.

    The p-value uses the formula for large samples. The test is least sensitive in the tails.

    Parameters
    ----------
    samples
        Independent numbers.
    cdf
        A continuous distribution function, which rises from 0 to 1.
    label
        What the printed line begins with.

    Raises
    ------
    stats.Disagreement
        If the gap is as unlikely as a miss by 5σ.
    """
    _arguments.function("cdf", cdf)
    ordered = np.sort(_arguments.array("samples", samples, ndim=1))
    n, exact = len(ordered), _values("cdf", cdf, ordered)
    if exact.max() > 1 + _ROUNDING or np.any(np.diff(exact) < -_ROUNDING):
        raise ValueError("cdf must rise from 0 to 1: is it the density instead of its integral?")
    gap = 0.5 / n + np.abs(exact - (np.arange(n) + 0.5) / n).max()
    p = special.kolmogorov(math.sqrt(n) * gap + 1 / (6 * math.sqrt(n)))
    line = f"{_arguments.caption(label)}largest gap {gap:.4f} in {n:,} samples   p = {p:.2g}"
    if p < math.erfc(SIGMAS / math.sqrt(2)):
        raise Disagreement(f"{line}: these samples follow another distribution")
    print(line)


def _values(name: str, function: Function, x: Floats) -> Floats:
    """One value for each point. The function gets a copy, in case it works in place."""
    with np.errstate(all="ignore"):  # np.where computes the branch that it discards too
        try:
            result: object = function(x.copy())
        except (TypeError, ValueError):  # written for one point, as with math.exp or an if
            result = [function(point) for point in x.copy()]
        values = _arguments.array(f"{name}(x)", result)
        # One number may also be a sum over all the points, which is no flat envelope.
        flat = name == "envelope" and not values.ndim and function(x[:1].copy()) == values
    if values.shape != (len(x),) and not flat:
        raise ValueError(
            f"{name}(x) must return one value for each point, shape ({len(x)},), "
            f"not shape {values.shape}"
        )
    if values.min() < (-_ROUNDING if name == "cdf" else 0):
        raise ValueError(f"{name}(x) must not be negative, but it reaches {values.min():g}")
    return np.broadcast_to(values, len(x))


def _keep_darts(
    weight: Function,
    throw: Callable[[np.random.Generator], tuple[Floats, Floats]],
    roof: str,
    n: int,
    rng: Seed,
) -> Draws:
    """`throw` returns a batch of places and the envelope there, which messages call `roof`."""
    n, rng = _arguments.count("n", n), _arguments.generator(rng)
    samples, kept, thrown = np.empty(0), 0, 0
    with progress(n, "rejection") as bar:
        while kept < n:
            x, tops = throw(rng)
            if not thrown:
                _arguments.fits_in_memory("n", n, n * x[0].nbytes)
                samples = np.empty((n, *x.shape[1:]))
            weights = _values("weight", weight, x)
            _require_cover(x, weights, tops, roof)
            hits = np.flatnonzero(tops * rng.random(_BATCH) < weights)[: n - kept]
            samples[kept : kept + len(hits)] = x[hits]
            kept += len(hits)
            thrown += _BATCH if kept < n else int(hits[-1]) + 1
            if kept < n and thrown > _PATIENCE and kept < MIN_ACCEPTANCE * thrown:
                raise ValueError(
                    f"only {kept} of {thrown:,} darts fell under the weight, and at least one in "
                    f"{1 / MIN_ACCEPTANCE:,.0f} must: bring the {roof} closer to it"
                )
            bar.update(len(hits))
    return Draws(samples, binomial(n, thrown))


def _require_cover(x: Floats, weights: Floats, tops: Floats, roof: str) -> None:
    excess = weights * (1 - _ROUNDING) - tops  # an envelope may touch the weight, up to rounding
    worst = excess.argmax()
    if excess[worst] > 0:
        raise ValueError(
            f"the {roof} must cover the weight, but at x = {x[worst]} the weight is "
            f"{weights[worst]:.6g}, above {tops[worst]:.6g}: the samples would be biased"
        )


@kernel
def _level(heights: Floats, alias: Integers, waiting: Integers) -> None:
    """Top up each short column from a tall one, until all have height 1 (Vose's order).

    The short columns wait at the front of `waiting`, and the tall ones at its back.
    """
    short, tall = 0, len(heights)
    for k in range(len(heights)):
        if heights[k] < 1:
            waiting[short] = k
            short += 1
        else:
            tall -= 1
            waiting[tall] = k
    while short > 0 and tall < len(heights):
        taker, giver = waiting[short - 1], waiting[tall]
        alias[taker] = giver
        heights[giver] = (heights[giver] + heights[taker]) - 1
        if heights[giver] < 1:
            waiting[short - 1] = giver
            tall += 1
        else:
            short -= 1
    for k in range(len(heights)):
        if alias[k] == k:  # left over, and so full but for rounding
            heights[k] = 1


@kernel
def _pick(keep: Floats, alias: Integers, uniform: Floats, indices: Integers) -> None:
    """One uniform number does for two: its whole part is the column, and the rest the height."""
    for i in range(len(indices)):
        place = uniform[i] * len(keep)
        column = int(place)
        own, other = keep[np.uint64(column)], alias[np.uint64(column)]  # unsigned: no wraparound
        mask = -np.int64(place - column < own)  # all ones or all zeros, where a branch would stall
        indices[i] = other ^ (mask & (column ^ other))
