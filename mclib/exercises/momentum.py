"""Checks for lesson 26."""

import contextlib
import functools
import itertools
import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
from numba import njit
from scipy.special import ndtr

from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, agrees, function, number, numbers
from mclib.exercises._audits import audited, require_valid, same_chain
from mclib.exercises._grading import exercise
from mclib.exercises._updates import by_seed

Force = Callable[[Floats], Floats]


def _force(x: Floats) -> Floats:
    if not isinstance(x, np.ndarray):
        raise Wrong("`force` may be compiled, so hand it a NumPy array: `force(np.array(x))`.")
    return np.roll(x, 1) / 3 - x - np.sin(2 * x)


# The page hands over compiled functions. Only their types matter, for finding a refusal by numba.
@njit
def _like_energy(x: Floats) -> float:
    return 0.0


@njit
def _like_force(x: Floats) -> Floats:
    return x


@njit
def _like_integrate(x: Floats, p: Floats, force: Force, step: float, leaps: int) -> Any:
    return x, p


def _follow(x: Floats, p: Floats, step: float, recipe: str) -> Floats:
    """Half kicks (k), half drifts (d), whole ones (K, D), a new force (f) and a turn (t)."""
    pull = _force(x)
    for letter in recipe:
        time = step if letter.isupper() else step / 2
        if letter in "kK":
            p = p + time * pull
        elif letter in "dD":
            x = x + time * p
        elif letter == "f":
            pull = _force(x)
        else:
            p = -p
    return np.array([x, p])


@exercise("momentum.leapfrog", "Three shears in a palindrome: reversible, and the volume is kept.")
def _leapfrog(answer: Any, rng: np.random.Generator) -> None:
    like = np.zeros(3), np.ones(3), _like_force, 0.1, 2
    leapfrog = function(answer, "leapfrog(x, p, force, step, leaps)", in_place=True, like=like)
    cases = (3, 0.3, 4), (1, 0.5, 1), (2, 0.1, 7), (8, 0.2, 2), (15, 0.4, 5), (63, 0.05, 40)
    for size, step, leaps in cases:
        start = rng.standard_normal((2, size))
        x, p = given = start.copy()
        result = leapfrog(x, p, _force, step, leaps)
        if result is None:
            raise Wrong("`leapfrog` returned nothing. Return the new positions and momenta.")
        if isinstance(result, np.ndarray) and result.ndim == 1:
            raise Wrong("You returned one array. Return the pair of positions and momenta.")
        end = numbers(result, (2, size), f"With {size} beads, the pair of positions and momenta")
        if not np.array_equal(given, start):
            raise Wrong(
                "The arrays that I handed in have changed, so a refused move could not go back. "
                "`+=` works in place: make copies first."
            )
        right = _follow(start[0], start[1], step, "kDfk" * leaps)
        if np.allclose(end, right):
            continue
        if np.allclose(end[::-1], right):
            raise Wrong("Return the positions first, and then the momenta.")
        if np.allclose(end, _follow(start[0], start[1], step / leaps, "kDfk" * leaps)):
            raise Wrong("`step` is the duration of each leap, not of the whole trajectory.")
        lopsided = "Whole kicks and drifts in turn are not reversible: split the kick in two."
        mistakes = {
            "kDfk": "You make one leap, whatever `leaps` is.",
            "kDfk" * (leaps - 1): "You make one leap too few.",
            "kDfk" * (leaps + 1): "You make one leap too many.",
            "kDfk" * leaps + "t": "The momenta are reversed. Leave the turn out.",
            "KDf" * leaps: lopsided,
            "DfK" * leaps: lopsided,
            "DKf" * leaps: "That is Euler's method, with both changes taken from the old state.",
            "KDfK" * leaps: "Each of the two kicks should last half a step.",
            "kdfk" * leaps: "The drift should last a whole step.",
            "kDkf" * leaps: "The second kick uses the force from before the drift.",
            "kDk" * leaps: "The force is found only once, though the beads move.",
            "k" + "DfK" * leaps: "The last kick should be half a kick.",
            "k" + "DfK" * leaps + "k": "There is a whole kick too many at the end.",
            "k" + "DfK" * (leaps - 1) + "D": "The last half kick is missing.",
            "tktDftkt" * leaps: "The kicks go against the force, which has its minus sign already.",
            "dfKd" * leaps: "You split the drift. That is valid too, but our leap splits the kick.",
        }
        reasons = (
            reply
            for recipe, reply in mistakes.items()
            if np.allclose(end, _follow(start[0], start[1], step, recipe))
        )
        raise Wrong(
            f"With `step={step}` and `leaps={leaps}`, you end {np.abs(end - right).max():.2g} from "
            f"the right state. {next(reasons, 'Follow one leap of one bead on paper.')}"
        )


