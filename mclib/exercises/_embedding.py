"""Judging a Wolff step for O(N) spins.

The mirror is continuous, so the paths cannot be listed. But each step shows its mirror and its
cluster, and on a few sites the chance of every cluster in that mirror can be computed.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Wrong, agrees, numbers
from mclib.exercises._updates import state_after

STEPS = 2500
Rule = Callable[[Floats, Floats, float], Floats]  # of J, the spins' dot product and T


def _bond(coupling: Floats, dot: Floats, temperature: float) -> Floats:
    return 1 - np.exp(-2 * coupling / temperature)


_MISTAKES: dict[str, Rule] = {
    "Your exponent lacks the factor 2.": lambda j, dot, t: _bond(j / 2, dot, t),
    "Your exponent is not divided by T.": lambda j, dot, t: _bond(j, dot, 1),
    "Your exponent is multiplied by T.": lambda j, dot, t: _bond(j, dot, 1 / t),
    "You cross bonds with J < 0 too.": lambda j, dot, t: _bond(abs(j), dot, t),
    "Your J has the wrong sign. Did you take it from a spin that was already reflected?": (
        lambda j, dot, t: _bond(-j, dot, t)
    ),
    "You join with the chance of staying out.": lambda j, dot, t: np.exp(-2 * j / t) * (j > 0),
    "You join with exp(−2J/T), the chance of staying out.": lambda j, dot, t: np.exp(-2 * j / t),
    "You use the chance of lesson 14, as if J were 1.": lambda j, dot, t: _bond(np.sign(j), dot, t),
    "Your J is the product of the whole spins. Only their parts along r count.": (
        lambda j, dot, t: _bond(dot + 0 * j, dot, t)
    ),
    "No neighbor ever joins.": lambda j, dot, t: 0 * j,
}


def _cluster_law(bonds: Floats, first: int) -> tuple[Floats, Floats]:
    """Each set of sites as a row of flags, and its chance at each step when grown from `first`.

    `bonds[step, i, j]` is the chance that site i brings in site j.
    """
    sites = bonds.shape[1]
    flags = (np.arange(2**sites)[:, None] >> np.arange(sites)) % 2 == 1

    def apart(a: int, b: int) -> Floats:
        return np.prod(1 - bonds[:, np.outer(flags[a], flags[b])], axis=1)

    connected = np.ones((2**sites, len(bonds)))
    for whole in range(1, 2**sites):
        # A set hangs together unless its first site's component is a proper part of it.
        for part in range(1, whole):
            if part & whole == part and flags[part, first]:
                connected[whole] -= connected[part] * apart(part, whole - part)
    law = [flags[c, first] * connected[c] * apart(c, 2**sites - 1 - c) for c in range(2**sites)]
    return flags, np.transpose(law)


class _Trial:
    """Many steps from one state: the `mirrors` that they used, and the `clusters` that moved."""

    def __init__(
        self,
        step: Any,
        neighbors: Integers,
        components: int,
        temperature: float,
        rng: Any,
        scatter: float = 0.45,
    ) -> None:
        spins = 1 + scatter * np.cos(2.4 * np.arange(len(neighbors) * components))
        spins = spins.reshape(-1, components) * (1, -1, 1, 1)[:components]
        spins[0, 0] *= -0.3  # so that some mirrors pass between neighbors
        spins /= np.linalg.norm(spins, axis=1, keepdims=True)
        self.spins, self.neighbors, self.temperature = spins, neighbors, temperature
        moves = np.empty((STEPS, *spins.shape))
        for k in range(STEPS):
            result = step(state := spins.copy(), neighbors.copy(), temperature, rng)
            moves[k] = numbers(state_after(result, state), what="The spins") - spins
        lengths = np.linalg.norm(moves, axis=2)
        self.clusters = lengths > 1e-12
        if (idle := np.mean(~self.clusters.any(axis=1))) > 0:
            raise Wrong(
                f"In {100 * idle:.3g}% of your steps no spin changed. A cluster holds at least "
                "its first site, and each of its spins is reflected exactly once, in `spins` or "
                "in the array that you return."
            )
        if not np.allclose(np.linalg.norm(spins + moves, axis=2), 1):
            raise Wrong(
                "A spin's length changed. The image is s − 2 (s · r) r, with a *unit* vector r."
            )
        longest = np.arange(STEPS), lengths.argmax(axis=1)
        self.mirrors = moves[longest] / lengths[longest][:, None]
        if np.allclose((spins + moves)[self.clusters], -(spins + 0 * moves)[self.clusters]):
            raise Wrong("You reverse whole spins. Only the part along r should change sign.")
        along = np.einsum("kia,ka->ki", moves, self.mirrors)[..., None] * self.mirrors[:, None]
        if not np.allclose(moves, along, atol=1e-6):
            raise Wrong("The spins of one cluster were not all reflected in the same mirror.")

    def bonds(self, rule: Rule = _bond) -> Floats:
        """The chance of each bond, in the mirror of each step."""
        heights, sites = self.mirrors @ self.spins.T, np.arange(len(self.spins))
        couplings = heights[:, :, None] * heights[:, None, :]
        bonded = np.array([np.isin(sites, row) for row in self.neighbors])
        return rule(couplings, self.spins @ self.spins.T, self.temperature).clip(0, 1) * bonded

    def law(self, bonds: Callable[[int], Floats]) -> tuple[Floats, Floats]:
        """The sets of sites and their chances, given the bonds for each choice of the first."""
        flags, laws = zip(*(_cluster_law(bonds(i), i) for i in range(len(self.spins))), strict=True)
        return flags[0], np.mean(laws, axis=0)

    def counts(self, rule: Rule = _bond) -> tuple[Floats, Floats, Floats]:
        """How often each size came up, then each site: seen, expected and standard error."""
        sites, (flags, law) = len(self.spins), self.law(lambda first: self.bonds(rule))

        def features(sets: Any) -> Floats:
            return np.hstack([sets.sum(axis=1)[:, None] == np.arange(1, sites + 1), sets]) * 1.0

        chances = (law @ features(flags)).clip(0, 1)
        error = np.sqrt(np.sum(chances * (1 - chances), axis=0)) + 1  # rare counts have long tails
        return features(self.clusters).sum(axis=0), chances.sum(axis=0), error

    def fits(self, rule: Rule = _bond, part: slice = slice(None)) -> bool:
        return agrees(*(x[part] for x in self.counts(rule)))


def require_wolff(step: Any, rng: np.random.Generator) -> None:
    """One bond tests the chance of joining, a ring the growth, and a clique the bookkeeping."""
    pair = np.array([[1], [0]])
    pairs = [_Trial(step, pair, 3, 0.4, rng), _Trial(step, pair, 2, 2.5, rng)]
    for trial in pairs:
        mirrors = trial.mirrors
        if len(np.unique(np.abs(mirrors).round(6), axis=0)) < STEPS / 2:
            raise Wrong("You use the same few mirrors again and again. Draw a new r for each step.")
        spread = mirrors.T @ mirrors / STEPS
        # Points from a square pass the first test, but crowd toward the diagonals.
        corners = np.cos(4 * np.arctan2(mirrors[:, 0], mirrors[:, 1])).mean()
        even = agrees(spread, np.eye(len(spread)) / len(spread), 0.4 / np.sqrt(STEPS))
        if not (even and agrees(corners, 0, np.sqrt(0.5 / STEPS))):
            raise Wrong(
                "Your mirrors favor some directions. Normalize a vector of Gaussian numbers."
            )
    for trial in pairs:
        if not trial.fits(part=slice(2)):
            seen, expected, _ = trial.counts()
            reasons = [
                why for why, rule in _MISTAKES.items() if all(t.fits(rule, slice(2)) for t in pairs)
            ]
            reasons.append("The bond should get one try, with the chance 1 − exp(−2J/T).")
            raise Wrong(
                f"With just two spins at T = {trial.temperature}, you reflect both in "
                f"{seen[1] / STEPS:.0%} of the steps. For your mirrors it should be "
                f"{expected[1] / STEPS:.0%}. {reasons[0]}"
            )
    if not all(trial.fits() for trial in pairs):
        raise Wrong("Of two spins, one starts the cluster more often. Pick the site at random.")
    ring = np.array([[(i - 1) % 5, (i + 1) % 5] for i in range(5)])
    _require_growth(_Trial(step, ring, 4, 0.3, rng))
    _require_own_coupling(_Trial(step, ring, 2, 0.5, rng, scatter=1.5))
    others = np.array([np.delete(np.arange(12), i) for i in range(12)])
    _require_one_try(_Trial(step, others, 2, 4.0, rng), rng)


def _require_growth(ring: _Trial) -> None:
    if ring.fits():
        return
    seen, expected, error = ring.counts()
    k = int(np.argmax(np.abs(seen - expected) / error))
    what = f"has size {k + 1}" if k < 5 else f"holds site {k - 5}"
    if ring.fits(part=slice(5)):
        reason = "The sizes are right. Is every site as likely to be the first?"
    elif not ring.fits(part=slice(1)) and seen[0] > expected[0]:
        reason = "Does a site try each of its bonds, and each with a random number of its own?"
    elif ring.fits(part=slice(3)) and seen[4] < expected[4]:
        reason = "Can a site that was refused by one neighbor still join through another?"
    elif seen[5:].sum() < expected[5:].sum():
        reason = "Does every site that joins go on to try all of its own neighbors?"
    else:
        reason = "Your clusters are too large. Does each bond get one try, with its own J?"
    raise Wrong(
        f"A single bond works. But on a ring of five spins your cluster {what} in "
        f"{seen[k] / STEPS:.0%} of the steps, and should in {expected[k] / STEPS:.0%}. {reason}"
    )


def _require_own_coupling(ring: _Trial) -> None:
    """Taking every J from the first site averages out, so weigh each cluster in its own mirror."""
    heights, bonded = ring.mirrors @ ring.spins.T, ring.bonds(lambda j, dot, t: 1 + 0 * j)

    def from_first(first: int) -> Floats:
        couplings = (heights[:, [first]] * heights)[:, None, :]
        return _bond(couplings, couplings, ring.temperature).clip(0, 1) * bonded

    right, rival = ring.law(lambda first: ring.bonds())[1], ring.law(from_first)[1]
    evidence = (rival - right) / (rival + right + 1e-9)
    seen = evidence[np.arange(STEPS), ring.clusters @ 2 ** np.arange(len(ring.spins))].sum()
    mean = np.sum(right * evidence, axis=1)
    error = np.sqrt(np.sum(right * (evidence - mean[:, None]) ** 2))
    if not agrees(seen, mean.sum(), error):
        raise Wrong(
            "A single bond works. But on a ring of five spins that point far apart, your clusters "
            "cross the wrong bonds. Is J taken from the two ends of the bond that is being tried, "
            "and not from the cluster's first site?"
        )


def _require_one_try(clique: _Trial, rng: np.random.Generator) -> None:
    """A bond tried twice hardly shows on few sites. These have too many clusters to list."""
    bonds = clique.bonds()
    crossed = np.triu(rng.random(bonds.shape) < bonds) + np.eye(len(clique.spins))
    joined = np.linalg.matrix_power(crossed + crossed.swapaxes(1, 2), len(clique.spins)) > 0
    theirs, right = clique.clusters.all(axis=1) * 1.0, joined.all(axis=(1, 2))
    if not agrees(theirs.mean(), right.mean(), np.std(theirs - right) / np.sqrt(STEPS)):
        twice = "Is a bond ever tried twice, because a site goes into the pocket twice?"
        reason = twice if theirs.mean() > right.mean() else "Do you try every neighbor in the row?"
        raise Wrong(
            "A ring works. But of twelve spins that are all neighbors, you reflect every one in "
            f"{theirs.mean():.0%} of the steps, and should in about {right.mean():.0%}. {reason}"
        )
