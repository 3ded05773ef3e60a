"""Checks for lesson 17."""

import itertools
import math
from collections import Counter
from typing import Any

import numpy as np

from mclib._arguments import Floats
from mclib.exercises._answers import Crashed, Wrong, agrees, function, match, number, numbers
from mclib.exercises._grading import exercise
from mclib.exercises._updates import draws


@exercise("dice.overdue", "As many as at the start: the die keeps no record of its failures.")
def _overdue(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        2.0: "That subtracts the four rolls from the usual six. How would the die know of them?",
        10.0: "That is the whole wait, the four failures included. How many rolls are to come?",
        5.0: "That counts only the failures to come. The roll that shows the six counts too.",
    }
    match(answer, 6, mistakes, "Compare the survival probability from now on with a fresh one.")


@exercise("dice.leap", "Every history is as likely as under Metropolis, and no roll is wasted.")
def _leap(answer: Any, rng: np.random.Generator) -> None:
    leap = function(answer, "leap(p, ticks, rng)")
    for p, ticks in ((0.6, 50_000), (0.05, 100_000)):
        _require_waits(_record(leap, p, ticks, rng), p)
    few = draws(lambda own: _record(leap, 1e-2, 2000, own), rng)
    many = draws(lambda own: _record(leap, 1e-4, 200_000, own), rng)
    if many > max(20 * few, 50_000):
        raise Wrong(
            f"Your histories look right, but some 20 waits in 200,000 ticks took {many:,} random "
            "numbers. That is still one for each tick, and a leap needs one for each wait."
        )
    _require_waits(_record(leap, 1e-12, 10**15, rng), 1e-12)
    for ticks in [1, 2, 3] * 20:
        _record(leap, 0.8, ticks, rng)
    p, q, runs = 0.35, 0.65, 3000
    law = {(4,): q**3, (3, 1): q * q * p, (2, 1, 1): q * p, (1, 1, 2): p * q, (1, 1, 1, 1): p * p}
    seen = Counter(tuple(_record(leap, p, 4, rng).tolist()) for _ in range(runs))
    for stays, chance in law.items():
        if not agrees(seen[stays] / runs, chance, math.sqrt(chance * (1 - chance) / runs)):
            raise Wrong(
                f"Long runs are right. But in 4 ticks at p = {p}, the stays {list(stays)} should "
                f"have probability {chance:.2f}, and yours have {seen[stays] / runs:.2f}. "
                "Look at how a run begins and ends."
            )