def _scripted_update(
    hmc: Callable[..., Any], size: int, rises: tuple[float, float], rng: np.random.Generator
) -> tuple[bool, Floats]:
    """Whether a trajectory with these rises of E and of Σp²/2 is accepted, and its momenta."""
    start, step, leaps = rng.uniform(1, 2, size), rng.uniform(0.1, 0.5), int(rng.integers(2, 9))
    slope = rng.uniform(1, 2)
    end = start + rises[0] / slope / size + np.linspace(-1, 1, size) * (size > 1)
    calls: list[tuple[Any, ...]] = []

    def integrate(x: Any, p: Any, force: Force, step: float, leaps: int) -> Any:
        calls.append((np.array(x), np.array(p), force, step, leaps))
        scale = math.sqrt(max(0, 1 + 2 * rises[1] / (np.sum(np.square(p)) or 1)))
        return end.copy(), scale * np.flip(np.atleast_1d(p))

    result = hmc(start, lambda x: slope * np.sum(x), _force, integrate, step, leaps, rng)
    if len(calls) != 1:
        raise Wrong(
            f"One update called `integrate` {len(calls)} times. Call it once, for the whole "
            "trajectory, and if that is refused, stay."
        )
    x, p, *rest = calls[0]
    if not (np.array_equal(x, start) and rest == [_force, step, leaps]):
        raise Wrong("Call `integrate(x, p, force, step, leaps)` with what you were given.")
    p = numbers(p, (size,), f"For {size} coordinates, the momenta")
    position = numbers(result, (size,), "The next position")
    if not (np.array_equal(position, end) or np.array_equal(position, start)):
        raise Wrong("You returned neither the start of the trajectory nor its end.")
    return np.array_equal(position, end), p


