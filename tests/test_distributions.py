import math

import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from mclib import distributions, exact, stats
from mclib.distributions import Alias, piecewise, rejection


def follows(samples, law):
    return scipy.stats.ks_1samp(samples, law.cdf, method="asymp").pvalue > 1e-4


def assert_share(estimate, expected, largest_error):
    assert abs(estimate.distance(expected)) < 4
    assert estimate.reliable
    assert estimate.error < largest_error


def flat(count, rng):
    return rng.random(count)


def one(x):
    return 1


@settings(deadline=None, max_examples=100, derandomize=True)
@given(st.lists(st.floats(0, 1e308) | st.sampled_from([0, 0.1, 1]), min_size=1).filter(any))
def test_an_alias_table_holds_exactly_the_weights(weights):
    table, p = Alias(weights), np.array(weights) / max(weights)
    owned = table.keep + np.bincount(table.alias, 1 - table.keep, len(p))
    assert np.allclose(owned / len(p), p / p.sum(), rtol=0, atol=1e-13)
    assert np.all(owned[p == 0] == 0)
    assert 0 <= table.keep.min() <= table.keep.max() <= 1


def test_alias_samples_follow_the_binomial_law():
    p = scipy.stats.binom(10, 0.4).pmf(np.arange(12))
    table = Alias(7 * p)
    samples = table.sample(1e6, rng=1)
    counts = np.bincount(samples, minlength=12)
    assert counts[11] == 0
    assert scipy.stats.chisquare(counts[:11], 1e6 * p[:11]).pvalue > 1e-4
    rng = np.random.default_rng(1)
    in_pieces = [table.sample(n, rng=rng) for n in (3, 200_000)]
    assert np.array_equal(np.concatenate(in_pieces), samples[:200_003])


def test_the_half_gaussian_under_its_best_two_piece_envelope():
    s = math.sqrt(0.5)

    def propose(count, rng):
        tail = np.sqrt(s * s + rng.exponential(size=count))
        return np.where(rng.random(count) < 0.5, s * rng.random(count), tail)

    def envelope(x):
        return np.where(x < s, 1, x / s * np.exp(s * s - x * x))

    draws = rejection(lambda x: np.exp(-x * x), envelope, propose, 200_000, rng=1)
    assert draws.samples.shape == (200_000,)
    assert follows(draws.samples, scipy.stats.halfnorm(scale=s))
    assert_share(draws.acceptance, 0.626657068658, 1e-3)


@pytest.mark.parametrize(
    ("a", "power", "share"), [(2, 1.93017792012, 0.543613571748), (3, 2.30457735657, 0.40721704468)]
)
def test_the_gamma_law_under_two_powers(a, power, share):
    law, joint = scipy.stats.gamma(a), a - 1
    low, high = 1 / math.gamma(a), law.pdf(joint + power) * (joint + power) ** power
    areas = low * joint**a / a, high * joint ** (1 - power) / (power - 1)
    assert 1 / sum(areas) == pytest.approx(share)

    def propose(count, rng):
        exponent = np.where(rng.random(count) < areas[0] / sum(areas), 1 / a, 1 / (1 - power))
        return joint * (1 - rng.random(count)) ** exponent

    def envelope(x):
        return np.where(x < joint, low * x**joint, high * x**-power)

    draws = rejection(law.pdf, envelope, propose, 100_000, rng=1)
    assert follows(draws.samples, law)
    assert_share(draws.acceptance, share, 1.2e-3)


@pytest.mark.parametrize(
    ("d", "share"),
    [(2, 0.785398163397), (3, 0.523598775598), (4, 0.308425137534), (10, 0.00249039457019)],
)
def test_the_ball_in_the_cube(d, share):
    def propose(count, rng):
        return rng.uniform(-1, 1, (count, d))

    draws = rejection(lambda x: (x * x).sum(axis=1) < 1, one, propose, 2000, rng=1)
    assert follows(np.linalg.norm(draws.samples, axis=1), scipy.stats.powerlaw(d))
    assert_share(draws.acceptance, share, 0.025 * share)


def test_the_error_of_the_acceptance_matches_its_scatter():
    rng = np.random.default_rng(1)
    runs = [rejection(lambda x: x**3, one, flat, 500, rng=rng) for _ in range(400)]
    spread = np.std([run.acceptance.distance(0.25) for run in runs])
    assert abs(spread - 1) < 4 / math.sqrt(2 * 400)


def test_no_rejection_gives_no_confident_error():
    acceptance = rejection(np.ones_like, one, flat, 100, rng=1).acceptance
    assert (acceptance.value, acceptance.reliable, acceptance.error > 0) == (1, False, True)


def test_a_weight_that_works_in_place_does_not_move_the_samples():
    draws = rejection(lambda x: np.square(x, out=x), one, flat, 20_000, rng=1)
    assert follows(draws.samples, scipy.stats.powerlaw(3))


def test_uneven_steps_leave_no_trace():
    law, edges = scipy.stats.truncnorm(0, 3), np.array([0, 0.1, 1, 1.2, 3])
    heights = law.pdf(edges[:-1])
    draws = piecewise(law.pdf, edges, heights, 100_000, rng=1)
    assert follows(draws.samples, law)
    assert_share(draws.acceptance, 1 / (heights @ np.diff(edges)), 1.3e-3)


