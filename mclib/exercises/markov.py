"""Checks for lesson 08."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclib import markov
from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, function, match, number, numbers, shown
from mclib.exercises._audits import audited, matrix_of, require_valid, same_chain
from mclib.exercises._grading import exercise


def _transition_matrix(result: object, size: int) -> Floats:
    matrix = numbers(result, (size, size), "The matrix")
    sums = matrix.sum(axis=1)
    if not np.allclose(sums, 1):
        if np.allclose(matrix.sum(axis=0), 1):
            raise Wrong("Your columns add up to 1, but the rows must: `P[a, b]` is from a to b.")
        row = abs(sums - 1).argmax()
        raise Wrong(f"Row {row} adds up to {sums[row]:.3f}. It must hold every outcome of a step.")
    return matrix


def _with_diagonal(moves: Floats) -> Floats:
    return moves + np.diag(1 - moves.sum(axis=1))


def _periodic(period: int, rng: np.random.Generator) -> Floats:
    """Groups of states of unequal sizes, which the walker visits in turn."""
    group = rng.permutation(np.repeat(np.arange(period), rng.integers(1, 4, period)))
    matrix = rng.uniform(0.1, 1, (len(group),) * 2) * (group == (group[:, None] + 1) % period)
    return matrix / matrix.sum(axis=1, keepdims=True)


@exercise("markov.stationary", "One linear solve does the work of an infinitely long run.")
def _stationary(answer: Any, rng: np.random.Generator) -> None:
    stationary = function(answer, "stationary(P)")
    matrices = [rng.dirichlet(np.ones(size), size=size) for size in (4, 2, 7)]
    for matrix in matrices + [_periodic(period, rng) for period in (2, 3, 4) * 8]:
        result, chain = np.squeeze(stationary(matrix)), markov.Chain(matrix)
        if result.dtype.kind == "c" and np.allclose(result.imag, 0):  # as from np.linalg.eig
            result = result.real
        if chain.period > 1 and not np.allclose(result, chain.stationary, atol=1e-3):
            raise Wrong(
                f"You are right on aperiodic chains, but not on one of period {chain.period}. Its "
                "powers never settle, and 1 is not its only eigenvalue of modulus 1."
            )
        law = numbers(result, (len(matrix),), "The law")
        if np.allclose(law, chain.stationary, atol=1e-3):
            continue
        if law.any() and np.allclose(law, law.sum() * chain.stationary):
            reason = "It is stationary, but a law must add up to 1."
        elif law.any() and np.allclose(law, law[0]):
            reason = "That solves P p = p. The law multiplies P from the left."
        else:
            reason = "Test it yourself: `p @ P` should give `p` back."
        raise Wrong(f"You returned {shown(law, 3)} for {shown(chain.stationary, 3)}. {reason}")


def _audit_cases(rng: np.random.Generator) -> dict[str, tuple[Floats, Floats]]:
    w, ones, ring = rng.uniform(0.5, 3, 5), np.ones(6), np.roll(np.eye(6), 1, axis=1)
    flows = np.minimum(w, w[:, None]) / 5
    reversible, eddy = _with_diagonal(flows / w[:, None]), np.roll(np.eye(5), 1, axis=1) / 30
    line = _with_diagonal((np.eye(14, k=1) + np.eye(14, k=-1)) / 2)
    return {
        "a Metropolis chain": (w, reversible),
        "a Metropolis chain with weights that add up to 1": (w / w.sum(), reversible),
        "a chain made for other weights": (1 / w, reversible),
        "a chain whose weights are off by 0.2%": (w * [1, 1, 1.002, 1, 1], reversible),
        "a chain with a net flow in a circle": (w, _with_diagonal((flows + eddy) / w[:, None])),
        "a ring that is walked one way, with no rest": (ones, ring),
        "a walk along a line of 14 states": (np.ones(14), line),
        "two rings with no link": (ones / 6, ring @ ring),
        "a chain that never moves": (w, np.eye(5)),
        "a one-way street to a dead end": (ones, _with_diagonal(np.eye(6, k=1) / 2)),
    }


def _reaches(matrix: Floats, steps: int) -> Any:
    return np.linalg.matrix_power(matrix, steps) > 0


def _symmetric(matrix: Floats) -> bool:
    return np.allclose(matrix, matrix.T)


_ROUNDED = "Rounding makes equal numbers differ a little: compare with `np.allclose`."
_Test = Callable[[Floats, Floats], Any]
# For each property, its test and then the mistaken ones.
_PROPERTIES: dict[str, tuple[_Test, dict[str, _Test]]] = {
    "balance": (
        lambda w, m: np.allclose(w @ m, w),
        {
            "The law multiplies P from the left.": lambda w, m: np.allclose(m @ w, w),
            "`w` need not add up to 1.": lambda w, m: np.allclose(w @ m, w / w.sum()),
            "That is detailed balance. Balance compares only the total flows in and out.": (
                lambda w, m: _symmetric(w[:, None] * m)
            ),
            _ROUNDED: lambda w, m: np.array_equal(w @ m, w),
        },
    ),
    "detailed balance": (
        lambda w, m: _symmetric(w[:, None] * m),
        {
            "A flow carries the weight of the state that it leaves. `w * P` weights the columns.": (
                lambda w, m: _symmetric(w * m)
            ),
            "It is the flows that must be symmetric, and not P.": lambda w, m: _symmetric(m),
            "That is balance. Compare the flows pair by pair.": lambda w, m: np.allclose(w @ m, w),
            _ROUNDED: lambda w, m: np.array_equal(w[:, None] * m, (w[:, None] * m).T),
        },
    ),
    "irreducibility": (
        lambda w, m: markov.Chain(m).irreducible,
        {
            "A state may be reached in several steps, and `**` is no matrix power.": (
                lambda w, m: (m + np.eye(len(m))).all()
            ),
            "One power of P misses the states that a periodic chain reaches at other times.": (
                lambda w, m: _reaches(m, 100).all()
            ),
            "Reaching every state from one is not enough: there must be a way back.": (
                lambda w, m: _reaches(m + np.eye(len(m)), len(m))[0].all()
            ),
        },
    ),
}


@exercise("markov.by_hand", "Three questions, and a matrix answers them with no noise at all.")
def _by_hand(answer: Any, rng: np.random.Generator) -> None:
    audit, cases = function(answer, "audit_by_hand(w, P)"), _audit_cases(rng)
    said = np.array([numbers(audit(*case), (3,), "The result") for case in cases.values()]) != 0
    for yours, (name, (test, mistakes)) in zip(said.T.tolist(), _PROPERTIES.items(), strict=True):
        for verdict, (label, case) in zip(yours, cases.items(), strict=True):
            if verdict != test(*case):
                known = [
                    words
                    for words, wrong in mistakes.items()
                    if yours == [wrong(*other) for other in cases.values()]
                ]
                reason = known[0] if known else "Try your function on such a chain."
                raise Wrong(f"On {label}, your {verdict} for {name} is wrong. {reason}")


@exercise("markov.restless", "λ₂ = −0.6, and only its modulus sets the time.")
def _restless(answer: Any, rng: np.random.Generator) -> None:
    if abs(abs(number(answer)) - 0.6) < 0.006:
        raise Wrong("You have found λ₂, or its modulus. Now turn it into a time.")
    mistakes = {
        1 / math.log(0.6): "A time is positive: ln|λ₂| is negative, hence the minus sign.",
        -1 / math.log(0.4): "0.4 is the trace, the sum of both eigenvalues. One of them is 1.",
        0.125: "That is τ_int. The question asks how fast the start is forgotten.",
        2.5: "1/(1 − |λ₂|) is close only for a slow chain. Use the logarithm.",
        -1 / math.log10(0.6): "Use the natural logarithm.",
    }
    match(answer, -1 / math.log(0.6), mistakes, "The diagonal holds the chances of staying.", 0.025)


@exercise("markov.start", "A start on state 0 costs a ninth of a visit to it.")
def _start(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        2 / 9: "That counts the start, t = 0, as a sample. The average begins at step 1.",
        1 / 9: "Check the sign: after one step the share is ½, which is below ⅔.",
        -1 / 6: "That is the first term alone. Sum the geometric series.",
        8 / 9: "That is an entry of Z. The bias needs Z − I.",
    }
    match(answer, -1 / 9, mistakes, "The excess over ⅔ is multiplied by −½ at each step.", 0.015)


# The chance of a move, from the ratio of the weights and the proposals there and back.
_Move = Callable[[float, float, float], float]
_MOVES: dict[str, _Move] = {
    "The Hastings ratio is missing: r needs the proposals there and back.": (
        lambda w, there, back: there * min(1, w)
    ),
    "The Hastings ratio is upside down: the way back goes on top.": (
        lambda w, there, back: there * min(1, w * there / back) if back else there
    ),
    "The ratio of the weights is upside down: the new state goes on top.": (
        lambda w, there, back: min(there, back / w)
    ),
    "All of r is upside down: the new state and the way back go on top.": (
        lambda w, there, back: there * min(1, there / (w * back)) if back else there
    ),
    "Cap the acceptance at 1.": lambda w, there, back: w * back,
    "Cap the acceptance at 1 before you multiply by the proposal.": (
        lambda w, there, back: min(1, w * back)
    ),
    "The cap at 1 applies to all of r, the Hastings ratio included.": (
        lambda w, there, back: back * min(1, w)
    ),
    "That is the acceptance alone. A move must be proposed first.": (
        lambda w, there, back: min(1, w * back / there)
    ),
    "The weights have dropped out.": lambda w, there, back: min(there, back),
    "That is Barker's rule, r/(1 + r). It is valid, but min(1, r) accepts more.": (
        lambda w, there, back: there * w * back / (there + w * back)
    ),
}


def _moves(w: Floats, proposals: Floats, move: _Move) -> Floats:
    moves = np.zeros(proposals.shape)
    for a, b in np.argwhere(proposals > 0):
        moves[a, b] = (a != b) * move(w[b] / w[a], proposals[a, b], proposals[b, a])
    return moves


def _hastings_move(w: float, there: float, back: float) -> float:
    return min(there, w * back)


def _judge_matrix(build: Callable[..., Any], rng: np.random.Generator, any_rule: bool) -> None:
    """With `any_rule`, a reversible rule passes if it accepts about as often as Barker's."""
    for size, zeros in (4, []), (3, [(0, 2), (2, 0)]), (6, [(0, 3), (4, 1), (2, 2)]):
        w, proposals = rng.uniform(0.2, 3, size), rng.uniform(0.1, 1, (size, size))
        w[:2] = 0.2, 3  # so that some r is far above 1
        for pair in zeros:
            proposals[pair] = 0
        proposals /= proposals.sum(axis=1, keepdims=True)
        with np.errstate(divide="ignore", invalid="ignore"):
            result = build(w, proposals)
        if zeros and np.isnan(np.asarray(result, dtype=float)).any():
            raise Wrong("Where `Q` holds a zero, your matrix holds NaN. Skip what is not proposed.")
        matrix = numbers(result, (size, size), "The matrix")
        moves, right = matrix - np.diag(matrix.diagonal()), _moves(w, proposals, _hastings_move)
        within = np.all((moves >= 0.499 * right - 1e-12) & (moves <= right + 1e-9))
        if np.allclose(moves, right) or (any_rule and within and _symmetric(w[:, None] * moves)):
            if not np.allclose(matrix, _with_diagonal(moves)):
                row = abs(matrix.sum(axis=1) - 1).argmax()
                raise Wrong(
                    f"Your moves are right, but row {row} adds up to {matrix[row].sum():.3f}. It "
                    "must hold every outcome: the diagonal is 1 less the rest of its row."
                )
            continue
        a, b = np.unravel_index(abs(moves - right).argmax(), moves.shape)
        known = [s for s, move in _MOVES.items() if np.allclose(moves, _moves(w, proposals, move))]
        if np.allclose(moves.T, right):
            known = ["That is the transpose: `P[a, b]` is from a to b."]
        elif any(
            np.allclose(matrix, kept / kept.sum(axis=1, keepdims=True))
            for kept in (right, right + np.diag(proposals.diagonal()))
        ):
            known = ["Do not rescale a row: what is refused belongs on the diagonal."]
        elif np.allclose(moves[proposals.T > 0], right[proposals.T > 0]):
            known = [f"The move {b} → {a} is never proposed. What is r for {a} → {b}?"]
        elif not moves.any():
            known = ["You refuse every move."]
        raise Wrong(
            f"With w[{a}] = {w[a]:.3f}, w[{b}] = {w[b]:.3f}, Q[{a}, {b}] = {proposals[a, b]:.3f} "
            f"and Q[{b}, {a}] = {proposals[b, a]:.3f}, your P[{a}, {b}] is {moves[a, b]:.3f} and "
            f"not {right[a, b]:.3f}. {known[0] if known else 'Work that entry out by hand.'}"
        )


