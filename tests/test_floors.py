"""Imports point down only: course, then pictures, then physics. `exact` stands apart."""

import ast
import subprocess
import sys

import pytest

from tools.lessons import ROOT

COURSE = {"exercises", "compiling", "cli", "__main__"}
COURSE |= {"_ahead", "_grader", "_lab", "_names", "_notebooks", "_stills", "_workspace"}
PICTURES = {"plots", "widgets"}
PHYSICS_NEEDS = {"numpy", "numba", "llvmlite", "scipy", "tqdm"}
PICTURES_NEED = PHYSICS_NEEDS | {"matplotlib", "mpl_toolkits", "cycler", "PIL", "ipywidgets"}
PICTURES_NEED |= {"IPython", "traitlets"}
MODULES = sorted(path.relative_to(ROOT) for path in (ROOT / "mclib").rglob("*.py"))


def imports(path):
    for node in ast.walk(ast.parse((ROOT / path).read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=str)
def test_imports_point_down(path):
    topic, names = path.parts[1].removesuffix(".py"), list(imports(path))
    inside = {name[1] for name in names if name[0] == "mclib" and name[1:]}
    outside = {name[0] for name in names} - {"mclib"} - sys.stdlib_module_names
    assert not outside & {"tools", "tests", "benchmarks"}
    if topic == "exact":
        assert inside <= {"exact", "_arguments"}
    if topic in PICTURES:
        assert not inside & COURSE
        assert outside <= PICTURES_NEED
    elif topic not in COURSE:
        assert not inside & (COURSE | PICTURES)
        assert outside <= PHYSICS_NEEDS


def test_importing_the_package_loads_nothing():
    code = "import sys, mclib; assert not {'numpy', 'numba'} & set(sys.modules); mclib.stats.mean"
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)