def test_compare_is_scipys_test(capsys):
    samples = np.random.default_rng(1).normal(size=5000)
    distributions.compare(samples, scipy.stats.norm.cdf, "x")
    peer = scipy.stats.kstest(samples, "norm")
    expected = f"x: largest gap {peer.statistic:.4f} in 5,000 samples   p = {peer.pvalue:.2g}\n"
    assert capsys.readouterr().out == expected
    for shift in (-0.2, 0.2):
        with pytest.raises(stats.Disagreement, match="another distribution"):
            distributions.compare(samples + shift, scipy.stats.norm.cdf)


def test_rutherford():
    width = 529.177210544
    assert exact.rutherford_approach(7.7) == pytest.approx(29.5473, abs=1e-4)
    assert exact.rutherford_fraction(np.pi / 2, 7.7, width) == pytest.approx(0.0003896363336)
    aimed_at_d = 2 * math.atan(0.5)
    assert exact.rutherford_fraction(aimed_at_d, 7.7, width) == pytest.approx(0.001557634672)
    assert exact.rutherford_fraction(5e-324, 7.7, width) == 1


@pytest.mark.parametrize("separation", [0, 1, 4, 2.5])
def test_the_double_slit_against_quadrature(separation):
    def weight(t):
        return (np.cos(separation * t) * np.sinc(t / np.pi)) ** 2

    ends = [-6, 0, 0.3, 2]
    expected = [integrate.quad(weight, 0, end)[0] for end in ends]
    assert exact.double_slit_area(ends, separation) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Alias([]), ValueError, "empty"),
        (lambda: Alias([0, 0]), ValueError, "above 0"),
        (lambda: Alias([1, -1]), ValueError, "negative"),
        (lambda: Alias([1, np.nan]), ValueError, "NaN"),
        (lambda: Alias([1]).sample(2.5), ValueError, "n must"),
        (lambda: Alias([1]).sample(1e12), ValueError, "memory"),
        (lambda: Alias([1]).alias.fill(9), ValueError, "read-only"),
        (lambda: rejection(np.exp, one, flat, 10), ValueError, "must cover"),
        (lambda: rejection(np.zeros_like, one, flat, 10), ValueError, "only 0 of"),
        (lambda: rejection(np.negative, one, flat, 10), ValueError, "negative"),
        (lambda: rejection(lambda x: x * np.nan, one, flat, 10), ValueError, "NaN"),
        (lambda: rejection(np.mean, one, flat, 10), ValueError, "each point"),
        (lambda: rejection(np.sin, one, lambda n, rng: 0.5, 10), ValueError, "count points"),
        (lambda: rejection(np.sin, 1, flat, 10), TypeError, "envelope must be a function"),
        (lambda: rejection(np.sin, one, flat, 0), ValueError, "n must"),
        (lambda: rejection(np.sin, one, flat, 1e12), ValueError, "memory"),
        (lambda: piecewise(np.sin, [0, 1], [0.5], 10), ValueError, "heights must cover"),
        (lambda: piecewise(np.sin, [1, 0], [1], 10), ValueError, "increase"),
        (lambda: piecewise(np.sin, [0], [1], 10), ValueError, "one more"),
        (lambda: piecewise(np.sin, [0, 1], [0], 10), ValueError, "heights"),
        (lambda: distributions.compare([0, 1], scipy.stats.norm.pdf), ValueError, "density"),
        (lambda: distributions.compare([0, 1], "norm"), TypeError, "cdf"),
        (lambda: exact.rutherford_fraction(90, 7.7, 529), ValueError, "angle"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def flat_points(count, rng):
    return rng.random(count)


@pytest.mark.parametrize(
    ("for_one", "for_many"),
    [
        (lambda x: math.exp(-x), lambda x: np.exp(-x)),
        (lambda x: 1 if x < 0.3 else 0.5, lambda x: np.where(x < 0.3, 1, 0.5)),
        (lambda x: max(x, 0.5), lambda x: np.maximum(x, 0.5)),
    ],
)
def test_a_weight_may_be_written_for_one_point(for_one, for_many):
    slow, fast = (
        distributions.rejection(weight, lambda x: 1, flat_points, 500, rng=1).samples
        for weight in (for_one, for_many)
    )
    assert np.array_equal(slow, fast)


def test_a_sum_over_all_points_is_not_taken_for_a_flat_envelope():
    with pytest.raises(ValueError, match=r"envelope\(x\) must return one value for each point"):
        distributions.rejection(lambda x: x, lambda x: 1 + np.mean(x), flat_points, 500, rng=1)


@pytest.mark.parametrize(("origin", "unit", "height"), [(0, 1e-23, 1e23), (1e6, 1, 1e-200)])
def test_samples_do_not_depend_on_origin_and_units(origin, unit, height):
    edges, tops = np.array([0, 0.5, 1]), np.array([0.6, 1.1])
    plain = distributions.piecewise(lambda x: x, edges, tops, 500, rng=1)
    moved = distributions.piecewise(
        lambda x: height * (x - origin) / unit, origin + unit * edges, height * tops, 500, rng=1
    )
    assert (moved.samples - origin) / unit == pytest.approx(plain.samples, abs=1e-9)


def test_masked_samples_are_refused():
    with pytest.raises(ValueError, match="samples has masked"):
        distributions.compare(np.ma.masked_greater([0.1, 0.5, 9], 1), lambda x: x)


def test_a_cdf_may_round_below_zero_as_it_may_above_one(capsys):
    distributions.compare(np.linspace(0, 1, 100), lambda x: x + 0.3 - 0.1 - 0.2)
    assert "largest gap 0.0100" in capsys.readouterr().out
    with pytest.raises(ValueError, match="negative"):
        distributions.compare([0, 1], lambda x: x - 1e-6)
