"""Lesson 28. The trial answers are model-labelled."""

import math

import numba
import numpy as np
import pytest
from scipy import ndimage
from scipy.stats import binom

from mclib import exact, stats
from mclib.exercises import _research, grade, spares
from tests.exercises.harness import answers, suite

CUBES, TORI, MILESTONE = {}, {}, _research.LARGEST_ERROR


def solution(name):
    return answers("28")[f"projects.{name}"]


@pytest.fixture(scope="module", autouse=True)
def pilot_runs():
    """A part of the stored runs, and a milestone to match."""
    for size in 4, 6, 8, 12, 16, 32:
        coupling, energy, m = spares.cube(size)
        CUBES[size] = coupling, energy[: len(m) // 3], m[: len(m) // 3]
    TORI.update({size: spares.torus(size)[:2500] for size in (8, 16, 32)})
    solution("coupling")[1].update(CUBES)
    solution("threshold")[1].update(TORI)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_research, "LARGEST_ERROR", 20 * MILESTONE)
        yield


def grower(p=lambda k: 1 - math.exp(-2 * k), columns=None, eager=False, limit=10**6, copy=False):
    def cluster_step(spins, neighbors, coupling, rng):
        cluster = [rng.choice(len(spins))]
        members = set(cluster)
        for site in cluster:
            for other in neighbors[site][:columns]:
                holds = eager and rng.random() < p(coupling)
                if other in members or spins[other] != spins[site] or len(cluster) >= limit:
                    continue
                if holds or (not eager and rng.random() < p(coupling)):
                    cluster.append(other)
                    members.add(other)
        spins = spins.copy() if copy else spins
        spins[cluster] *= -1
        return spins

    return cluster_step


def metropolis(spins, neighbors, coupling, rng):
    site = rng.integers(len(spins))
    if rng.random() < 1 / (1 + math.exp(2 * coupling * spins[site] * spins[neighbors[site]].sum())):
        spins[site] *= -1


def line(energy=1, magnetization=1, dimension=3, steered=False, lag=0, warm=100):
    def measure(step, size, coupling, n, rng):
        sites = np.arange(size**dimension).reshape((size,) * dimension)
        table = np.array(
            [np.roll(sites, k, a).ravel() for k in (1, -1) for a in range(dimension)]
        ).T
        spins, states = rng.choice([-1, 1], sites.size), []
        for _ in range(n + warm):
            flipped = 0
            while flipped < (sites.size if steered else 1):
                flipped += np.sum(spins.copy() != (spins := step(spins, table, coupling, rng)))
            states.append(spins.copy())
        s = np.array(states[warm:])
        e = -(s * s[:, table].sum(axis=2)).mean(axis=1) / 2
        return list(energy * np.roll(e, lag)), magnetization * abs(s.mean(axis=1))

    return measure


def reweighter(power=3, sign=-1, guard=True, errors=stats.jackknife):
    def binder(run, size, target):
        coupling, energy, m = run
        w = np.exp(sign * (target - coupling) * size**power * (energy - guard * energy.mean()))
        if errors is None:
            u = 1 - np.average(m**4, weights=w) / (3 * np.average(m**2, weights=w) ** 2)
            return stats.Estimate(u, np.std(m**4) / len(m) ** 0.5)
        return errors(lambda a, b, c: 1 - (c / a) / (3 * (b / a) ** 2), w, w * m**2, w * m**4)

    return binder


def relabeler(edge=lambda k, size: k % size, steps=((0, 1), (1, 0), (0, -1), (-1, 0)), best=max):
    def largest_cluster(order, size):
        labels, result = np.zeros((size, size), dtype=int), [0]
        for site in order:
            y, x = divmod(site, size)
            labels[y, x] = site + 1
            for dy, dx in steps:
                if (other := labels[edge(y + dy, size), edge(x + dx, size)]) not in (0, site + 1):
                    labels[labels == other] = site + 1
            result.append(best(result[-1], np.sum(labels == site + 1)))
        return result[1:]

    return largest_cluster


