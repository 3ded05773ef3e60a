"""Right and mistaken answers to lesson 16. All are model-labelled."""

import numpy as np
from scipy.optimize import root
from scipy.special import logsumexp, softmax

from tests.exercises.harness import suite


def heat_with(new_mean=True, new_temperature=True, weights=softmax):
    def heat(energy, temperature, target, volume):
        w = weights(energy * (1 / temperature - 1 / target))
        mean = w @ energy if new_mean else energy.mean()
        return w @ (energy - mean) ** 2 / volume / (target if new_temperature else temperature) ** 2

    return heat


def counter(sign=1, ground=2):
    def count_states(levels, histogram, temperature):
        counts = histogram * np.exp(sign * levels / temperature)
        return list(ground * counts / counts[0])

    return count_states


def joiner(
    rounds=5000,
    lengths=np.log,
    z=np.positive,
    beta=np.reciprocal,
    finish=list,
    stop=1e-7,
    of=np.max,
):
    def join(levels, histograms, temperatures):
        x, log_z = -beta(temperatures)[:, None] * levels, np.zeros((len(histograms), 1))
        log_lengths = lengths(histograms.sum(axis=1, keepdims=True))
        for _ in range(rounds):
            log_n = np.log(histograms.sum(0)) - np.logaddexp.reduce(x + log_lengths - z(log_z))
            log_n += np.log(2) - log_n[0]
            old, log_z = log_z, np.logaddexp.reduce(x + log_n, axis=1, keepdims=True)
            if of(abs(old - log_z)) < stop:
                break
        return finish(log_n)

    return join


def without_logarithms(levels, histograms, temperatures):
    factors, z = np.exp(-np.outer(1 / temperatures, levels)), 1
    for _ in range(3000):
        n = histograms.sum(0) / (histograms.sum(1) / z @ factors)
        z = factors @ n
    return np.log(2 * n / n[0])


def by_a_root_finder(levels, histograms, temperatures):
    x, lengths = -np.outer(levels - levels[0], 1 / temperatures), histograms.sum(1)

    def log_n(log_z):
        result = np.log(histograms.sum(0)) - logsumexp(x - log_z, b=lengths, axis=1)
        return result - result[0] + np.log(2)

    return log_n(root(lambda z: logsumexp(x.T + log_n(z), axis=1) - z, 3 / lengths**0).x)


TestReweighting = suite(
    "16",
    wrong={
        "reweighting.heat": [
            (heat_with(False, False), "Two things"),
            (heat_with(new_mean=False), "which mean"),
            (heat_with(new_temperature=False), "Which temperature"),
            (heat_with(weights=lambda x: np.exp(x) / np.exp(x).sum()), "largest exponent"),
            (heat_with(weights=lambda x: softmax(-x)), "their sign"),
            (heat_with(weights=lambda x: softmax(0 * x)), "without the weights"),
            (lambda e, t, target, volume: heat_with()(e, t, target, 256), "256 sites, whatever"),
            (lambda e, t, target, volume: heat_with()(e, 2.3, target, volume), "target 2.7"),
        ],
        "reweighting.reach": [(0.00101, "change in β"), (0.083, "256²"), (0.015, "narrows")],
        "reweighting.count": [
            (counter(sign=-1), "second time"),
            (counter(ground=1), "two states"),
            (counter(sign=0), "shape of the histogram"),
            (lambda e, h, t: counter()(e, h, 1 / t), "T where β"),
        ],
        "reweighting.join": [
            (joiner(rounds=1), "after round 1,"),
            (joiner(rounds=50), "too early"),
            (joiner(stop=1e-2), "too early"),
            (joiner(of=np.min), "largest change"),
            (joiner(z=logsumexp), "one sum for all"),
            (joiner(z=np.trunc), "integers"),
            (joiner(lengths=np.positive), "as ln N_k"),
            (joiner(lengths=np.zeros_like), "N_k are missing"),
            (lambda e, h, t: joiner()(e, h / h.sum(1, keepdims=True), t), "same say"),
            (joiner(z=np.negative), "should divide"),
            (joiner(beta=np.positive), "T where β"),
            (joiner(beta=lambda t: -1 / t), "reversed"),
            (joiner(finish=np.exp), "their logarithms"),
            (joiner(finish=lambda x: x - x[0]), "has ln 2"),
            (joiner(finish=lambda x: x - x[0] + 2), "has ln 2"),
            (joiner(finish=np.atleast_2d), "not an array of shape (1,"),
            (without_logarithms, "right on small lattices"),
        ],
        "reweighting.chi": [
            (lambda r, c: np.sum(r**2 / np.diag(c)), "diagonal alone"),
            (lambda r, c: r @ (1 / c) @ r, "not the matrix inverse"),
            (lambda r, c: r @ c @ r, "count for less"),
        ],
        "reweighting.copies": [(25, "variance"), (1, "does not change"), (8.66, "three runs")],
    },
    also_right={
        "reweighting.heat": [heat_with()],
        "reweighting.reach": [0.005],
        "reweighting.count": [counter()],
        "reweighting.join": [joiner(), joiner(stop=1e-6), by_a_root_finder],
        "reweighting.chi": [lambda r, c: np.sum(np.outer(r, r) * np.linalg.inv(c))],
        "reweighting.copies": [5.0],
    },
)
