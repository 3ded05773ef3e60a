"""Checks for lesson 25."""

import copy
import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Wrong, agrees, function, match, number, numbers
from mclib.exercises._audits import audited, lattices, require_valid, same_chain
from mclib.exercises._grading import exercise
from mclib.exercises._updates import in_place

Update = Callable[..., Any]
Slips = list[tuple[str, dict[str, Any]]]

_FOUR = (0, 1), (0, -1), (1, 0), (-1, 0)
_PATHS = 8000


def _require_repeats(once: Update, twice: Update, states: list[Integers], advice: str) -> None:
    """One call with two attempts must make the same chain as two calls with one."""
    reports = [audited(step, states, lambda _: 1, _PATHS) for step in (once, twice)]
    if all(report.exact for report in reports):
        alike = same_chain(*reports)
    else:
        rng = np.random.default_rng(0)
        ends = [
            Counter((k, step(states[k].copy(), rng).tobytes()) for k in [0, 1] * 2000)
            for step in (once, twice)
        ]
        a, b = np.array([[count[end] for end in ends[0] | ends[1]] for count in ends])
        alike = agrees(a, b, np.sqrt(a + b))
    if not alike:
        raise Wrong(f"One attempt is right, but two in one call differ from two calls. {advice}")


def _level(spins: Integers) -> int:
    return int(sum(np.sum(spins == np.roll(spins, 1, axis)) for axis in (0, 1)))


def _repaint(spins: Integers, rng: Any, q: int, log_g: Floats, **slips: Any) -> Integers:
    """One attempt of the flat walk, with any of the usual slips."""
    rows, columns = spins.shape
    y, x = divmod(int(rng.integers(spins.size)), columns)
    old, k = spins[y, x], _level(spins)
    colors = [c for c in range(q - slips.get("fewer", 0)) if c != old or "others" not in slips]
    new = colors[rng.integers(len(colors))] if colors else old
    around = [spins[(y + dy) % rows, (x + dx) % columns] for dy, dx in slips.get("steps", _FOUR)]
    trial = k + slips.get("sign", 1) * (around.count(new) - around.count(old))
    log_ratio = slips.get("power", 1) * (log_g[k] - log_g[trial % len(log_g)])
    chance = log_ratio if "bare" in slips else math.exp(min(log_ratio, 0))
    if "quotient" in slips:
        with np.errstate(all="ignore"):
            chance = log_g[k] / log_g[trial]
    if rng.random() < chance:
        spins[y, x] = new
    return spins


_WALK_SLIPS: Slips = [
    (
        "Your ratio is upside down: a larger g should make a level harder to enter.",
        {"power": -1},
    ),
    ("Your chain accepts every move, whatever the table says.", {"power": 0}),
    ("You compare with the logarithm of the ratio. Exponentiate it.", {"bare": True}),
    ("You divide the logarithms. Subtract them, and exponentiate.", {"quotient": True}),
    ("The level moves the wrong way: a new like bond raises it.", {"sign": -1}),
    ("The last color is never proposed. `rng.integers` leaves out its upper end.", {"fewer": 1}),
    ("You look at two neighbors, and a site has four bonds.", {"steps": _FOUR[::2]}),
    ("You look at two neighbors, and a site has four bonds.", {"steps": _FOUR[1::2]}),
]
# A right walk may propose only the other colors, and so may a wrong one.
_WALK_SLIPS += [(reply, slip | {"others": True}) for reply, slip in _WALK_SLIPS]


