"""Lesson 24. The trial answers are model-labelled."""

import itertools
import math

import numpy as np
from numba import njit

from mclib.exercises import grade
from tests.exercises.harness import suite

FOUR = (0, 1), (1, 0), (0, -1), (-1, 0)


def states(q, rows, columns):
    every = itertools.product(range(q), repeat=rows * columns)
    return [np.reshape(row, (rows, columns)) for row in every]


def energy(s):
    rows, columns = s.shape
    return -sum(
        int(s[y, x] == s[y - 1, x]) + int(s[y, x] == s[y, x - 1])
        for y, x in np.ndindex(rows, columns)
    )


def mean(observe, states, weight):
    return sum(observe(s) * weight(s) for s in states) / sum(map(weight, states))


def by_choice(w, rng):
    return rng.choice(len(w), p=w / w.sum())


def bath(weight=lambda n, t: np.exp(n / t), draw=by_choice, steps=FOUR, reset=True, times=int):
    def heat_bath(spins, q, temperature, attempts, rng):
        (rows, columns), n = spins.shape, np.zeros(q)
        for _ in range(times(attempts)):
            x, y = rng.integers(columns), rng.integers(rows)
            n *= not reset
            for dy, dx in steps:
                n[spins[(y + dy) % rows, (x + dx) % columns]] += 1
            spins[y, x] = draw(weight(n, temperature), rng)

    return heat_bath


def metropolis(bond=1.0, wrap=0):
    def update(spins, q, temperature, attempts, rng):
        rows, columns = spins.shape
        for _ in range(attempts):
            y, x, new = rng.integers(0, rows), rng.integers(0, columns), rng.integers(0, q)
            gain = 0
            for dy, dx in FOUR:
                other = spins[(y + dy) % (rows + wrap), (x + dx) % columns]
                gain += int(other == new) - int(other == spins[y, x])
            if rng.random() < math.exp(bond * gain / temperature):
                spins[y, x] = new
        return spins

    return update


def with_choice(spins, q, temperature, attempts, rng):
    for _ in range(attempts):
        y, x = rng.integers(0, spins.shape[0]), rng.integers(0, spins.shape[1])
        w = np.ones(q)
        for dy, dx in FOUR:
            w[spins[(y + dy) % spins.shape[0], (x + dx) % spins.shape[1]]] *= np.exp(
                1 / temperature
            )
        spins[y, x] = rng.choice(q, p=w / w.sum())
    return spins


COMPILED = njit(metropolis())


def importing(spins, q, temperature, attempts, rng):
    import math

    return COMPILED(spins, q, math.fabs(temperature), attempts, rng)


def redraw(color, q, rng):
    while (new := rng.integers(q)) == color:
        pass
    return new