@exercise("momentum.hmc", "Fresh momenta, one flight, one decision on the whole of H.")
def _hmc(answer: Any, rng: np.random.Generator) -> None:
    like = np.zeros(3), _like_energy, _like_force, _like_integrate, 0.1, 2, np.random.default_rng(0)
    hmc = function(answer, "hmc(x, energy, force, integrate, step, leaps, rng)", like=like)
    # With 31 coordinates there is always enough kinetic energy to take some away.
    rises, tries = np.array([(1.5, -0.8), (-0.5, 1.7), (0.3, -1.0), (0.15, 0.15)]), 1200
    runs = [[_scripted_update(hmc, 31, (e, k), rng) for _ in range(tries)] for e, k in rises]
    p = np.array([momenta for run in runs for _, momenta in run])
    if np.ptp(p, axis=0).max() == 0:
        raise Wrong("Every update got the same momenta. Draw them from `rng`.")
    if np.ptp(p, axis=1).max() == 0:
        raise Wrong("All coordinates got the same momentum. Each needs its own.")
    moments = np.array([np.mean(p**k) for k in (1, 2, 4)])
    if not agrees(moments, np.array([0, 1, 3]), np.sqrt(np.array([1, 2, 96]) / p.size)):
        raise Wrong(
            "The means of p, p² and p⁴ are {:.2f}, {:.2f} and {:.2f}. ".format(*moments)
            + "A standard Gaussian has 0, 1 and 3."
        )
    shares, (e, k) = np.array([np.mean([moved for moved, _ in run]) for run in runs]), rises.T

    def is_chance(chance: Floats) -> bool:
        return agrees(shares, chance, np.sqrt(chance * (1 - chance) / tries))

    def is_rule(cost: Floats) -> bool:
        return is_chance(np.minimum(1, np.exp(-cost)))

    if not is_rule(e + k):
        right = np.minimum(1, np.exp(-e - k))
        if is_chance(1 - right):
            raise Wrong("You stay when you should move, and move when you should stay.")
        if is_chance(ndtr(np.exp(-e - k))):
            raise Wrong("The decision needs a uniform random number, and yours is Gaussian.")
        mistakes = [
            (0 * e, "You accept every trajectory. A refused one must return to its start."),
            (
                e,
                "In effect you decide on E alone. Σp²/2 is a sum, not a mean, and it is needed "
                "twice: for the old momenta and for the new.",
            ),
            (np.abs(e + k), "ΔH keeps its sign: a fall in H is always accepted."),
            (k, "You decide on the kinetic energy alone. H includes E."),
            (-e - k, "The sign is reversed: it is a rise in H that may be refused."),
            (e + 2 * k, "The kinetic energy is half of Σp²."),
            (e - k, "The change in the kinetic energy has the wrong sign."),
            (np.where(e + k > 0, np.inf, 0), "You refuse every rise in H. Some must get through."),
        ]
        reason = next((text for cost, text in mistakes if is_rule(cost)), "Look at your ΔH.")
        j = int(np.argmax(np.abs(shares - right)))
        raise Wrong(
            f"When E changes by {e[j]:+} and the kinetic energy by {k[j]:+}, you accept "
            f"{shares[j]:.0%} of the trajectories, and {right[j]:.0%} is right. {reason}"
        )
    for size, rise in itertools.product((1, 2, 3, 64), (-30.0, 1e4)):
        if _scripted_update(hmc, size, (rise, 0.0), rng)[0] != (rise < 0):
            raise Wrong(f"With {size} coordinates and ΔH = {rise:g}, you made the wrong decision.")
    by_seed(lambda rng: [np.append(*_scripted_update(hmc, 2, (0.7, 0.0), rng)) for _ in range(40)])


@exercise("momentum.posterior", "A density changes with its variable, by the factor dλ/du.")
def _posterior(answer: Any, rng: np.random.Generator) -> None:
    energy = function(answer, "posterior_energy(x, loads, lengths)")
    for n in (8, 5, 13):
        loads, lengths, points = *rng.normal(size=(2, n)), rng.normal(size=(12, 3))
        given = np.array([number(energy(x, loads, lengths), "The energy") for x in points])
        a, b, u = points.T
        squares = np.sum((lengths - a[:, None] - b[:, None] * loads) ** 2, axis=1)
        right = np.exp(u) * (1 + squares / 2) - (n / 2 + 1) * u
        excess = given - right
        if np.ptp(excess) < 1e-6:  # a constant in the energy changes nothing
            continue
        mistakes = [
            (u, "That is still −ln w, and w is the density of λ. What is the density of u?"),
            (
                2 * u,
                "Your new term has the wrong sign: a step in u covers more λ where u is large.",
            ),
            (u - np.exp(u), "The factor λ multiplies the weight. The energy gets its logarithm."),
            (np.exp(u) * (right + u) - right, "λ multiplies the weight, not the energy."),
            (-2 * right, "That is the logarithm of the density. The energy is minus that."),
            (-np.exp(u), "The prior's factor exp(−λ) has gone missing."),
            ((n / 2 - 4) * u, "Take n from the data that you are given."),
        ]
        other = "Write down the probability of a small interval of u, and take −ln of its density."
        reason = next((text for term, text in mistakes if np.ptp(excess - term) < 1e-6), other)
        raise Wrong(f"For {n} readings, your energy is off by more than a constant. {reason}")