def _require_books(walk: Update, shape: tuple[int, int], q: int, rng: Any) -> None:
    """Each attempt must be entered once, in both tables, at the level where it ends."""
    spins, size = rng.integers(q, size=shape), 2 * math.prod(shape) + 1
    moved, colors = np.zeros(shape, dtype=bool), set()
    for attempts in [1] * 600 + [0, 2, 7, 40, 40]:
        before, log_g, boost = spins.copy(), 5000 + rng.random(size), rng.uniform(0.1, 0.9)
        old_g, visits = log_g.copy(), np.full(size, 3)
        walk(spins, q, log_g, visits, boost, attempts, rng)
        visits, changed, k = visits - 3, spins != before, _level(spins)
        if spins.min() < 0 or spins.max() >= q:
            raise Wrong(f"With q = {q} you paint a color outside 0 to {q - 1}.")
        if changed.sum() > attempts:
            raise Wrong(f"With attempts = {attempts}, you repainted {changed.sum()} of the sites.")
        if visits.sum() != attempts:
            raise Wrong(
                f"With attempts = {attempts}, `visits` grew by {visits.sum()}. Every attempt adds "
                "1 to the array that you were given, a refused one too."
            )
        if attempts and not visits[k]:
            raise Wrong(
                f"The lattice went from level {_level(before)} to {k}, and your visits went to "
                f"{np.flatnonzero(visits).tolist()}. Count at the level where an attempt ends: is "
                f"the trial level right, also at the edges of {shape[0]} × {shape[1]}, and does "
                "`k` take it when, and only when, you accept?"
            )
        if not np.allclose(log_g - old_g, boost * visits, rtol=0, atol=1e-8):
            raise Wrong(
                "`log_g` did not grow by `boost` for each visit. Add it after every attempt, "
                "refused or not, at the level that gets the visit."
            )
        moved |= changed
        colors |= set(spins[changed])
    if not moved.any():
        raise Wrong(
            "With `log_g` near 5000, no site ever changed. Do you repaint the site, and do you "
            "subtract the logarithms before you exponentiate?"
        )
    if not moved.all() or len(colors) < q:
        what = "some colors are never painted" if moved.all() else "some sites never change"
        raise Wrong(f"On {shape[0]} × {shape[1]} with q = {q}, {what}. Each must get its chance.")


@exercise("barriers.walk", "Without a boost it keeps the weights 1/g, and it counts every attempt.")
def _walk(answer: Any, rng: np.random.Generator) -> None:
    walk = in_place(answer, "walk(spins, q, log_g, visits, boost, attempts, rng)")

    def step(spins: Integers, rng: Any, q: int, log_g: Floats, calls: Any = (1,)) -> Integers:
        log_g, boost = log_g.copy(), 0.7 * (sum(calls) - 1)
        for attempts in calls:
            walk(spins, q, log_g, np.zeros(len(log_g), dtype=np.int64), boost, attempts, rng)
        return spins

    for shape, q in ((3, 4), 4), ((4, 3), 7):
        _require_books(walk, shape, q, rng)
    for shape, q in ((2, 2), 3), ((2, 3), 2), ((3, 2), 2):
        log_g = 1.5 * np.sin(np.arange(2 * math.prod(shape) + 1.0))
        require_valid(
            partial(step, q=q, log_g=log_g),
            lattices(shape, range(q)),
            partial(lambda table, spins: math.exp(-table[_level(spins)]), log_g),
            f"On {shape[0]} × {shape[1]} with q = {q} and no boost",
            [(reply, partial(_repaint, q=q, log_g=log_g, **slip)) for reply, slip in _WALK_SLIPS],
            _PATHS,
        )
    # Without a boost, 12 of these 16 states put three quarters of the visits on the middle level.
    visits = np.zeros(9, dtype=np.int64)
    walk(np.zeros((2, 2), dtype=np.int64), 2, np.zeros(9), visits, 0.2, 3000, rng)
    if visits[::4].min() < 700:
        raise Wrong(
            f"On 2 × 2 with q = 2 and a boost, one long call made {visits[::4].tolist()} visits "
            "to the three levels, which is not flat. Each attempt needs fresh random numbers, "
            "and must feel the boosts of those before it: add them to `log_g` at once."
        )
    small = partial(step, q=2, log_g=np.sin(np.arange(9.0)))
    _require_repeats(
        partial(small, calls=(2,)),
        partial(small, calls=(1, 1)),
        lattices((2, 2), (0, 1)),
        "Each attempt needs a fresh site and color, the present level and the present `log_g`.",
    )


