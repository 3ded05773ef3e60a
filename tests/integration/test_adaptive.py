import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from mclib import exact
from mclib.integration import Vegas, miser, vegas
from mclib.integration._effort import Effort
from mclib.integration._strata import finest


def peak(x, center=0.5, width=0.07):
    bell = np.exp(-((x - center) ** 2) / (2 * width**2)) / (width * math.sqrt(2 * math.pi))
    return bell.prod(axis=0)


def test_vegas_on_the_four_dimensional_peak():
    right, n = exact.integral_peak(4, 0.07), 30_000
    estimates = [vegas(peak, [(0, 1)] * 4, n, rng=seed) for seed in range(20)]
    assert all(estimate.reliable for estimate in estimates)
    assert max(abs(estimate.distance(right.value)) for estimate in estimates) < 4
    assert max(estimate.error for estimate in estimates) < math.sqrt(right.variance / n) / 30


def test_vegas_keeps_both_of_two_peaks():
    def twins(x):
        return peak(x, 0.3, 0.05) + peak(x, 0.7, 0.05)

    for seed in range(8):
        estimate = vegas(twins, [(0, 1)] * 4, 50_000, rng=seed)
        assert abs(estimate.distance(2)) < 4
        assert estimate.error < 0.04


def test_the_grid_learns_the_size_of_f_whatever_its_sign():
    grid = Vegas(lambda x: np.sin(x[0]) * np.exp(-x[1]), [(0, 2 * np.pi), (1, 3)], bins=40, rng=1)
    for _ in range(10):
        estimate = grid.iterate(10_000)
    x, y = grid.edges
    levels = np.linspace(0, 1, 41)
    assert np.where(x < np.pi, 1 - np.cos(x), 3 + np.cos(x)) / 4 == pytest.approx(levels, abs=0.02)
    assert special.expm1(1 - y) / special.expm1(-2) == pytest.approx(levels, abs=0.02)
    assert abs(estimate.distance(0)) < 4
    assert estimate.error < 0.002


@pytest.mark.parametrize("settings", [{"rate": 0}, {"bins": 1}])
def test_a_grid_that_cannot_adapt_stays_even(settings):
    grid = Vegas(np.exp, (2, 4), rng=1, **settings)
    grid.iterate(100)
    assert grid.edges[0] == pytest.approx(np.linspace(2, 4, grid.edges.shape[1]))


def test_a_failed_iteration_leaves_the_grid_as_it_was():
    grid = Vegas(np.sqrt, (-1e-4, 1), rng=1)
    before = grid.edges
    with pytest.raises(ValueError, match="NaN"):
        grid.iterate(100_000)
    assert np.array_equal(grid.edges, before)


def test_miser_sends_its_points_where_f_varies():
    right, n = exact.integral_peak(2, 0.07), 20_000
    estimate = miser(peak, [(0, 1)] * 2, n, rng=1)
    assert abs(estimate.distance(right.value)) < 4
    assert estimate.error < math.sqrt(right.variance / n) / 10


def test_miser_cuts_the_axis_that_matters():
    estimate = miser(lambda x: x[3], [(0, 1)] * 6, 20_000, rng=1)
    assert abs(estimate.distance(0.5)) < 4
    assert estimate.error < math.sqrt(1 / 12 / 20_000) / 20


@pytest.mark.parametrize("settings", [{"bins": 0}, {"bins": 1e9}, {"rate": 2}, {"rate": math.nan}])
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValueError, match=f"{next(iter(settings))} must be"):
        Vegas(np.exp, (0, 1), **settings)


@given(st.integers(2, 5), st.integers(0, 400), st.integers(0, 2**32))
def test_the_slices_tile_the_cube_with_the_points_allowed(dimension, spare, seed):
    rng, shape, effort = np.random.default_rng(seed), finest(dimension, 200), Effort(dimension, 300)
    seen = rng.random((dimension, 300))
    effort.learn(effort.blocks(seen), rng.normal(size=300) * (seen[0] < rng.random()), 150)
    n = 2 * (math.prod(shape) + spare)
    points, marks, volumes = map(np.hstack, zip(*effort.scatter(shape, n, rng), strict=True))
    assert points.shape == (dimension, n)
    assert marks.sum() == math.prod(shape)
    each_cell = np.histogramdd(points.T, shape, [(0, 1)] * dimension, weights=volumes)[0]
    assert each_cell == pytest.approx(np.full(shape, 1 / math.prod(shape)))


def test_finer_slices_along_a_curved_edge_leave_the_bar_honest():
    def disk(x):
        return 1.0 * (x[0] ** 2 + x[1] ** 2 < 1)

    estimates = [vegas(disk, [(0, 1)] * 2, 12_001, rng=seed) for seed in range(100)]
    sigmas = np.array([estimate.distance(math.pi / 4) for estimate in estimates])
    assert abs(sigmas.mean()) < 0.4  # four standard errors
    assert 0.72 < sigmas.std() < 1.28
    grid = Vegas(disk, [(0, 1)] * 2, bins=1000, rng=0)
    for _ in range(10):
        grid.iterate(400)
    assert np.median([estimate.error for estimate in estimates]) < grid.iterate(8_000).error


def test_finer_slices_do_not_hide_a_pole_in_a_corner():
    runs = [vegas(lambda x: x.max(axis=0) ** -2.4, [(0, 1)] * 3, 20_000, rng=s) for s in range(20)]
    assert sum(run.reliable for run in runs) <= 3


@pytest.mark.parametrize("f", [lambda x: x[0], lambda x: x.mean(axis=0) < 0.5])
def test_a_grid_that_has_fitted_noise_on_many_axes_is_flagged(f):
    for seed in range(2):
        estimate = vegas(f, [(0, 1)] * 200, 300, rng=seed)
        assert not estimate.reliable, estimate  # most come out far below the true ½


@pytest.mark.parametrize("dimension", [20, 30])
def test_a_small_budget_on_many_axes_still_beats_uniform_points(dimension):
    estimate = vegas(lambda x: x[0], [(0, 1)] * dimension, 15_000, rng=0)
    assert estimate.reliable
    assert abs(estimate.distance(0.5)) < 5
    assert estimate.error < 0.5 / math.sqrt(12 * 15_000)
