"""The kernels: a sweep over the links, and the Wilson loops.

Each link is stored from both ends. With D axes, ``links[2 D site + way]`` carries one from `site`
to ``neighbors[site, way]``, so the ways back hold the conjugates, and any path is a plain product.
"""

from mclib import _sphere
from mclib._arguments import Floats
from mclib._kernels import helper, kernel
from mclib._lattice import Sites
from mclib._stream import Words
from mclib.gauge._matrices import Stack, multiply, overlap, project, side, subgroup_field, turn

Moves = tuple[float, bool, float, int]
"""β, whether the algorithm is Metropolis, and its step and hits."""


@kernel
def sweep(links: Stack, neighbors: Sites, work: Stack, moves: Moves, rng: Words) -> int:
    """Update each link in each SU(2) subgroup, and count the moves accepted.

    In a subgroup the weight of V U is exp(a·v), and the unit vector v starts at the identity. So
    what remains is the update of one O(4) spin.
    """
    beta, metropolis, step, hits = moves
    ways, n, accepted = neighbors.shape[1], side(links), 0
    for axis in range(ways // 2):
        for site in range(len(neighbors)):
            link = site * ways + axis
            _staples(links, neighbors, site, axis, work)
            multiply(links, link, work, 0, work, 1)
            for p in range(n - 1):
                for q in range(p + 1, n):
                    a = _sphere.scaled(beta / n, subgroup_field(work, 1, p, q))
                    if metropolis:
                        v, done = _sphere.metropolis((1.0, 0.0, 0.0, 0.0), a, 4, step, hits, rng)
                    else:
                        v, done = _sphere.heat_bath(a, 4, rng), 1
                    accepted += done
                    turn(links, link, p, q, v)
                    turn(work, 1, p, q, v)
            project(links, link)
            back = neighbors[site, axis] * ways + ways // 2 + axis
            for row in range(n):
                for column in range(n):
                    links[back, row, column] = links[link, column, row].conjugate()
    return accepted


@helper
def _staples(links: Stack, neighbors: Sites, site: int, axis: int, work: Stack) -> None:
    """work[0] = the sum of the three-link paths from the head of a link back to its tail."""
    ways, n = neighbors.shape[1], side(links)
    dimension, head = ways // 2, neighbors[site, axis]
    for row in range(n):
        for column in range(n):
            work[0, row, column] = 0.0
    for way in range(ways):
        if way != axis and way != axis + dimension:
            back = neighbors[head, way] * ways + axis + dimension
            home = neighbors[site, way] * ways + way + dimension - ways * (way >= dimension)
            multiply(links, head * ways + way, links, back, work, 1)
            multiply(work, 1, links, home, work, 1)
            for row in range(n):
                for column in range(n):
                    work[0, row, column] += work[1, row, column]


@kernel
def measure(
    links: Stack, neighbors: Sites, lines: Stack, ends: Sites, work: Stack, loops: Floats
) -> None:
    """Fill loops[I, J] for I, J ≥ 1 with Re Tr/N of the I × J loop, averaged over sites and planes.

    The straight lines are multiplied out first, so that a loop of any size costs two products.
    """
    (volume, dimension, longest), n = ends.shape, side(links)
    for site in range(volume):
        for axis in range(dimension):
            line, here = (site * dimension + axis) * longest, site
            for row in range(n):
                for column in range(n):
                    lines[line, row, column] = links[site * 2 * dimension + axis, row, column]
            for k in range(longest):
                if k:
                    link = here * 2 * dimension + axis
                    multiply(lines, line + k - 1, links, link, lines, line + k)
                here = ends[site, axis, k] = neighbors[here, axis]
    for i in range(longest):
        for j in range(longest):
            total = 0.0
            for site in range(volume):
                for mu in range(dimension):
                    for nu in range(mu + 1, dimension):
                        bottom = (site * dimension + mu) * longest + i
                        right = (ends[site, mu, i] * dimension + nu) * longest + j
                        left = (site * dimension + nu) * longest + j
                        top = (ends[site, nu, j] * dimension + mu) * longest + i
                        multiply(lines, bottom, lines, right, work, 0)
                        multiply(lines, left, lines, top, work, 1)
                        total += overlap(work, 0, 1)
            loops[i + 1, j + 1] = total / (n * volume * (dimension * (dimension - 1) // 2))