class _Logbook:
    """Its `walk` changes all three arrays, and notes what each call was handed."""

    def __init__(self, spins: Integers, q: int, attempts: int, rng: np.random.Generator) -> None:
        self._due = spins, q, attempts, rng
        self.boosts: list[float] = []
        self.tables: list[Floats] = []
        self.visits: list[Integers] = []
        self.levels: list[int] = []

    def walk(
        self, spins: Any, q: int, log_g: Any, visits: Any, boost: float, attempts: int, rng: Any
    ) -> None:
        lattice, colors, tries, generator = self._due
        if spins is not lattice or rng is not generator or (q, attempts) != (colors, tries):
            raise Wrong("Hand `walk` the very `spins`, `q`, `attempts` and `rng` that you got.")
        size = 2 * spins.size + 1
        if not all(isinstance(a, np.ndarray) and a.shape == (size,) for a in (log_g, visits)):
            raise Wrong(
                f"On {spins.size} sites the levels run from 0 to {size - 1}, so `walk` needs "
                f"`log_g` and `visits` as arrays of length {size}."
            )
        if log_g.dtype.kind != "f":
            raise Wrong("Your `log_g` holds integers, which would lose every boost below 1.")
        self.boosts.append(boost)
        self.tables.append(log_g.copy())
        self.visits.append(np.bincount(rng.integers(size, size=attempts), minlength=size))
        spins[:] = rng.integers(q, size=spins.shape)
        visits += self.visits[-1]
        log_g += boost * self.visits[-1]
        self.levels.append(_level(spins))


def _require_learning(learn: Update, spins: Integers, q: int, stages: int, rng: Any) -> None:
    book = _Logbook(spins, q, 10 * stages, rng)
    result = learn(book.walk, spins, q, stages, 10 * stages, rng)
    boosts = [0.5**stage for stage in range(stages)]
    if book.boosts != boosts:
        raise Wrong(
            f"With stages = {stages}, `learn` called `walk` with the boosts {book.boosts!s:.80}. "
            "Each stage is one call, the first with 1, and each later one with half as much."
        )
    if book.tables[0].any():
        raise Wrong("`learn` should start from ln g = 0 at every level.")
    tables = np.cumsum(np.array(boosts)[:, None] * book.visits, axis=0)
    # A constant in ln g changes no weight.
    if np.ptp(tables[:-1] - book.tables[1:], axis=1).max() > 1e-9:
        raise Wrong("A stage forgot what the one before had learned. Carry one `log_g` through.")
    if np.ptp(numbers(result, tables[-1].shape, "What `learn` returns") - tables[-1]) > 1e-9:
        raise Wrong("`learn` should return `log_g`, as the last stage leaves it.")


def _require_freezing(run: Update, spins: Integers, q: int, blocks: int, rng: Any) -> None:
    book, log_g = _Logbook(spins, q, 7 * blocks, rng), rng.random(2 * spins.size + 1)
    result = run(book.walk, spins, q, log_g.copy(), blocks, 7 * blocks, rng)
    if len(book.boosts) != blocks:
        raise Wrong(f"For {blocks} blocks, `frozen_run` made {len(book.boosts)} calls of `walk`.")
    if any(book.boosts):
        raise Wrong("`frozen_run` still has a boost, so its table goes on adapting. Make it 0.")
    if np.ptp(book.tables - log_g, axis=1).max() > 1e-9:
        raise Wrong("`frozen_run` should walk with the `log_g` that it is given.")
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise Wrong("`frozen_run` should return a pair: the visits, and the levels.")
    rows = numbers(result[0], (blocks, len(log_g)), f"For {blocks} blocks, the array of visits")
    if not np.array_equal(rows, book.visits):
        shared = np.array_equal(rows[-1], np.sum(book.visits, axis=0))
        raise Wrong(
            "A row should hold the visits of one block, just as `walk` counted them."
            + " Yours add up: each block needs a fresh row of zeros." * shared
        )
    if not np.array_equal(numbers(result[1], (blocks,), "The list of levels"), book.levels):
        raise Wrong("The visits are right. The levels should be `like_bonds` after each block.")


