"""Finding out whether numba takes a right answer, and saying in a few words why not."""

import copy
import io
import linecache
import re
import traceback
import warnings
from contextlib import redirect_stdout
from typing import Any

from mclib._plain import Plain
from mclib.exercises._answers import Wrong

_ADVICE = {
    r"Cannot determine Numba type of <class '(function|method)'>": (
        "It is handed a plain Python function here, so take `@njit` off it."
    ),
    r"Untyped global name '(njit|jit|compiled)'|Unknown attribute 'n?jit'": (
        "The whole function is compiled here, so leave `njit` out of its body."
    ),
    r"Untyped global name '\w+'": "If that is a function of yours, it needs `@njit` too.",
    r"Unknown attribute 'choice'": "Draw an index with `rng.integers(0, n)` instead.",
    r"missing a required argument: 'high'": "Give both ends: `rng.integers(0, n)`.",
    r"unexpected keyword argument '\w+'": "Numba's version lacks that option.",
    r"(?<=>>> )array\(array\(.*": "To copy an array, write `x.copy()` or `x.astype(np.float64)`.",
    r"Unsupported array index type \w+": "Make the index with `//` or `int(...)`.",
    r"Cannot unify|Can't unify return type": "A variable or a result must keep one type.",
    r"Unknown attribute '\w+'|Use of unsupported NumPy function '[\w.]+'": "Write it as a loop.",
}
_OTHERWISE = "Say it with loops, numbers and arrays."


def refusal(function: Any, arguments: tuple[Any, ...]) -> str:
    """Why numba refuses this call, or nothing. The function's source must have survived it."""
    if not Plain(function).compiled:
        return ""
    try:
        with redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            function(*copy.deepcopy(arguments))
    except Exception as error:
        return _explain(error)
    return ""


def run_compiled(function: Any, *arguments: Any) -> Any:
    """Call an answer as it is, once its source has survived such input. A refusal is `Wrong`."""
    try:
        return function(*arguments)
    except Exception as error:
        if reason := _explain(error):
            raise Wrong(f"Your code is right as Python, but numba refuses it. {reason}") from None
        raise


def _explain(error: Exception) -> str:
    """The why, the remedy and the line, out of numba's several screens. Nothing if it ran."""
    frames = traceback.walk_tb(error.__traceback__)  # it refuses with errors of many kinds
    if not any(frame.f_globals.get("__name__") == "numba.core.dispatcher" for frame, _ in frames):
        return ""
    message = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    return _why(message) + _where(message)


def _why(message: str) -> str:
    patterns = list(_ADVICE)
    if "- argument" not in message:  # the first is about a global too, which the third covers
        del patterns[0]
    for pattern in patterns:
        if found := re.search(pattern, message):
            return f"It says: {found[0]}. {_ADVICE[pattern]}"
    if call := re.search(r"^ *>>> (.*)", message, re.M):
        return f"It has no `{call[1]:.120}`. {_OTHERWISE}"
    lines = (line for line in message.splitlines() if line.strip() and "mode pipeline" not in line)
    return f"It says: {next(lines, 'nothing').partition(' Raised from')[0]:.160} {_OTHERWISE}"


def _where(message: str) -> str:
    """The first place that is not in numba's own files is the innermost of the student's."""
    places = re.findall(r'File "(.+)", line (\d+)', message)
    places += re.findall(r"Raised from (.+) \((\d+)\)", message)
    for file, number in places:
        if not re.search(r"\bnumba[/\\]", file):
            # numba shows a path relative to the working folder, and a cell is not on the disk.
            name = re.split(r"[/\\]", file)[-1]
            cell = next((key for key in linecache.cache if key.endswith(name)), file)
            line = linecache.getline(file, int(number)) or linecache.getline(cell, int(number))
            return f"\nLine {number}" + (f": `{line.strip()}`" if line else "")
    return ""
