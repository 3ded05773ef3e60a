"""Simulated annealing for the traveling salesman.

The energy is the length of a closed tour of cities in the plane. An attempt cuts two random legs
and rejoins the tour the other way, which reverses the stretch between them, and the Metropolis rule
decides. A sweep is one attempt per city.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from mclib import _arguments
from mclib._arguments import Floats, Integers, Seed
from mclib._kernels import chunks, helper, kernel
from mclib._model import Record

MAX_CITIES = 2000


class Run(Record):
    """The outcome of annealing.

    Attributes
    ----------
    order
        The cities in the order of the last tour.
    lengths
        The tour's length after each sweep.
    """

    order: Integers
    lengths: Floats

    @property
    def length(self) -> float:
        """The length of the last tour."""
        return float(self.lengths[-1])


def example_cities(n: int) -> Floats:
    """A map of points scattered over the unit square, the same for everybody.

    Parameters
    ----------
    n
        How many, from 3 to 2,000.

    Returns
    -------
    array
        A row (x, y) for each city.
    """
    n = _arguments.count("n", n, 3, MAX_CITIES)
    return np.random.Generator(np.random.PCG64(0)).random((n, 2))


def anneal(
    cities: ArrayLike, temperatures: ArrayLike, *, start: ArrayLike | None = None, rng: Seed = None
) -> Run:
    """Shorten a round trip by Metropolis moves, while the temperature follows a schedule.

    Parameters
    ----------
    cities
        From 3 to 2,000 rows (x, y).
    temperatures
        One for each sweep, in the cities' unit of length. At 0, no move lengthens the tour.
    start
        The order in which the first tour visits the cities, by default a random one.
    rng
        A seed or a generator.

    Returns
    -------
    Run
        The last tour's ``order`` and ``length``, and the ``lengths`` on the way.

    Examples
    --------
    >>> import numpy as np
    >>> from mclib import annealing
    >>> run = annealing.anneal(annealing.example_cities(20), np.linspace(0.3, 0, 2000), rng=1)
    >>> round(run.length, 3)
    4.364
    """
    places = _arguments.cities(cities, MAX_CITIES)
    schedule = np.array(_arguments.nonnegative("temperatures", temperatures, ndim=1))
    rng = _arguments.generator(rng)
    order = _first_order(start, len(places), rng)
    dx, dy = (z[:, None] - z for z in places.T)
    distances = np.sqrt(dx * dx + dy * dy)  # unlike hypot, rounded alike on every machine
    lengths = np.empty(len(schedule))
    for first, stop in chunks(len(schedule), "annealing", first=10**5 // len(places)):
        _sweeps(distances, order, schedule[first:stop], lengths[first:stop], rng)
    return Run(order, lengths)


def _first_order(start: ArrayLike | None, count: int, rng: np.random.Generator) -> Integers:
    if start is None:
        return rng.permutation(count).astype(np.int64)
    order = _arguments.array("start", start, ndim=1)
    if not np.array_equal(np.sort(order), np.arange(count)):
        raise ValueError(f"start must hold each of the numbers 0 to {count - 1} once")
    return order.astype(np.int64)


@helper
def _climbs(height: float, u: float) -> bool:
    """Whether u < exp(−height). The first terms of exp(height) settle most cases, and sooner."""
    return u * (1 + height * (1 + height / 2)) < 1 and u < math.exp(-height)


@kernel
def _sweeps(
    distances: Floats,
    order: Integers,
    temperatures: Floats,
    lengths: Floats,
    rng: np.random.Generator,
) -> None:
    count = len(order)
    for sweep in range(len(temperatures)):
        temperature = temperatures[sweep]
        for _ in range(count):
            pick = rng.random() * count  # its whole part chooses one leg, and the rest another
            i = int(pick)
            j = int((pick - i) * (count - 1))
            j += j >= i
            i, j = min(i, j), max(i, j)
            a, b, c, d = order[i], order[i + 1], order[j], order[j + 1 if j + 1 < count else 0]
            change = (distances[a, c] + distances[b, d]) - (distances[a, b] + distances[c, d])
            if change <= 0 or (temperature > 0 and _climbs(change / temperature, rng.random())):
                i += 1
                while i < j:
                    order[i], order[j] = order[j], order[i]
                    i, j = i + 1, j - 1
        length = distances[order[count - 1], order[0]]
        for i in range(count - 1):
            length += distances[order[i], order[i + 1]]
        lengths[sweep] = length
