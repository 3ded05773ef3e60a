"""Each kernel beside a plain program that spends the same draws: the spins must be the same."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mclib import _stream, ising

SIDES = (0, 1), (0, -1), (1, 0), (-1, 0)
sizes, temperatures, seeds = st.integers(2, 27), st.floats(0.05, 8), st.integers(0, 99)
fields = st.sampled_from([0.0, 0.3, -1.1, 4.5])


def started(*arguments, **options):
    """A model, its spins, and the draws that it will spend, as numbers from 0 to 1."""
    model = ising.Ising(*arguments, **options)
    stream = model._updater.stream.copy()

    def draws():
        while True:
            _stream.refill(stream)
            yield from (stream.view(np.uint32)[: _stream.DRAWS] / 2**32).tolist()

    return model, model.spins.astype(int), draws()


def cost(spins, y, x, model):
    around = sum(spins[(y + dy) % model.size, (x + dx) % model.size] for dy, dx in SIDES)
    return 2 * spins[y, x] * (around + model.field) / model.temperature


@pytest.mark.parametrize("algorithm", ["metropolis", "heat_bath"])
@given(sizes, temperatures, fields, seeds)
def test_random_sites(algorithm, size, temperature, field, seed):
    model, spins, draws = started(size, temperature, algorithm, field=field, rng=seed)
    for _ in range(3 * size**2):
        y, x = divmod(int(next(draws) * size**2), size)
        odds = math.exp(-cost(spins, y, x, model))
        if next(draws) < (odds if algorithm == "metropolis" else odds / (1 + odds)):
            spins[y, x] *= -1
    model.advance(3)
    assert np.array_equal(model.spins, spins)


@given(sizes, temperatures, fields, seeds)
@example(2, 2.3, 0.0, 1)
@example(65, 2.3, 0.3, 1)
def test_row_by_row(size, temperature, field, seed):
    model, spins, draws = started(size, temperature, "sequential", field=field, rng=seed)
    words = [range(x, min(x + 8, size - 1)) for x in range(0, size - 1, 8)] + [[size - 1]]
    flips = 0
    for _, y, word in itertools.product(range(3), range(size), words):
        for x, draw in zip(word, list(itertools.islice(draws, 8)), strict=False):
            if draw < math.exp(-cost(spins, y, x, model)):
                spins[y, x], flips = -spins[y, x], flips + 1
    assert model.sample(3).acceptance == flips / (3 * size**2)
    assert np.array_equal(model.spins, spins)


@given(sizes, temperatures, seeds)
@example(2, 3.0, 1)
@example(40, 2.0, 1)
def test_wolff(size, temperature, seed):
    model, spins, draws = started(size, temperature, "wolff", rng=seed)
    for _ in range(12):
        first, *_ = itertools.islice(draws, 4)
        cluster = [divmod(int(first * size**2), size)]
        spin = spins[cluster[0]]
        spins[cluster[0]] = -spin
        for y, x in cluster:
            for dy, dx in SIDES:
                site = (y + dy) % size, (x + dx) % size
                if next(draws) < 1 - math.exp(-2 / temperature) and spins[site] == spin:
                    spins[site] = -spin
                    cluster.append(site)
        assert model.advance(1) == len(cluster)
    assert np.array_equal(model.spins, spins)


@given(st.integers(2, 100), temperatures, seeds)
@example(2, 3.0, 1)
def test_swendsen_wang(size, temperature, seed):
    model, spins, draws = started(size, temperature, "swendsen_wang", rng=seed)
    sites, p = np.arange(size**2).reshape(size, size), 1 - math.exp(-2 / temperature)
    here = np.tile(sites.ravel(), 2)
    there = np.r_[np.roll(sites, 1, 0).ravel(), np.roll(sites, 1, 1).ravel()]
    for _ in range(4):
        up, left = np.fromiter(draws, float, 2 * size**2).reshape(2, size, size)
        left[:, 0], up[0] = np.fromiter(draws, float, 2 * size).reshape(2, size)
        holds = (np.r_[up.ravel(), left.ravel()] < p) & (spins.flat[here] == spins.flat[there])
        bonds = coo_array((holds[holds], (here[holds], there[holds])), shape=(size**2, size**2))
        labels = connected_components(bonds, directed=False)[1]
        coins = np.where(np.fromiter(draws, float, size**2) < 0.5, 1, -1)
        spins = coins[np.unique(labels, return_index=True)[1]][labels].reshape(size, size)
    model.advance(4)
    assert np.array_equal(model.spins, spins)


@pytest.mark.parametrize("temperature", [0.1, 2.3, 1e12])
@pytest.mark.parametrize("size", [2, 6, 32, 170, 256])
def test_the_checkerboard_accepts_as_many_flips_as_spins_change(size, temperature):
    model = ising.Ising(size, temperature, "checkerboard", rng=size)
    for _ in range(3):
        before = model.spins
        assert model.sample(1).acceptance == np.mean(model.spins != before)