@exercise("barriers.learn", "It adapts only while it learns, and measures with a Markov chain.")
def _learn(answer: Any, rng: np.random.Generator) -> None:
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        raise Wrong("Hand over both functions, as the pair `(learn, frozen_run)`.")
    learn = function(answer[0], "learn(walk, spins, q, stages, attempts, rng)", in_place=True)
    signature = "frozen_run(walk, spins, q, log_g, blocks, attempts, rng)"
    run = function(answer[1], signature, in_place=True)
    for shape, q, n in ((3, 4), 3, 4), ((4, 4), 2, 19):
        _require_learning(learn, rng.integers(q, size=shape), q, n, rng)
        _require_freezing(run, rng.integers(q, size=shape), q, n + 1, rng)


def _trips(path: Sequence[int], low: int, high: int, slip: str = "") -> int:
    low, high = low - (slip in ("strict", "below")), high + (slip in ("strict", "above"))
    if slip.startswith("equal"):
        path = [x for x in path if x <= high and (x >= low or slip == "equal high")]
    ends = [x >= high for x in path if not low < x < high]
    turns = [top for top, _ in itertools.groupby(ends)]
    if slip == "start":
        turns = [False] * (turns[:1] == [True]) + turns
    if slip == "halves":
        return max(len(turns) - 1 - (turns[:1] == [True]), 0)
    if slip == "apart":
        return len(re.findall("0+1+0", "".join(str(int(top)) for top in ends)))
    if slip == "sticky":
        ends = ends[ends.index(False) :] if False in ends else []
        return ends[ends.index(True) :].count(False) if True in ends else 0
    return max(len(turns) - 1, 0) if slip == "crossings" else max(turns.count(False) - 1, 0)


@exercise("barriers.trips", "Only a whole journey counts: bottom, top, and bottom again.")
def _round_trips(answer: Any, rng: np.random.Generator) -> None:
    count = function(answer, "round_trips(path, low, high)")
    cases = [(list(p), 0, 2) for n in range(1, 6) for p in itertools.product(range(3), repeat=n)]
    cases += [(rng.integers(10, size=n).tolist(), 2, 7) for n in range(3, 60)]
    found = [number(count(*case), "The result") for case in cases]
    for (path, low, high), trips in zip(cases, found, strict=True):
        if trips != number(count(np.array(path), low, high), "The result"):
            raise Wrong(f"For {path} you count differently in a list and in an array.")
        if trips != (right := _trips(path, low, high)):
            reasons = {
                "start": "A path that begins at the top has not yet started its first trip.",
                "sticky": "After a trip, the top must be reached anew.",
                "crossings": "You count each crossing, and a round trip takes two.",
                "halves": "You count each crossing, and a round trip takes two.",
                "apart": "The point that ends one trip also starts the next.",
                "strict": "Reaching `low` or `high` itself is enough.",
                "below": "Reaching `low` itself is enough.",
                "above": "Reaching `high` itself is enough.",
                "equal": "A path may jump past `low` or `high`, and that counts too.",
                "equal high": "A path may jump past `high`, and that counts too.",
            }
            known = (w for s, w in reasons.items() if found == [_trips(*c, s) for c in cases])
            raise Wrong(
                f"For {path}, with low = {low} and high = {high}, you count {trips:g} and I count "
                f"{right}. {next(known, 'Follow your variables along that path by hand.')}"
            )


def _flip(spins: Integers, rng: Any, couplings: Any, temperature: float, **slips: Any) -> Integers:
    i = 0 if "in order" in slips else rng.integers(len(spins))
    cost = 2 * spins[i] * (slips.get("table", np.asarray)(couplings)[i] @ spins)
    exponent = -slips.get("factor", 1) * cost / temperature ** slips.get("power", 1)
    spins[i] *= -1 if rng.random() < math.exp(min(exponent, 0)) else 1
    return spins


