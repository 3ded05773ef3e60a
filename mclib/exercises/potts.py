"""Checks for lesson 24."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from mclib import exact, stats
from mclib._arguments import Integers
from mclib._plain import Plain
from mclib.exercises._answers import Wrong, agrees, function, number, numbers
from mclib.exercises._audits import audited, fault, lattices, matrix_of, require_valid
from mclib.exercises._estimates import likely
from mclib.exercises._grading import exercise
from mclib.exercises._refusals import run_compiled
from mclib.exercises._updates import state_after
from mclib.markov._states import show

Update = Callable[..., Integers]
Law = dict[bytes, float]
Slips = dict[str, Any]

_FOUR = (0, 1), (0, -1), (1, 0), (-1, 0)
_MOST_OUTCOMES = 160
_SAMPLES = 12_000


def _energy(spins: Integers) -> int:
    return -sum(int(np.sum(spins == np.roll(spins, 1, axis))) for axis in (0, 1))


def _require_states(all_states: Any) -> None:
    for q, rows, columns in (3, 2, 3), (4, 2, 2), (2, 3, 2):
        call, states = f"`all_states({q}, {rows}, {columns})`", all_states(q, rows, columns)
        if not hasattr(states, "__len__") or any(np.shape(s) != (rows, columns) for s in states):
            raise Wrong(f"{call} should list arrays of shape ({rows}, {columns}). Reshape each.")
        if not all(isinstance(s, np.ndarray) and s.dtype.kind in "iu" for s in states):
            raise Wrong(f"Each state from {call} should be a NumPy array of integers.")
        if (colors := np.unique(list(states)).tolist()) != list(range(q)):
            raise Wrong(f"{call} uses the colors {colors}. They run from 0 to q − 1.")
        different, total = len({s.tobytes() for s in states}), q ** (rows * columns)
        if not len(states) == different == total:
            raise Wrong(
                f"{call} lists {len(states)} states, of which {different} are different. Every "
                f"site takes every color independently, which makes {total}."
            )


def _require_energy(energy: Any, rng: np.random.Generator) -> None:
    shapes = (2, 3), (3, 3), (4, 5), (2, 2), (6, 4), (12, 12)
    states = [rng.integers(q, size=shape) for q in (2, 3, 10) for shape in shapes]
    found = np.array([number(energy(s), "The energy") for s in states])
    right = np.array([_energy(s) for s in states])
    if np.allclose(found, right):
        return
    volume = np.array([s.size for s in states])
    inner = [-np.sum(s[1:] == s[:-1]) - np.sum(s[:, 1:] == s[:, :-1]) for s in states]
    mistakes = {
        "The sign is wrong: a matching bond lowers the energy.": -right,
        "You count each bond twice, once from each end.": 2 * right,
        "That is the energy per site. Return the total.": right / volume,
        "You count the broken bonds, which is E + 2V.": right + 2 * volume,
        "A bond between different colors has energy 0, not +1.": 2 * right + 2 * volume,
        "The bonds across the periodic edges are missing.": inner,
        "Without its `axis`, `np.roll` shifts the lattice as one long row.": [
            -np.sum(s == np.roll(s, 1, 0)) - np.sum(s == np.roll(s, 1)) for s in states
        ],
        "Adding two arrays of booleans gives their `or`. Count each direction by itself.": [
            -np.sum((s == np.roll(s, 1, 0)) | (s == np.roll(s, 1, 1))) for s in states
        ],
    }
    known = (words for words, values in mistakes.items() if np.allclose(found, values))
    k = int(np.flatnonzero(~np.isclose(found, right))[0])
    raise Wrong(
        f"For {show(states[k], signs=False)} your energy is {found[k]:g}, and it should be "
        f"{right[k]}. "
        + next(known, "Count −1 for each match with the site to the right, and with the one below.")
    )


@exercise("potts.count", "You have a judge for every program that follows.")
def _count(answer: Any, rng: np.random.Generator) -> None:
    if not isinstance(answer, tuple | list) or len(answer) != 3:
        raise Wrong("Hand over all three functions, as `(all_states, energy, exact_mean)`.")
    _require_states(function(answer[0], "all_states(q, rows, columns)", iterators=False))
    _require_energy(function(answer[1], "energy(spins)"), rng)
    exact_mean = function(answer[2], "exact_mean(observe, states, weight)")
    for shape in (2, 2), (2, 3):
        states = np.array(lattices(shape, (0, 1)))
        observe, weight = (lambda s: np.sum(s) ** 2 - 3.0), (lambda s: 1.5 + np.sum(s[0]))
        x, w = np.array([(observe(s), weight(s)) for s in states]).T
        found, right = number(exact_mean(observe, states, weight), "The mean"), x @ w / w.sum()
        if not math.isclose(found, right, rel_tol=1e-6):
            mistakes = {
                x @ w: "Divide by the sum of the weights.",
                x @ w / len(w): "Divide by the sum of the weights, not by the number of states.",
                x.mean(): "You leave the weights out.",
            }
            known = (words for value, words in mistakes.items() if math.isclose(found, value))
            raise Wrong(
                f"With my own `observe` and `weight`, `exact_mean` gives {found:.6g} instead of "
                f"{right:.6g}. " + next(known, "Call both on each state, one state at a time.")
            )


def _update(answer: Any, signature: str, strict: bool = False) -> Update:
    """The student's update, which changes the spins or returns new ones. If `strict`, both."""
    guarded = function(answer, signature, in_place=True)

    def update(spins: Integers, q: int, *others: Any) -> Integers:
        given = spins.copy()
        result = guarded(given, q, *others)
        new = state_after(result, given)
        if new.min() < 0 or new.max() >= q or (new.dtype.kind != "i" and np.any(new % 1)):
            raise Wrong(f"With q = {q} a site got a color outside the whole numbers 0 to {q - 1}.")
        if strict and not np.array_equal(new, given):
            raise Wrong("Your update works on a copy. The cells below need it to change `spins`.")
        if strict and np.shape(result) != spins.shape:
            raise Wrong("End with `return spins`: the cells below may use what you return.")
        return new.astype(np.int64)

    return update


