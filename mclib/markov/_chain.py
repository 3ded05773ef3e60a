"""A finite chain: its classes, stationary laws and times."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import spatial, special
from scipy.sparse import csgraph, csr_array, issparse

from mclib import _arguments
from mclib._arguments import Floats, Integers, Seed
from mclib._kernels import chunks, kernel
from mclib.markov import _spectrum
from mclib.markov._elimination import TOLERANCE, balanced, log_stationary, summed_future

MAX_STATES = 4096

_ROUNDING = 1e-14
_SENSITIVE = "too sensitive to rounding to compute: the eigenproblem is ill conditioned"


class Chain(_arguments.Guarded):
    """A finite Markov chain. Printing one sums it up in a line.

    The chain may be reducible or periodic. Each property is computed when first asked for.

    Parameters
    ----------
    matrix
        ``matrix[a, b]`` is the probability of going from a to b, so each row sums to 1, within
        10⁻⁶. Nested lists, an array or a SciPy sparse matrix, of at most 4,096 states. It is kept
        dense, and the cost grows as the cube of the number of states.

    Examples
    --------
    >>> from mclib import markov
    >>> chain = markov.Chain([[0.5, 0.5], [1, 0]])
    >>> print(chain.stationary.round(3), chain.eigenvalues.round(3))
    [0.667 0.333] [ 1.  -0.5]
    """

    def __init__(self, matrix: ArrayLike) -> None:
        self._matrix = _frozen(_stochastic(matrix))

    @property
    def matrix(self) -> Floats:
        """The transition matrix, read-only."""
        return self._matrix

    @cached_property
    def classes(self) -> tuple[tuple[int, ...], ...]:
        """The groups of states that can all reach each other, in order of their first states."""
        count, labels = csgraph.connected_components(csr_array(self.matrix), connection="strong")
        return tuple(sorted(tuple(np.flatnonzero(labels == k).tolist()) for k in range(count)))

    @cached_property
    def closed_classes(self) -> tuple[tuple[int, ...], ...]:
        """The classes that can never be left. All other states are transient."""
        return tuple(states for states in self.classes if not self._leaks(states).any())

    @property
    def irreducible(self) -> bool:
        """Whether every state can reach every other."""
        return len(self.classes) == 1

    @cached_property
    def period(self) -> int:
        """The period with which the powers of the matrix end up cycling: 1 if they converge.

        With several closed classes it is the least common multiple of their periods.
        """
        return math.lcm(*(_period(self._block(states)) for states in self.closed_classes))

    @cached_property
    def stationary_laws(self) -> Floats:
        """One row for each closed class. The stationary laws are the mixtures of these rows."""
        laws = np.zeros((len(self.closed_classes), len(self.matrix)))
        for law, states in zip(laws, self.closed_classes, strict=True):
            law[list(states)] = special.softmax(log_stationary(self._block(states)))
        return _frozen(laws)

    @property
    def stationary(self) -> Floats:
        """The stationary law, if there is only one."""
        if len(self.closed_classes) > 1:
            raise ValueError(
                f"this chain has {len(self.closed_classes)} closed classes, each with its own "
                "stationary law: use stationary_laws"
            )
        return self.stationary_laws[0]

    @cached_property
    def reversible(self) -> bool:
        """Whether detailed balance holds in every stationary law, within 10⁻⁶ on each pair."""
        return all(balanced(self._block(states)) for states in self.closed_classes)

    @cached_property
    def eigenvalues(self) -> NDArray[np.float64 | np.complex128]:
        """The eigenvalues by falling modulus, 1 first. The array is real if they all are.

        Raises a ValueError if rounding would move some of them by a percent or so.
        """
        points, disturbed = np.stack([self._rates.real, self._rates.imag], axis=-1)
        moved = spatial.KDTree(disturbed).query(points)[0].max()
        # A cluster of n eigenvalues that rounding has scattered moves by only 1/n of its radius.
        if moved * len(points) > 0.01 * abs(points).max():
            raise ValueError(f"the eigenvalues are {_SENSITIVE}; tau_exp needs only one: try it")
        values = 1 + self._rates[0]
        real, imaginary = (np.where(abs(x) < 1e-12, 0.0, x) for x in (values.real, values.imag))
        order = np.lexsort(-np.round([imaginary, real, abs(values)], 10))
        return _frozen((real + 1j * imaginary if imaginary.any() else real)[order])

    @cached_property
    def tau_exp(self) -> float:
        """−1/ln|λ₂|, the decay time of the slowest mode. Infinite if the start is never lost.

        That is so for a periodic chain, and with several closed classes. Raises a ValueError if
        rounding would change the fourth digit.
        """
        if len(self.closed_classes) > 1 or self.period > 1:
            return math.inf
        tau, disturbed = map(_spectrum.decay_time, self._rates)
        if abs(tau - disturbed) <= 1e-4 * min(tau, disturbed):
            return tau
        if tau * abs(self._rates).max() > 1e9:
            raise ValueError("tau_exp is too long to compute: |λ₂| is within rounding of 1")
        raise ValueError(f"tau_exp is {_SENSITIVE}")

    def tau_int(self, observable: ArrayLike) -> float:
        """½ + Σρ in equilibrium, for an observable given by its value in each state.

        Parameters
        ----------
        observable
            One number for each state, not all the same.

        Returns
        -------
        float
            N·Var(mean of N steps)/2Var for large N, which also holds for a periodic chain. With
            several closed classes it is infinite if the observable's mean differs between them;
            if not, it depends on the start, and a ValueError says so.
        """
        values = _arguments.array("observable", observable, ndim=1)
        if len(values) != len(self.matrix):
            raise ValueError(
                f"observable must hold one value for each of the {len(self.matrix)} states, "
                f"not {len(values)}"
            )
        recurrent = values[np.concatenate(self.closed_classes)]
        if recurrent.min() == recurrent.max():
            raise ValueError("observable is constant in equilibrium, so it has no tau_int")
        values = (values - values[self.stationary_laws[0].argmax()]) / np.ptp(recurrent)
        if np.ptp(self.stationary_laws @ values) > 1e-12:
            return math.inf
        if len(self.closed_classes) > 1:
            raise ValueError(
                "tau_int depends on which closed class the chain starts in: make a Chain of one"
            )
        states = sorted(self.closed_classes[0], key=lambda state: -self.stationary[state])
        law = self.stationary[states]
        deviations = values[states] - law @ values[states]
        summed = np.r_[0, summed_future(self._block(tuple(states)))(deviations[1:])]
        return max(float(law @ (deviations * summed) / (law @ deviations**2)) - 0.5, 0.0)

    def walk(self, steps: int, *, start: int = 0, rng: Seed = None) -> Integers:
        """Simulate the chain.

        Parameters
        ----------
        steps
            The number of steps, at most about 2.6 × 10⁸.
        start
            The state before the first step.
        rng
            A seed or a NumPy generator.

        Returns
        -------
        numpy.ndarray
            The state after each step.
        """
        steps = _arguments.length("steps", steps, 8)
        here = _arguments.count("start", start, 0, len(self.matrix) - 1)
        rng = _arguments.generator(rng)
        piles = np.ascontiguousarray(np.cumsum(self.matrix, axis=1))
        piles /= piles[:, -1:]  # so that no random number lies above the top
        path = np.empty(steps, dtype=np.int64)
        for first, stop in chunks(steps, "walk", first=10_000):
            here = _walk(piles, here, rng.random(stop - first), path[first:stop])
        return path

    def __repr__(self) -> str:
        closed = self.closed_classes
        transient = len(self.matrix) - sum(map(len, closed))
        parts = [f"{len(self.matrix):,} states" if len(self.matrix) > 1 else "1 state"]
        if self.irreducible:
            parts.append("irreducible")
        else:
            noun = "classes" if len(closed) > 1 else "class"
            detail = f"{len(closed)} closed {noun}" + f", {transient} transient" * (transient > 0)
            parts.append(f"reducible ({detail})")
        parts.append("aperiodic" if self.period == 1 else f"period {self.period}")
        parts.append("detailed balance" if self.reversible else "no detailed balance")
        try:
            parts.append(f"τ_exp = {self.tau_exp:.4g}".replace("inf", "∞"))
        except ValueError as error:
            parts.append(str(error).partition(":")[0].replace("tau_exp is", "τ_exp"))
        return ", ".join(parts)

    def _block(self, states: tuple[int, ...]) -> Floats:
        return self.matrix[np.ix_(states, states)]

    def _leaks(self, states: tuple[int, ...]) -> Floats:
        """For each of these states, the chance of a step to none of them."""
        return np.delete(self.matrix[list(states)], states, axis=1).sum(axis=1)

    @cached_property
    def _rates(self) -> NDArray[np.complex128]:
        """`_spectrum.rates`, class by class: P is block triangular in its classes."""
        return np.hstack([_spectrum.rates(self._block(c), self._leaks(c)) for c in self.classes])


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _stochastic(matrix: Any) -> Floats:
    if issparse(matrix) and max(matrix.shape) > MAX_STATES:
        raise ValueError(f"matrix must have at most {MAX_STATES:,} states, not {matrix.shape}")
    given = _arguments.array("matrix", matrix.toarray() if issparse(matrix) else matrix, ndim=2)
    if given.shape[0] != given.shape[1] or len(given) > MAX_STATES:
        raise ValueError(
            f"matrix must be square, with at most {MAX_STATES:,} states, not of shape {given.shape}"
        )
    if given.min() < -_ROUNDING:
        a, b = np.unravel_index(given.argmin(), given.shape)
        raise ValueError(f"matrix[{a}, {b}] is {given[a, b]:g}: a probability cannot be negative")
    misses = abs(given.sum(axis=1) - 1)
    if misses.max() > TOLERANCE:
        if abs(given.sum(axis=0) - 1).max() <= TOLERANCE:
            raise ValueError(
                "the columns of matrix sum to 1, but its rows must: matrix[a, b] is the "
                "probability of going from a to b, so pass the transpose"
            )
        row, remedy = misses.argmax(), "the probability of staying put belongs on the diagonal"
        if (misses <= 0.0101 * np.count_nonzero(given, axis=1).clip(1, 4)).all():
            remedy = "if the entries are rounded, write 1/3 for 0.333 or divide each row by its sum"
        total = given[row].sum()
        raise ValueError(f"matrix rows must sum to 1, but row {row} sums to {total:.7g}; {remedy}")
    result = given.clip(min=0)
    # Filling the diagonal with 1 − (the rest) leaves crumbs, which would hide a period.
    np.fill_diagonal(result, np.where(result.diagonal() < _ROUNDING, 0, result.diagonal()))
    return result / result.sum(axis=1, keepdims=True)


def _period(block: Floats) -> int:
    """The greatest common divisor of the lengths of all loops in an irreducible matrix."""
    depth = csgraph.shortest_path(csr_array(block > 0), unweighted=True, indices=0)
    tails, heads = np.nonzero(block)
    return int(np.gcd.reduce((depth[tails] + 1 - depth[heads]).astype(np.int64)))


@kernel
def _walk(piles: Floats, here: int, uniforms: Floats, path: Integers) -> int:
    for i in range(len(path)):
        here = path[i] = int(np.searchsorted(piles[here], uniforms[i], side="right"))
    return here