_GLASS_SLIPS: Slips = [
    ("Your cost lacks a factor 2: each term goes from one sign to the other.", {"factor": 0.5}),
    ("Your cost is twice too large. The energy counts each pair once.", {"factor": 2}),
    ("Your cost has the wrong sign, so the chain climbs.", {"factor": -1}),
    ("Divide the cost by the temperature.", {"power": -1}),
    ("Every call starts at spin 0. Pick each site at random.", {"in order": True}),
    ("The temperature plays no part in your step.", {"power": 0}),
    ("You sum over j > i only. A spin is coupled to all the others.", {"table": np.triu}),
    ("You sum over j < i only. A spin is coupled to all the others.", {"table": np.tril}),
]


@exercise("barriers.glass", "It keeps the Boltzmann weights, whatever the couplings.")
def _glass(answer: Any, rng: np.random.Generator) -> None:
    update = in_place(answer, "glass_step(spins, couplings, temperature, attempts, rng)")

    def step(spins: Integers, rng: Any, couplings: Any, t: float, calls: Any = (1,)) -> Integers:
        for attempts in calls:
            update(spins, couplings.copy(), t, attempts, rng)
        return spins

    for size, temperature in (5, 2.5), (4, 1.3):
        upper = np.triu(np.where(np.arange(size**2).reshape(size, size) % 3, 1, -1), 1)
        glass, states = partial(step, couplings=upper + upper.T, t=temperature), lattices((size,))
        if max(np.sum(glass(s.copy(), rng) != s) for s in states * 5) > 1:
            raise Wrong("With attempts = 1, several spins changed. An attempt tries one site.")
        model = partial(_flip, couplings=upper + upper.T, temperature=temperature)
        require_valid(
            glass,
            states,
            partial(lambda table, spins: math.exp(spins @ table @ spins), upper / temperature),
            f"For {size} spins at T = {temperature}",
            [(reply, partial(model, **slip)) for reply, slip in _GLASS_SLIPS],
            _PATHS,
        )
    advice = "Make `attempts` of them, each with a fresh site and the present spins."
    _require_repeats(partial(glass, calls=(2,)), partial(glass, calls=(1, 1)), states, advice)


def _trade(order: Integers, rng: Any, energies: Floats, ladder: Floats, **slips: Any) -> Integers:
    k = rng.integers(len(order) - slips.get("short", 1))
    rungs = np.array([k, (k + 1) % len(order)])
    betas = 1 / ladder[order[rungs] if "carried" in slips else rungs] ** slips.get("power", 1)
    a, b = energies[rungs if "by_rung" in slips else order[rungs]]
    if rng.random() < math.exp(min(slips.get("sign", 1) * (betas[0] - betas[1]) * (a - b), 0)):
        order[rungs] = order[rungs[::-1]]
    return order


_SWAP_SLIPS: Slips = [
    ("Your exponent has the wrong sign: low energies should sink to the cold end.", {"sign": -1}),
    ("You accept every swap.", {"sign": 0}),
    ("You look up energies by rung. Rung k holds replica `order[k]`.", {"by_rung": True}),
    ("You look up temperatures by replica. They belong to the rungs.", {"carried": True}),
    ("The exponent holds the difference of 1/T, not of T.", {"power": -1}),
    ("The exponent holds the difference of 1/T, not of T.", {"power": -1, "sign": -1}),
    ("The last pair is never picked. `rng.integers` leaves out its upper end.", {"short": 2}),
]


