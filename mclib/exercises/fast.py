"""Checks for lesson 23. Compiled code runs only after its source has survived the same input."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numba.extending import is_jitted

from mclib._arguments import Floats, Integers
from mclib._plain import Plain
from mclib.exercises._answers import Wrong, agrees, function, number, numbers
from mclib.exercises._audits import audited, fault, lattices, same_chain, torus
from mclib.exercises._grading import exercise
from mclib.exercises._refusals import run_compiled
from mclib.exercises._updates import by_seed, in_place

Update = Callable[[Integers, Integers, float, int, Any], Integers]
Slips = Mapping[str, Mapping[str, Any]]

_STALE = (
    "Your source is right, but the compiled code gives other results. Numba keeps globals and "
    "helpers as they were when it compiled: run the cell with `njit` again."
)


def _require_jitted(answer: Any) -> None:
    if not is_jitted(answer) or answer.targetoptions.get("forceobj"):
        raise Wrong(
            "The results are right, but this function still runs in Python. Apply `njit` to the "
            "function that holds the loop, and hand over what `njit` returns."
        )


def _bonds(spins: Integers) -> int:
    return int(np.sum(spins * (np.roll(spins, 1, 0) + np.roll(spins, 1, 1))))


_ENERGY_SLIPS: dict[str, Callable[[Integers], float]] = {
    "A bond between like spins has the energy −1.": _bonds,
    "Each bond is counted twice, once from each end.": lambda s: -2 * _bonds(s),
    "Only half of the energy is there.": lambda s: -_bonds(s) / 2,
    "That is the energy per site. Return the total.": lambda s: -_bonds(s) / s.size,
    "The bonds that wrap around the edges are missing.": lambda s: (
        -np.sum(s[1:] * s[:-1]) - np.sum(s[:, 1:] * s[:, :-1])
    ),
    "The last row is never visited.": lambda s: (
        -np.sum((s * (np.roll(s, -1, 0) + np.roll(s, -1, 1)))[:-1])
    ),
    "Without `axis`, `np.roll` shifts the flattened array, so a row's end meets the next row.": (
        lambda s: -np.sum(s * (np.roll(s, 1) + np.roll(s, s.shape[1])))
    ),
    "Without `axis`, both of your `np.roll` calls shift the flattened array by one.": lambda s: (
        -2 * np.sum(s * np.roll(s, 1))
    ),
}


@exercise("fast.energy", "It compiles. In a kernel, the plain loop is the fast way.")
def _energy(answer: Any, rng: np.random.Generator) -> None:
    source = function(answer, "fast_energy(spins)")
    for shapes in [(6, 6), (5, 5), (16, 16)], [(2, 3), (7, 4), (3, 8)]:
        trials = [rng.choice([-1, 1], shape, p=[0.3, 0.7]) for shape in shapes * 4]
        found = [number(source(spins), "The energy") for spins in trials]
        for spins, value in zip(trials, found, strict=True):
            if not np.isclose(value, -_bonds(spins)):
                known = (
                    words
                    for words, slip in _ENERGY_SLIPS.items()
                    if np.allclose(found, [slip(s) for s in trials])
                )
                raise Wrong(
                    f"For a {len(spins)} × {len(spins.T)} lattice of energy {-_bonds(spins)}, you "
                    f"give {value:g}. {next(known, 'Compare it with `energy` on a small lattice.')}"
                )
    _require_jitted(answer)
    if not np.allclose([run_compiled(answer, spins.copy()) for spins in trials], found):
        raise Wrong(_STALE)


@exercise("fast.scan", "The temperature and the generator both go in through the front door.")
def _scan(answer: Any, rng: np.random.Generator) -> None:
    source = function(answer, "scan(temperatures, atoms, seed)")
    seed = int(rng.integers(2**31))

    def run(temperatures: Floats, atoms: int, seed: int) -> Floats:
        numbers(source(temperatures, atoms, seed), temperatures.shape, "The result")
        return numbers(run_compiled(answer, temperatures.copy(), atoms, seed), temperatures.shape)

    for temperatures, atoms in (np.array([0.4, 3.0, 0.8]), 20_000), (np.array([1.7, 0.6]), 9_000):
        found, right = run(temperatures, atoms, seed), 1 / (1 + np.exp(1 / temperatures))
        error = np.sqrt(right * (1 - right) / atoms)
        if not agrees(found, right, error):
            flat = np.ptp(found) < 5 / np.sqrt(atoms) and found.max() <= 1
            raise Wrong(
                f"At T = {temperatures.tolist()} you give {found.round(3).tolist()}, and the exact "
                f"shares are {right.round(3).tolist()}."
                + " Yours ignore the temperature. Which value does the compiled code see?"
                * bool(flat)
                + " You have T where 1/T belongs."
                * agrees(found, 1 / (1 + np.exp(temperatures)), 2 * error)
            )
    first, again, other = (run(np.linspace(1, 3, 8), 1_000, s) for s in (seed, seed, seed + 1))
    if not np.array_equal(first, again):
        raise Wrong(
            "The shares are right, but two scans with one seed differ. Which generator does the "
            "seed reach, and which one does the loop draw from?"
        )
    if np.array_equal(first, other):
        raise Wrong("Two different seeds give the very same shares. Draw the atoms, using `seed`.")
    if not Plain(answer).compiled:
        raise Wrong("The results are right, but nothing is compiled. Keep `@njit` on the loop.")


def _clique(size: int) -> Integers:
    return (np.arange(size, dtype=np.int64)[:, None] + np.arange(1, size)) % size


def _update(answer: object, name: str) -> Update:
    """The student's source, as a function that returns the new spins."""
    source = in_place(answer, f"{name}(spins, neighbors, temperature, attempts, rng)")

    def update(spins: Integers, table: Integers, t: float, attempts: int, rng: Any) -> Integers:
        given: Integers = source(spins.copy(), table.copy(), t, attempts, rng)
        if not (given * given == 1).all():
            raise Wrong("Afterwards `spins` holds values other than +1 and −1.")
        return given

    return update