def _walker(state: Any, rng: Any, weights: Floats, turn: float, fault: str = "") -> tuple[int, int]:
    site, heading = state
    if fault == "turn first" and rng.random() < turn:
        heading = -heading
    there = (site + heading) % len(weights) if fault == "ring" else site + heading
    inside = (fault == "no first") <= there < len(weights) - (fault == "no last")
    power = -1 if fault == "upside down" else 1
    throw = rng.random()
    if inside and throw < (weights[there] / weights[site]) ** power:
        site = there
        if fault == "hasty":
            return site, heading
    elif not (fault == "stubborn" or (fault == "ends only" and inside)):
        heading = -heading
        if fault == "one turn":
            return site, heading
    if fault != "reused":
        throw = rng.random()
    if fault not in ("turn first", "no turn") and (throw < turn) != (fault == "contrary"):
        heading = -heading
    return site, heading


@exercise("momentum.lifted", "It keeps the weights, with no detailed balance.")
def _lifted(answer: Any, rng: np.random.Generator) -> None:
    lifted = function(answer, "lifted_step(state, weights, turn, rng)")
    replies = {
        "stubborn": "A walker that is refused must turn around.",
        "ends only": "You turn at the ends, but not when Metropolis' rule refuses.",
        "upside down": "The ratio of the weights is upside down.",
        "one turn": "The random turn must also follow a refusal.",
        "hasty": "The random turn must also follow an accepted step.",
        "reused": "One random number decides both the step and the turn. Draw two.",
        "contrary": "You turn with probability 1 − `turn`.",
        "no first": "You refuse the step onto site 0, which is allowed.",
        "no last": "You refuse the step onto the last site, which is allowed.",
        "no turn": "You never use `turn`.",
        "ring": "Your sites form a ring. A step off either end should be refused.",
    }
    for weights, turn in (
        (np.array([1.0, 3, 2, 5]), 0.2),
        (np.array([0.7, 0.4, 0.1, 0.2, 0.9]), 0.35),
    ):
        states = list(itertools.product(range(len(weights)), (1, -1)))
        where = f"On {len(weights)} sites with `turn={turn}`"
        walker = functools.partial(_walker, weights=weights, turn=turn)
        mistakes = {reply: functools.partial(walker, fault=f) for f, reply in replies.items()}

        def step(state: Any, rng: Any, weights: Floats = weights, turn: float = turn) -> Any:
            return lifted(state, weights, turn, rng)

        def weight(state: Any, weights: Floats = weights) -> float:
            return float(weights[state[0]])

        report = require_valid(step, states, weight, where, mistakes)
        if not report.exact:
            raise Wrong("I cannot follow your draws exactly. Compare `rng.random()` with a number.")
        others = {"": walker, "early": functools.partial(walker, fault="turn first")} | mistakes
        twins = (k for k, f in others.items() if same_chain(report, audited(f, states, weight)))
        reason = next(twins, "Propose the site ahead, and turn when refused, and then by `turn`.")
        if reason not in ("", "early"):
            raise Wrong(f"{where}, your chain is valid, but it is not the one described. {reason}")


def _ask_spring(d: Any, bead: int, side: int, weight: Any, rng: Any, fault: str = "") -> Any:
    k = bead if side == 1 or fault == "one spring" else bead - 1
    new = d[k] - (1 if fault == "shrinks" else side)
    if rng.random() < weight(new) / (1 if fault == "no ratio" else weight(d[k])):
        d[k] = new
        return bead, side if fault == "same side" else -side
    heir = bead + {"stays": 0, "other": -side, "right": 1}.get(fault, side)
    return heir % len(d), -side if fault == "flips" else side


