"""Trial answers for lesson 22. Which are right and which mistaken is model-labelled."""

import functools

import numpy as np
from scipy.linalg import expm

from mclib import stats
from tests.exercises.harness import answers, suite


def exponential(draw, rows=3):
    def propose(step, rng):
        m = np.zeros((3, 3), complex)
        m[:rows, :rows] = draw(rng, (rows, rows)) + 1j * draw(rng, (rows, rows))
        m += m.conj().T
        m[:rows, :rows] -= np.trace(m) / rows * np.eye(rows)
        return expm(0.3j * step * m)

    return propose


def centered(rng, shape):
    return rng.uniform(-1, 1, shape)


def in_order(step, rng):
    v = np.eye(3, dtype=complex)
    for pair in ([0, 1], [0, 2], [1, 2]):
        v[pair] = exponential(centered, 2)(2 * step, rng)[:2, :2] @ v[pair]
    return v


def by_sides(links, width, height, dagger=lambda u: u.conj().T):
    def line(us):
        return functools.reduce(np.matmul, us)

    out = line(links[:width, 0, 0]) @ line(links[width, :height, 1])
    back = line(links[0, :height, 1]) @ line(links[:width, height, 0])
    return np.trace(out @ dagger(back)).real / len(out)


def forgets_to_reverse(links, width, height):
    back = [*links[:width, height, 0], *links[0, :height, 1]]
    us = [*links[:width, 0, 0], *links[width, :height, 1], *(u.conj().T for u in back)]
    return np.trace(functools.reduce(np.matmul, us)).real / links.shape[-1]


def ratio(a, b, c, d):
    return a * b / (c * d)


def linearized(error, signs=(1, 1, -1, -1)):
    def creutz_error(*series):
        means = np.mean(series, axis=1)
        return ratio(*means) * error(signs / means @ np.array(series))

    return creutz_error


def in_quadrature(*series):
    shares = [mean.error / mean.value for mean in map(stats.mean, series)]
    return ratio(*np.mean(series, axis=1)) * np.linalg.norm(shares)


def real_rotation(step, rng):
    a = rng.normal(size=(3, 3)) * step / 2
    return expm(a - a.T)


def matrix(q):
    return np.array([[q[0] + 1j * q[3], q[2] + 1j * q[1]], [-q[2] + 1j * q[1], q[0] - 1j * q[3]]])


def creutz_cosine(keep=lambda c: np.sqrt(1 - c * c), strength=2, floor=2):
    def cosine(k, rng):
        a = strength * k
        while True:
            c = 1 + np.log(rng.uniform(np.exp(-floor * a), 1)) / a
            if rng.random() < keep(c):
                return c

    return cosine


def tabulated_cosine(k, rng):
    angles = np.linspace(0, np.pi, 2000)
    pile = np.cumsum(np.sin(angles) ** 2 * np.exp(2 * k * np.cos(angles)))
    return np.cos(np.interp(rng.random() * pile[-1], pile, angles))


def link_update(cosine=None, slip=None, finish=lambda x, v: x @ v.conj().T):
    def update_link(links, beta, rng):
        size = len(links)
        x, y, mu = np.unravel_index(rng.integers(2 * size**2), (size, size, 2))
        mu = 0 if slip == "one axis" else mu
        u = links.transpose(1, 0, 2, 3, 4)[:, :, ::-1] if mu and slip != "no swap" else links
        i, j = (y, x) if u is not links else (x, y)
        east, north, d = (i + 1) % size, (j + 1) % size, np.linalg.inv
        a = u[east, j, 1] @ d(u[i, j, 1] @ u[i, north, 0])
        if slip != "one staple":
            a = (
                a
                + d(u[i, j - 1, 0] @ u[east, j if slip == "wrong site" else j - 1, 1])
                @ u[i, j - 1, 1]
            )
        a *= beta if slip == "no half" else beta / 2
        k = np.linalg.norm(a[0])
        c = (cosine or creutz_cosine())(k, rng)
        v = rng.random(3) if slip == "lopsided" else rng.normal(size=3)
        new = matrix([c, *(v * np.sqrt((1 - c * c) / (v @ v)))])
        if slip != "stays" or rng.random() < 0.7:
            new = finish(new, a if slip == "no k" else a / k)
            if slip == "untidy":  # rounding, made the same on every processor
                new = new + 1e-16 * rng.normal(size=(2, 2))
            elif np.allclose(new @ new.conj().T, np.eye(2)):
                q = np.array([new[0, 0].real, new[0, 1].imag, new[0, 1].real, new[0, 0].imag])
                new = matrix(q / np.linalg.norm(q))
            links[x, y, mu] = new

    return update_link