def _exact_law(move: Callable[[Any], Any]) -> Law | None:
    """The chance of each result of ``move(rng)``, if all its paths can be followed."""
    seen: dict[bytes, int] = {}

    def step(k: int, rng: Any) -> int:
        if k:
            return 0
        end = np.asarray(move(rng), dtype=np.int64).tobytes()
        return min(seen.setdefault(end, len(seen)), _MOST_OUTCOMES)

    report = audited(step, range(_MOST_OUTCOMES + 1), lambda k: 1, 4000)
    chances = matrix_of(report)[0]
    if not report.exact or len(seen) > _MOST_OUTCOMES:
        return None
    return {end: chances[k] for end, k in seen.items()}


def _require_law(
    step: Update,
    right: Update,
    arguments: tuple[Any, ...],
    slips: Mapping[str, Slips],
    rng: np.random.Generator,
    otherwise: str = "Go through the steps beside your code.",
) -> None:
    """Hold the results of one call to those of `right`, and name a slip that gives the same."""
    followed = _exact_law(partial(step, *arguments))
    draws = () if followed else (step(*arguments, rng).tobytes() for _ in range(_SAMPLES))
    found = followed or {end: n / _SAMPLES for end, n in Counter(draws).items()}

    def gives(law: Law | None) -> bool:
        if law is None:
            return False
        seen, due = np.array([(found.get(end, 0), law.get(end, 0)) for end in found | law]).T
        if followed:
            return np.allclose(seen, due, rtol=1e-5, atol=1e-9)
        return likely(seen * _SAMPLES, _SAMPLES, due.clip(0, 1))

    law = _exact_law(partial(right, *arguments))
    assert law is not None
    if gives(law):
        return
    known = [
        w for w, slip in slips.items() if gives(_exact_law(partial(right, *arguments, **slip)))
    ]
    start, q, temperature = arguments[:3]
    end = max(found | law, key=lambda end: abs(found.get(end, 0) - law.get(end, 0)))
    shown = show(np.frombuffer(end, dtype=np.int64).reshape(start.shape), signs=False)
    raise Wrong(
        f"With q = {q} at T = {temperature}, you "
        + (
            f"leave {shown} as it is"
            if end == start.tobytes()
            else f"turn {show(start, signs=False)} into {shown}"
        )
        + f" with probability {found.get(end, 0):.4f}, where {law.get(end, 0):.4f} is right. "
        + (known[0] if len(known) == 1 else otherwise)
    )