@exercise("momentum.grid", "Whoever refuses takes over, and the weights are kept exactly.")
def _grid(answer: Any, rng: np.random.Generator) -> None:
    signature, like = "grid_step(stretches, bead, side, weight, rng)", njit(lambda d: 1.0)
    theirs = function(answer, signature, in_place=True, like=(np.zeros(3, int), 0, 1, like, rng))
    replies = {
        "one spring": "On side −1, the spring is number `bead - 1`.",
        "shrinks": "On side −1, the stretch grows.",
        "no ratio": "Metropolis' rule needs the new weight over the old.",
        "same side": "After an accepted step, go on with the other side.",
        "stays": "After a refusal, the bead at the spring's other end takes over.",
        "other": "You hand over to the wrong neighbor. It is `bead + side`.",
        "right": "You always hand over to the right. The neighbor is `bead + side`.",
        "flips": "The neighbor takes over with the same `side`.",
    }
    for n, table in (3, {-2: 0.2, -1: 0.5, 0: 2.0, 1: 0.9, 2: 0.3}), (4, {-1: 3.0, 0: 1.0, 1: 2.0}):
        rings = [d for d in itertools.product(table, repeat=n) if sum(d) in (0, -1)]
        states = [(*d, bead, 1 + 2 * sum(d)) for d in rings for bead in range(n)]

        def step(ask: Any, state: Any, rng: Any, table: Any = table) -> Any:
            d = np.array(state[:-2])
            pair = ask(d, *state[-2:], lambda stretch: table.get(stretch, 0.0), rng)
            bead, side = numbers(pair, (2,), "The pair of bead and side")
            if not 0 <= bead < len(d):
                raise Wrong(f"You return bead {bead:g} of {len(d)}. Close the ring with `%`.")
            if side != state[-1] and bead == state[-2] and tuple(d) == state[:-2]:
                raise Wrong(
                    "You change sides, but no stretch. A step changes `stretches` in place, "
                    "and a refusal keeps the side."
                )
            return (*d.tolist(), int(bead), int(side))

        def pausing(ask: Any, state: Any, rng: Any) -> Any:  # the right rule alone is periodic
            return state if rng.random() < 0.25 else step(ask, state, rng)

        def weight(state: Any, table: Any = table) -> float:
            return float(math.prod(table[d] for d in state[:-2]))

        def outcomes(ask: Any, states: Any = states) -> list[Any]:
            throws = [SimpleNamespace(random=lambda u=u: u) for u in (0.01, 0.3, 0.99)]
            return [step(ask, state, throw) for state in states for throw in throws]

        where = f"On {n} beads, with states written as (stretches…, bead, side)"
        try:
            report = require_valid(functools.partial(pausing, theirs), states, weight, where)
        except Wrong as finding:
            # A step that leaves the listed states has no matrix, so compare single throws.
            for fault, reply in replies.items():
                with contextlib.suppress(Exception):
                    if outcomes(theirs) == outcomes(functools.partial(_ask_spring, fault=fault)):
                        finding = Wrong(f"{finding} {reply}")
            raise finding from None
        right = audited(functools.partial(pausing, _ask_spring), states, weight)
        if report.exact and not same_chain(report, right):
            raise Wrong(f"{where}, your chain is valid, but it is not the one described.")


def _chains(start: Floats, distance: float, n: int, rng: np.random.Generator, fault: str) -> Floats:
    """Where n event chains end, all run side by side."""
    x, left, rows = np.tile(start, (n, 1)), np.full(n, distance), np.arange(n)
    active = rng.integers({"first": 1, "not last": len(start) - 1}.get(fault, len(start)), size=n)
    kept = rng.standard_exponential((2, n))
    while len(rows):
        neighbors = (active + np.array([[-1], [1]])) % len(start)
        d = (x[rows, active] - x[rows, neighbors]) * (-1 if fault == "sign" else 1)
        draw = rng.random if fault == "uniform" else rng.standard_exponential
        allowance = draw((1 if fault == "shared" else 2, len(rows)))
        if fault == "kept":
            allowance = kept[:, rows]
        spent = d if fault == "downhill" else np.maximum(d, 0)
        s = np.sqrt(spent**2 + (1 if fault == "stiff" else 2) * allowance)
        s -= spent if fault == "level" else d
        rise = np.minimum(s.max(axis=0) if fault == "larger" else s.min(axis=0), left)
        x[rows, active] += rise
        if fault == "random":
            s = rng.random(s.shape)
        heirs = {"stay": active, "left": neighbors[0], "right": neighbors[1]}
        if fault == "anyone":
            heirs[fault] = rng.integers(len(start), size=len(rows))
        active = heirs.get(fault, np.where((s[0] < s[1]) != (fault == "other"), *neighbors))
        going = rise < left
        rows, active, left = rows[going], active[going], (left - rise)[going]
    return x