def recorder(warm=10, attempts=lambda spins, sweeps: sweeps * spins.size, pack=np.array):
    def record(update, spins, parameters, observe, n, sweeps, rng):
        k = attempts(spins, sweeps)
        update(spins, *parameters, attempts=n // warm * k, rng=rng)
        return pack([observe(update(spins, *parameters, k, rng)) for _ in range(n)])

    return record


def painter(bond=1, color=redraw, steps=FOUR):
    def cluster_step(spins, q, temperature, rng):
        members = [tuple(rng.integers(spins.shape))]
        for y, x in members:
            for dy, dx in steps:
                site = (y + dy) % len(spins), (x + dx) % spins.shape[1]
                free = site not in members and spins[site] == spins[y, x]
                if free and rng.random() > math.exp(-bond / temperature):
                    members.append(site)
        new = color(spins[members[0]], q, rng)
        for site in members:
            spins[site] = new

    return cluster_step


def shifted(color, q, rng):
    return (color + 1 + int(rng.random() * (q - 1))) % q


TestPotts = suite(
    "24",
    wrong={
        "potts.count": [
            (
                (lambda q, r, c: list(itertools.product(range(q), repeat=r * c)), energy, mean),
                "shape",
            ),
            ((lambda q, r, c: [s + 1 for s in states(q, r, c)], energy, mean), "from 0 to"),
            ((lambda *a: iter(states(*a)), energy, mean), "a generator"),
            ((states, lambda s: 2 * energy(s), mean), "twice"),
            ((states, lambda s: energy(s) / s.size, mean), "per site"),
            (
                (
                    states,
                    lambda s: -np.sum((s == np.roll(s, 1, 0)) + (s == np.roll(s, 1, 1))),
                    mean,
                ),
                "booleans",
            ),
            (
                (states, energy, lambda x, ss, w: np.mean([x(s) * w(s) for s in ss])),
                "number of states",
            ),
        ],
        "potts.heat_bath": [
            (bath(weight=lambda n, t: np.exp(-n / t)), "sign"),
            (bath(weight=lambda n, t: np.exp(2 * n / t)), "Ising's 2"),
            (bath(weight=lambda n, t: np.exp(n * t)), "where you multiply"),
            (bath(steps=FOUR[:2]), "two directions"),
            (bath(draw=lambda w, rng: np.searchsorted(np.cumsum(w), rng.random())), "Stretch"),
            (bath(reset=False), "afresh"),
            (bath(times=lambda attempts: 1), "`attempts` = 6"),
            (bath(draw=lambda w, rng: by_choice(w, rng) + 1), "outside"),
            (
                bath(
                    lambda n, t: np.exp(2 * n / t),
                    lambda w, rng: np.argmax(np.log(w) + rng.gumbel(size=len(w))),
                ),
                "Ising's 2",
            ),
            (metropolis(), "Metropolis"),
            (lambda *a: (metropolis()(*a), 1), "nothing beside it"),
        ],
        "potts.proposal": [
            (lambda c, q, rng: rng.integers(q), "old color"),
            (lambda c, q, rng: (c + 1) % q, "not symmetric. No detailed balance: "),
            (
                lambda c, q, rng: new if (new := rng.integers(q)) != c else (c + 1) % q,
                "not symmetric",
            ),
            (lambda c, q, rng: c + rng.integers(1, q), "Colors run"),
        ],
        "potts.compile": [
            (metropolis(), "plain Python"),
            (njit(metropolis(bond=2.0)), "does not keep"),
            (njit(with_choice), "Draw an index"),
            (njit(importing), "import math"),
            (lambda spins, *others: metropolis()(spins.copy(), *others), "a copy"),
            (bath(), "`return spins`"),
        ],
        "potts.record": [
            (recorder(warm=10**6), "warm-up"),
            (recorder(attempts=lambda spins, sweeps: sweeps), "made 2 attempts"),
            (recorder(attempts=lambda spins, sweeps: sweeps * len(spins) ** 2), "made 18 attempts"),
            (recorder(pack=list), "NumPy array"),
        ],
        "potts.cluster": [
            (painter(bond=2, color=shifted), "Ising's"),
            (painter(color=lambda c, q, rng: (c + 1) % q), "next color"),
            (painter(color=lambda c, q, rng: rng.integers(q)), "old color"),
            (painter(color=shifted, steps=FOUR[:2]), "two directions"),
        ],
    },
    also_right={
        "potts.count": [(states, energy, mean)],
        "potts.heat_bath": [
            bath(),
            bath(draw=lambda w, rng: np.searchsorted(np.cumsum(w), rng.uniform(0, w.sum()))),
            bath(draw=lambda w, rng: np.argmax(np.log(w) + rng.gumbel(size=len(w)))),
            njit(with_choice),
        ],
        "potts.proposal": [redraw, shifted, lambda c, q, rng: (c + rng.choice([-1, 1])) % q],
        "potts.compile": [COMPILED],
        "potts.record": [recorder()],
        "potts.cluster": [painter(), painter(color=shifted)],
    },
)


def test_an_index_out_of_bounds_never_reaches_compiled_code():
    verdict = grade("potts.compile", njit(metropolis(wrap=1)))
    assert verdict.status == "error"
    assert "IndexError" in verdict.message
