"""Tools for writing checks: reading an answer in whatever form it comes, and judging numbers."""

import copy
import inspect
import itertools
import linecache
import math
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from types import FrameType
from typing import Any

import numpy as np

from mclib._arguments import Floats
from mclib._plain import Plain
from mclib._time_limit import OutOfTime

SIGMAS = 5.0
"""A right answer fails one such test once in 1.7 million tries: 170 of them fit in 1 in 10,000."""

_LONGEST_ITERATOR = 2_000_000

FIRST_CALLS: list[tuple[object, tuple[Any, ...]]] = []
"""Functions that the present check has called, with arguments on which `passed` can try numba."""


class Wrong(Exception):
    """The answer is wrong. The message says what was seen, then the likely reason."""


class Blank(Exception):
    """The student's function is still the stub."""


class Crashed(Exception):
    """The student's function raised. The message shows their line."""


def function(
    answer: object,
    signature: str,
    in_place: bool = False,
    like: tuple[Any, ...] = (),
    iterators: bool = True,
) -> Callable[..., Any]:
    """The student's function, guarded. `signature` reads like ``"move(here, throw)"``.

    It receives copies of arrays and lists and must return something, unless the exercise is to
    work `in_place`. If it is compiled, its source is run instead, which can be stopped and cannot
    write outside an array. `like` holds arguments of the types that the lesson's cells hand over,
    if the check's first call has others. An iterator that it returns is read into a list, unless
    those cells take no `iterators`.
    """
    name, _, parameters = signature.rstrip(")").partition("(")
    if not callable(answer):
        raise Wrong(f"Hand over the function itself: write `{name}`, with no parentheses after it.")
    try:
        inspect.signature(answer).bind(*filter(None, parameters.split(",")))
    except TypeError:
        raise Wrong(f"The check calls `{signature}`: keep those arguments.") from None
    except ValueError:
        pass  # a built-in function has no signature to inspect
    # In a list, where an audit's `Plain` does not take it for a part of the step.
    unnoted = [(answer, like)]
    if (plain := Plain(answer)).compiled:
        answer = plain.function

    def guarded(*arguments: Any) -> Any:
        if unnoted:
            _note(*unnoted.pop(), arguments)
        if not in_place:
            arguments = tuple(
                copy.copy(x) if isinstance(x, np.ndarray | list) else x for x in arguments
            )
        try:
            result = answer(*arguments)
            if isinstance(result, Iterator):
                if not iterators:
                    raise Wrong(f"`{name}` returns a generator. The cells need a list or an array.")
                result = list(itertools.islice(result, _LONGEST_ITERATOR))
        except NotImplementedError:
            raise Blank from None
        except Wrong:  # also from a function that the check handed to the answer
            raise
        except OutOfTime as late:
            raise OutOfTime(_students_line(late)) from None
        except (Exception, SystemExit) as error:
            raise Crashed(f"{type(error).__name__}: {error}{_students_line(error)}") from None
        if result is None and not in_place:
            raise Wrong(f"`{name}` returned nothing. Does every path through it end in `return`?")
        return result

    return guarded


def _note(answer: object, like: tuple[Any, ...], arguments: tuple[Any, ...]) -> None:
    def real(value: Any) -> Any:  # an audit hands in a stand-in for the generator
        stand_in = isinstance(value, np.random.Generator) and type(value) is not np.random.Generator
        return np.random.default_rng(0) if stand_in else value

    if not like and any(type(x).__module__.startswith(__package__) for x in arguments):
        return  # a check's own container, which would count the copying against the student
    with suppress(Exception):  # not everything can be copied
        FIRST_CALLS.append((answer, like or copy.deepcopy(tuple(map(real, arguments)))))


def _students_line(error: BaseException) -> str:
    frames = list(traceback.walk_tb(error.__traceback__))[1:]  # the first one is `guarded`
    if not frames:
        return ""
    modules = [frame.f_globals.get("__name__") for frame, _ in frames]
    frame, line = [e for e, name in zip(frames, modules, strict=True) if name == modules[0]][-1]
    return quote(frame, line)


def quote(frame: FrameType, line: int | None) -> str:
    """The last line of a reply that points at the student's code."""
    line = line or frame.f_code.co_firstlineno  # a loop's jump back belongs to no line
    source = linecache.getline(frame.f_code.co_filename, line).strip()
    return f"\nIn `{frame.f_code.co_name}`, line {line}: `{source}`"


def numbers(
    answer: object, shape: tuple[int, ...] | None = None, what: str = "Your answer"
) -> Floats:
    """Finite numbers from a list, tuple or array, as a float array of the given shape."""
    try:
        if np.asarray(answer).dtype.kind not in "biufO" or answer is None:
            raise TypeError
        values = np.array(answer, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise Wrong(f"{what} should be {_in_words(shape)}, but it is {answer!r:.60}.") from None
    if shape is not None and values.shape != shape:
        if not (shape == () and values.size == 1):
            raise Wrong(f"{what} should be {_in_words(shape)}, not {_in_words(values.shape)}.")
        values = values.reshape(())
    if not np.isfinite(values).all():
        raise Wrong(f"{what} holds NaN or infinity. Look for a division by zero or an overflow.")
    return values


def number(answer: object, what: str = "Your answer") -> float:
    """One finite number from a Python or NumPy scalar, a fraction, or an `Estimate`."""
    return float(numbers(getattr(answer, "value", answer), (), what))


def _in_words(shape: tuple[int, ...] | None) -> str:
    if shape is None:
        return "an array of numbers"
    if len(shape) > 1:
        return f"an array of shape {shape}"
    return f"a sequence of length {shape[0]:,}" if shape else "a single number"


def shown(vector: Floats, decimals: int = 2) -> str:
    """A vector as a reply shows it."""
    return "(" + ", ".join(f"{x:z.{decimals}f}" for x in vector) + ")"


def option(answer: object, options: Sequence[str]) -> str:
    """Which of the options was chosen, whatever the case and the spaces around it."""
    for candidate in options:
        if isinstance(answer, str) and answer.strip().casefold() == candidate.casefold():
            return candidate
    raise Wrong("Answer with one of " + ", ".join(f'`"{name}"`' for name in options) + ".")


def match(
    answer: object,
    right: float,
    mistakes: Mapping[float, str],
    otherwise: str,
    tolerance: float = 0.01,
) -> None:
    """Judge one number, to a relative tolerance. `mistakes` maps wrong values to their replies."""
    value = number(answer)
    if math.isclose(value, right, rel_tol=tolerance, abs_tol=1e-12 * (right == 0)):
        return
    for wrong, reply in mistakes.items():
        if math.isclose(value, wrong, rel_tol=tolerance, abs_tol=1e-12 * (wrong == 0)):
            raise Wrong(reply)
    if math.isclose(value, right, rel_tol=min(5 * tolerance, 0.1)):
        raise Wrong(f"{value:.6g} is close. Keep more digits, or let Python do the arithmetic.")
    raise Wrong(f"{value:.6g} is not it. {otherwise}")


def agrees(observed: Any, expected: Any, error: Any) -> bool:
    """Whether all the observed values lie within 5 standard errors of the expected ones.

    Give the exact standard error where it is known, and enough samples for a Gaussian.
    """
    return bool(np.all(np.abs(np.asarray(observed) - expected) <= SIGMAS * np.asarray(error)))
