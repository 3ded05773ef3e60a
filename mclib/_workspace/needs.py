"""The definitions that a student's cell uses, and that the new lesson no longer has above it."""

import ast
import re
import warnings
from functools import cache

from nbformat import NotebookNode

from mclib._names import UNPARSABLE, Names, names_of
from mclib._workspace.reading import Cell


def dropped_definitions(cell: NotebookNode, old: list[Cell], new: list[NotebookNode]) -> str:
    """The statements that a cell had above it, in `old`, and would miss below `new`."""
    if cell.cell_type != "code":
        return ""
    mine = _names(cell.source)
    old = [other for other in old if other.node.cell_type == "code"]
    before = [_names(other.node.source) for other in old]
    variables = {name for names in before for name in names.binds - names.fixed}
    bound = {name for node in new if node.cell_type == "code" for name in _names(node.source).binds}

    def needs(names: Names) -> set[str]:
        return (names.uses | (names.later_uses - names.binds - mine.binds)) - bound

    missing, found = needs(mine), []
    for other in reversed(old):  # since a definition may need an earlier one
        if other.exercise and not other.written:
            missing -= _names(other.node.source).binds
            continue
        for statement in reversed(_statements(other.node.source)):
            names = _names(statement)
            if missing & (names.binds | (names.changes & variables)):
                missing = (missing - names.binds) | needs(names)
                found.append(statement)
    return "\n\n\n".join(reversed(found))


@cache
def _statements(source: str) -> list[str]:
    body, lines = _parse(source).body, source.split("\n")
    starts = [min(n.lineno for n in [one, *getattr(one, "decorator_list", [])]) for one in body]
    return ["\n".join(lines[k - 1 : one.end_lineno]) for k, one in zip(starts, body, strict=True)]


@cache
def _names(source: str) -> Names:
    try:
        return names_of(_parse(source))
    except RecursionError:
        return Names()


def _parse(source: str) -> ast.Module:
    """Without its magics, and empty if it is no Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(re.sub(r"(?m)^[%!].*", "", source))
    except UNPARSABLE:
        return ast.Module([], [])
