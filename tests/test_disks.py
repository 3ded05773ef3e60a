"""Hard disks and rods: direct sampling, the Markov chain and the exact results agree."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate
from scipy.spatial import KDTree

from mclib import _cells, _kernels, disks, exact, stats


def assert_near(estimate, expected, largest_error):
    assert abs(estimate.distance(expected)) < 4
    assert estimate.error < largest_error


def distances(centers, size, periodic):
    apart = np.abs(centers[:, 0] - centers[:, 1])
    return np.hypot(*(np.minimum(apart, size - apart) if periodic else apart).T)


def assert_legal(centers, size, periodic):
    margin = 0 if periodic else 0.5
    assert margin <= centers.min() <= centers.max() <= size - margin
    assert KDTree(centers, boxsize=size).query(centers, k=2)[0][:, 1].min() >= 1 - 1e-12


@pytest.mark.parametrize(
    ("radius", "walls", "periodic"),
    [
        (0.1, 0.843364000817, 0.874336293856),
        (0.15, 0.616017342677, 0.717256661177),
        (0.2, 0.295094623096, 0.497345175426),
        (0.25, 0.0250740130769, 0.214601836603),
    ],
)
def test_two_disks_are_accepted_at_the_exact_rate(radius, walls, periodic):
    for wraps, expected in [(False, walls), (True, periodic)]:
        assert exact.disks_pair_acceptance(0.5 / radius, wraps) == pytest.approx(expected)
        run = disks.direct(20_000, 2, 0.5 / radius, periodic=wraps, rng=1)
        assert_near(run.acceptance, expected, 0.003)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("method", ["direct", "markov"])
def test_two_disks_keep_the_exact_distances(method, periodic):
    if method == "direct":
        run = disks.direct(100_000, 2, 3, periodic=periodic, rng=2)
    else:
        run = disks.Disks(2, 3, step=0.8, periodic=periodic, rng=2).sample(100_000, interval=3)
    for limit in [1.1, 1.4, 1.7, 2.05]:
        share = stats.mean(distances(run.centers, 3, periodic) < limit)
        assert_near(share, exact.disks_pair_within(limit, 3, periodic), 0.003)
    assert [exact.disks_pair_within(limit, 3, periodic) for limit in (0.5, 9)] == [0, 1]


def test_the_tonks_formulas():
    expected = [0, 1.0, 0.6561, 0.4096, 0.5317, 0.5392, 0.5264]
    assert exact.rods_density([0.4, 0.5, 1, 1.5, 2, 2.5, 5], 5, 10) == pytest.approx(expected)
    assert_near(disks.direct(20_000, 5, 10, 1, rng=3).acceptance, 0.0529221494013, 5e-4)


@pytest.mark.parametrize("method", ["direct", "markov", "sequential"])
def test_the_tonks_profile(method):
    if method == "markov":
        run = disks.Disks(5, 10, step=1.5, dimension=1, rng=4).sample(40_000, interval=10)
    else:
        run = getattr(disks, method)(40_000, 5, 10, dimension=1, rng=4)
    misses = []
    for low in np.arange(0.5, 9.5, 0.5):
        count = stats.mean(((run.centers >= low) & (run.centers < low + 0.5)).sum(axis=(1, 2)))
        expected = integrate.fixed_quad(exact.rods_density, low, low + 0.5, args=(5, 10))[0]
        misses.append(abs(count.distance(expected)))
        assert count.error < 0.004
    assert max(misses) > 10 if method == "sequential" else max(misses) < 4


@pytest.mark.parametrize("periodic", [False, True])
def test_four_disks_agree_unless_deposited_one_by_one(periodic):
    def contacts(run):
        tests = [run.centers[:, [a, b]] for a in range(4) for b in range(a)]
        return stats.mean(sum(distances(pair, 3.2, periodic) < 1.3 for pair in tests))

    direct = contacts(disks.direct(60_000, 4, 3.2, periodic=periodic, rng=5))
    chain = disks.Disks(4, 3.2, periodic=periodic, rng=6).sample(60_000, interval=4)
    assert_near(contacts(chain), direct, 0.008)
    sequential = contacts(disks.sequential(200_000, 4, 3.2, periodic=periodic, rng=7))
    assert abs(sequential.distance(direct)) > (5 if periodic else 10)


@given(
    size=st.floats(2, 12),
    coverage=st.floats(0, 0.8),
    step=st.floats(0.01, 30),
    dimension=st.integers(1, 2),
    periodic=st.booleans(),
)
def test_the_chain_is_always_legal(size, coverage, step, dimension, periodic):
    particles = max(1, int(coverage * size**dimension))
    chain = disks.Disks(particles, size, step, dimension, periodic, rng=1)
    for centers in [chain.centers, *chain.sample(3, interval=10).centers]:
        assert_legal(centers, size, periodic)


@given(size=st.floats(2, 9), dimension=st.integers(1, 2))
def test_a_new_grid_is_what_marking_each_center_gives(size, dimension):
    centers = disks.Disks(int(0.7 * size**dimension), size, 1, dimension, True, rng=1).centers
    centers = (centers - 0.1) % size
    grid = _cells.grid_of(centers[:0], size)
    for center in centers:
        _cells.mark(grid, size, center[0], center[1] if dimension == 2 else 0.0, True)
    assert np.array_equal(_cells.grid_of(centers, size), grid)


def test_a_dense_start_is_found():
    for periodic, coverage in [(True, 0.89), (False, 0.75)]:
        size = math.sqrt(56 * math.pi / 4 / coverage)
        chain = disks.Disks(56, size, periodic=periodic)
        assert chain.coverage == pytest.approx(coverage)
        assert_legal(chain.centers, size, periodic)


def test_a_lone_disk_is_on_the_heliport():
    run = disks.Disks(1, 3, step=0.5, rng=8).sample(100_000)
    assert_near(run.acceptance, (1 - 0.5 / 4) ** 2, 0.003)


def test_sampling_and_advancing_follow_one_path(monkeypatch):
    start = disks.direct(1, 5, 5, rng=1).centers[0]
    first, second, third = (disks.Disks(5, 5, start=start, rng=9) for _ in range(3))
    assert np.array_equal(first.centers, start)
    accepted, placed = first.advance(60_000), disks.direct(3000, 5, 5, rng=1).centers
    monkeypatch.setattr(_kernels, "CHUNK_SECONDS", 1e-4)
    for run in [second.sample(6000, interval=10), third.sample(1, interval=60_000)]:
        assert np.array_equal(run.centers[-1], first.centers)
        assert run.acceptance.value == pytest.approx(accepted / 300_000)
    assert np.array_equal(disks.direct(3000, 5, 5, rng=1).centers, placed)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: disks.direct(1, 60, 10), "throws did not place 60 disks"),
        (lambda: disks.sequential(1, 90, 10), "throws did not place 90 disks"),
        (lambda: disks.direct(1, 200, 10), "close packing covers 0.907"),
        (lambda: disks.Disks(10, 10, dimension=1), "close packing covers 1.000"),
        (lambda: disks.Disks(114, 10), "no lattice of rows fits"),
        (lambda: disks.Disks(0, 10), "particles"),
        (lambda: disks.Disks(2.5, 10), "particles"),
        (lambda: disks.Disks(2, 1), "size"),
        (lambda: disks.Disks(2, 1e6), "smaller size"),
        (lambda: disks.Disks(2, 5, step=0), "step"),
        (lambda: disks.Disks(2, 5, dimension=3), "dimension"),
        (lambda: disks.Disks(2, 5, periodic="no"), "periodic must be True or False"),
        (lambda: disks.Disks(2, 5, start=[[1, 1]]), "shape"),
        (lambda: disks.Disks(2, 5, start=[[1, 1], [1, 1.5]]), "at least 1 apart"),
        (lambda: disks.Disks(2, 5, start=[[1, 1], [3, 4.8]]), r"within \[0.5, 4.5\]"),
        (lambda: disks.Disks(2, 5).sample(1e12), "smaller n"),
        (lambda: disks.Disks(2, 5).advance(-1), "steps"),
        (lambda: disks.direct(1e12, 2, 5), "smaller n"),
        (lambda: exact.rods_density(1, 5, 5), "size must exceed 5"),
        (lambda: exact.disks_pair_acceptance(1), "size"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
