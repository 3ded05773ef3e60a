"""Checks for lesson 10."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib._plain import source
from mclib.exercises._answers import Blank, Crashed, Wrong, function, match, number, numbers
from mclib.exercises._audits import audited, fault, matrix_of, require_valid
from mclib.exercises._grading import exercise
from mclib.markov import Audit

_UNIT = math.pi**2 / 2
_TOP = 4  # the audit refuses moves beyond this level, which leaves the others in balance


def _hop(
    temperature: float, unit: float = _UNIT, forced: float = 0, power: float = 2, reuse: float = 0
) -> Callable[..., int]:
    """An attempt that always goes up from n = 1 if `forced`, with the ratio of weights times it."""

    def step(n: int, rng: Any) -> int:
        u = rng.random()
        new = n + 1 if (forced and n == 1) or u < 0.5 else n - 1
        ratio = math.exp(-unit * (new**power - n**power) / temperature)
        ratio *= (forced or 1) ** ((n == 1) - (new == 1))
        return new if 1 <= new <= _TOP and (u if reuse else rng.random()) < ratio else n

    return step


@exercise("gas.floor", "The traffic between each pair of levels balances, down to the lowest.")
def _floor(answer: Any, rng: np.random.Generator) -> None:
    attempt = function(answer, "attempt(n, temperature, rng)")

    def audit(temperature: float) -> None:
        def step(n: int, rng: Any) -> float:
            new = number(attempt(n, temperature, rng), "The new quantum number")
            if new < 1 or new % 1:
                raise Wrong(f"From n = {n} you reached n = {new:g}. There is no such state.")
            return int(new) if new <= _TOP else n

        mistakes: dict[str, dict[str, float]] = {
            "Is the proposal from 1 to 2 exactly as likely as the one from 2 to 1?": {"forced": 1},
            "The proposals' ratio is upside down: the way back goes on top.": {"forced": 2},
            "The energy of a level is `UNIT` times n².": {"unit": 1},
            "The sign of ΔE is reversed.": {"unit": -_UNIT},
            "The energy goes with the square of n.": {"power": 1},
            "One quantum number changes, not all three of a particle.": {"unit": 3 * _UNIT},
            "The decision needs a random number of its own, not the direction's.": {"reuse": 1},
            "Use `temperature`, not 10.": {"unit": _UNIT * temperature / 10},
        }
        require_valid(
            step,
            range(1, _TOP + 1),
            lambda n: math.exp(-_UNIT * n**2 / temperature),
            f"On the levels 1 to {_TOP} at T = {temperature:g}",
            {reply: _hop(temperature, **how) for reply, how in mistakes.items()},
        )

    audit(40.0)
    audit(15.0)


@exercise("gas.specific_heat", "N times the variance of the energy per particle, over T².")
def _specific_heat(answer: Any, rng: np.random.Generator) -> None:
    specific_heat = function(answer, "specific_heat(energy, particles, temperature)")
    for particles, temperature in ((20, 7.0), (300, 45.0)):
        energy = rng.normal(2 * temperature, temperature * math.sqrt(1.6 / particles), 5000)
        right = particles * energy.var() / temperature**2
        mistakes = {
            right
            / particles: "That is the variance of E/N over T². How many factors of N are due?",
            right
            / particles**2: "`energy` is already per particle. Go back to the whole gas first.",
            right * particles: "That is the heat capacity of the whole gas. Divide by N.",
            right * temperature: "The temperature enters squared.",
            right * temperature**2: "That is Var(E)/N. It has yet to be divided by T².",
            right * 50 / particles: "Use `particles`: not every gas has 50.",
            right / energy.std(): "The formula needs the variance, not the standard deviation.",
        }
        result = number(specific_heat(energy, particles, temperature), "The result")
        match(result, right, mistakes, "Start from C = Var(E)/T², with E = N × `energy`.")


def _legs(points: Floats) -> float:
    return float(np.hypot(*(points - np.roll(points, 1, axis=0)).T).sum())


def _reversed(order: Integers, first: int, stop: int) -> Integers:
    return np.concatenate([order[:first], order[first:stop][::-1], order[stop:]])


def _why_not(result: float, cities: Floats, order: Integers, i: int, j: int) -> str:
    """The mistake that gives this change in length."""

    def change(a: Floats, b: Floats, c: Floats, d: Floats, power: int = 1) -> float:
        ac, bd, ab, cd = (math.dist(*leg) ** power for leg in ((a, c), (b, d), (a, b), (c, d)))
        return ac + bd - ab - cd

    spots = np.array([i, i + 1, j, j + 1]) % len(order)
    a, b, c, d = cities[order[spots]]
    before = cities[order[i - 1]]
    mistakes = [
        (-change(a, b, c, d), "The change is the new length minus the old."),
        (change(*cities[spots]), "Position k holds city `order[k]`, not city k."),
        (change(a, b, c, d, 2), "Those are squared distances. Take the root of each."),
        (change(a, b, d, c), "You joined a to d and b to c, which makes two separate loops."),
        (change(*cities[order[spots - 1]]), "The cuts come after positions i and j, not before."),
        (change(before, a, c, d), "The stretch starts at position i + 1, so i itself stays."),
        (math.dist(a, c) + math.dist(b, d), "Those are the new legs. Subtract the two old ones."),
        (change(a, b, c, d) + 2 * math.dist(c, d), "Subtract both old legs. Mind the parentheses."),
    ]
    if j == len(order) - 1:
        home = "After the last city, the tour returns to the first."
        mistakes += [(change(a, b, c, c), home), (math.dist(a, c) - math.dist(a, b), home)]
    other = "Compare your four distances with the diagram of the move."
    return next((reply for wrong, reply in mistakes if math.isclose(result, wrong)), other)


@exercise("gas.reversal", "Four distances, however many cities there are.")
def _reversal(answer: Any, rng: np.random.Generator) -> None:
    length_change = function(answer, "length_change(cities, order, i, j)")
    for count, i, j in (12, 2, 7), (9, 0, 5), (40, 4, 36), (12, 3, 4), (9, 5, 8), (12, 0, 11):
        cities, order = rng.random((count, 2)), rng.permutation(count)
        right = _legs(cities[_reversed(order, i + 1, j + 1)]) - _legs(cities[order])
        try:
            result = number(length_change(cities, order, i, j), "The change")
        except Crashed as crash:
            if j < count - 1 or not str(crash).startswith("IndexError"):
                raise
            raise Wrong(
                f"With j = {j}, the last position of {count}, you ran off the end of the tour. "
                "After the last city, it returns to the first."
            ) from None
        if not math.isclose(result, right, abs_tol=1e-9):
            raise Wrong(
                f"For {count} cities, i = {i} and j = {j} the change is {right:z.3f}, not "
                f"{result:z.3f}. {_why_not(result, cities, order, i, j)}"
            )
        ends = order[[i, i + 1, j, (j + 1) % count]]
        hidden = np.full_like(cities, np.nan)
        hidden[ends] = cities[ends]
        if np.isnan(length_change(hidden, order, i, j)):
            raise Wrong(
                "The value is right, but you measured other legs too. Only two legs change."
            )


Anneal = Callable[[Integers, Floats, Sequence[float], Any], Integers]

_MAP = np.array([[0.1, 0.2], [0.9, 0.0], [0.5, 0.45], [0.0, 0.8], [1.0, 0.7]])
_RULES: dict[str, Callable[[float, float], float]] = {
    "The tour never gets longer. Is it a quench, or your best tour and not the last?": (
        lambda change, t: change < 1e-12
    ),
    "You accept every move. Is the tour changed before the decision?": lambda change, t: 1,
    "The sign of the exponent is reversed.": lambda change, t: math.exp(change / t),
    "The exponent is ΔE divided by T, not times T.": lambda change, t: math.exp(-change * t),
    "The temperature is missing from the exponent.": lambda change, t: math.exp(-change),
    "The comparison with the random number is the wrong way round.": (
        lambda change, t: 1 if change < 1e-12 else 1 - math.exp(-change / t)
    ),
}


def _metropolis(change: float, temperature: float) -> float:
    return math.exp(-change / temperature)


def _tour_audit(anneal: Anneal, count: int, temperatures: Sequence[float]) -> Audit:
    """On the first cities of the map. Each order is turned so that city 2 leads."""
    cities = _MAP[:count]
    orders = [(2, *rest) for rest in itertools.permutations(sorted({*range(count)} - {2}))]

    def step(order: tuple[int, ...], rng: Any) -> tuple[int, ...]:
        new = anneal(np.array(order), cities, temperatures, rng).tolist()
        return tuple(new[new.index(2) :] + new[: new.index(2)])

    return audited(
        step, orders, lambda o: math.exp(-_legs(cities[list(o)]) / temperatures[0]), paths=12_000
    )


def _wrong_stretch(first: int, last: int) -> Anneal:
    """Decides on the positions i + 1 to j, but reverses i + `first` to j + `last`."""

    def anneal(order: Integers, cities: Floats, temperatures: Any, rng: Any) -> Integers:
        i, j = sorted(rng.choice(len(order), 2, replace=False))
        change = _legs(cities[_reversed(order, i + 1, j + 1)]) - _legs(cities[order])
        accept = rng.random() < _metropolis(change, temperatures[0])
        return _reversed(order, i + first, j + last + 1) if accept else order

    return anneal


def _judge_moves(anneal: Anneal, rng: np.random.Generator) -> None:
    """What single attempts do on a map too large to audit."""
    cities, cuts = rng.random((9, 2)), []
    for _ in range(400):
        order = rng.permutation(9)
        new = anneal(order, cities, [1e3], rng)
        legs = {frozenset(leg) for leg in zip(new, np.roll(new, -1), strict=True)}
        cuts.append([{*leg} not in legs for leg in zip(order, np.roll(order, -1), strict=True)])
    if not np.any(cuts):
        raise Wrong(
            "In 400 attempts at T = 1000 the tour never changed, though nearly every move should "
            "be accepted. Is the reversed stretch stored in the order that you return?"
        )
    if (most := np.sum(cuts, axis=1).max()) > 2:
        raise Wrong(
            f"Given one temperature, you changed {most} legs of the tour, and one reversal changes "
            "two. Start from `order`, make one attempt per temperature, and reverse the whole "
            "stretch: swapping its end cities is not enough."
        )


def _judge_rule(anneal: Anneal, temperature: float) -> None:
    report = _tour_audit(anneal, 5, [temperature])
    seen = matrix_of(report)
    if report and not report.exact:
        return
    lengths = np.array([_legs(_MAP[list(order)]) for order in report.states])
    changes = lengths - lengths[:, None]
    moves = np.abs(changes) > 1e-9

    def follows(rule: Callable[[float, float], float]) -> bool:
        """Whether this acceptance explains the chain, with some symmetric proposal."""
        chances = np.minimum(np.vectorize(rule, otypes=[float])(changes, temperature), 1)
        return np.allclose((seen * chances.T)[moves], (seen.T * chances)[moves], 1e-6, 1e-12)

    where = f"I audited one attempt on 5 cities at T = {temperature:g}."
    if report and follows(_metropolis):
        # Other valid rules refuse some moves downhill, and more of them when it is hot.
        downhill, hot = changes < -1e-9, matrix_of(_tour_audit(anneal, 5, [4.0]))
        if np.allclose(seen[downhill], hot[downhill]):
            return
        raise Wrong(f"{where} It is valid, but the Metropolis rule takes every move downhill.")
    reason = next((reply for reply, rule in _RULES.items() if follows(rule)), "")
    if follows(_metropolis):
        reason = "Can i and j be any two positions, the first and the last included?"
    for first, last in () if reason else ((1, -1), (0, 0), (0, -1)):
        wrong = matrix_of(_tour_audit(_wrong_stretch(first, last), 5, [temperature]))[moves]
        # However often i = j is drawn, the other moves keep their proportions.
        if np.allclose(wrong * seen[moves].sum() / wrong.sum(), seen[moves]):
            reason = (
                "You reverse another stretch than the one whose ΔE you computed. It runs from "
                "position i + 1 to position j, and a slice leaves out its end."
            )
    finding = report.findings["detailed_balance"] if report else fault(report)
    raise Wrong(f"{where} {finding} {reason}".strip())


def _judge_schedule(anneal: Anneal, rng: np.random.Generator) -> None:
    cities = 10 * rng.random((14, 2))
    order = start = rng.permutation(14)
    for _ in range(100):
        order, before = anneal(order, cities, [0.0], rng), _legs(cities[order])
        if _legs(cities[order]) > before + 1e-9:
            raise Wrong("At T = 0 your tour got longer. A quench accepts no such move.")
    if _legs(cities[order]) > _legs(cities[start]) - 1e-9:
        raise Wrong("At T = 0 your tour never got shorter. A quench accepts every such move.")

    reports = [_tour_audit(anneal, 4, schedule) for schedule in ([1.5], [0.2], [1.5, 0.2])]
    hot, cold, both = map(matrix_of, reports)
    tolerance = 1e-7 if all(report.exact for report in reports) else 0.15
    if np.allclose(both, hot @ cold, atol=tolerance):
        return
    idle = np.eye(len(hot)) / 4  # the attempts with i = j
    mistakes = [
        ((hot - idle) @ cold + idle, "You stop when i = j. Go on to the next temperature."),
        (hot - idle + cold / 4, "You stop after the first real attempt. Is `return` in the loop?"),
        (hot, "You stop after the first attempt. Is `return` inside the loop?"),
        (cold, "Only the last attempt counts. Each must go on from the tour before it."),
        (hot @ hot, "Both attempts are made at the first temperature."),
        (cold @ cold, "Both attempts are made at the last temperature."),
        (cold @ hot, "You take the temperatures in the opposite order."),
    ]
    other = (
        "Does each attempt draw its own numbers, and go on from the tour that the last one left?"
    )
    reason = next((reply for wrong, reply in mistakes if np.allclose(both, wrong)), other)
    raise Wrong(
        "One attempt is right. But the temperatures [1.5, 0.2] do not give the same as an attempt "
        f"at 1.5 followed by one at 0.2. {reason}"
    )


@exercise("gas.anneal", "I followed every way that an attempt can go: it is Metropolis, exactly.")
def _anneal(answer: Any, rng: np.random.Generator) -> None:
    theirs = function(answer, "anneal(order, cities, temperatures, rng)", in_place=True)

    def anneal(order: Integers, cities: Floats, temperatures: Any, rng: Any) -> Integers:
        given = order.copy()
        result = theirs(given, cities.copy(), np.array(temperatures), rng)
        new = numbers(given if result is None else result, order.shape, "The last order")
        if sorted(new.tolist()) != list(range(len(order))):
            raise Wrong(
                f"The order {order.tolist()} became [{', '.join(f'{k:g}' for k in new)}]. "
                "A reversal neither loses a city nor repeats one."
            )
        return new.astype(np.int64)

    plain = source(answer)
    if "length_change" in getattr(getattr(plain, "__code__", None), "co_names", ()):
        try:
            if part := plain.__globals__.get("length_change"):
                _reversal(part, rng)
        except Blank:
            raise Wrong(
                "This calls `length_change`, which is still blank: write it first."
            ) from None
        except Wrong as reply:
            if "value is right" not in str(reply):
                raise Wrong(f"This calls `length_change`, so mend that first. {reply}") from None
    _judge_moves(anneal, rng)
    _judge_rule(anneal, 0.3)
    _judge_schedule(anneal, rng)


@exercise("gas.patience", "Half the temperature takes the square of the time.")
def _patience(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        2e4: "The time is exponential in 1/T, so doubling it hardly lowers T at all.",
        4e4: "It is the number of sweeps that is squared, not the factor of 2.",
        1e4 * math.e**2: "Halving T doubles the whole exponent Δ/T, which is ln 10⁴ here.",
        1e4: "That is the factor by which the run grows. How long is it then?",
        1e2: "That doubles the freezing temperature. A colder walker needs longer.",
    }
    match(answer, 1e8, mistakes, "What does halving T do to exp(Δ/T)?")
