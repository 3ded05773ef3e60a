import math

import numpy as np
import pytest
import scipy.stats

from mclib import stats
from mclib.stats import Estimate


def test_the_error_is_the_textbook_one():
    x = np.random.default_rng(1).normal(size=30)
    estimate = stats.independent(x)
    assert (estimate.value, estimate.error) == pytest.approx((x.mean(), scipy.stats.sem(x)))
    assert (estimate.tau_int, estimate.reliable) == (0.5, True)


@pytest.mark.parametrize(
    ("draw", "heavy"),
    [
        (lambda rng, n: rng.random(n) ** -0.5, True),
        (lambda rng, n: 5 - rng.random(n) ** -0.7, True),
        (lambda rng, n: rng.standard_cauchy(n), True),
        (lambda rng, n: rng.random(n) ** -0.25, False),
        (lambda rng, n: rng.normal(size=n) ** 2, False),
        (lambda rng, n: rng.lognormal(size=n), False),
        (lambda rng, n: rng.random(n) < 0.5, False),
        (lambda rng, n: rng.random(n) < 0.005, False),
        (lambda rng, n: np.exp(-((rng.random(n) / 0.01) ** 2)), False),
    ],
)
def test_only_an_infinite_variance_is_flagged(draw, heavy):
    rng = np.random.default_rng(2)
    estimates = [stats.independent(draw(rng, 30_000)) for _ in range(20)]
    assert [not e.reliable and "infinite" in e.advice for e in estimates] == [heavy] * 20


@pytest.mark.parametrize(
    ("samples", "words"), [([1, 2, 3], "too few"), ([2] * 50, "stuck"), ([0] * 99 + [1], "differ")]
)
def test_too_little_to_go_on(samples, words):
    estimate = stats.independent(samples)
    assert not estimate.reliable
    assert words in estimate.advice
    assert estimate.error > 0


def test_combining_by_errors_and_by_lengths():
    runs = [Estimate(1.0, 0.3, tau_int=2.0), Estimate(2.0, 0.4, tau_int=4.0)]
    best, by_length = stats.combine(iter(runs)), stats.combine(runs, weights=[1000, 3000])
    assert (best.value, best.error, best.reliable) == pytest.approx((1.36, 0.24, True))
    assert (by_length.value, by_length.tau_int) == pytest.approx((1.75, 3.5))
    assert by_length.error == pytest.approx(math.hypot(0.075, 0.3))


def test_combining_keeps_doubts_and_raises_its_own():
    good, stuck = Estimate(1.0, 0.1), stats.mean([5, 5])
    assert "disagree" in stats.combine([good, Estimate(2.0, 0.1)]).advice
    both = stats.combine([good, stuck])
    assert (both.value, both.error, both.reliable) == (1.0, 0.1, False)
    assert stats.combine([stuck, stuck]).error == math.inf


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        (([],), ValueError, "empty"),
        (([1.0, 2.0],), TypeError, "Estimate"),
        ((Estimate(1, 1),), TypeError, "list"),
        (([Estimate(1, 0)],), ValueError, "above 0"),
        (([Estimate(1, 1)], [1, 2]), ValueError, "weights"),
    ],
)
def test_combine_refuses(arguments, kind, words):
    with pytest.raises(kind, match=words):
        stats.combine(*arguments)


def test_combining_survives_huge_weights_and_huge_disagreement():
    both = stats.combine([Estimate(1, 0.3), Estimate(2, 0.4)], [1e308, 1e308])
    assert (both.value, both.error) == pytest.approx((1.5, 0.25))
    assert "disagree" in stats.combine([Estimate(1, 1e-200), Estimate(2, 1e-200)]).advice