def _neighbors(spins: Integers, site: tuple[int, int], slips: Slips) -> list[tuple[int, int]]:
    (y, x), (rows, columns) = site, spins.shape
    sites = [(y + dy, x + dx) for dy, dx in slips.get("steps", _FOUR)]
    if "open" in slips:
        sites = [(y, x) for y, x in sites if 0 <= y < rows and 0 <= x < columns]
    return [(y % rows, x % columns) for y, x in sites]


def _bath(spins: Integers, q: int, t: float, attempts: int, rng: Any, **slips: Any) -> Integers:
    """The heat bath, with any of the usual slips."""
    spins = spins.copy()
    for _ in range(attempts):
        site = divmod(int(rng.integers(spins.size)), spins.shape[1])
        n = np.bincount([spins[other] for other in _neighbors(spins, site, slips)], minlength=q)
        weights = slips.get("weight", lambda n, t: np.exp(n / t))(n, t)
        if "moves" in slips:
            weights[spins[site]] = 0
        if "metropolis" in slips:
            new = (spins[site] + rng.integers(slips["metropolis"], q)) % q
            spins[site] = new if rng.random() < weights[new] / weights[spins[site]] else spins[site]
        else:
            spins[site] = rng.choice(len(weights), p=weights / weights.sum())
    return spins


_LATTICE_SLIPS: dict[str, Slips] = {
    "You look in two directions. A site has four neighbors.": {"steps": _FOUR[::2]},
    "You look in only two directions. A site has four neighbors.": {"steps": _FOUR[1::2]},
    "You stop at the edges. Each row and each column is closed into a ring.": {"open": True},
}
_WEIGHTS: dict[str, Callable[[Integers, float], Any]] = {
    "The sign is wrong: matching neighbors make a color likelier.": lambda n, t: np.exp(-n / t),
    "A Potts bond is worth 1, not Ising's 2.": lambda n, t: np.exp(2 * n / t),
    "Divide by the temperature, where you multiply.": lambda n, t: np.exp(n * t),
    "Your weights leave out the temperature.": lambda n, t: np.exp(n),
    "Two neighbors of one color count as one. Each adds to n.": lambda n, t: np.exp((n > 0) / t),
    "Each neighbor multiplies a weight, where you add.": lambda n, t: 1 + n * np.exp(1 / t),
    "A color that no neighbor has still has the weight 1.": lambda n, t: np.exp(n / t) * (n > 0),
    "Your point lies between 0 and 1. Stretch it to the total of the weights.": lambda n, t: (
        1.0 * (np.arange(len(n)) == 0)
    ),
    "The last color is never drawn.": lambda n, t: np.exp(n / t)[:-1],
}
_BATH_SLIPS = _LATTICE_SLIPS | {words: {"weight": weight} for words, weight in _WEIGHTS.items()}
_BATH_SLIPS |= {
    "You leave out the old color. The heat bath may draw it again.": {"moves": True},
    "The site counts as its own neighbor.": {"steps": (*_FOUR, (0, 0))},
    "That is Metropolis, which is valid too. Here, weigh all the colors.": {"metropolis": 0},
    "That is Metropolis, which is valid. Here, weigh all the colors.": {"metropolis": 1},
}
_STARTS = (
    (np.array([[0, 0, 1], [2, 0, 1]]), 3, 0.8),
    (np.array([[0, 3, 3, 0], [1, 3, 2, 2], [0, 1, 1, 3]]), 4, 1.7),
    (np.array([[9, 9, 4], [7, 0, 4], [7, 5, 5], [2, 9, 0]]), 10, 0.6),
)


