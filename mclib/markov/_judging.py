"""Holding a step's transitions against the weights: exactly, or by counts that are only samples."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.special import xlogy

from mclib._arguments import Floats
from mclib.markov._chain import Chain
from mclib.markov._draws import SLIVER
from mclib.markov._report import Audit, factor, percent
from mclib.markov._states import States

_MOST_SOLVED = 1024  # beyond this many states the stationary law takes too long

_BALANCE = "It keeps the weights: as much flows into each state as out of it."
_DETAILED = "Detailed balance holds: between any two states, the flows cancel."
_IRREDUCIBLE = "It is irreducible: every state can reach every other."
_APERIODIC = "It is aperiodic."


def judge_exactly(states: States, matrix: Floats, paths: int) -> Audit:
    """The verdict on a transition matrix that is known up to rounding."""
    w = states.weights
    # A rounded temperature, even in single precision, shifts each ln(weight) by less than this.
    tolerance = 5e-7 * (1 + np.ptp(np.log(w)))
    chain = Chain(_unrounded(matrix, w))
    flows = w[:, None] * chain.matrix
    np.fill_diagonal(flows, 0)
    pairs = _worst_first(flows, flows.T)
    a, b = np.unravel_index(pairs.argmax(), pairs.shape)
    detailed = bool(pairs[a, b] <= tolerance)
    fault = "" if pairs[a, b] < 1e-11 else _imbalance(states, chain, flows, tolerance)
    findings = {
        "balance": fault or _BALANCE,
        "detailed_balance": _DETAILED,
        "irreducible": _IRREDUCIBLE,
        "period": _period(chain),
    }
    if not detailed:
        findings["detailed_balance"] = _lopsided(states, int(a), int(b), flows, needless=not fault)
    elif fault:  # each pair is off by a trace, and along a chain of them the traces add up
        detailed = False
        del findings["detailed_balance"]
    if not chain.irreducible:
        findings["irreducible"] = _trapped(states, chain.closed_classes[0], "it can")
        del findings["period"]
    ways = f"all {paths:,} ways" if paths > 1 else "the one way"
    method = f"I followed {ways} that it can go, from {len(states):,} state{'s' * (len(w) > 1)}."
    verdicts = not fault, detailed, chain.irreducible, chain.period
    hint = "" if chain.irreducible else _forbidden(states, chain, not fault, detailed)
    extent = True, paths, float(tolerance)
    return Audit(states.all, w, method, findings, chain, *verdicts, *extent, hint)


def _unrounded(matrix: Floats, w: Floats) -> Floats:
    """Restore the tiny chances that 1 − p loses when p is nearly 1."""
    matrix = matrix / matrix.sum(axis=1, keepdims=True)
    balanced = matrix.T * w / w[:, None]
    lost = (w[:, None] > w) & (abs(matrix - balanced) < 2 * SLIVER) & (balanced > 1e-290)
    return np.where(lost, balanced, matrix)


def _worst_first(more: Floats, less: Floats) -> Floats:
    """The relative excess, rounded so that equal ones tie on every machine."""
    return np.round((more - less) / np.maximum(np.maximum(more, less), 1e-280), 12)


def _imbalance(states: States, chain: Chain, flows: Floats, tolerance: float) -> str:
    """What is wrong with the balance, if anything."""
    w, lead = states.weights, "It does not keep the weights."
    arriving, leaving = flows.sum(axis=0), flows.sum(axis=1)
    if abs(arriving - leaving).max() < SLIVER and w.min() < 1e-10:
        return ""  # only in states so rare that rounding decides
    # Across a rare passage a small imbalance makes a large bias, so judge by the law if possible.
    if chain.irreducible and len(w) <= _MOST_SOLVED:
        law = np.maximum(chain.stationary, 1e-300)
        misses = np.log(law / w)
        if abs(misses).max() <= tolerance:
            return ""
        worst = int(np.round(abs(misses), 9).argmax())
        return (
            f"{lead} In the long run, state {states.show(states.all[worst])} turns up "
            f"{factor(law[worst] / w[worst])} as often as it should.{_temperature(law, w)}"
        )
    misses = abs(_worst_first(arriving, leaving))
    worst = int(misses.argmax())
    if misses[worst] <= tolerance:
        return ""
    return f"{lead} {_unequal(states.show(states.all[worst]), arriving[worst], leaving[worst])}"


def _unequal(place: str, arriving: float, leaving: float) -> str:
    if not (arriving and leaving):
        verb = "enters {}, and never leaves" if arriving else "leaves {}, and never enters"
        return f"It {verb.format(place)}."
    ratio = factor(arriving / leaving)
    return f"Started from the weights, the flow into {place} is {ratio} the flow out."


def _temperature(law: Floats, w: Floats) -> str:
    """Notice a law that is a power of the weights."""
    x, y = np.log(w) - np.log(w).mean(), np.log(law) - np.log(law).mean()
    if len(np.unique(x.round(9))) < 3:  # through two points any line fits
        return ""
    power = x @ y / (x @ x)
    if abs(y - power * x).max() > 1e-6 * abs(y - x).max():
        return ""
    if abs(power) < 1e-9:
        return " It visits all states equally, whatever their weights."
    if power < 0:
        return " It prefers the states of low weight, as if the energy had the opposite sign."
    return f" That happens to be the right law for a temperature {factor(1 / power)} as high."


def _lopsided(states: States, a: int, b: int, flows: Floats, needless: bool) -> str:
    move = f"from {states.show(states.all[a])} to {states.show(states.all[b])}"
    if flows[b, a]:
        words = f"the flow {move} is {factor(flows[a, b] / flows[b, a])} the flow back"
    else:
        words = f"I saw it go {move}, but never straight back"
    return f"No detailed balance{', which is allowed' * needless}: {words}."


def _trapped(states: States, group: Sequence[int], did: str, verdict: str = "is not") -> str:
    inside, outside = states.all[group[0]], states.all[min(set(range(len(states))) - set(group))]
    return (
        f"It {verdict} irreducible: from {states.show(inside)} {did} reach only "
        f"{len(group):,} of the {len(states):,} states, and never {states.show(outside)}."
    )


def _forbidden(states: States, chain: Chain, balance: bool, detailed: bool) -> str:
    """Ask whether the states that a reducible chain never enters should have been listed at all."""
    group = max(chain.closed_classes, key=len)
    outside = sorted(set(range(len(states))) - set(group))
    # A few states that cycle among themselves are the mark of a fixed order, not of a rule.
    if len(group) == 1 or (balance and not detailed and len(outside) < len(group)):
        return ""
    conserved = " If it conserves something, list the states with one value of that." * balance
    return (
        f"Hint: there are {len(group):,} states that the step never leaves. Does your model forbid "
        f"the rest, such as {states.show(states.all[outside[0]])}? Then the step may be right: "
        f"give forbidden states the weight 0, or leave them out of the list.{conserved}"
    )


def _period(chain: Chain, hedge: str = "") -> str:
    if chain.period == 1:
        return _APERIODIC
    return (
        f"It has period {chain.period}{hedge}: it goes round groups of states in turn, so the "
        "chance of being in a state never settles. Some chance of staying put would cure that."
    )


def judge_samples(states: States, counts: Floats, reason: str) -> Audit:
    """The verdict on ``counts[a, b]`` steps seen to go from a to b.

    Flows are measured in units that no single step exceeds. Each is then at most as noisy as a
    Poisson count, so comparing two of them as such convicts a right step under once in a million.
    """
    w, tries = states.weights, counts.sum(axis=1)
    chain = Chain(counts / tries[:, None])
    flows = counts * (w / tries / (w / tries).max())[:, None]
    np.fill_diagonal(flows, 0)
    names, arriving, leaving = _traffic(states, flows)
    limit = math.log(1e8 * len(names))
    surprise = _surprise(arriving, leaving)
    worst = int(surprise.argmax())
    balance = bool(surprise[worst] <= limit)
    resolution = min(1.0, math.sqrt(8 * limit / max((arriving + leaving).max(), 1e-9)))
    tails, heads = np.nonzero(flows > flows.T)
    pairs = _surprise(flows[tails, heads], flows[heads, tails])
    detailed = bool(pairs.max(initial=0) <= math.log(1e8 * len(w) ** 2))
    # Where the weights are kept, each way out implies a way back, however rarely it is seen.
    groups, labels = csgraph.connected_components(csr_array(counts), connection="weak")
    irreducible = groups == 1 and (balance or chain.irreducible)
    findings = {
        "balance": "It keeps the weights, as far as sampling can tell.",
        "detailed_balance": "No breach of detailed balance showed.",
        "irreducible": _IRREDUCIBLE,
        "period": _period(chain, " in all that I saw"),
    }
    if not balance:
        seen = _unequal(names[worst], arriving[worst], leaving[worst])
        findings["balance"] = f"It does not keep the weights. {seen}"
    if not detailed:
        a, b = int(tails[pairs.argmax()]), int(heads[pairs.argmax()])
        findings["detailed_balance"] = _lopsided(states, a, b, flows, needless=balance)
    elif not balance:
        detailed = False
        del findings["detailed_balance"]
    if not irreducible:
        group = np.flatnonzero(labels == 0).tolist() if groups > 1 else chain.closed_classes[0]
        findings["irreducible"] = (
            f"{_trapped(states, group, 'I saw it', 'may not be')} Sampling can miss a move, so "
            "shrink the system to be sure."
        )
        del findings["period"]
    total = int(tries.sum())
    method = (
        f"This audit is not exact, because {reason}. I sampled {total:,} steps instead. The "
        f"smallest bias that I could have seen is {percent(resolution)} of the busiest flow."
    )
    verdicts = balance, detailed, irreducible, chain.period
    hint = "" if irreducible else _forbidden(states, chain, balance, detailed)
    return Audit(states.all, w, method, findings, chain, *verdicts, False, total, resolution, hint)


def _traffic(states: States, flows: Floats) -> tuple[list[str], Floats, Floats]:
    """The flows in and out of each state, and of some groups, in which small biases add up."""
    w, n = states.weights, len(states)
    levels = np.unique(np.log(w).round(9))
    cuts = (levels[1:] + levels[:-1])[:: 1 + len(levels) // 16] / 2
    groups = [np.log(w) > cut for cut in cuts]
    names = [f"the group of the {group.sum():,} likeliest states" for group in groups]
    for first in range(2, n - 1, 1 + n // 16):
        groups.append(np.arange(n) < first)
        names.append(f"the group of the first {first:,} states")
    inside = np.array(groups, dtype=float).reshape(-1, n)
    arriving = np.append(flows.sum(axis=0), ((1 - inside) @ flows * inside).sum(axis=1))
    leaving = np.append(flows.sum(axis=1), (inside @ flows * (1 - inside)).sum(axis=1))
    return [*map(states.show, states.all), *names], arriving, leaving


def _surprise(a: Floats, b: Floats) -> Floats:
    """−ln of the likelihood ratio for two Poisson counts to share one mean."""
    return xlogy(a, a) + xlogy(b, b) - xlogy(a + b, (a + b) / 2)