def _features(start: Floats, ends: Floats) -> Floats:
    """Each bead's rise, each spring's squared stretch, and the number of beads that moved."""
    moved = np.sum(ends > start + 1e-9, axis=1)
    return np.column_stack([ends - start, (ends - np.roll(ends, 1, axis=1)) ** 2, moved])


@exercise("momentum.events", "Whoever refuses moves next, and the books balance.")
def _events(answer: Any, rng: np.random.Generator) -> None:
    event_chain = function(answer, "event_chain(x, distance, rng)")

    def ends(start: Floats, distance: float, n: int) -> Floats:
        results = [event_chain(start, distance, rng) for _ in range(n)]
        found = np.array([numbers(result, start.shape, "The ring") for result in results])
        if (found < start - 1e-9).any():
            raise Wrong("A bead went down. Each rise is positive, and d is active minus neighbor.")
        totals = (found - start).sum(axis=1)
        if not np.allclose(totals, distance):
            raise Wrong(
                f"With `distance={distance}`, the beads rose by {totals.mean():.3g} in all, on "
                "average. Take each rise off the distance, and make the last just what is left."
            )
        return found

    mistakes = {
        "first": "You always start at bead 0.",
        "uniform": "The allowance should be exponential, and yours is uniform.",
        "shared": "The two springs share one allowance. Each needs its own.",
        "downhill": "Under the root, a negative d counts as 0: going downhill earns no allowance.",
        "stiff": "A spring stores half its stretch², so the root holds 2U.",
        "level": "A bead below its neighbor first rises for free: subtract d with its sign.",
        "random": "The next bead is chosen at random. It should be the one whose spring refused.",
        "other": "You hand over to the wrong neighbor. Take the one whose spring refused.",
        "not last": "You never start at the last bead: `rng.integers` leaves out its upper end.",
        "sign": "d has the wrong sign. It is the active bead's height minus the neighbor's.",
        "larger": "You take the larger rise. The first spring to refuse stops the bead.",
        "kept": "The allowances are drawn only once. Each event needs fresh ones.",
        "stay": "The same bead stays active. Hand over to the one whose spring refused.",
        "left": "You always hand over to the left. Take the neighbor whose spring refused.",
        "right": "You always hand over to the right. Take the neighbor whose spring refused.",
        "anyone": "Any bead may come next. It should be the neighbor whose spring refused.",
    }
    for heights, distance in ([0.0, 1.5, -1.0, 0.5, 2.5], 4.0), ([0.3, 0.0, 0.2], 1.5):
        start = np.array(heights)
        ends(start, distance, 20)  # a chain that runs far too long is told so at once
        seen = _features(start, ends(start, distance, 5000))

        def is_chain(
            fault: str, at: Floats = start, by: float = distance, a: Floats = seen
        ) -> bool:
            b = _features(at, _chains(at, by, 20_000, rng, fault))
            return agrees(a.mean(0), b.mean(0), np.sqrt(a.var(0) / len(a) + b.var(0) / len(b)))

        if not is_chain(""):
            other = "Work out one event by hand, for a bead between a higher and a lower neighbor."
            raise Wrong(
                f"I ran {len(seen):,} chains of length {distance} from {heights}, and on average "
                "they do not end where they should. "
                + next((reply for fault, reply in mistakes.items() if is_chain(fault)), other)
            )
    for size in (4, 8, 16, 32, 64):  # the page runs it compiled, where no index is checked
        ends(rng.standard_normal(size), size**1.5 / 4, 30)
    by_seed(lambda rng: [event_chain(np.zeros(5), 3.0, rng) for _ in range(20)])
