"""The grader's part inside the kernel: run an answer's statements, then our check on it."""

import ast
import builtins
import importlib
import json
import math
import os
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from mclib import exercises
from mclib.exercises import Verdict, _grading

_LONGEST_REPLY = 4000
_DEPTH = sys.getrecursionlimit()
_IPYTHONS = {"input", "display", "get_ipython", "_"}


def prepare(ids: list[str]) -> None:
    """Load the checks before any student's code, and answer for the notebook's own `check`."""
    for id in ids:
        _grading._find(id)
    importlib.import_module("mclib.plots")
    stand_in: Any = exercises
    stand_in.check = lambda *answer, **named: Verdict("right", "")
    stand_in.passed = lambda *functions: True
    # Last, so that a file handed in with the notebook cannot pose as a library.
    sys.path[:] = [*(path for path in sys.path if path not in ("", os.getcwd())), os.getcwd()]


def attempt(request: str, journal: str) -> None:
    """Carry out the request in one file, and tell the other each step and then the verdict."""
    job = json.loads(Path(request).read_text("utf-8"))
    restore, threads, folder = _remember(), threading.active_count(), os.getcwd()
    errors: list[str] = []
    with (
        open(journal, "w", encoding="utf-8", buffering=1) as file,
        open(os.devnull, "w", encoding="utf-8", errors="replace") as nowhere,
        redirect_stdout(nowhere),
        redirect_stderr(nowhere),
    ):
        lent = {}
        for name, loan in job["loans"].items():
            theirs = _new_main()
            for step in loan["steps"]:
                _run(step, theirs, Path(request).parent)
            lent[name] = theirs.get(loan["name"])
        space = _new_main()
        space |= lent
        meddled = False
        for number, step in enumerate(job["steps"]):
            file.write(f'{{"step": {number}}}\n')
            errors += _run(step, space, Path(request).parent)
            meddled |= restore()
        file.write('{"step": null}\n')
        try:
            answer = eval(job["expression"], space)
            meddled |= restore()
            verdict = _grading.grade(job["id"], answer)
        except BaseException as error:
            verdict = Verdict("error", f"{type(error).__name__}: {error}")
            if errors and isinstance(error, NameError):  # only a consequence of those
                verdict = Verdict("error", f"So `{error.name}` was never defined.")
        if restore():
            meddled, verdict = True, Verdict("wrong", "Your code changed the check as it ran.")
        reply = {
            "status": verdict.status,
            "message": verdict.message[:_LONGEST_REPLY],
            "errors": errors[:3],
            "meddled": meddled,
            "spoiled": meddled or threading.active_count() > threads or os.getcwd() != folder,
        }
        file.write(json.dumps(reply) + "\n")


def _new_main() -> dict[str, Any]:
    """An empty namespace, so that no answer sees what another has left behind."""
    sys.modules["__main__"] = ModuleType("__main__")
    return vars(sys.modules["__main__"])


def _run(step: dict[str, Any], space: dict[str, Any], folder: Path) -> list[str]:
    """Run one statement, and return its error if it has one."""
    path = folder / f"{step['name']}.py"  # a real file, for tracebacks and numba's cache=True
    try:
        if not path.exists():
            path.write_text(step["code"], "utf-8")
        tree = ast.parse(step["code"], path.name)
        above = tree.body[: step["index"]]
        futures = [s for s in above if isinstance(s, ast.ImportFrom) and s.module == "__future__"]
        tree.body = [*futures, tree.body[step["index"]]]
        try:
            exec(compile(tree, str(path), "exec"), space)
        finally:
            sys.setrecursionlimit(max(sys.getrecursionlimit(), _DEPTH))
    except BaseException as error:
        what = "".join(traceback.format_exception_only(error)).strip()
        return [f"{step['where']}:\n{what}"[:_LONGEST_REPLY]]
    return []


def _remember() -> Callable[[], bool]:
    """A function that undoes any change to what the checks rely on, and says if there was one."""
    ours = [module for name, module in sys.modules.items() if name.partition(".")[0] == "mclib"]
    members = [
        value
        for module in ours
        for value in vars(module).values()
        if isinstance(value, type | FunctionType) and value.__module__ == module.__name__
    ]
    owners: list[Any] = [*ours, builtins, math, np, np.random]
    owners += [member for member in members if isinstance(member, type)]
    before = [(owner, dict(vars(owner))) for owner in owners]
    codes = [(member, member.__code__) for member in members if isinstance(member, FunctionType)]
    table, checks = _grading._EXERCISES, dict(_grading._EXERCISES)
    # Held here, since the code may have replaced these very globals and builtins.
    missing, ipythons, get, module_type = object(), _IPYTHONS, vars, ModuleType

    def restore() -> bool:
        changed = False
        for owner, saved in before:
            now = get(owner)
            for name in {*now, *saved} - ipythons:
                old, new = saved.get(name, missing), now.get(name, missing)
                if old is new or (
                    old is missing and (name[:2] == "__" or new.__class__ is module_type)
                ):
                    continue
                changed = True
                if old is missing:
                    delattr(owner, name)
                else:
                    setattr(owner, name, old)
        for function, code in codes:
            changed |= function.__code__ is not code
            function.__code__ = code
        changed |= any(table.get(id) is not check for id, check in checks.items())
        table.update(checks)
        return changed

    return restore
