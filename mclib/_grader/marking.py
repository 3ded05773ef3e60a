"""Marking one hand-in, exercise by exercise."""

import dataclasses
import re
import shutil
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from mclib import _notebooks
from mclib._grader import Limits, editions, statements
from mclib._grader.editions import Edition
from mclib._grader.handins import HandIn
from mclib._grader.kernel import Cancelled, Kernel, Stopped
from mclib._grader.plans import Plan, Planner
from mclib._grader.statements import Statement, fingerprint
from mclib._names import defined_in

LONG = {"disks.eighteen", "projects.coupling", "projects.threshold"}
"""Exercises whose answer is a production run. They get ten times the time limit."""
_MOST_STOPS = 2

# Reading code changes the warning filters, which all threads share.
_reading = threading.Lock()


@dataclass
class Mark:
    """What became of one exercise."""

    status: str
    """A verdict's status, or "stopped"."""
    message: str
    errors: list[str] = field(default_factory=list)
    """What was raised on the way to the check."""
    code: str = ""
    borrowed: list[str] = field(default_factory=list)


@dataclass
class Result:
    """One row of the sheet, and one page of feedback."""

    file: str
    edition: Edition | None = None
    marks: dict[str, Mark] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(mark.status == "right" for mark in self.marks.values())

    @property
    def out_of(self) -> int:
        return len(self.edition.exercises) if self.edition else 0


def mark(handin: HandIn, limits: Limits, scratch: Path, cancel: threading.Event) -> Result:
    """Whatever is in the file, the result is a row. Only `Cancelled` is raised."""
    result = Result(handin.name)
    try:
        with _reading:
            notebook = _notebooks.parse(handin.read())
            code = statements.read(notebook)
            result.edition = edition = editions.recognize(notebook, code)
            if edition is None:
                raise _notebooks.Unreadable("it is a notebook, but no lesson of this course")
            planner = Planner(editions.with_lost_definitions(code, edition), edition)
            if retyped := _answers_back_to_code(notebook, planner):
                result.notes += retyped
                code = statements.read(notebook)
                planner = Planner(editions.with_lost_definitions(code, edition), edition)
        if editions.is_solution(notebook, edition):
            result.notes.append("This is the solution edition.")
        with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
            kernel = Kernel(Path(folder), list(edition.exercises), cancel)
            for name, path in handin.companions.items():
                shutil.copyfile(path, kernel.folder / name)
            try:
                _Marker(planner, kernel, limits, result).mark_all()
            finally:
                kernel.close()
    except _notebooks.Unreadable as cause:
        result.notes.append(f"Not graded: {cause}.")
    except Cancelled:
        raise
    except Exception as error:
        result.notes.append(f"The grader failed, so mark this by hand: {error!r:.200}.")
    return result


def _answers_back_to_code(notebook: NotebookNode, planner: Planner) -> list[str]:
    """Undo the stray key that turned an only answer into text or a heading. Returns a note each."""
    blank = {name for name, found in planner.versions.items() if all(s.unfinished for s in found)}
    notes = []
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type != "code" and fingerprint(cell.source) not in planner.edition.cells:
            source = re.sub(r"\A#+ (?=def |import |from \S+ import |@|[\w, ]+=)", "", cell.source)
            if names := ", ".join(sorted(blank & defined_in(source))):
                notes.append(f"Cell {number} ({names}) is Markdown or raw, and was read as code.")
                cell.cell_type, cell.source = "code", source
    return notes