def _record(leap: Any, p: float, ticks: int, rng: np.random.Generator) -> Floats:
    """The stays of one run, if they make up a possible history."""
    result = leap(p, ticks, rng)
    if not isinstance(result, tuple | list | np.ndarray) or len(result) != 2:
        raise Wrong("Return the pair `spins, stays`, with one entry in each for every stay.")
    spins, stays = (np.ravel(numbers(part, what="Each of `spins, stays`")) for part in result)
    story = f"With p = {p:g} and ticks = {ticks:,}"
    if len(spins) != len(stays):
        raise Wrong(f"{story} you return {len(spins):,} spins, but {len(stays):,} stays.")
    if len(stays) > 1 and stays[-1] == 0:  # an empty stay at the end changes no history
        spins, stays = spins[:-1], stays[:-1]
    turns = 1 - 2 * (np.arange(len(spins)) % 2)
    if not np.array_equal(spins, turns):
        if np.array_equal(stays, turns):
            raise Wrong("Return the spins first, and then the stays.")
        raise Wrong(
            f"Your spins begin {spins[:6].astype(int).tolist()}. They should go 1, -1, 1, … all "
            "the way, with one entry for each stay, recorded before the spin is flipped."
        )
    if len(stays) > 100 and np.all(np.diff(stays) >= 0) and stays[-1] > ticks / 2:
        raise Wrong("Those are readings of the clock. Return the length of each stay.")
    if np.any(stays % 1):
        raise Wrong(f"{story} a stay is {stays[stays % 1 > 0][0]:.3f}. Round down to whole ticks.")
    if len(odd := stays[1::2][stays[1::2] != 1]):
        raise Wrong(
            f"{story} a down spin stayed for {odd[0]:g} ticks. Metropolis turns it up at the first "
            "try, so it is seen for exactly one."
        )
    if len(stays) and stays.min() < 1:
        reason = "The bracket counts the failed rolls, and the roll that succeeds takes a tick too."
        raise Wrong(
            f"{story} an up spin stayed for {stays.min():g} ticks. "
            + reason * bool(len(stays) > 100 and stays.min() == 0 and np.sum(stays == 0) > 1)
        )
    if (total := stays.sum()) != ticks:
        if len(stays) > 100 and abs(total - ticks - len(stays) // 2) < 30:
            reason = "The clock must count the ticks of the down spin too."
        elif total > ticks:
            reason = "The run must stop at `ticks`, even in the middle of a stay."
        else:
            reason = "The run must go on to `ticks`: a stay that does not fit is cut, not dropped."
        raise Wrong(f"{story} your stays add up to {total:,.0f}. {reason}")
    return stays


def _survive(waits: Floats, times: Floats, survival: Floats) -> bool:
    """Kolmogorov and Smirnov's test, which right waits fail less than once in a million."""
    seen = 1 - np.searchsorted(np.sort(waits), times, side="right") / len(waits)
    return bool(np.abs(seen - survival).max() < 2.7 / math.sqrt(len(waits)))


def _require_waits(stays: Floats, p: float) -> None:
    waits, n = stays[:-1:2], np.ceil(np.linspace(0.05, 5, 100) / p)
    if len(waits) < 2:
        raise Wrong(f"With p = {p:g} your spin hardly flips in {stays.sum():,.0f} ticks.")
    if _survive(waits, n, (1 - p) ** n):
        return
    mistakes = {
        "Each is a tick too long. Round down, and then add 1.": (1 - p) ** (n - 1),
        "The bracket counts the failed rolls. Add 1 for the last.": (1 - p) ** (n + 1),
        "Round down, and not to the nearest.": (1 - p) ** (n - 0.5),
        "ln(1 − p) ≈ −p holds only for small p.": np.exp(-p * n),
        "The spin survives a roll with probability 1 − p, not p.": p**n,
    }
    reason = next((why for why, law in mistakes.items() if _survive(waits, n, law)), "")
    reason = reason or "Do your waits use the p that you are given?"
    if np.ptp(waits) == 0:
        reason = "They are all alike. Draw a fresh number for each."
    raise Wrong(
        f"With p = {p:g} your waits do not follow S(n) = (1 − p)ⁿ. Their mean is "
        f"{waits.mean():.3g}, and 1/p is {1 / p:.3g}. {reason}"
    )


@exercise("dice.snapshots", "Each photograph shows the state that the leap is passing over.")
def _snapshots(answer: Any, rng: np.random.Generator) -> None:
    snapshots = function(answer, "snapshots(spins, stays, times)")
    for lengths, moments in (
        ([3, 1, 4, 1, 5, 1], [0, 1, 2, 3, 4, 6]),
        ([2, 1, 1, 1, 3, 1, 1, 1, 4], [1, 6, 7, 8, 14]),
        ([1, 1, 900, 1, 3], [1, 2, 901, 902, 905]),
    ):
        stays, times = np.array(lengths), np.array(moments)
        spins, ends = (-1) ** np.arange(len(stays)), np.cumsum(stays)
        try:
            photos = numbers(snapshots(spins, stays, times), times.shape, "The result")
        except Crashed as crash:
            raise Crashed(f"{crash}\nThe stays were {lengths}, and the times {moments}.") from None
        right = spins[np.searchsorted(ends, times, side="right")]
        if np.array_equal(photos, right):
            continue
        lagging = [0]
        for time in times:
            lagging.append(lagging[-1] + int(time >= ends[lagging[-1]]))
        mistakes = {  # counts of the flips that have been made
            "You still show the state after the next flip.": np.searchsorted(ends - stays, times),
            "At the very time of a flip, the new state should show.": np.searchsorted(ends, times),
            "You are always one flip off.": (right > 0).astype(int),
            "Any number of flips may fall between two photographs.": np.array(lagging[1:]),
        }
        reason = next((why for why, k in mistakes.items() if np.all(photos == (-1) ** k)), "")
        raise Wrong(
            f"With the stays {lengths}, the spins at the times {moments} are {right.tolist()}, but "
            f"you return {photos.astype(int).tolist()}. {reason}"
        )


@exercise("dice.safe_wait", "It holds from a sure thing to one chance in 10³⁰⁰.")
def _safe_wait(answer: Any, rng: np.random.Generator) -> None:
    wait = function(answer, "safe_wait(p, u)")
    for p in (1 / 6, 0.9, 1e-3, 1e-6, 1e-12, 1e-15, 1e-17, 1e-30, 1e-300, 1.0):
        for u in rng.uniform(0.001, 1, size=40).tolist():
            right = 1 if p == 1 else 1 + math.floor(math.log(u) / math.log1p(-p))
            try:
                with np.errstate(all="ignore"):
                    given = number(wait(p, u), f"The wait at p = {p:.3g}")
            except Crashed as crash:
                raise Crashed(f"{crash}\nThat happened at p = {p:.3g}.") from None
            if not math.isclose(given, right, rel_tol=1e-5):
                raise Wrong(
                    f"For p = {p:.3g} and u = {u:.4f} the wait is {right:.7g}, "
                    f"but you returned {given:.7g}.\n{_why_not(given, right, p, u)}"
                )


def _why_not(given: float, right: float, p: float, u: float) -> str:
    if given == right - 1:
        return "That counts the failures. The flip comes on the roll after them."
    if p == 1:
        return "A roll that cannot fail takes one tick."
    if right > 2**63 and abs(given) in (0, 2.0**63, 2.0**64):
        return "A NumPy integer ends at 9e18. A Python integer or a float can hold this wait."
    if not given.is_integer():
        return "A wait is a whole number of ticks."
    mistakes = {
        "Forming 1 − p has already rounded away digits of p.": (u, math.log(1 - p) or -1),
        "ln(1 − p) ≈ −p holds only for small p.": (u, -p),
        "That is the box of 1 − u. Use u as it is given.": (1 - u, math.log1p(-p)),
    }
    for reply, (mark, slope) in mistakes.items():
        if math.isclose(given, 1 + math.floor(math.log(mark) / slope), rel_tol=1e-9):
            return reply
    return "Box n holds the u with (1 − p)ⁿ < u ≤ (1 − p)ⁿ⁻¹."


@exercise("dice.photograph", "Each photograph shows the state that the leap is passing over.")
def _photograph(answer: Any, rng: np.random.Generator) -> None:
    photograph = function(answer, "photograph(r, times, rng)")
    _require_photographs(photograph, 0.5, [0.5, 1.0, 4.0], rng)
    _require_photographs(photograph, 0.25, [1.5, 2.5, 12.0], rng)


def _relaxed(down: float, up: float, times: list[float]) -> Floats:
    """The mean of a spin that starts up, and turns down and up at these rates."""
    limit = (up - down) / (up + down)
    return limit + (1 - limit) * np.exp(-(up + down) * np.array(times))


def _require_photographs(
    photograph: Any, r: float, times: list[float], rng: np.random.Generator
) -> None:
    runs = 6000
    photos = np.array(
        [numbers(photograph(r, np.array(times), rng), (3,), "The result") for _ in range(runs)]
    )
    if np.any(np.abs(photos) != 1):
        raise Wrong("Each photograph should show +1 or -1.")
    limit, means = (1 - r) / (1 + r), _relaxed(r, 1, times)
    seen, error = photos.mean(axis=0), np.sqrt((1 - means**2) / runs)
    if not agrees(seen, means, error):
        mistakes = {
            "Your photographs show the state after the next flip.": -means,
            "The stays are swapped: the up spin should wait with rate r.": _relaxed(1, r, times),
            "`rng.exponential` takes the mean wait, which is 1/r.": _relaxed(1 / r, 1, times),
            "Both spins wait with rate r. The down spin comes back at 1.": _relaxed(r, r, times),
        }
        reason = next(
            (why for why, m in mistakes.items() if agrees(seen, m, 1 / math.sqrt(runs))),
            "Follow one history by hand, with no flip between two photographs, and with two.",
        )
        k = int(np.argmax(np.abs(seen - means)))
        raise Wrong(
            f"With r = {r} the mean spin at time {times[k]:g} is {means[k]:.2f}, "
            f"but yours is {seen[k]:.2f}.\n{reason}"
        )
    for spins in itertools.product((1, -1), repeat=3):
        before, memory = np.array([1, *spins[:-1]]), np.exp(-(1 + r) * np.diff([0, *times]))
        chance = np.prod((1 + np.array(spins) * (limit + (before - limit) * memory)) / 2)
        if not agrees(np.all(photos == spins, axis=1).mean(), chance, math.sqrt(chance / runs)):
            raise Wrong(
                "Each photograph alone is right, but they do not fit together. "
                "They must all be taken of one history."
            )


@exercise("dice.first_event", "The total rate says when, and each die's share of it says which.")
def _first_event(answer: Any, rng: np.random.Generator) -> None:
    first_event = function(answer, "first_event(rates, rng)")
    for rates in ([0.5, 0.0, 3.0, 1.5], [0.0, 0.1, 0.04, 0.06, 0.05]):
        _require_events(first_event, np.array(rates), rng)


def _require_events(first_event: Any, rates: Floats, rng: np.random.Generator) -> None:
    runs = 5000
    with np.errstate(divide="ignore"):
        events = [numbers(first_event(rates, rng), (2,), "The pair") for _ in range(runs)]
    times, winners = np.transpose(events)
    if not np.isin(winners, range(len(rates))).all():
        raise Wrong("Return the time first and then the index, which counts from 0.")
    total, story = rates.sum(), f"With the rates {rates.tolist()}"
    shares, seen = rates / total, np.bincount(winners.astype(int), minlength=len(rates)) / runs
    if not agrees(seen, shares, np.sqrt(shares * (1 - shares) / runs)):
        raise Wrong(
            f"{story} your dice won the shares {seen.round(2).tolist()}.\n"
            "Each should win in proportion to its rate."
        )
    levels = np.linspace(0.02, 0.98, 49)

    def exponential(waits: Floats) -> bool:
        return _survive(waits, -np.log(levels), levels)

    if not exponential(times * total):
        mistakes = {
            "You wait with the winner's own rate. But it had to beat all the others.": (
                rates[winners.astype(int)]
            ),
            "`rng.exponential` takes the mean, which is 1/rate.": 1 / total,
            "You wait with the highest rate, but the slower dice roll too.": rates.max(),
            "You wait with the mean rate, but all the dice roll at once.": rates.mean(),
        }
        reason = next((why for why, rate in mistakes.items() if exponential(times * rate)), "")
        if agrees(times.mean() * total, 1, 1 / math.sqrt(runs)):
            raise Wrong("The mean wait is right, but not its distribution, which is exponential.")
        raise Wrong(
            f"{story} the mean wait should be {1 / total:.2f}. "
            f"Yours is {times.mean():.2f}. {reason}"
        )
    for die in np.flatnonzero(rates):
        if not exponential((own := times[winners == die]) * total):
            raise Wrong(
                f"Your waits are right, and so are your winners, but they are not independent. "
                f"{story}, the waits that die {die} ends have the mean {own.mean():.2f}, and all "
                f"together {times.mean():.2f}. Does one random number decide both?"
            )
