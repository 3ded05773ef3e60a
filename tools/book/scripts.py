"""The least of a lesson's code that makes each of its explorers."""

import ast
from collections.abc import Iterator

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode

from mclib._names import names_of

GRANTED = {"passed": lambda *answers: True}
"""What a script is given. The worked solutions are known to pass, so their checks are not run."""

_SURE_TO_BIND = (ast.Assign, ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


def explorer_output(cell: NotebookNode) -> NotebookNode | None:
    """The stored picture and caption, if the cell ends in an explorer."""
    for output in cell.get("outputs", []):
        data = output.data if output.output_type == "execute_result" else {}
        if "image/png" in data and not data.get("text/plain", "<").startswith("<"):  # <Figure …>
            return output
    return None


def scripts(notebook: NotebookNode) -> dict[str, str]:
    """For each explorer's cell, by id, a program whose last line is the explorer."""
    statements: list[ast.stmt] = []
    found = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            statements += _split(ast.parse(TransformerManager().transform_cell(cell.source)).body)
            if explorer_output(cell):
                found[cell.id] = "\n".join(map(ast.unparse, _needed(statements)))
    return found


def _split(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Take imports and ``if passed(...)`` blocks apart, so that parts of them can be left out."""
    for node in body:
        if isinstance(node, ast.ImportFrom):
            yield from (ast.ImportFrom(node.module, [name], node.level) for name in node.names)
        elif isinstance(node, ast.If) and _calls_passed(node.test):
            yield from _split(node.body)
        else:
            yield node


def _calls_passed(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func) == "passed"


def _needed(statements: list[ast.stmt]) -> list[ast.stmt]:
    """The last statement, and whatever has made or changed the names that it reads."""
    names = [names_of(node) for node in statements]
    # Using a function or a module does not count as a change, and nor does drawing or seeding.
    steady = {"rng", "SEED"}.union(*(each.fixed for each in names))
    reads = [each.uses | each.later_uses for each in names]
    writes = [each.binds | (each.changes - steady) for each in names]
    last = len(statements) - 1
    kept, seen = {last}, set()
    wanted = [(name, last) for name in reads[last]]
    while wanted:
        name, before = request = wanted.pop()
        if request in seen or name in GRANTED:
            continue
        seen.add(request)
        for index in reversed(range(before)):
            if name not in writes[index]:
                continue
            kept.add(index)
            wanted += [(other, index) for other in reads[index]]
            wanted += [(other, before) for other in names[index].later_uses]  # once it is called
            if name in names[index].binds and isinstance(statements[index], _SURE_TO_BIND):
                break
    return [statements[index] for index in sorted(kept)]
