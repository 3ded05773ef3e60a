"""The shortest tour, by integer programming."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse
from scipy.sparse import csgraph

from mclib import _arguments
from mclib._arguments import Integers

_MAX_CITIES = 100
_SECONDS = 30.0


@dataclass(frozen=True, eq=False)
class Tour:
    """A round trip.

    Attributes
    ----------
    order, length
        The cities in the order visited, from city 0, and the length of the trip.
    """

    order: Integers
    length: float


def shortest_tour(cities: ArrayLike) -> Tour:
    """The shortest round trip through some cities, by integer programming.

    It chooses two legs at each city, with the least total length. If they form several separate
    loops, it forbids those loops and chooses again.

    Parameters
    ----------
    cities
        From 3 to 100 rows (x, y).

    Returns
    -------
    Tour
        A tour that is proved shortest.

    Raises
    ------
    RuntimeError
        If the proof takes more than 30 s.
    """
    places = _arguments.cities(cities, _MAX_CITIES)
    count = len(places)
    a, b = np.triu_indices(count, 1)
    legs = np.hypot(*(places[a] - places[b]).T)
    costs = 1e4 * legs / (legs.max() or 1.0)  # the solver's tolerance is absolute
    rows = [sparse.csr_array([(a == city) | (b == city) for city in range(count)], dtype=float)]
    lowest, highest = [2] * count, [2] * count
    deadline = time.monotonic() + _SECONDS
    while True:
        rules = optimize.LinearConstraint(sparse.csr_matrix(sparse.vstack(rows)), lowest, highest)
        result = optimize.milp(
            costs,
            constraints=rules,
            integrality=np.ones(len(legs)),
            bounds=optimize.Bounds(0, 1),
            options={"mip_rel_gap": 0, "time_limit": max(deadline - time.monotonic(), 0)},
        )
        if not result.success:
            raise RuntimeError(f"no tour was proved shortest in {_SECONDS:g} s: use fewer cities")
        used = result.x > 0.5
        roads = np.zeros((count, count))
        roads[a[used], b[used]] = 1
        loops, labels = csgraph.connected_components(roads, directed=False)
        if loops == 1:
            order = csgraph.depth_first_order(roads, 0, directed=False)[0]
            return Tour(order.astype(np.int64), float(legs[used].sum()))
        within = [(labels[a] == loop) & (labels[b] == loop) for loop in range(loops)]
        rows.append(sparse.csr_array(within, dtype=float))
        lowest += [0] * loops
        highest += list(np.bincount(labels) - 1)
