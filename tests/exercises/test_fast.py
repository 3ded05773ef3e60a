"""Lesson 23. The trial answers are model-labelled."""

# ruff: noqa: NPY002
import linecache
import math

import numpy as np
import pytest
from numba import njit

from mclib.exercises import grade
from tests.exercises.harness import answers, suite


def rolled(s):
    return -np.sum(s * (np.roll(s, 1, axis=0) + np.roll(s, 1, axis=1)))


@njit
def sliced(s):
    inside = np.sum(s[1:] * s[:-1]) + np.sum(s[:, 1:] * s[:, :-1])
    return -1.0 * (inside + np.sum(s[0] * s[-1]) + np.sum(s[:, 0] * s[:, -1]))


@njit
def count(atoms, t, rng):
    return rng.binomial(atoms, 1 / (1 + np.exp(1 / t))) / atoms


@njit
def own_stream(atoms, t, seed):
    if seed >= 0:
        np.random.seed(seed)
    return np.mean(np.random.random(atoms) < 1 / (1 + np.exp(1 / t)))


def scanner(share=count, warmth=lambda ts, t: t, seeded=lambda seed: seed):
    def scan(temperatures, atoms, seed):
        rng = np.random.default_rng(seeded(seed))
        return [share(atoms, warmth(temperatures, t), rng) for t in temperatures]

    return scan


def compiled_anew(temperatures, atoms, seed):
    rng = np.random.default_rng(seed)
    share = njit(lambda p, rng: sum([rng.random() < p for _ in range(atoms)]) / atoms)
    return [share(1 / (1 + np.exp(1 / t)), rng) for t in temperatures]


def flipper(
    chance=lambda k, z, t: np.exp(-2 * k / t),
    pick=lambda volume, turn, rng: rng.integers(0, volume),
    turns=lambda attempts, volume: attempts,
    columns=99,
):
    def metropolis(spins, neighbors, t, attempts, rng):
        for turn in range(turns(attempts, len(spins))):
            site = pick(len(spins), turn, rng)
            k = spins[site] * spins[neighbors[site, :columns]].sum()
            if rng.random() < chance(k, neighbors.shape[1], t):
                spins[site] *= -1

    return metropolis


def scaled(spins, neighbors, t, attempts, rng):
    for _ in range(attempts):
        site = int(len(spins) * rng.random())
        if math.log(rng.uniform(0, 1)) < -2 * spins[site] * spins[neighbors[site]].sum() / t:
            spins[site] = -spins[site]


def in_bulk(spins, neighbors, t, attempts, rng):
    sites, allowances = rng.integers(0, len(spins), attempts), rng.exponential(t, attempts)
    flips = 0
    for turn, site in enumerate(sites):
        if 2 * spins[site] * spins[neighbors[site]].sum() < allowances[turn]:
            spins[site], flips = -spins[site], flips + 1
    return spins, flips


def one_number(spins, neighbors, t, attempts, rng):
    u = rng.random()
    for _ in range(attempts):
        site = rng.integers(0, len(spins))
        if u < np.exp(-2 * spins[site] * spins[neighbors[site]].sum() / t):
            spins[site] *= -1


def one_ended(spins, neighbors, t, attempts, rng):
    for _ in range(attempts):
        site = rng.integers(len(spins))
        if rng.random() < np.exp(-2 * spins[site] * spins[neighbors[site]].sum() / t):
            spins[site] *= -1


def on_a_copy(spins, neighbors, t, attempts, rng):
    new = spins.copy()
    scaled(new, neighbors, t, attempts, rng)
    return new


def swapper(bond=4, both=True):
    def exchange(spins, neighbors, t, attempts, rng):
        for _ in range(attempts):
            a = int(rng.random() * len(spins))
            b = neighbors[a, int(rng.random() * neighbors.shape[1])]
            cost = 2 * spins[a] * (spins[neighbors[a]].sum() - spins[neighbors[b]].sum()) + bond
            if spins[a] != spins[b] and rng.random() < np.exp(-cost / t):
                spins[a] *= -1
                spins[b] *= -1 if both else 1

    return exchange


