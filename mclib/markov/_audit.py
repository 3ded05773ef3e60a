"""The transition matrix of an update written as ordinary Python."""

from __future__ import annotations

import inspect
import math
import random
import statistics
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numba.core.errors import NumbaError

from mclib import _arguments
from mclib._arguments import Floats, Seed
from mclib._kernels import _interrupts_held
from mclib._plain import Plain
from mclib._time_limit import OutOfTime, time_limit
from mclib.markov._dice import TOO_MANY, Dice, Hidden, Negligible, Replay, stand_in
from mclib.markov._draws import Unfollowable
from mclib.markov._judging import judge_exactly, judge_samples
from mclib.markov._report import Audit
from mclib.markov._states import Fault, States

Step = Callable[..., Any]

_NOT_IN_PLACE = (
    "Note: your step returns the new state, but does not put it into the one that it was handed. "
    "A loop that ignores what it returns will be stuck. To change the state in place, write "
    "`state[:] = new`, not `state = new`."
)


def audit(
    step: Step,
    states: Iterable[Any],
    weight: Callable[[Any], float],
    *,
    seconds: float = 20.0,
    rng: Seed = None,
) -> Audit:
    """Find out whether an update samples the weights, by following every way that it can go.

    The step is handed a stand-in generator, and is run again and again from each state until
    every path of its random choices has been taken. That gives its transition matrix exactly.
    If it has too many paths, or does something that cannot be followed, it is sampled instead,
    and the result says so.

    Parameters
    ----------
    step
        ``step(state, rng)`` returns the next state, or changes an array in place. It may be
        compiled with ``@njit``. Fix any other argument with a lambda, as in
        ``lambda spins, rng: sweep(spins, 2.5, rng)``.
    states
        All the states of a small system: numbers, tuples or arrays, at most 4,096 of them. Those
        of weight 0 do not count, and must never be entered.
    weight
        ``weight(state)`` is the probability that the state should have, up to a constant factor.
    seconds
        The longest that the audit may take, once the states are weighed. More time allows more
        paths, or more samples.
    rng
        The seed for sampling. Without one the seed is fixed, so that one step gets one verdict.

    Returns
    -------
    Audit
        True if the step keeps the weights, is irreducible and is aperiodic. Print it to read
        what holds and what fails. Its `chain` has the matrix and the correlation times.

    Examples
    --------
    >>> from mclib import markov
    >>> def step(here, rng):
    ...     there = (here + rng.choice([-1, 1])) % 3
    ...     return there if rng.random() < (there + 1) / (here + 1) else here
    >>> print(markov.audit(step, [0, 1, 2], lambda state: state + 1))
    The step is valid. I followed all 9 ways that it can go, from 3 states.
    ✓ It keeps the weights: as much flows into each state as out of it.
    ✓ Detailed balance holds: between any two states, the flows cancel.
    ✓ It is irreducible: every state can reach every other.
    ✓ It is aperiodic.
    """
    seconds = _arguments.real("seconds", seconds, 0.1, 1e6)
    step, generator = _taking_rng(step), _arguments.generator(0 if rng is None else rng)
    space = States(states, weight)
    began = time.perf_counter()  # weighing a long list must not use up the time for the step
    # The rest of the time is for judging, which takes seconds with thousands of states.
    usable = seconds * (0.9 - 0.25 * (len(space) / 4096) ** 2)
    auditor = Auditor(step, space, int(20_000 * seconds), began, usable)
    try:
        with time_limit(0.95 * seconds), redirect_stdout(None):
            report = auditor.run(generator)
    except OutOfTime:
        if time.perf_counter() - began < 0.9 * seconds:  # somebody else's limit
            raise
        return auditor.failed(
            f"From {space.show(space.all[auditor.start])} your step was still running after "
            f"{seconds:g} s. Is there a loop that never ends? If it is only slow, raise `seconds`."
        )
    return replace(report, hint=_NOT_IN_PLACE) if report and space.left_behind else report


