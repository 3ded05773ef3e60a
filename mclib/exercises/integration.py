"""Checks for lesson 06."""

import math
from typing import Any

import numpy as np

from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, agrees, function, match, numbers
from mclib.exercises._estimates import Integrand, Result, independent, judge_scores, uniform
from mclib.exercises._grading import exercise


@exercise("integration.price", "The variance is π²/8 − 1, less than half that of hit-or-miss.")
def _price(answer: Any, rng: np.random.Generator) -> None:
    variance = math.pi**2 / 8 - 1
    mistakes = {
        1e4 * (variance + 1): "That uses the mean square. Subtract the square of the mean.",
        1e4 * (0.5 - 4 / math.pi**2): "That is for cos x alone. The score includes the width, π/2.",
        1e4 * math.sqrt(variance): "N is proportional to the variance σ², not to σ.",
        100 * variance: "The error falls like 1/√N, so the 0.01 enters squared.",
        variance: "That is the variance. How many points bring σ/√N down to 0.01?",
    }
    match(answer, 1e4 * variance, mistakes, "Start from the mean square of the score (π/2) cos x.")


def _scores(result: Any) -> Floats:
    scores = numbers(result, what="The result")
    if scores.ndim != 1 or len(scores) < 2:
        raise Wrong("Return the array of scores, not their mean: the error bar needs them all.")
    return scores


@exercise("integration.triangle", "A score is g times the area that a point stands for, as in D.")
def _triangle(answer: Any, rng: np.random.Generator) -> None:
    folded = function(answer, "folded(g, u, v)")
    u, v = rng.random((2, 50_000))
    area = _scores(folded(lambda x, y: np.ones_like(x), u, v))
    if not agrees(area.mean(), 0.5, 0.5 / math.sqrt(len(u))):
        reason = "It finds the mean of g. What turns a mean into an integral?"
        if np.allclose(area, 2):
            reason = "You divide by the area of the triangle. Multiply by it."
        elif np.ptp(area) > 1e-9:
            reason = "Folded points lie evenly, so all need the same factor, and yours differ."
        elif not agrees(area.mean(), 1, 0.01):
            reason = "For g = 1 the integral is the area of the triangle."
        raise Wrong(f"For g = 1 your scores average {area.mean():.3f}. {reason}")
    trials = [
        ("x", lambda x, y: x, 3, 6),
        ("y", lambda x, y: y, 6, 3),
        ("xy", lambda x, y: x * y, 8, 8),
    ]
    for name, g, below, above in trials:
        scores = _scores(folded(g, u, v))
        if not agrees(scores.mean(), 1 / below, 0.4 / math.sqrt(len(u))):
            reason = "The area is right, but do your points cover the triangle evenly, and only it?"
            if name == "x" and agrees(scores.mean(), 1 / above, 0.002):
                reason = "That is the integral over the other triangle, above the diagonal."
            raise Wrong(
                f"For g = {name} the integral is 1/{below}, and you get {scores.mean():.3f}. "
                + reason
            )
    if len(scores) < len(u) or np.ptp(area) > 1e-9:
        raise Wrong(
            "That is a right integral, but by another method. Keep the folding of method C."
        )


@exercise("integration.sampler", "Points from p, scores f/p, and an error from their spread.")
def _sampler(answer: Any, rng: np.random.Generator) -> None:
    importance = function(answer, "importance(f, exponents, n, rng)")
    cases = [([0.4], 6000), ([0.6, -0.5, 0.25], 5000), ([0.0, 0.3], 4000)]
    for power, (exponents, n) in enumerate(cases, start=1):
        a = np.array(exponents)[:, None]
        f = Integrand(len(a), power)
        result = Result(importance(f, a[:, 0], n, rng))
        x, where = f.points(n), f"With the exponents {exponents}"
        _require_power_law(x, a, where)
        values, factors = f.at(x), (1 - a) * x**-a
        density = factors.prod(axis=0)
        mistakes = {
            "That is the mean of f. Crowded points must count for less: divide by p.": values,
            "You multiply by the density. Divide by it.": values * density,
            "The density must integrate to 1: each axis has a factor 1 − a.": (
                values / density * np.prod(1 - a)
            ),
            "The factor 1 − a multiplies the density, and so divides the score.": (
                values / density * np.prod(1 - a) ** 2
            ),
            "The power of x in the density is −a, not a.": values / ((1 - a) * x**a).prod(axis=0),
            "You take the density at u. It is needed at the point x.": (
                values / ((1 - a) * x ** (-a * (1 - a))).prod(axis=0)
            ),
            "The densities of the axes multiply. You add them.": values / factors.sum(axis=0),
            "Only the last axis enters your density. Multiply them all.": values / factors[-1],
            "Only the first axis enters your density. Multiply them all.": values / factors[0],
            "You divide by each axis's density separately. A point has one: their product.": (
                values / factors
            ),
            "You divide the mean of f by the mean of p. Divide point by point.": (
                values / density.mean()
            ),
        }
        judge_scores(result, values / density, values, mistakes, where, len(a))
        result.require_estimate()
    Integrand.require_rng(lambda f, rng: importance(f, np.array([0.3, 0.1]), 200, rng))