WRONG = {
    "fast.energy": [
        (rolled, "still runs in Python"),
        (njit(rolled), "unexpected keyword argument 'axis'"),
        (njit(lambda s: rolled(s)), "Untyped global name 'rolled'"),
        (lambda s: 2 * rolled(s), "counted twice"),
        (lambda s: -rolled(s), "energy −1"),
        (lambda s: -np.sum(s * (np.roll(s, 1) + np.roll(s, 1))), "flattened array by one"),
        (lambda s: -np.sum(s * (np.roll(s, -1) + np.roll(s, -len(s)))), "meets the next row"),
    ],
    "fast.scan": [
        (scanner(warmth=lambda ts, t: ts[0]), "ignore the temperature"),
        (scanner(warmth=lambda ts, t: 1 / t), "where 1/T belongs"),
        (scanner(seeded=lambda seed: 1), "different seeds"),
        (scanner(count.py_func), "nothing is compiled"),
        (lambda ts, atoms, seed: [own_stream(atoms, t, -1) for t in ts], "one seed differ"),
    ],
    "fast.metropolis": [
        (flipper(lambda k, z, t: np.exp(-k / t)), "half of that"),
        (flipper(lambda k, z, t: np.exp(-2 * np.arange(z + 1) / t)[k]), "far end"),
        (flipper(lambda k, z, t: k <= 0), "hold integers"),
        (flipper(lambda k, z, t: 1 / (1 + np.exp(2 * k / t))), "heat bath"),
        (flipper(pick=lambda v, turn, rng: rng.integers(0, v - 1)), "last site"),
        (flipper(pick=lambda v, turn, rng: turn % v), "in order"),
        (flipper(lambda k, z, t: np.exp(-2 * k / t) * (k != 0)), "costs nothing"),
        (flipper(pick=lambda v, turn, rng: np.random.randint(v)), "from `rng`"),
        (flipper(turns=lambda attempts, v: attempts * v), "not sweeps"),
        (flipper(turns=lambda attempts, v: 1), "not the chain"),
        (flipper(columns=4), "Only four"),
        (one_number, "share one"),
        (on_a_copy, "in place"),
    ],
    "fast.kernel": [
        (scaled, "still runs in Python"),
        (njit(one_ended), ": `site = rng.integers(len(spins))`"),
        (njit(one_ended), "Give both ends"),
    ],
    "fast.exchange": [
        (swapper(), "still runs in Python"),
        (swapper(bond=0), "two lone flips"),
        (swapper(bond=2), "take it out once"),
        (swapper(both=False), "number of up spins"),
    ],
}
ALSO_RIGHT = {
    "fast.energy": [sliced],
    "fast.scan": [
        scanner(),
        compiled_anew,
        lambda ts, atoms, seed: np.array([own_stream(atoms, t, seed) for t in ts]),
    ],
    "fast.metropolis": [flipper(), one_ended, njit(scaled), in_bulk],
    "fast.kernel": [njit(scaled, boundscheck=True), njit(in_bulk)],
    "fast.exchange": [njit(swapper())],
}
TestExercises = suite("23", WRONG, ALSO_RIGHT)


@pytest.mark.parametrize("id", ["fast.kernel", "fast.exchange"])
def test_a_kernel_that_leaves_its_array_is_never_run_compiled(id):
    @njit
    def wild(spins, neighbors, t, attempts, rng):
        spins[10**9] = 1

    assert "IndexError" in grade(id, wild).message
    assert not wild.signatures


def test_a_kernel_with_a_frozen_old_value_is_told_from_its_source():
    factor = 2

    @njit
    def stale(s):
        return factor * sliced(s)

    stale(np.ones((2, 2), dtype=np.int64))
    factor = 1
    assert "run the cell with `njit` again" in grade("fast.energy", stale).message


def test_a_refusal_quotes_a_line_that_is_only_in_a_notebook_cell(tmp_path, monkeypatch):
    line = "return -np.sum(s * (np.roll(s, 1, axis=0) + np.roll(s, 1, axis=1)))"
    cell, name, page = f"def energy(s):\n    {line}\n", str(tmp_path / "1234.py"), {"np": np}
    monkeypatch.setitem(linecache.cache, name, (len(cell), None, cell.splitlines(True), name))
    exec(compile(cell, name, "exec"), page)
    assert f"Line 2: `{line}`" in grade("fast.energy", njit(page["energy"])).message


def test_the_suspect_of_the_page_is_caught_by_its_frozen_global():
    suspect = answers("23")["fast.scan"].__globals__["suspect"]
    assert "ignore the temperature" in grade("fast.scan", suspect).message
