"""VEGAS: importance sampling with a density that is learned from the integrand."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d

from mclib import _arguments
from mclib._arguments import Floats, Seed
from mclib.integration._effort import Effort
from mclib.integration._integrand import Function, Integrand
from mclib.integration._jumps import probes
from mclib.integration._strata import finest
from mclib.integration._sweep import MANY_AXES, sweep
from mclib.stats import Estimate

FLOOR = 0.02
"""The share of the points that is spread evenly, however empty a region has looked so far.
Beyond 250 points it falls as 1/∛n, since their number then still grows."""

LINE_FLOOR = 0.3
"""The same on an interval, from 300 points on. Strata are so fine there that the widest bins
would make nearly all of the error."""

WINDOW = 5.0
"""The smoothing window spans about this many of the points that count, on either side."""

CAUTION = 8.0
"""An iteration in which only this many points count adapts at half the rate."""

TRAINING_ITERATIONS = 10

WATCHED = 4
"""In the last so many of them the grid has settled, and shows where the scores still vary."""

FEWEST_WATCHED = 3000
"""With fewer points for training, that is mostly noise."""

SCARCE = 10_000
"""With fewer than this, six iterations at the full rate lose a second peak less often than ten."""


class Vegas(_arguments.Guarded):
    """A grid that adapts to `f`, one iteration at a time.

    Each axis is cut into intervals that all receive the same share of the points, so the density
    is high where they are narrow.

    Parameters
    ----------
    f : callable
        The integrand, of a batch of points or of one point: see ``help(mclib.integration)``.
    bounds : array_like
        ``(a, b)`` with a < b, both finite, or one such pair for each of up to 1,000 axes.
    bins : int
        The number of intervals on each axis, from 1 to 10,000.
    rate : float
        From 0 to 1. An iteration moves the cuts this fraction of the way, in the logarithm of the
        density, to where its points say they should be.
    rng : int or numpy.random.Generator, optional
        The seed or source of the random numbers.

    Examples
    --------
    >>> import numpy as np
    >>> from mclib import integration
    >>> grid = integration.Vegas(np.exp, (0, 5), bins=50, rng=1)
    >>> errors = [grid.iterate(100).error for _ in range(5)]
    >>> errors[-1] < errors[0]
    True
    """

    def __init__(
        self,
        f: Function,
        bounds: ArrayLike,
        *,
        bins: int = 500,
        rate: float = 0.5,
        rng: Seed = None,
    ) -> None:
        self._integrand = Integrand(f, bounds)
        self._bins = _arguments.count("bins", bins, 1, 10_000)
        self._rate = _arguments.real("rate", rate, 0, 1)
        self._rng = _arguments.generator(rng)
        self._edges = np.tile(np.linspace(0, 1, self._bins + 1), (self._integrand.dimension, 1))

    @property
    def edges(self) -> Floats:
        """The cuts along each axis, with both ends: shape (dimension, bins + 1)."""
        return self._integrand.place(self._edges)

    def iterate(self, n: int) -> Estimate:
        """Estimate the integral from the present grid, then adapt the grid to the points.

        Parameters
        ----------
        n : int
            The number of points, at least 2. They are stratified too, a few to a cell.

        Returns
        -------
        stats.Estimate
            The integral from this iteration alone.
        """
        n = _arguments.count("n", n, 2)
        return self._iterate(n, probes(self._integrand.dimension, n))

    def _iterate(
        self, n: int, spent: int, teach: Effort | None = None, follow: Effort | None = None
    ) -> Estimate:
        dimension = self._integrand.dimension
        even = (n - spent) // 2 if follow else n - spent  # the points that are shared out evenly
        shape, profile = finest(dimension, even), _Profile(dimension, self._bins)
        if dimension == 1 and shape[0] > 2 * self._bins:
            shape[0] -= shape[0] % self._bins  # the score jumps between bins: keep it out of cells

        def mapped(points: Floats) -> tuple[Floats, Floats]:
            index, stretch = self._warp(points)
            values = self._integrand(points)
            profile.add(index, values * stretch)
            return values, stretch

        ends = np.diff(self._edges)[:, [0, -1]] * self._bins
        estimate = sweep(
            self._integrand, shape, n, spent, self._rng, mapped, ends, teach=teach, follow=follow
        )
        if self._rate and profile.largest:
            # A few lucky points would pull the whole grid to one peak, and lose the others.
            trust = profile.effective / (profile.effective + CAUTION)
            if dimension == 1:
                floor = max(FLOOR, LINE_FLOOR * min(n / 300, 1))
            else:
                floor = FLOOR * min(250 / n, 1) ** (1 / 3)
            self._edges = self._recut(profile.root_mean_squares() ** (self._rate * trust), floor)
        return estimate

    def _warp(self, points: Floats) -> tuple[np.ndarray, Floats]:
        """Carry uniform points into the grid, in place. Return their bins, and 1 / density."""
        points *= self._bins
        index = np.minimum(points.astype(np.intp), self._bins - 1)
        points -= index
        stretch = np.ones(points.shape[1])
        for coordinate, bins, edges in zip(points, index, self._edges, strict=True):
            widths = np.diff(edges).take(bins)
            coordinate *= widths
            coordinate += edges.take(bins)
            stretch *= self._bins * widths
        return index, stretch

    def _recut(self, claims: Floats, floor: float) -> Floats:
        """New cuts, between which the old bins' claims are shared out equally."""
        shares = claims / claims.sum(axis=1, keepdims=True)
        shares = (1 - floor) * shares + floor * np.diff(self._edges)
        edges, levels = self._edges.copy(), np.arange(1, self._bins) / self._bins
        for cuts, share in zip(edges, shares, strict=True):
            cuts[1:-1] = np.interp(levels, np.append(0, np.cumsum(share)), cuts)
        return edges


