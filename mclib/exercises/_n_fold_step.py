"""The check of lesson 18's own algorithm: its lists, which spin it flips, and when."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Crashed, Wrong, number
from mclib.exercises._audits import audited
from mclib.exercises._estimates import likely

Step = Callable[..., Any]

_FLIPS = 2500
# Rows of spins, temperature and field. The first has all ten classes; in the second a flip changes
# λ a great deal; in the third λ is large, so that a single tick shows.
_CASES = [
    ("---+- ----- -+-++ +++-+ -++++", 2.5, 0.7),
    ("++++ +-++ ++++ ++++", 1.3, -0.4),
    ("+-+ --+ +++", 4.0, -1.5),
]


def judge_step(step: Step, rng: np.random.Generator) -> None:
    """Raise `Wrong` unless this is the n-fold step."""
    for size in 3, 6:
        _follow_the_lists(step, rng.choice([-1, 1], (size, size)), rng)
    cases = []
    for rows, temperature, field in _CASES:
        spins = np.array([[1 if sign == "+" else -1 for sign in row] for row in rows.split()])
        where = f"From [{rows.replace(' ', ' / ')}] at T = {temperature:g} and h = {field:g}"
        cases.append((spins, temperature, field, where))
        _sample(step, *cases[-1], rng)
    for case in cases:  # last, since the samples are better at naming a cause
        _audit(step, *case)
    _require_local(step, rng)


def _around(spins: Integers) -> Integers:
    return np.sum([np.roll(spins, shift, axis) for shift in (1, -1) for axis in (0, 1)], axis=0)


def _classes(spins: Integers) -> Integers:
    return (5 * (spins > 0) + (_around(spins) + 4) // 2).ravel()


def _members(spins: Integers) -> list[list[int]]:
    classes = _classes(spins)
    return [np.flatnonzero(classes == c).tolist() for c in range(10)]


def _chances(spins: Integers, temperature: float, field: float) -> Floats:
    return np.minimum(1, np.exp(-2 * spins * (field + _around(spins)) / temperature)).ravel()


def _follow_the_lists(step: Step, spins: Integers, rng: np.random.Generator) -> None:
    members = _members(spins)
    for _ in range(60):
        before, old = spins.copy(), _classes(spins)
        ticks = step((spins, members), 3.0, 0.2, rng)
        flipped = np.flatnonzero(spins != before)
        if len(flipped) != 1 or np.any(np.abs(spins) != 1):
            raise Wrong(
                f"One step changed {len(flipped)} entries of the `spins` that I gave you. It "
                "should turn over exactly one, `spins.flat[site]`, in place."
            )
        if number(ticks, "What you return, the number of ticks,") % 1:
            raise Wrong(f"You returned {number(ticks):.4g}. A wait is a whole number of ticks.")
        new = _classes(spins)
        for site in [flipped[0], *range(spins.size)]:
            found = [c for c, sites in enumerate(members) for other in sites if other == site]
            if found != [new[site]]:
                who = "the flipped site" if site == flipped[0] else f"site {site}"
                raise Wrong(
                    f"After the flip of site {flipped[0]}, {who} has gone from class {old[site]} "
                    f"to class {new[site]}, but the lists that hold it are {found}.\n"
                    "The site and its four neighbors each leave their old list, and join the new "
                    "one after the flip."
                )


def _mistaken(spins: Integers, temperature: float, field: float) -> dict[str, Floats]:
    """The layer of each site, under each known mistake."""
    s, around, classes = spins.ravel(), _around(spins).ravel(), _classes(spins)
    cost, right = 2 * s * (field + around), _chances(spins, temperature, field)
    costs = {
        "the field is left out of ΔE": 2 * s * around,
        "the field has the wrong sign": 2 * s * (around - field),
        "the field lacks its factor 2": s * (2 * around + field),
        "ΔE lacks its factor 2": cost / 2,
        "ΔE has the wrong sign, or classes 0 to 4 are taken for up spins": -cost,
        "k is taken for the sum of the neighbors, which is 2k − 4": 2 * s * (field + classes % 5),
        "a down spin is taken as 0, and not −1": cost * (s > 0),
        "ΔE is not divided by the temperature": cost * temperature,
        "ΔE is multiplied by the temperature": cost * temperature**2,
    }
    return {name: np.minimum(1, np.exp(-c / temperature)) for name, c in costs.items()} | {
        "the chances are not capped at 1": np.exp(-cost / temperature),
        "the chances are those of the heat bath": 1 / (1 + np.exp(cost / temperature)),
        "a layer lacks the number of members of its class": right / np.bincount(classes)[classes],
        "all sites are equally likely": np.ones(spins.size),
    }


def _sample(
    step: Step, spins: Integers, temperature: float, field: float, where: str, rng: Any
) -> None:
    members, sites, ticks = _members(spins), np.zeros(_FLIPS, int), np.zeros(_FLIPS)
    for k in range(_FLIPS):
        after = spins.copy()
        ticks[k] = number(step((after, [m.copy() for m in members]), temperature, field, rng))
        sites[k] = np.argmax(after != spins)
    chances, classes = _chances(spins, temperature, field), _classes(spins)
    counts, shares = np.bincount(sites, minlength=spins.size), chances / chances.sum()

    def fits_classes(layers: Floats) -> bool:
        expected = np.minimum(1, np.bincount(classes, layers) / layers.sum())
        return likely(np.bincount(classes, counts), _FLIPS, expected)

    if not fits_classes(chances):
        seen, right = np.bincount(classes, counts) / _FLIPS, np.bincount(classes, shares)
        c = np.argmax(np.abs(seen - right))
        rivals = _mistaken(spins, temperature, field)
        causes = ", or if ".join(name for name, layers in rivals.items() if fits_classes(layers))
        otherwise = "Print your ten layers, and the class that a mark picks."
        raise Wrong(
            f"{where}, class {c} should make {right[c]:.1%} of the flips, and it made "
            f"{seen[c]:.1%} of yours.\n"
            + (f"That is what happens if {causes}." if causes else otherwise)
        )
    if not likely(counts, _FLIPS, shares):
        site = np.argmax(np.abs(counts / _FLIPS - shares) / np.sqrt(shares))
        raise Wrong(
            f"{where}, the classes get their right shares. But site {site} should make "
            f"{shares[site]:.1%} of the flips, and it made {counts[site] / _FLIPS:.1%}.\n"
            "All members of a class are equally likely, the first and the last included."
        )

    def fits_waits(waits: Floats, rates: Floats) -> bool:
        """Class by class as well, since the wait must not depend on the flip."""
        groups = [classes[sites] >= c for c in range(10)] + [classes[sites] == c for c in range(10)]
        return waits.min() >= 1 and all(
            likely(np.sum(waits[g] > n), g.sum(), np.mean((1 - rates[g]) ** n))
            for n in {1, round(1 / rates.mean()), round(2 / rates.mean())}
            for g in groups
            if g.any()
        )

    rate = np.full(_FLIPS, chances.mean())
    if fits_waits(ticks, rate):
        return
    ends = np.where(np.eye(spins.size), -spins.ravel(), spins.ravel()).reshape(-1, *spins.shape)
    later = np.array([_chances(end, temperature, field).mean() for end in ends])
    layer = np.bincount(classes, chances)[classes] / spins.size
    explanations = {
        "It is the same every time. Draw it afresh.": np.ptp(ticks) == 0,
        "The tick on which the spin flips counts too.": fits_waits(ticks + 1, rate),
        "It is one tick too long: the shortest wait is 1.": fits_waits(ticks - 1, rate),
        "Your λ is that after the flip. It is the old state that waits.": fits_waits(
            ticks, later[sites]
        ),
        "Your λ comes from the chosen layer alone. Take the whole pile.": any(
            fits_waits(ticks, part[sites]) for part in (layer, chances, chances / spins.size)
        ),
        "Your waits are right by themselves, but they depend on which spin flips. Use a fresh "
        "random number for each.": fits_waits(rng.permutation(ticks), rate),
    }
    otherwise = f"Here the pile is {chances.sum():.3g} high, so λ is {rate[0]:.3g}."
    raise Wrong(
        f"{where}, you flip the right spins. The wait should be geometric with mean "
        f"{1 / rate[0]:.3g}, whichever flips. Yours is not, and has mean {ticks.mean():.3g}.\n"
        + next((words for words, holds in explanations.items() if holds), otherwise)
    )


class _FirstTick:
    """A generator that an audit can follow: its geometric wait is 1, or else 2."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def __getattr__(self, name: str) -> Any:
        return getattr(self._rng, name)

    def geometric(self, p: float, size: Any = None) -> Any:
        wait = 1 if self._rng.random() < p else 2
        return wait if size is None else np.full(size, wait)