@exercise("barriers.swap", "The product of the weights is kept, so every rung stays exact.")
def _swap(answer: Any, rng: np.random.Generator) -> None:
    update = in_place(answer, "swap(order, energies, temperatures, rng)")

    def step(order: Integers, rng: Any, energies: Floats, ladder: Floats) -> Integers:
        given = energies.copy(), ladder.copy()
        update(order, *given, rng)
        if not np.array_equal(given, (energies, ladder)):
            raise Wrong("You change `energies` or `temperatures`. Only `order` may change.")
        return order

    for pairs in [(-3, 0.8), (0, 1.3), (-1, 2), (2, 3.5)], [(-903, 1.1), (-905, 1.9), (-900, 4)]:
        energies, ladder = np.array(pairs, dtype=float).T
        require_valid(
            partial(step, energies=energies, ladder=ladder),
            [np.array(order) for order in itertools.permutations(range(len(pairs)))],
            partial(
                lambda e, t, order: math.exp(-e[order] @ (1 / t)), energies - energies[0], ladder
            ),
            f"For the energies {energies.tolist()} and the temperatures {ladder.tolist()}",
            [(r, partial(_trade, energies=energies, ladder=ladder, **s)) for r, s in _SWAP_SLIPS],
            _PATHS,
        )
    # With equal energies R is 1, so the result shows the proposal alone.
    n, start, ladder = 1000, np.arange(6), np.linspace(1, 6, 6)
    moves = np.array([step(start.copy(), rng, np.zeros(6), ladder) - start for _ in range(n)])
    if np.any(abs(moves).sum(axis=1) > 2):
        raise Wrong("The weights are kept, but a call should swap one pair of neighbors at most.")
    shares = np.mean(moves[:, :-1] == 1, axis=0)
    if not agrees(shares, 0.2, 0.4 / n**0.5):
        raise Wrong(
            "On six rungs with equal energies R is 1, so each pair should swap in a fifth of the "
            f"calls. Yours did in {', '.join(f'{share:.0%}' for share in shares)}. "
            "Go through the task beside your code."
        )


@exercise("barriers.round", "Each part keeps the product of the weights, and so does the round.")
def _round(answer: Any, rng: np.random.Generator) -> None:
    signature = "temper(replicas, order, temperatures, sweep, energy, swap, rounds, rng)"
    temper = function(answer, signature, in_place=True)
    for order in [2, 0, 3, 1], [1, 2, 0], [4, 0, 1, 5, 3, 2], [0]:
        _require_round(temper, np.array(order), rng)
    for order, rounds in ([2, 0, 3, 1], 5), ([1, 2, 0], 2), ([0], 3):
        _require_records(temper, np.array(order), rounds, rng)


def _require_records(temper: Update, start: Integers, rounds: int, rng: Any) -> None:
    """A replica holds its number, its count of sweeps, and the sum of their temperatures."""
    n, offers = len(start), []
    replicas, ladder = np.outer(np.arange(n), [1, 0, 0, 0, 0]), 10.0 ** np.arange(n)

    def sweep(spins: Integers, temperature: float, rng: Any) -> None:
        spins[1:3] += 1, int(temperature)

    def swap(order: Integers, energies: Floats, temperatures: Floats, rng: Any) -> None:
        offers.append(np.max(energies))
        order[:] = np.roll(order, 1)

    ours, orders, coldest = replicas.copy(), [start], []
    for _ in range(rounds):
        for a, temperature in zip(orders[-1], ladder, strict=True):
            sweep(ours[a], temperature, rng)
        orders.append(np.roll(orders[-1], n - 1))
        coldest.append(ours[orders[-1][0]].copy())
    result = temper(replicas, start.copy(), ladder, sweep, lambda s: s.T[1], swap, rounds, rng)
    if np.any(replicas[:, 1] != rounds):
        raise Wrong(f"In {rounds} rounds, the replicas got {replicas[:, 1].tolist()} sweeps.")
    if not np.array_equal(replicas, ours):
        raise Wrong("One round is right. In each later one, ask `order` anew who stands where.")
    if offers != np.repeat(np.arange(rounds) + 1, n - 1).tolist():
        raise Wrong("One round is right. Each later one needs fresh energies, and its own swaps.")
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise Wrong("The rounds are right. Return a pair: the coldest spins, and the orders.")
    for given, right, what in zip(result, (coldest, orders[1:]), ("spins", "orders"), strict=True):
        record = numbers(given, np.shape(right), f"After {rounds} rounds, the record of {what}")
        if np.array_equal(record, right):
            continue
        views = ours[[order[0] for order in orders[1:]]] if what == "spins" else orders[-1]
        if np.all(record == views):
            raise Wrong(f"Your recorded {what} went on changing afterward. Record copies.")
        raise Wrong(
            f"Your record of {what} is not what stood there. Record at the end of each round, "
            "after the swaps, when rung 0 holds `replicas[order[0]]`."
        )


