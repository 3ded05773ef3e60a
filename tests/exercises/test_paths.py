"""Lesson 27. The trial answers are model-labelled."""

import numpy as np
from numba import njit

from mclib.exercises import grade
from tests.exercises.harness import answers, suite


def wiggler(
    spring=lambda d: 0.5 / d,
    well=lambda d: d,
    pick=lambda m, rng: rng.integers(m),
    after=lambda k, m: (k + 1) % m,
    rule=lambda cost: np.exp(-cost),
    most=None,
):
    def wiggle(path, beta, a, b, shifts, rng):
        m = len(path)
        for shift in shifts[:most]:
            k = pick(m, rng)
            x, others = path[k] + np.array([0, shift]), path[[k - 1, after(k, m)]]
            s = spring(beta / m) * ((x[:, None] - others) ** 2).sum(1)
            s += well(beta / m) * (a * x**2 + b * x**4)
            if rng.random() < rule(s[1] - s[0]):
                path[k] = x[1]

    return wiggle


def grower(
    width=lambda d, r: np.sqrt(d * r / (r + 1)),
    well=lambda d: d,
    starts=lambda m, n: m,
    beyond=0,
    keep=0,
    most=None,
    copy=False,
    reuse=False,
):
    def regrow(path, beta, a, b, window, attempts, rng):
        m, cost, path = len(path), 0, path.copy() if copy else path
        limit = rng.exponential()
        for first in rng.integers(starts(m, window), size=attempts)[:most]:
            beads, new = (first + np.arange(window)) % m, [path[first - 1]]
            right = path[(first + window + beyond) % m]
            for r in range(window, 0, -1):
                new.append((r * new[-1] + right) / (r + 1) + width(beta / m, r) * rng.normal())
            x, old = np.array(new[1:]), path[beads]
            cost = keep * cost + well(beta / m) * np.sum(a * (x**2 - old**2) + b * (x**4 - old**4))
            if (limit if reuse else rng.exponential()) > cost:
                path[beads] = x
        return path

    return regrow


def pinned_walk(path, beta, a, b, window, attempts, rng):
    for _ in range(attempts):
        beads = (rng.integers(len(path)) + np.arange(window + 2)) % len(path)
        walk = np.cumsum(rng.normal(0, np.sqrt(beta / len(path)), window + 2))
        x, old = walk + np.linspace(*(path[beads] - walk)[[0, -1]], window + 2), path[beads]
        cost = beta / len(path) * np.sum(a * (x**2 - old**2) + b * (x**4 - old**4))
        if np.log(rng.random()) < -cost:
            path[beads[1:-1]] = x[1:-1]


def estimator(springs, beads=0):
    def thermodynamic(x, beta, a, b):
        kinetic = (len(x) - beads) / (2 * beta) - len(x) * np.sum(springs(x) ** 2) / (2 * beta**2)
        return kinetic + np.mean(a * x**2 + b * x**4)

    return thermodynamic


def test_a_compiled_move_that_runs_off_the_ring_gets_a_reply():
    @njit
    def wiggle(path, beta, a, b, shifts, rng):
        for shift in shifts:
            path[rng.integers(0, len(path)) + 1] += shift

    assert "IndexError" in grade("paths.wiggle", wiggle).message


def test_a_move_may_return_its_acceptance_too():
    move = wiggler()
    assert grade("paths.wiggle", lambda path, *rest: (path, move(path, *rest)))
    assert grade("paths.wiggle", lambda *a: move(*a) or [True] * len(a[-2]))


TestExercises = suite(
    "27",
    wrong={
        "paths.wiggle": [
            (wiggler(spring=lambda d: 1 / d), "the 2 is missing"),
            (wiggler(spring=lambda d: d / 2), "multiplied by δ"),
            (wiggler(well=lambda d: 1), "δ V, not V"),
            (wiggler(well=lambda d: 0), "well is missing"),
            (wiggler(rule=np.exp), "sign is reversed"),
            (wiggler(pick=lambda m, rng: rng.integers(1, m)), "bead 0 never moved"),
            (wiggler(after=lambda k, m: min(k + 1, m - 1)), "after the last"),
            (wiggler(most=1), "Each entry of `shifts`"),
        ],
        "paths.extrapolate": [(0.52577, "like δ²"), (0.51758, "3/4"), (0.51866, "true value")],
        "paths.regrow": [
            (grower(width=lambda d, r: np.sqrt(r / (r + 1))), "lesson 12"),
            (grower(width=lambda d, r: d * r / (r + 1)), "square root of the variance"),
            (grower(width=lambda d, r: d * np.sqrt(r / (r + 1))), "under the square root"),
            (grower(well=lambda d: 1), "δ V, not V"),
            (grower(well=lambda d: -d), "sign is reversed"),
            (grower(well=lambda d: 0), "accept all"),
            (grower(starts=lambda m, n: m - n), "wrap around"),
            (grower(beyond=-1), "right anchor"),
            (grower(keep=1), "afresh"),
            (grower(most=1), "afresh"),
            (grower(reuse=True), "for the acceptance too"),
            (grower(beyond=1), "too far"),
            (grower(well=lambda d: d * 3.2), "β is in the action"),
            (grower(copy=True), "in place"),
        ],
        "paths.energy": [
            (estimator(np.diff), "How many springs"),
            (estimator(lambda x: np.diff(x) / np.sqrt(1 - 1 / len(x))), "right mean"),
            (estimator(np.diff, beads=1), "nearly hides"),
            (estimator(lambda x: np.diff(x, append=0)), "ends at x = 0"),
        ],
        "paths.kinks": [(12, "change of 2"), (3, "pairs")],
        "paths.sign": [(2.2e8, "mean sign enters squared"), (4.85e10, "1% enters squared")],
    },
    also_right={
        "paths.wiggle": [wiggler(), njit(answers("27")["paths.wiggle"])],
        "paths.extrapolate": [0.5185],
        "paths.regrow": [grower(), pinned_walk, njit(answers("27")["paths.regrow"])],
        "paths.energy": [estimator(lambda x: np.diff(x, append=x[0]))],
        "paths.sign": [5e12],
    },
)