def _flips(spins: Integers, table: Integers, t: float, attempts: int, rng: Any, **slip: Any) -> Any:
    spins, z = spins.copy(), table.shape[1]
    shared = rng.random() if "shared" in slip else None
    for turn in range(attempts):
        site = rng.integers(slip.get("first", 0), len(spins) - slip.get("short", 0))
        site = turn % len(spins) if "in_order" in slip else site
        k = spins[site] * spins[table[site, : slip.get("columns")]].sum()
        k *= spins[site] if "unsigned" in slip else 1
        chance = slip.get("chance", lambda k, z, t: np.exp(-2 * k / t))(k, z, t)
        if (rng.random() if shared is None else shared) < chance:
            spins[site] *= -1
    return spins


_FLIP_SLIPS: Slips = {
    "A flip costs 2 s n, and yours costs half of that.": {"chance": lambda k, z, t: np.exp(-k / t)},
    "Your flips cost twice what they should.": {"chance": lambda k, z, t: np.exp(-4 * k / t)},
    "The cost has the wrong sign.": {"chance": lambda k, z, t: np.exp(2 * k / t)},
    "The temperature has dropped out.": {"chance": lambda k, z, t: np.exp(-2 * k)},
    "Divide by the temperature, where you multiply.": {
        "chance": lambda k, z, t: np.exp(-2 * k * t)
    },
    "A negative s n is read from the far end of your table. Such a flip is certain.": {
        "chance": lambda k, z, t: np.exp(-2 * (k % (z + 1)) / t)
    },
    "No flip ever goes uphill. Does your table hold integers, which cut each chance down to 0?": {
        "chance": lambda k, z, t: float(k <= 0)
    },
    "That is the heat bath. Metropolis accepts more.": {
        "chance": lambda k, z, t: 1 / (1 + np.exp(2 * k / t))
    },
    "The last site is never picked: `rng.integers` leaves out its upper end.": {"short": 1},
    "A flip that costs nothing is refused. Accept it.": {
        "chance": lambda k, z, t: np.exp(-2 * k / t) * (k != 0)
    },
    "Your k is the sum of the neighbors. Multiply it by the spin itself.": {"unsigned": True},
    "The sites are taken in order. Pick each at random.": {"in_order": True},
    "Site 0 is never picked.": {"first": 1},
    "Only four neighbors are added up. Take their number from the table.": {"columns": 4},
    "The attempts share one deciding number. Each needs its own.": {"shared": True},
}


def _swaps(spins: Integers, table: Integers, t: float, attempts: int, rng: Any, **slip: Any) -> Any:
    spins = spins.copy()
    for _ in range(attempts):
        i = rng.integers(len(spins))
        pair = [i, table[i, rng.integers(table.shape[1])]]
        if spins[pair].sum() == 0:
            cost = 2 * spins[pair] @ spins[table[pair]].sum(axis=1) + slip.get("bond", 4)
            if rng.random() < np.exp(-slip.get("factor", 1) * cost / t):
                spins[pair] *= -1
    return spins


