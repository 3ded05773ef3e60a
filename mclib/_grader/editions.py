"""Knowing a lesson, and the release that handed it out, by a notebook's content."""

import dataclasses
import functools
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from mclib import _notebooks
from mclib._grader import statements
from mclib._grader.statements import Statement, fingerprint, names_in

RELEASES = Path(__file__).with_name("releases.json")
"""The editions of earlier releases, newest first, as tools/record_release.py wrote them."""
CURRENT = "current"
_FEWEST_CELLS = 3


@dataclass(frozen=True)
class Edition:
    """One lesson of one release. The last three fields are fingerprints, with spaces between."""

    release: str
    lesson: str
    exercises: dict[str, list[str]]
    """By id and in the page's order: the title, and the expression that the check is given."""
    cells: str
    solution_cells: str
    namesakes: str
    """The lesson's own statements that bind the name of an answer, or may in a later release."""


def describe(folder: Path, release: str) -> list[Edition]:
    """The editions in a folder of built notebooks."""
    return [_describe(path, release) for path in sorted(folder.glob(_notebooks.LESSONS))]


def _describe(path: Path, release: str) -> Edition:
    notebook = _notebooks.parse(path.read_bytes())
    code, exercises = statements.read(notebook), {}
    for statement in code:
        for id, expression in statement.checks:
            above = "\n".join(cell.source for cell in notebook.cells[: statement.cell])
            titles = re.findall(r"^#+ (Exercise[^●\n]*)", above, re.M) or ["Exercise"]
            exercises[id] = [titles[-1].strip(" ·"), expression]
    names = _asked_names(exercises)
    namesakes = [
        s.text for s in code if s.exercise is None and (s.binds & names or s.text[:4] == "def ")
    ]
    solved = _solved(path)
    extras = [c.source for c in solved.cells if "solution" in c.metadata.get("tags", [])]
    groups = [cell.source for cell in notebook.cells], extras, namesakes
    return Edition(release, path.stem, exercises, *(" ".join(map(fingerprint, g)) for g in groups))


def _asked_names(exercises: dict[str, list[str]]) -> set[str]:
    return {name for _, expression in exercises.values() for name in names_in(expression)}


def _solved(path: Path) -> NotebookNode:
    return _parsed(path.parent / "solutions" / path.name)


def _parsed(path: Path) -> NotebookNode:
    with suppress(OSError):  # a fork may ship no solutions, or have dropped a lesson
        return _notebooks.parse(path.read_bytes())
    return NotebookNode(cells=[])


def solution(lesson: str) -> list[Statement]:
    """The code of today's solution edition, if there is one."""
    return statements.read(_solved(_notebooks.shipped() / f"{lesson}.ipynb"))


@functools.cache
def known() -> list[Edition]:
    """The installed lessons, then those of earlier releases."""
    earlier = [Edition(**entry) for entry in json.loads(RELEASES.read_text("utf-8"))]
    return describe(_notebooks.shipped(), CURRENT) + earlier


def recognize(notebook: NotebookNode, code: list[Statement]) -> Edition | None:
    """The edition with the most cells and exercises in the notebook, and then the fewest lost."""
    cells = {fingerprint(cell.source) for cell in notebook.cells}
    ids = {s.exercise for s in code} | {id for s in code for id, _ in s.checks}

    def likeness(edition: Edition) -> tuple[int, int]:
        evidence = len(cells.intersection(edition.cells.split()))
        evidence += _FEWEST_CELLS * len(ids.intersection(edition.exercises))
        return evidence, -len(edition.exercises.keys() - ids)

    best = max(known(), key=likeness)
    return _with_carried(best, ids) if likeness(best)[0] >= _FEWEST_CELLS else None


def _with_carried(edition: Edition, ids: set[str | None]) -> Edition:
    """An update carries over answers to retired exercises, and code that is now an exercise."""
    family = [other for other in known() if other.lesson == edition.lesson]
    earlier = family[family.index(edition) + 1 :]
    exercises = dict(edition.exercises)
    for other in earlier:
        for id, (title, expression) in other.exercises.items():
            if id in ids:
                exercises.setdefault(id, [f"{title} (from an earlier release)", expression])
    namesakes = " ".join([edition.namesakes, *(other.namesakes for other in earlier)])
    return dataclasses.replace(edition, exercises=exercises, namesakes=namesakes)


def with_lost_definitions(code: list[Statement], edition: Edition) -> list[Statement]:
    """The code, below what it has lost of the lesson's first cell and handed-out functions."""
    notebook = _parsed(_notebooks.shipped() / f"{edition.lesson}.ipynb")
    lesson = statements.read(notebook, first=-len(notebook.cells))
    taken = _asked_names(edition.exercises).union(*(statement.binds for statement in code))
    lost = [
        s
        for s in lesson
        if s.exercise is None
        and not s.binds <= taken
        and (s.cell == lesson[0].cell or (s.fixed and fingerprint(s.code) in edition.cells))
    ]
    for position, statement in enumerate(lost + code):
        statement.position = position
    return lost + code


def is_solution(notebook: NotebookNode, edition: Edition) -> bool:
    """Whether most of the cells that only the solution edition has are in the notebook."""
    marks = set(edition.solution_cells.split())
    return 2 * len(marks & {fingerprint(cell.source) for cell in notebook.cells}) > len(marks)