class _Marker:
    def __init__(self, planner: Planner, kernel: Kernel, limits: Limits, result: Result) -> None:
        self._planner, self._kernel, self._limits, self._result = planner, kernel, limits, result
        self._fatal: dict[Statement, str] = {}
        """Statements that had to be stopped, which are not run again."""
        self._loans: dict[str, dict[str, Any]] = {}
        """For the name of each failed answer, how to make the worked one."""
        self._teacher: Planner | None = None

    def mark_all(self) -> None:
        for id in self._planner.edition.exercises:
            mark = self._result.marks[id] = self._best(id)
            if mark.status == "stopped":
                self._result.notes.append(f"{id} {mark.message}.")
            if mark.status not in ("right", "blank"):
                self._lend(id)

    def _best(self, id: str) -> Mark:
        """Right if any version is; otherwise what the likeliest one got."""
        plans = self._planner.plans(id, borrow=self._loans)
        if not plans:
            names = " and ".join(f"`{name}`" for name in self._planner.names(id))
            return Mark("blank", f"No code cell of the notebook defines {names}.")
        marks = self._try(id, plans)
        if marks[-1].status != "right" and marks[0].status in ("wrong", "error"):
            # Once more, closer to Run All: with more of the student's code, and their own answers.
            stopped = any(mark.status == "stopped" for mark in self._result.marks.values())
            again = self._planner.plans(id, self._loans if stopped else (), thorough=True)
            marks += self._try(id, [plan for plan in again if plan not in plans])
        return marks[-1] if marks[-1].status == "right" else marks[0]

    def _try(self, id: str, plans: list[Plan]) -> list[Mark]:
        marks: list[Mark] = []
        for plan in plans:
            if marks and plan.version and marks[-1].code == plan.version.code:
                continue
            marks.append(self._attempt(id, plan))
            marks[-1].code = plan.version.code if plan.version else plan.expression
            marks[-1].borrowed = sorted(plan.borrowed)
            if marks[-1].status == "right":
                if plan.version:
                    names = plan.version.binds.intersection(self._planner.names(id))
                    self._planner.right |= dict.fromkeys(names, plan.version)
                break
        return marks

    def _attempt(self, id: str, plan: Plan) -> Mark:
        """A statement outside the answer's cell may not matter, so try once more without it."""
        limits = self._limits
        if id in LONG:
            limits = dataclasses.replace(limits, seconds=10 * limits.seconds)
        loans = {name: self._loans[name] for name in sorted(plan.borrowed)}
        for _ in range(_MOST_STOPS):
            steps = [step for step in plan.steps if step not in self._fatal]
            job = {"id": id, "expression": plan.expression, "loans": loans}
            try:
                reply = self._kernel.attempt(job | {"steps": _steps(steps, "cell")}, limits)
            except Stopped as stop:
                if stop.step is None:
                    return Mark("stopped", str(stop))
                self._fatal[culprit := steps[stop.step]] = str(stop)
                if plan.version is None or culprit.cell == plan.version.cell:
                    break
            else:
                note = "Its code changes the checks or their libraries, which was undone."
                if reply["meddled"] and note not in self._result.notes:
                    self._result.notes.append(note)
                if reply["status"] == "right":
                    return Mark("right", reply["message"])
                if len(steps) == len(plan.steps):
                    return Mark(reply["status"], reply["message"], reply["errors"])
                break
        culprit = next(step for step in plan.steps if step in self._fatal)
        return Mark("stopped", self._fatal[culprit], [_where(culprit)])

    def _lend(self, id: str) -> None:
        """From now on the worked answer stands in for this one, which then costs no other."""
        lesson = self._planner.edition.lesson
        today = next(edition for edition in editions.known() if edition.lesson == lesson)
        if self._teacher is None:
            with _reading:
                self._teacher = Planner(editions.solution(lesson), today)
        if id in today.exercises:
            for plan in self._teacher.plans(id)[:1]:
                pairs = zip(self._planner.names(id), self._teacher.names(id), strict=False)
                steps = _steps(plan.steps, "solution")
                self._loans |= {ours: {"steps": steps, "name": its} for ours, its in pairs}


def _steps(steps: list[Statement], kind: str) -> list[dict[str, Any]]:
    return [
        {"name": f"{kind}_{s.cell}", "code": s.code, "index": s.index, "where": _where(s)}
        for s in steps
    ]


def _where(statement: Statement) -> str:
    first_line = statement.text.strip().partition("\n")[0]
    cell = f"cell {statement.cell} of the notebook" if statement.cell > 0 else "the lesson's code"
    return f"In {cell}, at `{first_line:.80}`"