class _Profile:
    """The squared scores that fell in each bin of each axis, in units of the largest score."""

    def __init__(self, dimension: int, bins: int) -> None:
        self.largest = 0.0
        self._total = 0.0
        self._squares, self._counts = np.zeros((2, dimension, bins))

    def add(self, index: np.ndarray, scores: Floats) -> None:
        sizes = np.abs(scores)
        if sizes.max() > self.largest:
            shrink, self.largest = self.largest / sizes.max(), float(sizes.max())
            self._total *= shrink
            self._squares *= shrink**2
        sizes /= self.largest or 1.0
        self._total += float(sizes.sum())
        sizes *= sizes
        for squares, counts, bins in zip(self._squares, self._counts, index, strict=True):
            squares += np.bincount(bins, sizes, len(squares))
            counts += np.bincount(bins, minlength=len(counts))

    @property
    def effective(self) -> float:
        """How many points count: all of them if the scores are equal, 1 if one dwarfs the rest."""
        return float(self._total**2 / self._squares[0].sum())

    def root_mean_squares(self) -> Floats:
        """For each bin, smoothed over its neighbors: the more, the fewer points count."""
        bins = self._squares.shape[1]
        width = max(0.6, bins * min(0.1, WINDOW / self.effective))
        squares, counts = gaussian_filter1d(np.array([self._squares, self._counts]), width)
        unvisited = np.full_like(squares, self._squares.sum() / self._counts.sum())
        return np.sqrt(np.divide(squares, counts, out=unvisited, where=counts > 0))


def vegas(f: Function, bounds: ArrayLike, n: int, *, rng: Seed = None) -> Estimate:
    """The integral by Lepage's VEGAS.

    Parameters
    ----------
    f : callable
        The integrand, of a batch of points or of one point: see ``help(mclib.integration)``.
    bounds : array_like
        ``(a, b)`` with a < b, both finite, or one such pair for each of up to 1,000 axes.
    n : int
        The number of points, at least 60. A third train a `Vegas` grid in up to ten iterations. The
        rest go into one last iteration, and only that one counts, so the result is unbiased. In two
        dimensions or more, half of them go where the training found the scores to vary most.
    rng : int or numpy.random.Generator, optional
        The seed or source of the random numbers.

    Returns
    -------
    stats.Estimate
        The integral. Its error allows for a jump that falls between the points.

    Examples
    --------
    >>> import numpy as np
    >>> from mclib import integration
    >>> bell = lambda x: np.exp(-np.sum(x**2, axis=0))
    >>> estimate = integration.vegas(bell, [(-5, 5)] * 2, 50_000, rng=1)
    >>> print(f"{estimate.value:.2f}", estimate.reliable)
    3.14 True
    """
    rng = _arguments.generator(rng)
    grid, n = Vegas(f, bounds, rng=rng), _arguments.count("n", n, 6 * TRAINING_ITERATIONS)
    dimension, iterations, effort = len(grid.edges), TRAINING_ITERATIONS, None
    training = (n - 3 * probes(dimension, n)) // 3
    if dimension > 1 and training >= FEWEST_WATCHED:
        hurried = training < SCARCE and dimension < MANY_AXES
        iterations, rate = (6, 1.0) if hurried else (iterations, 0.5)
        grid = Vegas(f, bounds, bins=1000, rate=rate, rng=rng)
        effort = Effort(dimension, training // iterations)
    each = max(training // iterations, 2)
    rest = n - iterations * each
    odd = rest % 2 if effort else 0  # the last iteration takes points in pairs
    for left in reversed(range(iterations)):  # no probes: the errors are not used
        grid._iterate(each + odd * (left == 0), 0, teach=effort if left < WATCHED else None)
    return grid._iterate(rest - odd, probes(dimension, rest - odd), follow=effort)