@exercise("markov.metropolis_hastings", "Any proposals, and the flows cancel pair by pair.")
def _metropolis_hastings(answer: Any, rng: np.random.Generator) -> None:
    _judge_matrix(function(answer, "metropolis_hastings(w, Q)"), rng, any_rule=False)


@exercise("markov.hastings", "A move that cannot be undone is never accepted.")
def _hastings(answer: Any, rng: np.random.Generator) -> None:
    _judge_matrix(function(answer, "hastings(w, Q)"), rng, any_rule=True)


def _ladder(
    w: Floats, ratio: float = 3, reuse: bool = False, low: int = 0, top: float = math.inf
) -> Callable[..., int]:
    def step(level: int, rng: np.random.Generator) -> int:
        u = rng.random()
        new, odds = (level - 1, 1 / ratio) if u < 3 / 4 else (level + 1, ratio)
        inside = low <= new < min(len(w), top)
        return (
            new if inside and (u if reuse else rng.random()) < odds * w[new] / w[level] else level
        )

    return step


@exercise("markov.downhill", "Each decision has a random number of its own.")
def _downhill(answer: Any, rng: np.random.Generator) -> None:
    downhill = function(answer, "downhill(level, weights, rng)")
    for w in np.exp(-np.arange(5) / 2), np.array([3, 0.5, 2, 9, 1, 0.2, 0.3]):
        mistakes = {
            "One random number still both proposes and accepts.": _ladder(w, reuse=True),
            "The Hastings ratio is missing, and the proposals are lopsided.": _ladder(w, 1),
            "The Hastings ratio is upside down: the way back goes on top.": _ladder(w, 1 / 3),
            "Level 0 is allowed too.": _ladder(w, low=1),
            "You stop at five levels. There are `len(weights)`.": _ladder(w, top=5),
        }
        where, levels = f"With the weights {shown(w, 3)}", range(len(w))

        def step(level: int, rng: np.random.Generator, w: Floats = w) -> Any:
            return downhill(level, w, rng)

        report = require_valid(step, levels, w.__getitem__, where, mistakes)
        right = audited(_ladder(w), levels, w.__getitem__)
        seen, due = matrix_of(report), matrix_of(right)
        miss = abs(seen - due)
        if not same_chain(report, right) and (report.exact or miss.max() > 0.12):
            a, b = np.unravel_index((miss - np.diag(miss.diagonal())).argmax(), miss.shape)
            raise Wrong(
                f"{where} your step is valid, but goes from {a} to {b} with probability "
                f"{seen[a, b]:.3f}, not {due[a, b]:.3f}. Keep the proposals, ¾ down and ¼ up, "
                "and accept with min(1, r)."
            )


