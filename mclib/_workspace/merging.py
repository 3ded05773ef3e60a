"""Carrying a student's work into the new version of a lesson."""

import re
from collections import Counter, defaultdict
from copy import deepcopy
from difflib import SequenceMatcher

import nbformat
from nbformat import NotebookNode

from mclib._notebooks import answered_exercise
from mclib._stills import WIDGET_VIEW
from mclib._workspace.needs import dropped_definitions
from mclib._workspace.reading import (
    CHECK,
    MARK,
    Cell,
    Reading,
    checks,
    course_id,
    defined,
    fingerprint,
    marked,
    short_hash,
)

EDITED = "The cell above is the course's. The one below is **your version** of it, as you left it."
ORPHANED = "Below is **your version** of a cell that the course has since rewritten or dropped."
RETIRED = "Below is **your answer** to an exercise that is no longer in this lesson{}."
NEEDED = "The lesson no longer has the code below at this point. **Your cells use it**."
NEW_STUB = (
    "**Your answer** below was written for an earlier version of this exercise, which now starts "
    "from the following code. Compare the two, then run the check again."
)


def merge(reading: Reading) -> tuple[bytes, Counter[str]]:
    """The updated notebook, and a count of the answers, own cells and edited cells in it."""
    new = deepcopy(reading.new)
    places = _counterparts(reading)
    answers = _answers(reading, places)
    placed = {cell.exercise for cell in answers.values()}
    blanks = set().union(*(reading.asked.get(e, ()) for e in reading.exercises().keys() - placed))
    after: dict[int, list[NotebookNode]] = defaultdict(list)
    counts: Counter[str] = Counter()
    origins: dict[int, Cell] = {}
    retired = _retired_checks(reading)
    for cell in retired:
        places.pop(cell, None)
    for cell, anchor in _anchors(reading.cells, places, retired).items():
        if cell in retired:
            after[anchor].append(_code(cell.node.source))
        if not cell.written:
            continue
        node, note = _carried(cell.node), cell.note
        origins[id(node)] = cell
        if answers.get(anchor) is cell:
            stub = new.cells[anchor]
            if node.get("id") != stub.id and not _had(reading, stub):
                note = _note(NEW_STUB, code=stub.source)
            node.id = stub.id
            node.metadata.update(stub.metadata)
            new.cells[anchor] = node
            after[anchor - 1] += [note] if note else []
            counts["answer"] += 1
            continue
        if cell.exercise and cell.exercise not in reading.asked:
            named = re.fullmatch(r"[\w.]+", cell.exercise)
            note, kind = _note(RETIRED.format(f", `{named[0]}`" if named else "")), "answer"
        elif not cell.exercise and (cell in places or course_id(node)):
            note, kind = _note(EDITED if cell in places else ORPHANED), "edited cell"
        else:
            unplaced = not cell.note and defined(node) & blanks
            kind = "answer" if unplaced else "own cell"
        for key in ("nbgrader", "deletable", "editable"):  # a second grade_id stops nbgrader
            node.metadata.pop(key, None)
        if course_id(node):
            del node["id"]
        after[anchor] += [note, node] if note else [node]
        counts[kind] += 1

    _clear_reminders(new, reading)
    page = after[-1] + [node for k, cell in enumerate(new.cells) for node in (cell, *after[k])]
    page = _with_definitions(page, origins, reading)
    lesson = {id(node) for node in new.cells}
    _name_cells([node for node in page if id(node) not in lesson], new)
    new.cells = page
    if isinstance(reading.mine.get("metadata"), dict):
        new.metadata.update(reading.mine.metadata)
    new.metadata.pop("widgets", None)
    new.metadata[MARK] = {"version": reading.latest}
    return (nbformat.v4.writes(new) + "\n").encode("utf-8", "backslashreplace"), counts


def _retired_checks(reading: Reading) -> list[Cell]:
    """Our checks of answered exercises that have left the page. By them the grader knows those."""
    answered = {name for name, done in reading.exercises().items() if done}
    names = set().union(*(defined(cell.node) for cell in reading.work))
    return [
        cell
        for cell in reading.cells
        for name in CHECK.findall(cell.node.source)[:1]
        if not (cell.written or reading.solved or name in reading.asked)
        and (name in answered or names & set(re.findall(r"(\w+)\)", cell.node.source)))
    ]


def _with_definitions(
    nodes: list[NotebookNode], origins: dict[int, Cell], reading: Reading
) -> list[NotebookNode]:
    """Put what a carried cell would miss just above it, or above its note."""
    page: list[NotebookNode] = []
    for node in nodes:
        if id(node) in origins:
            above = reading.cells[: reading.cells.index(origins[id(node)])]
            if source := dropped_definitions(node, above, page):
                place = len(page) - bool(page and marked(page[-1], "note"))
                page[place:place] = [_note(NEEDED), _code(source)]
        page.append(node)
    return page


def _had(reading: Reading, stub: NotebookNode) -> bool:
    """Whether the student surely started from this stub."""
    known = reading.on_record or reading.version != reading.latest
    return known and fingerprint(stub) in reading.base