def _require_attempts(update: Update, rng: np.random.Generator) -> None:
    """So hot and with so many colors, nearly every attempt changes one more site."""
    for shape, attempts in ((30, 31), 1), ((31, 30), 6), ((32, 32), 60):
        start = rng.integers(20, size=shape)
        changed = max(
            int(np.sum(update(start, 20, 10.0, attempts, rng) != start)) for _ in range(8)
        )
        if not attempts / 2 < changed <= attempts:
            raise Wrong(
                f"With `attempts` = {attempts}, on a large, hot lattice of 20 colors, you changed "
                f"up to {changed} sites. Each attempt picks one new site, and stores its color."
            )


@exercise("potts.heat_bath", "Every site and every color gets its proper chance.")
def _heat_bath(answer: Any, rng: np.random.Generator) -> None:
    update = _update(answer, "heat_bath(spins, q, temperature, attempts, rng)")
    _require_attempts(update, rng)
    for start in _STARTS:
        _require_law(update, _bath, (*start, 1), _BATH_SLIPS, rng)
    carried = (
        "One attempt is right, but these were two. Does the second start afresh, with a new site, "
        "new weights and a new random point?"
    )
    _require_law(update, _bath, (*_STARTS[0], 2), {}, rng, carried)


@exercise("potts.proposal", "Each move is proposed exactly as often as its reverse.")
def _proposal(answer: Any, rng: np.random.Generator) -> None:
    propose = function(answer, "other_color(color, q, rng)")
    for q in 3, 2, 4, 5, 10:

        def step(color: int, rng: Any, q: int = q) -> int:
            new = number(propose(color, q, rng), "The new color")
            if new == color:
                raise Wrong(f"With q = {q}, you can propose the old color, {color}, again.")
            if new not in range(q):
                raise Wrong(f"With q = {q} you proposed {new:g}. Colors run from 0 to {q - 1}.")
            return int(new)

        report = audited(step, range(q), lambda color: 1, 20_000)
        if not report.chain:
            raise Wrong(fault(report))
        if not report.detailed_balance:
            words = report.findings["detailed_balance"].replace(", which is allowed", "")
            raise Wrong(f"With q = {q} your proposal is not symmetric. {words}")
        if not report.irreducible:
            raise Wrong(f"With q = {q}, your proposals never lead from some colors to the others.")


@exercise("potts.compile", "It is compiled, passes the audit, and agrees with counting.")
def _compile(answer: Any, rng: np.random.Generator) -> None:
    update = _update(answer, "fast_bath(spins, q, temperature, attempts, rng)", strict=True)
    _require_attempts(update, rng)
    if not Plain(answer).compiled:
        raise Wrong("This is still plain Python. Hand the function to `njit`.")
    for q, shape, t in (3, (2, 2), 0.8), (2, (2, 3), 1.7), (2, (3, 2), 0.6):
        require_valid(
            lambda spins, rng, q=q, t=t: update(spins, q, t, 1, rng),  # type: ignore[misc]
            lattices(shape, range(q)),
            lambda spins, t=t: math.exp(-_energy(spins) / t),  # type: ignore[misc]
            f"With q = {q} on {shape[0]} × {shape[1]} at T = {t}",
            paths=12_000,
        )
    # Compiled code checks no index, so the source meets the page's kinds of lattice first.
    for q, size in (3, 3), (10, 3), (10, 8), (20, 12):
        for start in np.zeros((size, size), dtype=np.int64), rng.integers(q, size=(size, size)):
            update(start, q, 0.6, 600, rng)
    for q, t in (3, 1.4), (10, 0.9):
        spins, series = np.zeros((3, 3), dtype=np.int64), []
        for _ in range(2100):
            run_compiled(answer, spins, q, t, 500, rng)
            series.append(_energy(spins) / 9)
        found, right = stats.mean(series[100:]), exact.potts_energy(3, q, t)
        if not agrees(found.value, right, min(1.2 * found.error, 0.05)):
            raise Wrong(
                f"One attempt passes the audit, but with q = {q} on 3 × 3 at T = {t} a long run "
                f"gives e = {found.value:.3f} instead of {right:.3f}. Does each attempt start "
                "afresh? Has a helper or a global changed since you compiled?"
            )