def _taking_rng(step: Any) -> Step:
    """The step as a function of two positional arguments."""
    try:
        signature = inspect.signature(_arguments.function("step", step, "a state and rng"))
    except ValueError:  # a built-in function has no signature
        return step
    names = list(signature.parameters)
    with suppress(TypeError):
        if names[:1] != ["rng"] and "rng" not in names[2:]:
            signature.bind(None, None)
            return step
    with suppress(TypeError):
        signature.bind(None, rng=None)
        return lambda state, rng: step(state, rng=rng)
    raise TypeError(
        f"step must take two arguments, a state and rng, not ({', '.join(names)}). "
        "Fix any others with a lambda, as in `lambda spins, rng: sweep(spins, 2.5, rng)`"
    )


class Auditor:
    """One audit, of at most `paths` paths or half as many samples.

    Counts decide how far it goes, so that the result repeats. The clock steps in only for a slow
    step: all should be over `seconds` after `began`.
    """

    def __init__(
        self, step: Step, states: States, paths: int, began: float = 0, seconds: float = math.inf
    ) -> None:
        self._original, self._plain = step, Plain(step, stand_in)
        self._states, self._most, self._began, self._seconds = states, paths, began, seconds
        self._outside = _outside_generators()
        self._dice = Dice()
        self.start = 0

    def run(self, rng: np.random.Generator) -> Audit:
        """Follow the step if possible, and sample it if not."""
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return self._audit(rng)
        except Fault as fault:
            return self.failed(str(fault))
        except Hidden as source:
            if not str(source):
                return self.failed(
                    "Handed the same state and the same random numbers twice, your step did two "
                    "different things. It must draw only from `rng`, and keep whatever it "
                    "remembers between calls in the state."
                )
            return self.failed(
                f"Your step draws from {source}, behind my back. Take every random number from "
                "the `rng` that it is handed, and hand that on to its helpers."
            )

    def failed(self, words: str) -> Audit:
        """The verdict on a step that makes no chain."""
        method = "It could not be audited."
        return Audit(self._states.all, self._states.weights, method, {"step": words})

    def _audit(self, rng: np.random.Generator) -> Audit:
        try:
            report = judge_exactly(self._states, *self._matrix())
        except Unfollowable as obstacle:
            report = self._sampled(self._plain.function, str(obstacle), rng)
        if not self._plain.compiled or self._spent() > 0.7:
            return report
        try:  # only now is it known that the compiled code stays in bounds, and ends
            if self._compiled_agrees():
                return report
        except NumbaError:
            note = "That is its Python source: numba refuses to compile it. Call it to see why."
            return replace(report, method=f"{report.method} {note}")
        reason = (
            "the compiled step does not do what its source says (numba freezes global "
            "variables: if you changed one, run the cell that defines the step again)"
        )
        return self._sampled(self._compiled, reason, rng)

    def _spent(self) -> float:
        return (time.perf_counter() - self._began) / self._seconds

    def _matrix(self) -> tuple[Floats, int]:
        n, dice, paths = len(self._states), self._dice, 0
        self._probe()
        matrix = np.zeros((n, n))
        for self.start in range(n):
            script: list[list[int]] = []
            row = matrix[self.start]
            while True:
                if (end := self._path(script)) is not None:
                    row[end] += dice.chance
                    paths += 1
                if dice.depth < len(script):
                    raise Hidden("")
                if paths > self._most or self._spent() > 0.7:
                    raise Unfollowable(TOO_MANY)
                while script and script[-1][0] == script[-1][1] - 1:
                    script.pop()
                if not script:
                    break
                script[-1][0] += 1
            if row.sum() < 1 - 1e-12:
                raise Unfollowable(TOO_MANY)
            dice.require_untouched()
        self._watch_outside()
        return matrix, paths

    def _probe(self) -> None:
        """Try some paths twice, and give up early if their forks foretell far too many (Knuth)."""
        dice, guide = self._dice, random.Random(0)
        sizes: list[float] = []
        dice.guide = guide
        while len(sizes) < 60 and (len(sizes) < 5 or self._spent() < 0.1):
            self.start = guide.randrange(len(self._states))
            script: list[list[int]] = []
            end, depth = self._path(script), dice.depth
            self._watch_outside()
            dice.require_untouched()
            if self._path(script) != end or dice.depth != depth:
                raise Hidden("")
            sizes.append(math.exp(min(sum(math.log(ways) for _, ways in script), 99)))
        dice.guide = None
        typical = statistics.median(statistics.fmean(sizes[k::5]) for k in range(5))
        if typical * len(self._states) > 3 * self._most:
            raise Unfollowable(TOO_MANY)

    def _path(self, script: list[list[int]]) -> int | None:
        """Where one path ends, or None if it is dropped."""
        self._dice.start(script)
        try:
            return self._states.after(self._plain.function, self.start, self._dice)
        except Negligible:
            return None
        except Exception:
            self._watch_outside()
        # If the same path fails with ordinary numbers too, the fault is the step's own.
        with self._noting_start():
            try:
                self._states.after(self._plain.function, self.start, Replay(self._dice))
            except TypeError:  # perhaps an option that only the real generator has
                self._sample(self._plain.function, np.random.default_rng(0), 200)
        raise Unfollowable("it does something with a random number that I cannot follow")

    def _sampled(self, step: Step, reason: str, rng: np.random.Generator) -> Audit:
        """Start from each state as often as its weight says, and from rare ones more often."""
        w = self._states.weights
        counts, shares = np.zeros((len(w), len(w))), np.maximum(w, 0.2 / len(w))
        total, done = 1.0, np.zeros(len(w), dtype=int)
        while True:
            before, wanted = self._spent(), np.ceil(total * shares / shares.sum()).astype(int)
            for self.start in np.flatnonzero(wanted > done).tolist():
                with self._noting_start():
                    ends = self._sample(step, rng, wanted[self.start] - done[self.start])
                counts[self.start] += np.bincount(ends, minlength=len(w))
            self._watch_outside()
            added, done = wanted.sum() - done.sum(), wanted
            total = min(max(1.5 * total, done.sum()), self._most / 2)
            cost = (self._spent() - before) * (total + len(w) - done.sum()) / max(added, 1)
            if done.sum() >= self._most / 2 or self._spent() + cost > 1:
                return judge_samples(self._states, counts, reason)

    def _sample(self, step: Step, rng: np.random.Generator, n: int) -> list[int]:
        return [self._states.after(step, self.start, rng) for _ in range(n)]

    def _compiled(self, state: Any, rng: np.random.Generator) -> Any:
        with _interrupts_held():
            return self._original(state, rng)

    def _compiled_agrees(self) -> bool:
        """Whether the compiled step and its source make the same moves from the same seed."""
        ours, theirs = np.random.default_rng(0), np.random.default_rng(0)
        for trial in range(2000):
            start = trial % len(self._states)
            end = self._states.after(self._plain.function, start, ours)
            if self._states.after(self._compiled, start, theirs) != end:
                return False
            if self._spent() > 0.8:
                break
        return True

    def _watch_outside(self) -> None:
        for name, state in _outside_generators().items():
            if state != self._outside[name]:
                raise Hidden(name)

    @contextmanager
    def _noting_start(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            start = self._states.show(self._states.all[self.start])
            error.add_note(f"The step was started from {start}.")
            raise


def _outside_generators() -> dict[str, Any]:
    legacy = np.random.get_state(legacy=False)["state"]  # noqa: NPY002
    numpys = [np.asarray(part).tobytes() for part in legacy.values()]
    return {"`np.random`": numpys, "the module `random`": random.getstate()}