def on_a_copy(links, beta, rng):
    link_update(tabulated_cosine)(new := links.copy(), beta, rng)
    return new


TestGauge = suite(
    "22",
    wrong={
        "gauge.staples": [(6, "counted the staples"), (18, "only two products")],
        "gauge.link": [
            (link_update(slip="one axis"), "one was picked"),
            (link_update(slip="no swap"), "μ = 0 are right"),
            (link_update(slip="one staple"), "forward staple alone"),
            (link_update(slip="no half"), "twice as strong"),
            (lambda *a: (on_a_copy(*a), 1), "nothing beside it"),
            (link_update(slip="no k"), "divide A by k"),
            (link_update(slip="untidy"), "`tidy`"),
            (link_update(slip="stays"), "draw another"),
            (link_update(slip="lopsided"), "favors some"),
            (link_update(finish=lambda x, v: x @ v), "dagger is missing"),
            (link_update(finish=lambda x, v: x), "Undo the change"),
            (link_update(finish=lambda x, v: x * v.conj().T), "not in SU(2)"),
            (link_update(creutz_cosine(keep=lambda c: 1)), "exp(2kx₀) alone"),
            (link_update(creutz_cosine(keep=lambda c: 1 - c * c)), "its square root"),
            (link_update(creutz_cosine(strength=1)), "half as strong"),
            (link_update(creutz_cosine(floor=1)), "exp(−4k)"),
            (link_update(lambda k, rng: creutz_cosine()(k * k, rng)), "in the place of k"),
            (link_update(finish=lambda x, v: x @ v.T), "also conjugates"),
            (link_update(slip="wrong site"), "hardly toward the second"),
            (lambda links, beta, rng: link_update()(links, 1.0, rng), "Changing β"),
        ],
        "gauge.propose": [
            (real_rotation, "all real"),
            (lambda step, rng: np.eye(3), "unit matrix"),
            (lambda step, rng: exponential(centered)(0.01, rng), "hardly larger"),
            (in_order, "reverse order"),
            (exponential(lambda rng, shape: rng.random(shape)), "opposite one"),
            (exponential(centered, rows=2), "never mixes"),
            (lambda step, rng: np.eye(3) + step * centered(rng, (3, 3)), "not in SU(3)"),
            (lambda step, rng: exponential(centered)(2, rng), "stay close"),
        ],
        "gauge.loop": [
            (lambda u, i, j: by_sides(u, i, j) * u.shape[-1], "Divide the trace"),
            (lambda u, i, j: by_sides(u, i, j) * u.shape[-1] / 2, "not always 2"),
            (lambda u, i, j: by_sides(u, j, i), "axis 0"),
            (lambda u, i, j: by_sides(u, i, j) + 0.1j, "real part"),
            (lambda u, i, j: by_sides(u, i, j, np.transpose), "daggers and all"),
            (forgets_to_reverse, "far links"),
            (lambda u, i, j: by_sides(u, i, 1), "1 × 1 loop works"),
        ],
        "gauge.cost": [(1.05e4, "square root"), (1.7e6, "perimeter"), (1.1e6, "a tenth")],
        "gauge.creutz": [
            (in_quadrature, "independent"),
            (linearized(lambda x: x.std() / len(x) ** 0.5), "Successive sweeps"),
            (linearized(lambda x: stats.mean(x).error, (1, 1, 1, 1)), "minus signs"),
            (lambda *s: answers("22")["gauge.creutz"](*s) / 0.4, "relative error"),
            (lambda *s: stats.mean(ratio(*s)).error, "ratio of the means"),
            (lambda a, b, c, d: 0.4 * stats.mean(a + b - c - d).error, "its own mean"),
        ],
    },
    also_right={
        "gauge.propose": [exponential(centered)],
        "gauge.loop": [by_sides, lambda u, i, j: by_sides(u, i, j) + 0j],
        "gauge.link": [link_update(finish=lambda x, v: v.conj().T @ x), on_a_copy],
        "gauge.cost": [1e8],
        "gauge.creutz": [lambda *series: stats.jackknife(ratio, *series)],
    },
)