def _require_power_law(x: Floats, a: Floats, where: str) -> None:
    if not np.all((x >= 0) & (x <= 1)):
        raise Wrong(f"{where}, you call `f` outside the unit cube. Solve u = x^(1 − a) for x.")
    if not uniform(x ** (1 - a)):
        with np.errstate(all="ignore"):
            undone = {
                "They are uniform: `f` must be called at x, not at u.": x,
                "You raise u to the power 1 − a. Inversion needs the inverse.": x ** (1 / (1 - a)),
                "You raise u to the power 1/a, which is right only for a = ½.": x**a,
                "They are all drawn with the first exponent.": x ** (1 - a[0]),
                "They are all drawn with the last exponent.": x ** (1 - a[-1]),
            }
        known = (reply for reply, u in undone.items() if uniform(u))
        raise Wrong(
            f"{where}, your points do not follow p: their coordinates average "
            f"{x.mean(axis=1).round(3).tolist()}, where p gives "
            f"{((1 - a) / (2 - a))[:, 0].round(3).tolist()}. "
            + next(known, "On each axis, solve u = x^(1 − a) for x.")
        )
    if not independent(x ** (1 - a)):
        raise Wrong("The coordinates of your points move together. Each needs its own fresh u.")


@exercise("integration.exponential", "Points by inversion, and each scored with f/p.")
def _exponential(answer: Any, rng: np.random.Generator) -> None:
    to_infinity = function(answer, "to_infinity(f, scale, u)")
    u = (np.arange(200) + 0.5) / 200  # symmetric, so that u and 1 − u serve alike
    seen: list[float] = []

    def f(x: Floats) -> Floats:
        seen.extend(np.ravel(x))
        return np.exp(-np.abs(x))

    for scale in (2.5, 0.8):
        seen.clear()
        scores = numbers(_scores(to_infinity(f, scale, u)), u.shape, "The result")
        x = -scale * np.log(1 - u)
        close = np.isclose(np.array(seen)[:, None], x, rtol=1e-6)
        if not (close.any(axis=0).all() and close.any(axis=1).all()):
            raise Wrong(_misplaced(np.array(seen), scale))
        density = np.exp(-x / scale) / scale
        ranked = np.sort(scores)
        if np.allclose(ranked, np.sort(np.exp(-x) / density)):
            continue
        if np.allclose(ranked, np.sort(np.exp(-x) / (scale * density))):
            reason = "The density must integrate to 1: it has a factor 1/λ."
        elif np.allclose(ranked, np.sort(np.exp(-x))):
            reason = "Crowded points must count for less: divide by the density."
        elif np.allclose(ranked, np.sort(np.exp(-x) * density)):
            reason = "You multiply by the density. Divide by it."
        else:
            reason = "Each score is f(x) divided by p(x), at the same point x."
        raise Wrong(
            f"Your points are right, but the integral of exp(−x) is 1 and with scale {scale} "
            f"your scores average {scores.mean():.3f}. {reason}"
        )


def _misplaced(points: Floats, scale: float) -> str:
    if len(points) == 0:
        return "Your function never called `f`."
    if points.min() < 0:
        return "You called `f` at negative x. The logarithm of a number below 1 is negative."
    reason = "Solve u = 1 − exp(−x/λ) for x, and call `f` there."
    if math.isclose(points.mean(), 1 / scale, rel_tol=0.01):
        reason = "You divide by λ, as if it were a rate. It is a length: multiply."
    elif math.isclose(points.mean(), 1, rel_tol=0.01):
        reason = "Your points ignore `scale`."
    return (
        f"With scale {scale} the points should average {scale}, and yours average "
        f"{points.mean():.2f}. {reason}"
    )


@exercise("integration.tail", "The density may fall faster than f, but not as fast as f².")
def _tail(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 / 3: "Below that the score f/p is unbounded, but its variance holds out a while longer.",
        6.0: "That is the rate 1/λ. The scale is its inverse.",
        2 / 3: "A tail fatter than f's is safe. Look at scales below 1/3.",
        2 / 9: "The mean square is the integral of (f/p)² times p.",
    }
    match(answer, 1 / 6, mistakes, "The variance is finite as long as f²/p decays.", 0.025)


@exercise("integration.shares", "Points in proportion to σ: fewer where the cosine is flat.")
def _shares(answer: Any, rng: np.random.Generator) -> None:
    mean_left, mean_right = 4 / math.pi * math.sqrt(0.5), 4 / math.pi * (1 - math.sqrt(0.5))
    left = math.sqrt(0.5 + 1 / math.pi - mean_left**2)
    right = math.sqrt(0.5 - 1 / math.pi - mean_right**2)
    mistakes = {
        right / (left + right): "That is the right half's share.",
        math.sqrt(0.5): "That is the left half's share of the integral. What counts is the spread.",
        left**2 / (left**2 + right**2): "That shares by variance. Take the derivative again.",
        left / right: "That is n₁/n₂. The share is n₁/(n₁ + n₂).",
        0.5: "Equal shares are best only if the cosine varies equally in the two halves.",
    }
    if_not = "The best shares follow from σ₁/n₁ = σ₂/n₂."
    match(answer, left / (left + right), mistakes, if_not, 0.004)