@exercise("markov.lifted", "Balance without detail: the walker keeps going instead of dithering.")
def _lifted(answer: Any, rng: np.random.Generator) -> None:
    lifted = function(answer, "lifted(size, turn)")
    for size, turn in (5, rng.uniform(0.1, 0.4)), (8, rng.uniform(0.6, 0.9)):
        matrix = _transition_matrix(lifted(size, turn), 2 * size)
        up, zero = np.roll(np.eye(size), 1, axis=1), np.zeros((size, size))
        move = np.block([[up, zero], [zero, up.T]])
        reverse = np.roll(np.eye(2 * size), size, axis=1)
        onward, right = (1 - turn) * move, (1 - turn) * move + turn * move @ reverse
        if np.allclose(matrix, right):
            continue
        if np.allclose(matrix, onward + turn * reverse @ move):
            reason = "You turn first and then move. That is a sound chain, but here the move leads."
        elif np.allclose(matrix, onward + turn * reverse):
            reason = "Your walker stands still while it turns. Here it moves at every step."
        elif np.allclose(matrix, right @ reverse):
            reason = "`turn` is the probability of reversing, not of carrying on."
        elif np.allclose(matrix, right.T):
            reason = "That is the transpose: `P[a, b]` is from a to b."
        elif np.allclose(matrix, reverse @ right @ reverse):
            reason = "Your headings are swapped: the first L states head toward x + 1."
        else:
            reason = "Write out that row by hand, and compare."
        state = abs(matrix - right).sum(axis=1).argmax()
        seen, wanted = (np.flatnonzero(m[state]).tolist() for m in (matrix, right))
        where = f"to {seen} and not to {wanted}" if seen != wanted else "on with the wrong chances"
        raise Wrong(f"With {size} sites, your state {state} leads {where}. {reason}")
