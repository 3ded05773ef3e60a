"""Right and mistaken answers to lesson 06. All are model-labelled."""

import numpy as np
import pytest

from mclib import stats
from tests.exercises.harness import answers, suite


def fold(factor):
    return lambda g, u, v: factor * g(np.maximum(u, v), np.minimum(u, v))


def fold_in_a_loop(g, u, v):
    return [0.5 * g(max(a, b), min(a, b)) for a, b in zip(u, v, strict=True)]


def sampler(
    place=lambda u, a: u ** (1 / (1 - a)),
    score=lambda f, p, x, a: f / p.prod(axis=0),
    error=lambda s, f: s.std() / len(s) ** 0.5,
    draw=lambda rng, d, n: rng.random((d, n)),
    wrap=stats.Estimate,
):
    def importance(f, exponents, n, rng):
        a = exponents[:, None]
        x = place(draw(rng, len(a), n), a)
        scores = score(f(x), (1 - a) * x**-a, x, a)
        return wrap(scores.mean(), error(scores, f(x)))

    return importance


def point_by_point(f, exponents, n, rng):
    total = squares = 0
    for _ in range(n):
        x = [(1 - rng.uniform()) ** (1 / (1 - a)) for a in exponents]
        score = f(x) / np.prod([(1 - a) / c**a for a, c in zip(exponents, x, strict=True)])
        total, squares = total + score, squares + score**2
    return stats.Estimate(total / n, ((squares / n - (total / n) ** 2) / (n - 1)) ** 0.5)


def by_numpys_power_law(f, exponents, n, rng):
    x = rng.power(1 - exponents, size=(n, len(exponents)))
    return stats.independent(f(x.T) * np.prod(x**exponents / (1 - exponents), axis=1))


TestIntegration = suite(
    "06",
    wrong={
        "integration.price": [(12337, "mean square"), (947, "width"), (4834, "not to σ")],
        "integration.triangle": [
            (fold(1), "mean into an integral"),
            (fold(2), "area of the triangle"),
            (lambda g, u, v: g(u, u * v) / 2, "evenly"),
            (lambda g, u, v: g(np.maximum(u, v), v) / 2, "g = y"),
            (lambda g, u, v: g(np.minimum(u, v), np.maximum(u, v)) / 2, "other triangle"),
            (lambda g, u, v: u * g(u, u * v), "another method"),
            (lambda g, u, v: fold(0.5)(g, u, v).mean(), "not their mean"),
        ],
        "integration.sampler": [
            (sampler(place=lambda u, a: u), "not at u"),
            (sampler(place=lambda u, a: u ** (1 - a)), "needs the inverse"),
            (sampler(place=lambda u, a: u ** (1 / a)), "1/a"),
            (sampler(place=lambda u, a: u**2), "do not follow p"),
            (sampler(place=lambda u, a: u ** (1 / (1 - a[0]))), "first exponent"),
            (sampler(place=lambda u, a: u**1 / (1 - a)), "outside"),
            (sampler(draw=lambda rng, d, n: rng.random(n)), "own fresh u"),
            (sampler(draw=lambda rng, d, n: rng.random((d, 1000))), "1,000 different"),
            (sampler(draw=lambda _, d, n: np.random.default_rng(3).random((d, n))), "`rng`"),
            (sampler(score=lambda f, p, x, a: f), "mean of f"),
            (sampler(score=lambda f, p, x, a: f * p.prod(0)), "You multiply"),
            (sampler(score=lambda f, p, x, a: f * (x**a).prod(0)), "integrate to 1"),
            (sampler(score=lambda f, p, x, a: f / p.sum(0)), "You add"),
            (sampler(score=lambda f, p, x, a: f / p[-1]), "last axis"),
            (sampler(error=lambda s, f: s.std()), "one score"),
            (sampler(error=lambda s, f: s.std() / len(s)), "not by n"),
            (sampler(error=lambda s, f: s.var() / len(s)), "its root"),
            (sampler(error=lambda s, f: f.std() / len(s) ** 0.5), "spread of f"),
            (sampler(wrap=lambda value, error: (value, error)), "Both numbers are right"),
            (sampler(wrap=lambda value, error: value), "with its error"),
        ],
        "integration.exponential": [
            (lambda f, s, u: f(-s * np.log(u)) * u / s, "You multiply"),
            (lambda f, s, u: f(-s * np.log(u)), "divide by the density"),
            (lambda f, s, u: f(-s * np.log(u)) / u, "factor 1/λ"),
            (lambda f, s, u: f(-s * np.log(u)) * s / (1 - u), "same point"),
            (lambda f, s, u: f(s * np.log(u)) * s / u, "negative x"),
            (lambda f, s, u: f(-np.log(u) / s) * s / u, "as if it were a rate"),
        ],
        "integration.tail": [(1 / 3, "unbounded"), (6, "inverse")],
        "integration.shares": [
            (0.707, "share of the integral"),
            (0.426, "n₁/n₂"),
            (0.701, "right half"),
            (0.1537, "by variance"),
        ],
    },
    also_right={
        "integration.price": [2338, 2337],
        "integration.triangle": [
            fold_in_a_loop,
            lambda g, u, v: g(np.where(v < u, u, 1 - u), np.where(v < u, v, 1 - v)) / 2,
        ],
        "integration.sampler": [sampler(), point_by_point, by_numpys_power_law],
        "integration.exponential": [
            lambda f, s, u: s * f(-s * np.log(u)) / u,
            lambda f, s, u: [s * f(-s * np.log1p(-x)) / (1 - x) for x in u],
        ],
        "integration.tail": [0.167, 0.17],
        "integration.shares": [0.299, 0.298821723956],
    },
)


@pytest.mark.parametrize(
    ("g", "value", "folded_variance", "stretched_variance"),
    [
        (lambda x, y: x**2 + y**2, 1 / 3, 2 / 45, 7 / 45),
        (lambda x, y: (1 - x) * (1 - y), 1 / 8, 7 / 576, 17 / 4032),
    ],
)
def test_the_triangle_methods(g, value, folded_variance, stretched_variance):
    u, v = np.random.default_rng(1).random((2, 200_000))
    folded = answers("06")["integration.triangle"](g, u, v)
    for scores, variance in ((folded, folded_variance), (u * g(u, u * v), stretched_variance)):
        assert abs(stats.independent(scores).distance(value)) < 4
        assert scores.var() == pytest.approx(variance, rel=0.02)
