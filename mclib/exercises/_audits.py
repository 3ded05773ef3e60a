"""Tools for checks that audit a student's update, and tell its fault by the chain that it makes."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mclib._arguments import Floats, Integers
from mclib.exercises._answers import Wrong
from mclib.markov import Audit
from mclib.markov._audit import Auditor, Step
from mclib.markov._states import States

Weight = Callable[[Any], float]


def lattices(shape: tuple[int, ...], values: Sequence[int] = (-1, 1)) -> list[Integers]:
    """Every array of this shape that holds only these values."""
    rows = itertools.product(values, repeat=int(np.prod(shape)))
    return [np.array(row, dtype=np.int64).reshape(shape) for row in rows]


def torus(*shape: int) -> Integers:
    """A row of neighbors for each site of a periodic lattice."""
    sites = np.arange(np.prod(shape), dtype=np.int64).reshape(shape)
    shifts = [np.roll(sites, k, axis).ravel() for axis in range(len(shape)) for k in (1, -1)]
    return np.stack(shifts, axis=1)


def ising_weight(temperature: float) -> Weight:
    """The Boltzmann weight on a periodic lattice of any shape."""
    return lambda s: np.exp(sum(np.sum(s * np.roll(s, 1, k)) for k in range(s.ndim)) / temperature)


def audited(step: Step, states: Iterable[Any], weight: Weight, paths: int = 40_000) -> Audit:
    """As `markov.audit`, but limited by a count and never by the clock.

    A step that cannot be followed in `paths` paths is sampled half as many times. Crashes and
    blanks pass through from `_answers.function`, in which the student's function must be wrapped.
    """
    return Auditor(step, States(states, weight), paths).run(np.random.default_rng(0))


def matrix_of(report: Audit) -> Floats:
    """The transition matrix, or `Wrong` if the step makes no chain on the states."""
    if report.chain is None:
        raise Wrong(report.findings["step"])
    return report.chain.matrix


def fault(report: Audit) -> str:
    """The first finding that fails, of a step that is not valid."""
    holds = {"step": report.chain, "balance": report.balance, "irreducible": report.irreducible}
    return report.findings[next((name for name in holds if not holds[name]), "period")]


def same_chain(report: Audit, other: Audit) -> bool:
    """Whether two exactly audited steps have one transition matrix."""
    if not (report.exact and other.exact and report.chain and other.chain):
        return False
    return np.allclose(report.chain.matrix, other.chain.matrix, rtol=1e-5, atol=1e-12)


def require_valid(
    step: Step,
    states: Iterable[Any],
    weight: Weight,
    where: str,
    mistakes: Mapping[str, Step] | Iterable[tuple[str, Step]] = (),
    paths: int = 40_000,
) -> Audit:
    """Audit the step, and raise `Wrong` with the first finding that fails.

    `where` reads like ``"On a 2 × 3 lattice at T = 2"``. `mistakes` pairs replies with wrong steps:
    a reply is added only if its step makes the very same chain as the student's.
    """
    states = list(states)
    report = audited(step, states, weight, paths)
    if report:
        return report
    words = [f"{where}, I audited your function.", fault(report)]
    for reply, wrong in mistakes.items() if isinstance(mistakes, Mapping) else mistakes:
        if report.exact and same_chain(report, audited(wrong, states, weight, paths)):
            words.append(reply)
            break
    raise Wrong(" ".join(words))
