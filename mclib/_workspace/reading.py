"""Telling a student's writing from what some release handed out. In doubt, it is the student's."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass

from nbformat import NotebookNode

from mclib._names import defined_in
from mclib._notebooks import answered_exercise

MARK = "mclib"
"""Our key in the metadata of an updated notebook, and of the notes put into it."""

CHECK = re.compile(r"""^check\(\s*["']([\w.]+)["']""", re.M)


def fingerprint(cell: NotebookNode, kind: str | None = None) -> str:
    """Stands for a cell's type and text, whatever an editor did to the ends of its lines."""
    text = "\n".join(line.rstrip() for line in cell.source.strip().splitlines())
    return short_hash(f"{kind or cell.cell_type}\n{text}")


def short_hash(text: str) -> str:
    """Ten digits, as in the id of a handed-out cell."""
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:10]


def course_id(cell: NotebookNode) -> str | None:
    """The cell's id, if it has the form of ours. No editor makes such ids."""
    name = cell.get("id")
    return name if isinstance(name, str) and re.fullmatch("[0-9a-f]{10}", name) else None


def marked(node: NotebookNode, key: str) -> str | None:
    """What an earlier update wrote into a notebook's or a cell's metadata."""
    metadata = node.get("metadata")
    entry = metadata.get(MARK) if isinstance(metadata, dict) else None
    value = entry.get(key) if isinstance(entry, dict) else None
    return value if isinstance(value, str) else None


def defined(cell: NotebookNode) -> set[str]:
    """The names that a cell defines, even if it does not parse."""
    return defined_in(cell.source) if cell.cell_type == "code" else set()


def checks(cells: list[NotebookNode]) -> dict[str, NotebookNode]:
    """The first cell that checks each exercise."""
    return {name: cell for cell in reversed(cells) for name in CHECK.findall(cell.source)}


def asked_names(lesson: NotebookNode) -> dict[str, set[str]]:
    """For each exercise, the names that its answer defines and its check uses."""
    calls = {name: cell.source for name, cell in checks(lesson.cells).items()}
    return {
        name: defined(cell) & set(re.findall(r"\w+", calls.get(name, "")))
        for cell in lesson.cells
        if (name := answered_exercise(cell))
    }


def _has_its_id(cell: NotebookNode) -> bool:
    """Whether the id is the hash of the text, once the builder's changes to links are undone."""
    text = cell.source.replace("\r\n", "\n").replace("](attachment:", "](../../figures/")
    texts = (text, re.sub(r"\]\((?=\d\d_)", "](solutions/", text))
    return any(short_hash(f"{k}{one}") == course_id(cell) for one in texts for k in range(1, 9))


@dataclass(eq=False)
class Cell:
    """A cell of the student's notebook, and whose it is."""

    node: NotebookNode
    fingerprint: str
    exercise: str | None
    """The exercise that it answers, or is the stub of."""
    note: NotebookNode | None
    """What an earlier update wrote above it."""
    written: bool = True


class Reading:
    """A student's notebook, seen against the course's.

    `versions` has the fingerprints of each version that may have been handed out, `likely` names
    the one on record, and `course` has those of all lessons. The course's notebook is `new`, of
    version `latest`. A `solved` notebook is a worked solution, and so holds no answers.
    """

    def __init__(
        self,
        mine: NotebookNode,
        new: NotebookNode,
        *,
        latest: str,
        likely: str | None,
        versions: dict[str, Counter[str]],
        course: set[str],
        solved: bool,
    ) -> None:
        self.mine, self.new, self.latest, self.solved = mine, new, latest, solved
        self.cells = self._filled_cells()
        self.fresh = Counter(map(fingerprint, new.cells))
        versions = versions | {latest: self.fresh}
        held = Counter(cell.fingerprint for cell in self.cells)

        def distance(version: str) -> tuple[int, bool]:
            given = versions[version]
            return ((given - held) + (held - given)).total(), version != likely

        # The record can be wrong: a browser tab may have saved the old lesson over the new one.
        self.version = marked(mine, "version") or min(versions, key=distance)
        self.base = versions.get(self.version, Counter())
        self.on_record = marked(mine, "version") is not None or self.version == likely
        self.asked = {} if solved else asked_names(new)
        ever = set().union(*versions.values())
        self._find_handed_out(ever, course - ever)
        self._find_unlabeled_answers()
        self.work = [cell for cell in self.cells if cell.written]

    def _filled_cells(self) -> list[Cell]:
        cells, note = [], None
        for node in self.mine.cells:
            if marked(node, "note") == (mark := fingerprint(node)):
                note = node
            elif node.source.strip() or node.get("attachments"):
                answers = node.cell_type == "code" and not self.solved
                cells.append(Cell(node, mark, answered_exercise(node) if answers else None, note))
                note = None
        return cells

    def _find_handed_out(self, ever: set[str], elsewhere: set[str]) -> None:
        """A text counts as ours as often as we handed it out. Any further copy is the student's."""
        unclaimed, seen = self.base | self.fresh, set()
        by_id = {cell.get("id"): fingerprint(cell) for cell in self.new.cells}
        for cell in sorted(self.cells, key=lambda cell: not course_id(cell.node)):
            name = course_id(cell.node)
            if cell.exercise:  # whose id is the hash of the solution, which may be pasted in
                cell.written = cell.fingerprint not in ever
            elif name and by_id.get(name, cell.fingerprint) != cell.fingerprint:
                cell.written = True
            elif unclaimed[cell.fingerprint] > 0:
                cell.written = False
            elif name and name not in seen and cell.fingerprint not in elsewhere:
                retyped = {fingerprint(cell.node, kind) for kind in ("code", "markdown")} & ever
                cell.written = bool(retyped - {cell.fingerprint}) or not _has_its_id(cell.node)
            unclaimed[cell.fingerprint] -= not cell.written
            seen.add(name)

    def _find_unlabeled_answers(self) -> None:
        """Without its metadata, an answer is the last cell before its check to define its names."""
        labeled = {cell.exercise for cell in self.cells}
        latest: dict[str, Cell] = {}
        for cell in self.cells:
            for name in CHECK.findall(cell.node.source):
                if name in latest and name not in labeled:
                    latest[name].exercise = name
                    labeled.add(name)
            if not cell.exercise:
                names = defined(cell.node)
                latest |= {name: cell for name, asked in self.asked.items() if asked & names}

    def exercises(self) -> dict[str, bool]:
        """Whether each exercise is answered, be it in a cell of their own or in its check's."""
        own = [c for c in self.work if not (c.exercise or c.note or course_id(c.node))]
        own += [cell for cell in self.work if CHECK.search(cell.node.source)]
        names = set().union(*(defined(cell.node) for cell in own))
        answered = {cell.exercise for cell in self.work}
        given = [c.node for c in self.cells if not c.written or course_id(c.node)]
        listed = [cell.exercise for cell in self.cells if cell.exercise] + list(checks(given))
        return {
            name: name in answered or bool(names & self.asked.get(name, set())) for name in listed
        }

    def is_another_notebook(self) -> bool:
        """Whether the file has little but its name in common with the lesson."""
        ids = {cell.get("id") for cell in self.new.cells} - {None}
        ours = [cell for cell in self.cells if not cell.written or course_id(cell.node) in ids]
        shares_an_exercise = any(cell.exercise in self.asked for cell in self.cells)
        return not shares_an_exercise and 4 * len(ours) < len(self.work)

    def is_outdated(self) -> bool:
        """Whether the course has something that this notebook has not been given."""
        if marked(self.mine, "version") == self.latest:
            return False
        if any(not cell.written and cell.fingerprint not in self.fresh for cell in self.cells):
            return True
        if self.on_record and self.version == self.latest:
            return False  # so what is missing, the student deleted
        held = {key: c.node for c in self.cells for key in (c.fingerprint, course_id(c.node))}
        for cell in self.new.cells:
            twin = held.get(cell.get("id") or "") or held.get(fingerprint(cell))
            if twin is None or cell.get("attachments") not in (None, twin.get("attachments")):
                return True
        return False
