"""A running sum of independent terms, with its error, in bounded memory."""

import math

import numpy as np

from mclib._arguments import Floats
from mclib.stats import Estimate
from mclib.stats._tails import HEAVY_TAIL, TAIL, heavy_tailed

FEWEST = 10
"""An error bar that rests on fewer points than this is itself uncertain by 30% or more."""

PLENTY = 100
"""Cells of unlike spread can mimic a heavy tail. A real one leaves fewer points in charge."""

ROUNDING = 1e-15

MARGIN = 1.2
"""With this factor on `unseen`, a count of rare hits misses by 5σ in under 1% of runs."""

SPIKE = 0.5
"""A spike matters if it holds this much of the error. Jumps and resolved peaks hold far less."""


class Tally:
    """Adds up weighted samples, and keeps what is needed to judge their error bar.

    `alike` says that all the samples follow one law, rather than one for each cell.
    """

    def __init__(self, alike: bool) -> None:
        self._alike = alike
        self._n = 0
        self._value = 0.0
        # The deviations' powers are summed in units of the largest, so that none overflows.
        self._unit = self._squares = self._fourths = 0.0
        self._tail, self._cutoff = np.zeros(0), 0.0

    def add(self, terms: Floats, cells: int = 1) -> None:
        """Add terms that run through `cells` cells in turn, at least twice.

        Terms of one cell follow one law, and only their spread about their own mean is error.
        """
        self._n += len(terms)
        self._value += float(terms.sum())
        if not math.isfinite(self._value):
            raise ValueError("the integral of f is too large for a float: rescale f")
        table = terms.reshape(-1, cells) - terms[:cells]  # equal terms give exactly zero
        deviations = np.abs(table - table.mean(axis=0)).ravel()
        deviations *= math.sqrt(len(table) / (len(table) - 1))
        self._add_powers(deviations)
        if cells == 1 or len(table) >= 100:  # from the median, which a tail does not drag along
            first = np.sort(table[:1001], axis=0)
            deviations = np.abs(table - first[len(first) // 2]).ravel()
        self._tail = np.append(self._tail, deviations[deviations > self._cutoff])
        if len(self._tail) > 2 * TAIL:
            self._tail = np.partition(self._tail, -TAIL)[-TAIL:]
            self._cutoff = float(self._tail[0])

    def _add_powers(self, deviations: Floats) -> None:
        unit = max(self._unit, float(deviations.max()))
        if unit > 0:
            shrink, squares = (self._unit / unit) ** 2, (deviations / unit) ** 2
            self._squares = self._squares * shrink + float(squares.sum())
            self._fourths = self._fourths * shrink**2 + float((squares * squares).sum())
            self._unit = unit

    @property
    def scatter(self) -> float:
        """The error that the terms show by themselves."""
        return self._unit * math.sqrt(self._squares)

    def estimate(
        self, unseen: float = 0.0, singular: float = 0.0, spike: float = math.inf
    ) -> Estimate:
        """The sum so far, with what is known from outside the cells, each as part of the integral.

        `unseen` is what one point beyond a jump would add, and the error is never less. `singular`
        is what one point adds where the variance was found to be infinite. `spike` lies under the
        sharpest peak: if it is small, the few points that may make up the error sit at a jump or on
        a steep slope, and `unseen` has taken care of them.
        """
        if self._unit == 0 and unseen == 0:
            advice = "the samples do not vary: either the result is exact, or all missed a peak"
            return Estimate(self._value, math.inf, reliable=False, advice=advice)
        rounding = ROUNDING * (1 + math.sqrt(self._n) / 1000) * abs(self._value)
        error = max(self.scatter, MARGIN * unseen, rounding)
        contributors, spiky = self._squares**2 / (self._fourths or 1.0), spike > SPIKE * error
        suspect = spiky and (self._alike or contributors < PLENTY)
        # Rounding errors can look singular, as in (1 − cos x)/x², but are too small to matter.
        if (suspect and heavy_tailed(self._tail, self._n)) or singular > 0.01 * error:
            advice = HEAVY_TAIL
        elif spiky and contributors < FEWEST:
            advice = "a handful of points make up the error; use more, or sample differently"
        else:
            advice = ""
        return Estimate(self._value, error, reliable=not advice, advice=advice)