_SWAP_SLIPS: Slips = {
    "You add the costs of two lone flips. Does the bond between the pair change?": {"bond": 0},
    "The bond between the pair is in both of the lone costs, and you take it out once.": {
        "bond": 2
    },
    "Your correction for the bond between the pair has the wrong sign.": {"bond": -4},
    "Your swaps cost half of what they should.": {"factor": 0.5},
    "The cost has the wrong sign.": {"factor": -1},
}


def _require_chain(
    update: Update, right: Any, slips: Slips, case: tuple[Integers, float, int], up: int = 0
) -> None:
    """Hold the update to the chain of `right`, on all states or on those with `up` spins up."""
    table, t, attempts = case
    states = [s for s in lattices((len(table),)) if not up or np.sum(s > 0) == up]

    def audit(step: Update) -> Any:
        return audited(
            lambda s, rng: step(s, table, t, attempts, rng),
            states,
            lambda s: np.exp(s @ s[table].sum(axis=1) / 2 / t),
        )

    report = audit(update)
    if same_chain(report, audit(right)) or (report and not report.exact):
        return
    valid = "It keeps the weights, but is not the chain of the steps above."
    seen = valid if report else fault(report)
    known = (w for w, slip in slips.items() if same_chain(report, audit(partial(right, **slip))))
    raise Wrong(
        f"With {len(table)} sites of {table.shape[1]} neighbors each, T = {t} and `attempts` = "
        f"{attempts}, I audited your function. {seen} {next(known, '')}".strip()
    )


def _require_seeded(update: Update, rng: np.random.Generator) -> None:
    spins, table = rng.choice([-1, 1], 64), torus(8, 8)
    by_seed(lambda own: update(spins, table, 3.0, 200, own))


def _require_metropolis(update: Update, rng: np.random.Generator) -> None:
    _require_seeded(update, rng)
    cold, table = np.ones(128**2, dtype=np.int64), torus(128, 128)
    if (flipped := np.sum(update(cold, table, 1e12, 1, rng) < 0)) > 1:
        raise Wrong(f"One attempt flipped {flipped:,} spins. `attempts` counts sites, not sweeps.")
    cases = (torus(2, 3), 2.5, 1), (_clique(7), 6.0, 1), (_clique(4), 1.7, 1), (torus(3), 3.1, 2)
    for case in cases:
        _require_chain(update, _flips, _FLIP_SLIPS, case)
    if not 250 < (flipped := np.sum(update(cold, table, 1e12, 300, rng) < 0)) <= 300:
        raise Wrong(
            f"When it is so hot that flips are free, 300 attempts on 16,384 sites flip {flipped} "
            "spins. Nearly every attempt should find a new site and flip it."
        )


def _require_compiled(answer: Any, update: Update, rng: np.random.Generator) -> None:
    """From one seed, numba's generator makes the same draws as NumPy's."""
    _require_jitted(answer)
    for table, t in (torus(128, 128), 2.3), (torus(5, 7), 1.0), (torus(3, 4, 5), 4.0):
        spins = rng.choice([-1, 1], len(table))
        expected = update(spins, table, t, 2_000, np.random.default_rng(1))
        run_compiled(answer, spins, table, t, 2_000, np.random.default_rng(1))
        if not np.array_equal(spins, expected):
            raise Wrong(_STALE)


@exercise("fast.metropolis", "It makes exactly the Metropolis chain, with 2, 3, 4 or 6 neighbors.")
def _metropolis(answer: Any, rng: np.random.Generator) -> None:
    _require_metropolis(_update(answer, "metropolis"), rng)


@exercise("fast.kernel", "It compiles, and from one seed it flips the same spins as its source.")
def _kernel(answer: Any, rng: np.random.Generator) -> None:
    update = _update(answer, "kernel")
    _require_metropolis(update, rng)
    _require_compiled(answer, update, rng)


@exercise("fast.exchange", "Audited and compiled, for a model that the library does not have.")
def _exchange(answer: Any, rng: np.random.Generator) -> None:
    update = _update(answer, "exchange")
    _require_seeded(update, rng)
    spins = rng.choice([-1, 1], 25)
    if any(update(spins, torus(5, 5), 5.0, n, rng).sum() != spins.sum() for n in range(1, 20)):
        raise Wrong("The number of up spins changes. A swap moves both atoms, or neither.")
    for case in (torus(3, 3), 2.5, 1), (torus(5), 1.3, 1), (torus(4), 3.1, 2):
        _require_chain(update, _swaps, _SWAP_SLIPS, case, up=2)
    _require_compiled(answer, update, rng)