def _audit(step: Step, spins: Integers, temperature: float, field: float, where: str) -> None:
    """The first tick of the step is one Metropolis attempt, if the audit can follow it."""
    idle = spins.size

    def first_tick(here: int, rng: np.random.Generator) -> int:
        if here != idle:
            return idle
        after = spins.copy()
        ticks = step((after, _members(spins)), temperature, field, _FirstTick(rng))
        return int(np.argmax(after != spins)) if ticks == 1 else idle

    try:
        report = audited(first_tick, range(idle + 1), lambda _: 1, paths=400)
    except Crashed:  # it runs with a real generator, so the stand-in is at fault
        return
    if report.exact and report.chain:
        seen, right = report.chain.matrix[idle, :idle], _chances(spins, temperature, field) / idle
        if not np.allclose(seen, right, rtol=1e-5, atol=0):
            site = np.argmax(np.abs(seen / right - 1))
            raise Wrong(
                f"{where}, I followed every way that your step can go. It flips site {site} on the "
                f"first tick with probability {seen[site]:.6f}, where Metropolis has "
                f"{right[site]:.6f}."
            )


class _Lenient(list[int]):
    """Does not mind if a site to be removed is missing."""

    def remove(self, site: int) -> None:
        if site in self:
            super().remove(site)


def _require_local(step: Step, rng: np.random.Generator) -> None:
    """Hide a down spin from the lists: only a step that looks at every site can find it."""
    for _ in range(20):
        spins = np.ones((10, 10), dtype=np.int64)
        spins[2, 2] = -1
        members = [_Lenient(sites) for sites in _members(spins)]
        spins[7, 7] = -1
        step((spins, members), 0.3, 0.0, rng)
        if spins[7, 7] > 0 or 77 not in members[9]:
            raise Wrong(
                "The flips and the waits are right, but your step goes over the whole lattice.\n"
                "Build the pile from the lengths of the ten lists, and refile only five sites."
            )