def _counterparts(reading: Reading) -> dict[Cell, int]:
    """Where each handed-out cell stands in the new lesson: by name, by text or by likeness."""
    new = reading.new.cells
    names = {name: k for k, node in enumerate(new) for name in _names(node) if name}
    names |= {name: k for k, node in enumerate(new) if (name := answered_exercise(node))}
    places: dict[Cell, int] = {}
    for cell in reading.cells:
        found = [names[name] for name in (cell.exercise, *_names(cell.node)) if name in names]
        if found:
            places[cell] = found[0]

    free = {k: node for k, node in enumerate(new) if k not in places.values()}
    prints = {k: fingerprint(node) for k, node in free.items()}
    lost_ids = not any(course_id(cell.node) for cell in reading.cells)
    likenesses = []
    for n, cell in enumerate(reading.cells):
        ours = not cell.written or course_id(cell.node) or (lost_ids and not cell.note)
        if ours and cell not in places and not cell.exercise:
            matcher = SequenceMatcher(b=re.findall(r"\w+", cell.node.source), autojunk=False)
            for k, node in free.items():
                matcher.set_seq1(re.findall(r"\w+", node.source))
                if prints[k] == cell.fingerprint:
                    likenesses.append((-2.0, n, k))
                elif node.cell_type == cell.node.cell_type and matcher.quick_ratio() > 0.5:
                    likenesses.append((-matcher.ratio(), n, k))
    for unlikeness, n, k in sorted(likenesses):
        if unlikeness < -0.5 and k in free and reading.cells[n] not in places:
            places[reading.cells[n]] = k
            del free[k]
    return places


def _names(node: NotebookNode) -> tuple[str | None, str | None]:
    entry = node.metadata.get("nbgrader")
    grade_id = entry.get("grade_id") if isinstance(entry, dict) else None
    return f"graded {grade_id}" if grade_id else None, course_id(node)


def _answers(reading: Reading, places: dict[Cell, int]) -> dict[int, Cell]:
    """The cell for each stub's place: of several, the last that its check would have seen.

    The others lose their place, and stay where they stood.
    """
    nodes = [cell.node for cell in reading.cells]
    position = {id(node): n for n, node in enumerate(nodes)}
    checked = {name: position[id(node)] for name, node in checks(nodes).items()}
    answers: dict[int, Cell] = {}
    for n, cell in enumerate(reading.cells):
        if cell.written and cell.exercise in reading.asked:
            place = places.pop(cell)
            if place not in answers or n < checked.get(cell.exercise or "", len(nodes)):
                answers[place] = cell
    for place, answer in answers.items():
        earlier = reading.cells[: position[id(answer.node)]]  # what followed a stub stays above
        places.update({cell: place - 1 for cell in earlier if places.get(cell) == place})
        places[answer] = place
    return answers


def _anchors(cells: list[Cell], places: dict[Cell, int], staying: list[Cell]) -> dict[Cell, int]:
    """The new cell that each old one is to follow, or -1 for the top of the page."""
    anchors, anchor = {}, -1
    for n, cell in enumerate(cells):
        rest = (other for other in cells[n + 1 :] if other in places or not other.written)
        following = next(rest, None)
        if cell in places:
            anchor = places[cell]
        elif following in places and cell not in staying:
            if not cell.written:  # it has left the lesson: what followed it goes with what is next
                anchor = max(anchor, places[following] - 1)
            elif following.exercise and cell.node.cell_type == "code" and not cell.exercise:
                anchor = places[following] - 1  # a helper stays with its answer
        anchors[cell] = anchor
    return anchors


def _carried(node: NotebookNode) -> NotebookNode:
    """The student's cell with its results, as not yet run, and without its dead widgets."""
    node = deepcopy(node)
    if node.cell_type == "code":
        node.execution_count = None
        for output in node.setdefault("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
            if "execution_count" in output:
                output.execution_count = None
    return node


def _code(source: str) -> NotebookNode:
    return _carried(NotebookNode(cell_type="code", source=source, metadata=NotebookNode()))


def _note(text: str, code: str | None = None) -> NotebookNode:
    text = f"*From `mclib update`.* {text}"
    if code is not None:
        text += f"\n\n````python\n{code}\n````"
    source = "\n".join(f"> {line}".rstrip() for line in text.split("\n"))
    note = NotebookNode(cell_type="markdown", source=source)
    note.metadata = NotebookNode({MARK: {"note": fingerprint(note)}})
    return note


def _clear_reminders(new: NotebookNode, reading: Reading) -> None:
    """Remove the stored outputs which say that an answered exercise is still to be done."""
    answered = [name for name, done in reading.exercises().items() if done]
    names = set().union(*(reading.asked.get(name, set()) for name in answered))
    replies = [node for name, node in checks(new.cells).items() if name in answered]
    for node in new.cells:
        if node.cell_type == "code" and not answered_exercise(node):
            texts = [o.get("text") or o.get("data", {}).get("text/plain", "") for o in node.outputs]
            wanted = re.findall(r"(?:needs|for) your ([\w, ]+)", "".join(texts))
            if node in replies or names & set(re.findall(r"\w+", " ".join(wanted))):
                node.outputs, node.execution_count = [], None


def _name_cells(carried: list[NotebookNode], new: NotebookNode) -> None:
    """Give an id, unlike any of the course's, to each carried cell that lacks one of its own."""
    taken = {node.id for node in new.cells}
    for node in carried:
        name = node.get("id")
        while (
            not isinstance(name, str)
            or not re.fullmatch(r"[\w-]{1,64}", name, re.A)
            or name in taken
        ):
            name = f"kept-{short_hash(f'{name}{node.source}')}"
        node.id = name
        taken.add(name)