def _require_round(temper: Update, order: Integers, rng: np.random.Generator) -> None:
    """Hand in parts that keep a record. A replica holds its number, and its count of sweeps."""
    n, start = len(order), order.copy()
    replicas, ladder = np.outer(np.arange(n), [1, 0, 0, 0, 0]), np.geomspace(0.5, 4, n)
    sweeps, offers, generators = [], [], []

    def sweep(spins: Integers, temperature: float, rng: Any) -> None:
        sweeps.append((spins[0].tolist(), temperature))
        generators.append(rng)
        spins[1] += 1

    def energy(spins: Integers) -> Any:
        return np.asarray(spins) @ [-2, 100, 0, 0, 0]

    def swap(order: Integers, energies: Floats, temperatures: Floats, rng: Any) -> None:
        offers.append((len(sweeps), copy.copy(energies), np.array_equal(temperatures, ladder)))
        generators.append(rng)
        order[:] = np.roll(order, 1)

    temper(replicas, order, ladder.copy(), sweep, energy, swap, 1, rng)
    if not np.array_equal(replicas[:, 0], np.arange(n)):
        raise Wrong("You move the rows of `replicas`. They stay put: `order` says who is where.")
    if len(sweeps) != n or np.any(replicas[:, 1] != 1):
        raise Wrong(
            f"The {n} replicas got {replicas[:, 1].tolist()} sweeps. Each needs one: hand `sweep` "
            "a row of `replicas` itself, not a copy."
        )
    if len(offers) != n - 1:
        raise Wrong(f"{n} rungs have {n - 1} gaps, and your calls of `swap` number {len(offers)}.")
    if offers and offers[0][0] < n:
        raise Wrong("You offer a swap before every replica has had its sweep. Sweep first.")
    if dict(sweeps) != dict(zip(start.tolist(), ladder, strict=True)):
        raise Wrong(
            f"With order = {start.tolist()}, a replica was swept at the wrong temperature. "
            "`temperatures[k]` belongs to the replica on rung k, which is number `order[k]`."
        )
    for _, energies, whole_ladder in offers:
        if np.shape(energies) != (n,) or not whole_ladder:
            raise Wrong("`swap` needs an energy for every replica, and all `temperatures`.")
        if not np.array_equal(np.sort(energies), np.sort(energy(replicas))):
            raise Wrong("`swap` got energies that the replicas do not have. Sweep, then find them.")
        if not np.array_equal(energies, energy(replicas)):
            raise Wrong("Your energies are not listed by replica: entry `a` is for `replicas[a]`.")
    if not np.array_equal(order, np.roll(start, n - 1)):
        raise Wrong("Hand `swap` the array `order` itself, and let nothing else change it.")
    if any(generator is not rng for generator in generators):
        raise Wrong("Hand on the `rng` that you were given, to `sweep` and to `swap`.")


@exercise("barriers.rungs", "The rungs form a geometric series, and their number grows as √V.")
def _rungs(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        120: "Those are even steps, as small as the cold end needs. They may grow with T.",
        60.5: "Those are even steps of 1/40 in T. It is ΔT/T that should be 1/40.",
        30: "Those are even steps, as large as the hot end allows. Too large when cold.",
        math.log(4) * 1600: "The width of the energy grows as the square root of cV.",
        math.log(4) * 3200**0.5: "The specific heat belongs under the root too.",
        math.log10(4) * 40: "Use the natural logarithm.",
        40: "That many gaps span a factor e in temperature. You need a factor 4.",
    }
    match(answer, 56.3, mistakes, "Find one gap in ln T first, then how many of them fit.", 0.03)
