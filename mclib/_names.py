"""The global names that a piece of code binds, uses and changes.

The grader, ``mclib update`` and the web book each pick by these the statements that another needs.
Nothing is run. Python cannot be read exactly, so this errs towards finding a dependency.
"""

import ast
import re
from dataclasses import dataclass, field

UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)
"""What parsing or reading a student's code can raise."""
FILES = "<files>"
"""Stands for the disk: saving changes it, and loading uses it."""
ANYTHING = "*"
"""Bound by a statement that may bind any name, like ``from numpy import *``."""

_SAVERS = {"save", "savez", "savez_compressed", "savetxt", "dump", "write", "write_text"}
_LOADERS = {"load", "loadtxt", "genfromtxt", "read", "read_text"}
_CHANGERS = {"append", "extend", "insert", "add", "update", "setdefault", "pop", "advance"}
_ONLOOKERS = {"print", "display", "check", "plt", "ax", "axes", "plots", "stats", "widgets"}


@dataclass(eq=False, kw_only=True)
class Names:
    """What a statement does with names."""

    binds: set[str] = field(default_factory=set)
    counters: set[str] = field(default_factory=set)
    """Of those, the variables of loops."""
    fixed: set[str] = field(default_factory=set)
    """Of those, the functions and modules: using them does not change them."""
    uses: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    later_uses: set[str] = field(default_factory=set)
    later_changes: set[str] = field(default_factory=set)
    """What the functions that it defines use and change, once they are called."""
    globals: set[str] = field(default_factory=set)
    """What it declares ``global``."""


def names_of(node: ast.AST) -> Names:
    """Those of a statement, or of a whole cell."""
    scope = _Scope()
    scope.visit(node)
    return scope


def defined_in(text: str) -> set[str]:
    """The names that a text seems to define, even if it does not parse."""
    return {a or b for a, b in re.findall(r"^(?:def|class) +(\w+)|^(\w+) *=(?!=)", text, re.M)}


def _root(node: ast.AST) -> set[str]:
    """The ``a`` of ``a.b[c]``, if there is one."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return {node.id} if isinstance(node, ast.Name) else set()


class _Scope(Names, ast.NodeVisitor):
    """Goes through code in the order in which it runs: a name bound first is not a use."""

    def _all(self, *nodes: ast.AST | None) -> None:
        for node in filter(None, nodes):
            self.visit(node)

    def visit_Name(self, node: ast.Name) -> None:
        if isinstance(node.ctx, ast.Store):
            self.binds.add(node.id)
        elif node.id in ("exec", "globals"):
            self.binds.add(ANYTHING)
        elif node.id not in self.binds:
            self.uses.add(node.id)

    def visit_Attribute(self, node: ast.Attribute | ast.Subscript) -> None:
        if not isinstance(node.ctx, ast.Load):
            self.changes |= _root(node)
        self.generic_visit(node)

    visit_Subscript = visit_Attribute

    def visit_Assign(self, node: ast.Assign) -> None:
        self._all(node.value, *node.targets)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        self._all(node.annotation, node.value, node.target)

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self.uses |= _root(node.target) - self.binds
        self._all(node.value, node.target)

    def visit_For(self, node: ast.For | ast.comprehension) -> None:
        self.counters |= {n.id for n in ast.walk(node.target) if isinstance(n, ast.Name)}
        rest = node.ifs if isinstance(node, ast.comprehension) else node.body + node.orelse
        self._all(node.iter, node.target, *rest)

    visit_comprehension = visit_For

    def visit_ListComp(
        self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp
    ) -> None:
        before = set(self.binds), set(self.counters)
        results = (node.key, node.value) if isinstance(node, ast.DictComp) else (node.elt,)
        self._all(*node.generators, *results)
        self.binds, self.counters = before

    visit_SetComp = visit_GeneratorExp = visit_DictComp = visit_ListComp

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> None:
        names = {(alias.asname or alias.name).partition(".")[0] for alias in node.names}
        if isinstance(node, ast.Import):  # `import a.b` adds to what `import a.c` has bound
            self.uses |= {a.name.split(".")[0] for a in node.names if "." in a.name} & names
        self.binds |= names
        self.fixed |= names

    visit_ImportFrom = visit_Import

    def visit_Global(self, node: ast.Global) -> None:
        self.globals.update(node.names)

    def visit_Expr(self, node: ast.Expr) -> None:
        """A call whose result is thrown away is there to change something, or to show it."""
        call = node.value
        if isinstance(call, ast.Call) and not _root(call) & _ONLOOKERS:
            self.changes |= _root(call)
            self.changes |= {each.id for each in call.args if isinstance(each, ast.Name)}
        self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> None:
        method = node.func.attr if isinstance(node.func, ast.Attribute) else None
        if method in _SAVERS:
            self.changes.add(FILES)
        elif method in _LOADERS:
            self.uses.add(FILES)
        elif method in _CHANGERS:
            self.changes |= _root(node)
        self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda) -> None:
        inner = _Scope()
        self.visit(node.args)
        if isinstance(node, ast.Lambda):
            inner.visit(node.body)
        else:
            self._all(*node.decorator_list, node.returns)
            inner._all(*node.body)
            self.binds.add(node.name)
            self.fixed.add(node.name)
        local = inner.binds | {n.arg for n in ast.walk(node.args) if isinstance(n, ast.arg)}
        local -= inner.globals
        self.later_uses |= (inner.uses | inner.later_uses) - local
        self.later_changes |= (inner.changes | inner.later_changes | inner.globals) - local

    visit_AsyncFunctionDef = visit_Lambda = visit_FunctionDef

    def visit_ClassDef(self, node: ast.ClassDef) -> None:
        before = set(self.binds), set(self.fixed)
        self.generic_visit(node)
        self.binds, self.fixed = (names | {node.name} for names in before)