def unroller(wraps=lambda south, east, size: east != 0, start=1):
    """Every site knows its cluster and its place in the plane, and a merger moves them all."""

    def first_wrap(order, size):
        labels, places = np.zeros(size**2, dtype=int), np.zeros((size**2, 2), dtype=int)
        for n, site in enumerate(order, start):
            labels[site] = site + 1
            for step in (1, 0), (-1, 0), (0, 1), (0, -1):
                other = (site // size + step[0]) % size * size + (site + step[1]) % size
                gap = places[site] + step - places[other]
                if labels[other] == labels[site] and wraps(*gap, size):
                    return n
                if labels[other] not in (0, labels[site]):
                    moved = labels == labels[other]
                    places[moved] += gap
                    labels[moved] = labels[site]
        return size**2

    return first_wrap


def spanning(order, size):
    occupied = np.zeros((size, size))
    for n, site in enumerate(order, 1):
        occupied.flat[site] = 1
        labels = ndimage.label(occupied)[0]
        if set(labels[:, 0]) & set(labels[:, -1]) - {0}:
            return n


def altered(name, change):
    """The solution's analysis, with something done to its result."""
    return lambda runs: change(solution(name)[0](runs))


def results(name, runs, published):
    return [
        ((lambda runs: stats.Estimate(published, 1e-4), runs), "no typed"),
        ((altered(name, lambda e: stats.Estimate(e.value, 9e-4)), runs), "part of the data"),
        ((altered(name, lambda e: stats.Estimate(e.value, e.error / 10)), runs), "noise in your"),
        ((altered(name, lambda e: stats.Estimate(e.value, e.error * 30)), runs), "milestone"),
        ((altered(name, lambda e: e + 0.01), runs), "error bars away"),
        ((altered(name, lambda e: e.value), runs), "with its error"),
        ((altered(name, lambda e: e), {}), "three sizes"),
        ((altered(name, lambda e: e), dict.fromkeys((4, 8, 16), (0.5, 0.5))), "[4]` should"),
        (stats.Estimate(published, 1e-4), "a pair"),
    ]


def largest_torus_alone(tori):
    size = max(tori)
    ps = np.linspace(0.58, 0.61, 7)
    scores = binom.sf(tori[size][:, None] - 1, size**2, ps)
    return stats.jackknife(lambda r: np.interp(exact.CRITICAL_WRAPPING, r, ps), scores)


TestExercises = suite(
    "28",
    wrong={
        "projects.cluster": [
            (grower(p=lambda k: 1 - math.exp(-2 / k)), "multiply by it"),
            (grower(p=lambda k: 1 - math.exp(-k)), "factor 2"),
            (grower(columns=4), "four columns"),
            (grower(limit=1000), "misses 728"),
            (grower(copy=True), "in place"),
            (metropolis, "not Wolff's"),
        ],
        "projects.measure": [
            (line(energy=2), "both ends"),
            (line(energy=-1), "sign"),
            (line(energy=27), "the total"),
            (line(magnetization=3), "per site"),
            (line(dimension=2), "periodic cube"),
            (line(steered=True), "fixed number"),
            (line(lag=1), "same moment"),
            (line(energy=3), "L³ sites"),
            (line(warm=0), "warm up"),
        ],
        "projects.binder": [
            (reweighter(power=2), "borrowed"),
            (reweighter(power=0), "energy per site"),
            (reweighter(sign=1), "wrong way"),
            (reweighter(errors=None), "correlated"),
        ],
        "projects.coupling": results("coupling", CUBES, exact.CUBIC_COUPLING),
        "projects.largest": [
            (relabeler(edge=lambda k, size: min(max(k, 0), size - 1)), "periodic"),
            (lambda *a: iter(relabeler()(*a)), "a generator"),
            (relabeler(steps=((0, 1), (1, 0))), "four directions"),
            (relabeler(best=lambda old, new: new), "never shrinks"),
            (relabeler(best=lambda old, new: old + new), "counted twice"),
        ],
        "projects.wrap": [
            (unroller(start=0), "one more"),
            (unroller(lambda south, east, size: south or east), "either axis"),
            (unroller(lambda south, east, size: True), "any loop"),
            (unroller(lambda south, east, size: abs(east) == size), "twice"),
            (spanning, "Print the offsets"),
        ],
        "projects.binomial": [
            (lambda firsts, size, p: stats.independent(firsts <= p * size**2), "exactly pV"),
            (lambda firsts, size, p: stats.independent(binom.sf(firsts, size**2, p)), "enough"),
            (lambda firsts, size, p: stats.mean(binom.cdf(firsts - 1, size**2, p)), "not wrapping"),
            (lambda firsts, size, p: (binom.sf(firsts - 1, size**2, p).mean(), 0.2), "its error"),
        ],
        "projects.threshold": results("threshold", TORI, exact.SITE_THRESHOLD),
    },
    also_right={
        "projects.cluster": [lambda *a: (grower()(*a), 1), grower(eager=True)],
        "projects.measure": [line(), line(warm=4000)],
        "projects.binder": [reweighter()],
        "projects.largest": [relabeler()],
        "projects.wrap": [unroller(), unroller(lambda south, east, size: south != 0)],
        "projects.binomial": [
            lambda firsts, size, p: stats.mean(1 - binom.cdf(firsts - 1, size**2, p))
        ],
        "projects.threshold": [(largest_torus_alone, TORI)],
    },
)


@pytest.mark.parametrize("name", ["cluster", "largest", "wrap"])
def test_compiled_answers_pass(name):
    assert grade(f"projects.{name}", numba.njit(solution(name)))


@pytest.mark.parametrize(
    ("name", "part", "stored", "sizes"),
    [
        ("coupling", "binder", spares.cube, (4, 6, 8, 12, 16, 32)),
        ("threshold", "wrapping", spares.torus, (8, 16, 32, 64)),
    ],
)
def test_spare_parts_reach_four_digits_with_an_honest_bar(name, part, stored, sizes, monkeypatch):
    monkeypatch.setattr(_research, "LARGEST_ERROR", MILESTONE)
    analysis, pilot = solution(name)
    monkeypatch.setitem(analysis.__globals__, part, getattr(spares, part))
    runs = {size: stored(size) for size in sizes}
    assert grade(f"projects.{name}", (analysis, runs))
    assert "milestone is an error of 0.00005" in str(grade(f"projects.{name}", (analysis, pilot)))
    boasting = altered(name, lambda e: stats.Estimate(e.value, e.error / 3))
    assert "Does your error" in str(grade(f"projects.{name}", (boasting, runs)))


def test_a_bar_that_leaves_out_the_extrapolation_is_refused():
    def of_the_largest_alone(tori):
        each = solution("threshold")[0].__globals__["threshold_of"]
        small, large = (each(tori[size], size) for size in (16, 32))
        return stats.Estimate(3 * large.value - 2 * small.value, large.error)

    assert "would scatter" in str(grade("projects.threshold", (of_the_largest_alone, TORI)))


def test_the_smallest_stored_runs_agree_with_counting():
    run, cube = spares.cube(3), exact.ising_cube(3, 0.23)
    pairs = [
        (stats.mean(run[1]), exact.ising_cube(3, run[0]).energy),
        (spares.binder(run, 3, 0.23), cube.binder),
        (spares.wrapping(spares.torus(4), 4, 0.6), exact.percolation_wrapping(4, 0.6)),
    ]
    assert all(abs(found.value - right) < 4 * found.error < 0.04 for found, right in pairs)
    with pytest.raises(ValueError, match="stored sizes, 3, 4, 6"):
        spares.cube(5)


def test_a_step_the_wrong_way_from_the_trial_coupling_is_refused():
    def mirrored(cubes):
        right = solution("coupling")[0](cubes)
        return stats.Estimate(2 * cubes[4][0] - right.value, right.error)

    assert "the sign" in str(grade("projects.coupling", (mirrored, CUBES)))


def test_weights_that_overflow_are_refused():
    assert not grade("projects.binder", reweighter(guard=False))


def test_an_analysis_cannot_change_the_runs():
    def clumsy(tori):
        result = solution("threshold")[0](tori)
        tori[8] *= 0
        return result

    assert grade("projects.threshold", (clumsy, TORI))
    assert TORI[8].all()