@exercise("potts.record", "It warms up, and then measures at fixed intervals.")
def _record(answer: Any, rng: np.random.Generator) -> None:
    record = function(answer, "record(update, spins, parameters, observe, n, sweeps, rng)")
    for shape, parameters, n, sweeps in ((3, 4), (3, 0.9), 50, 2), ((5, 5), (10, 0.7), 203, 7):

        def update(spins: Integers, *arguments: Any, due: Any = parameters, **named: Any) -> Any:
            """It keeps the number of attempts so far in the first site."""
            given = (*arguments, *(named[name] for name in ("attempts", "rng") if name in named))
            if given[:-2] != due or given[-1] is not rng:
                raise TypeError("call `update(spins, *parameters, attempts, rng)`, with this rng")
            spins[0, 0] += given[-2]
            return spins

        start, gap = np.zeros(shape, dtype=np.int64), sweeps * math.prod(shape)
        series = record(update, start, parameters, lambda s: s[0, 0] + 0.5, n, sweeps, rng)
        if not isinstance(series, np.ndarray):
            raise Wrong("Return a NumPy array, so that the cells below can divide it by V.")
        attempts = numbers(series, (n,), f"With n = {n}, your record") - 0.5
        if np.any(attempts % 1):
            raise Wrong("The record does not hold what `observe` returned. Store it unchanged.")
        if np.any(wrong := np.diff(attempts) != gap):
            raise Wrong(
                f"On {shape[0]} × {shape[1]} with `sweeps` = {sweeps}, you made "
                f"{np.diff(attempts)[wrong][0]:g} attempts between two measurements, and not {gap}."
            )
        if attempts[0] < n // 10 * gap:
            raise Wrong(
                f"Your first measurement came after {attempts[0]:g} attempts. The warm-up alone, "
                f"`n // 10` calls, should take {n // 10 * gap}."
            )


def _repaint(spins: Integers, q: int, t: float, rng: Any, **slips: Any) -> Integers:
    """The cluster step, with any of the usual slips."""
    spins, p = spins.copy(), slips.get("p", lambda t: 1 - math.exp(-1 / t))(t)
    first = divmod(int(rng.integers(spins.size)), spins.shape[1])
    cluster, refused = [first], set()
    for member in cluster:
        for site in _neighbors(spins, member, slips):
            if spins[site] == spins[first] and site not in cluster and site not in refused:
                if rng.random() < p:
                    cluster.append(site)
                elif "once" in slips:
                    refused.add(site)
    new = (spins[first] + rng.integers(*slips.get("shifts", (1, q)))) % q
    spins[tuple(np.transpose(cluster))] = new
    return spins


_CLUSTER_SLIPS: dict[str, Slips] = {
    **_LATTICE_SLIPS,
    "That p is Ising's. A broken Potts bond costs 1.": {"p": lambda t: 1 - math.exp(-2 / t)},
    "Your bonds hold with exp(−1/T), the chance of failing.": {"p": lambda t: math.exp(-1 / t)},
    "In p, divide by the temperature.": {"p": lambda t: 1 - math.exp(-t)},
    "A site that one bond failed to bring in can still join by another.": {"once": True},
    "You always take the next color. Choose evenly among the others.": {"shifts": (1, 2)},
    "You may draw the old color again. Choose among the others.": {"shifts": (0, 3)},
}


@exercise("potts.cluster", "No move is refused, whatever the number of colors.")
def _cluster(answer: Any, rng: np.random.Generator) -> None:
    step = _update(answer, "cluster_step(spins, q, temperature, rng)")
    _require_law(step, _repaint, (np.array([[0, 1, 0], [0, 2, 0]]), 3, 1.6), _CLUSTER_SLIPS, rng)
    _require_law(step, _repaint, _STARTS[1], {}, rng)
    _require_law(step, _repaint, (_STARTS[2][0] % 5, 5, 0.6), {}, rng)
    if (left := np.sum(step(np.full((12, 15), 7), 10, 0.02, rng) == 7)) > 0:
        raise Wrong(
            f"When it is so cold that every bond holds, your cluster misses {left} of 12 × 15 like "
            "sites. It should grow until the pocket is empty."
        )
