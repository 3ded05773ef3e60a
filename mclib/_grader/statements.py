"""A notebook's code as top-level statements, whatever magics and syntax errors are in it."""

import ast
import hashlib
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode

from mclib._names import UNPARSABLE, Names, defined_in, names_of
from mclib._notebooks import answered_exercise


@dataclass(eq=False)
class Statement(Names):
    """One top-level statement, or whatever Python cannot read in a cell."""

    cell: int
    code: str
    """The whole cell, as plain Python."""
    index: int
    exercise: str | None
    """The exercise whose answer cell holds it, if the metadata says so."""
    position: int = 0
    text: str = ""
    checks: list[tuple[str, str]] = field(default_factory=list)
    """The exercise id and the answer's expression in each call of ``check``."""
    conditional: bool = False
    unfinished: bool = False
    setting: bool = False
    """Whether any answer may rely on it without naming it."""


def fingerprint(text: str) -> str:
    """The same for a text in any encoding, with any line ends and spacing."""
    return hashlib.sha256(re.sub(r"[^0-9A-Za-z]", "", text).encode()).hexdigest()[:8]


def names_in(expression: str) -> list[str]:
    """The names in an expression, from left to right."""
    return [node.id for node in ast.walk(ast.parse(expression)) if isinstance(node, ast.Name)]


def read(notebook: NotebookNode, first: int = 1) -> list[Statement]:
    """All the statements, from the top of the notebook down. Cells are numbered from `first`."""
    found: list[Statement] = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about a student's "\pi"
        for number, cell in enumerate(notebook.cells, first):
            if cell.cell_type == "code":
                found += _read_cell(number, cell)
    for position, statement in enumerate(found):
        statement.position = position
    return found


def _read_cell(number: int, cell: NotebookNode) -> list[Statement]:
    """A syntax error spoils the statement that it is in, and not the rest of its cell."""
    code, exercise = _python(cell.source), answered_exercise(cell)
    if (found := _parse(number, code, exercise)) is not None:
        return found
    sound, broken = "", ""
    for part in _parts(code):
        if _parse(number, part, exercise) is None:
            sound, broken = sound + "\n" * part.count("\n"), broken + part
        else:
            sound += part
    found, broken = _parse(number, sound, exercise) or [], broken or code
    names = defined_in(broken)
    return [*found, Statement(number, code, 0, exercise, text=broken, binds=names, unfinished=True)]


def _parts(code: str) -> list[str]:
    """The text, cut where a top-level statement seems to begin."""
    parts = [""]
    for part in re.split(r"(?m)^(?=[\w@])(?!(?:else|elif|except|finally)\b)", code):
        if re.match(r"@(?!.*^(def|class) )", parts[-1], re.M | re.S):
            parts[-1] += part
        else:
            parts.append(part)
    return parts


def _parse(number: int, code: str, exercise: str | None) -> list[Statement] | None:
    try:
        found, lines = [], code.split("\n")
        for index, node in enumerate(ast.parse(code).body):
            text = "\n".join(lines[node.lineno - 1 : node.end_lineno])
            names = vars(names_of(node))
            found.append(Statement(number, code, index, exercise, text=text, **names))
            _describe(found[-1], node)
        return found
    except UNPARSABLE:
        return None


def _python(source: str) -> str:
    """A cell without IPython's extras. What is timed still runs; ``%pip`` and ``!ls`` do not."""
    source = re.sub(r"\r\n?", "\n", source).encode(errors="replace").decode().lstrip("\ufeff")
    if file := re.match(r"\s*%%(?:writefile|file) +([\w.]+) *\n", source):
        return f"__import__('pathlib').Path({file[1]!r}).write_text({source[file.end() :]!r}, 'u8')"
    source = re.sub(r"\A(\s*)(%%(?:time|capture|prun)\b)", r"\1# \2", source)
    source = re.sub(r"^([ \t]*(?:[\w, ]+= *)?)%time +", r"\1", source, flags=re.M)
    try:
        ast.parse(source)
    except UNPARSABLE:
        try:
            source = TransformerManager().transform_cell(source)
        except Exception:  # it is then reported as the syntax error that it is
            return source
    return re.sub(r"get_ipython\(\)\.(run_\w+_magic|system|getoutput)\(", "(lambda *_: 0)(", source)


def _describe(statement: Statement, node: ast.stmt) -> None:
    statement.conditional = isinstance(node, ast.If | ast.Try)
    statement.checks = list(_checks(node))
    statement.unfinished = bool(
        re.search(r"^\s*raise NotImplementedError|\A\w+ *= *\.\.\.", statement.text, re.M)
    )
    statement.setting = isinstance(node, ast.Expr) and bool(
        re.match(r"(sys\.)?setrecursionlimit\(|__import__\('pathlib'\)", statement.text)
    )


def _checks(statement: ast.stmt) -> Iterator[tuple[str, str]]:
    for node in ast.walk(statement):
        match node:
            case ast.Call(func=ast.Name(id="check"), args=[ast.Constant(value=str(id)), answer]):
                if not isinstance(answer, ast.Starred):
                    yield id, ast.unparse(answer)
