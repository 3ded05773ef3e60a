"""The code that runs is the code on disk. Each test works on a copy of the package."""

import os
import shutil
import subprocess
import sys

import pytest

from tools.lessons import ROOT

FILES = {
    "_constant.py": "SCALE = 10\n",
    "_helper.py": """
from mclib import _constant
from mclib._kernels import helper

@helper
def scaled(x):
    return _constant.SCALE * x + 1
""",
    "probe.py": """
from mclib._helper import scaled
from mclib._kernels import kernel

@kernel
def run(x):
    return scaled(x) + 100
""",
}
REPORT = "from mclib.probe import run; print(run(2), 'loaded' if run.stats.cache_hits else 'new')"


class Copy:
    def __init__(self, folder):
        self.folder, self.package = folder, folder / "mclib"
        shutil.copytree(ROOT / "mclib", self.package, ignore=shutil.ignore_patterns("__pycache__"))
        for name, text in FILES.items():
            (self.package / name).write_text(text)
        unwanted = {"NUMBA_CACHE_DIR", "PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"}
        self.environment = {k: v for k, v in os.environ.items() if k not in unwanted}

    def run(self, code=REPORT):
        command = [sys.executable, "-W", "error::UserWarning", "-c", code]
        options = {"capture_output": True, "text": True, "timeout": 120}
        result = subprocess.run(command, cwd=self.folder, env=self.environment, **options)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout.strip()

    def edit(self, name, old, new):
        """Leave the size and the mtime as they were."""
        path = self.package / name
        before, text = path.stat(), path.read_bytes()
        assert len(old) == len(new)
        assert old.encode() in text
        path.write_bytes(text.replace(old.encode(), new.encode()))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def entries(self):
        return sorted(self.folder.rglob("*.nb[ci]"))


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


@pytest.mark.parametrize("elsewhere", [False, True])
def test_a_change_to_anything_that_a_kernel_uses_takes_effect(copy, elsewhere):
    if elsewhere:
        copy.environment["NUMBA_CACHE_DIR"] = str(copy.folder / "cache")
    assert copy.run() == "121 new"
    copy.edit("_constant.py", "10", "20")
    assert copy.run() == "141 new"
    copy.edit("_helper.py", "+ 1", "+ 2")
    assert copy.run() == "142 new"
    copy.edit("probe.py", "run(x)", "run(y)")
    copy.edit("probe.py", "(x) + 100", "(y) + 200")
    assert copy.run() == "242 new"
    (entry,) = copy.entries()
    assert entry.is_relative_to(copy.package) != elsewhere


def test_other_changes_cost_no_compiling_and_signatures_stay_apart(copy):
    both = "from mclib.probe import run; print(run(2), run(0.25), len(run.stats.cache_hits))"
    assert copy.run(both) == "121 103.5 0"
    copy.edit("dice.py", "spin", "SPIN")
    (copy.package / "_helper.py").touch()
    assert copy.run(both) == "121 103.5 2"


@pytest.mark.parametrize("loaded", ["_constant", "probe"])
def test_a_process_that_outlives_an_upgrade_stores_nothing(copy, loaded):
    upgrade = "pathlib.Path('mclib/_constant.py').write_text('SCALE = 20')"
    assert copy.run(f"import pathlib, mclib.{loaded}; {upgrade}; {REPORT}") == "121 new"
    assert copy.entries() == []
    assert copy.run() == "141 new"


def test_a_damaged_entry_is_replaced(copy):
    copy.run()
    (entry,) = copy.entries()
    data = entry.read_bytes()
    code = len(data) // 4
    for damaged in (b"", data[:code] + bytes(64 * [0xCC]) + data[code + 64 :]):
        entry.write_bytes(damaged)
        assert copy.run() == "121 new"
    assert copy.run() == "121 loaded"


@pytest.mark.skipif(os.name == "nt", reason="the user's cache is not found through the environment")
def test_it_runs_with_nowhere_to_write(copy):
    # Permissions do not stop root, but nobody can make a folder where a file stands.
    blocked = copy.package / "__pycache__"
    blocked.touch()
    copy.environment |= dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    assert copy.run() == "121 new"
    assert copy.entries() == []


def test_it_runs_when_an_entry_cannot_be_written(copy):
    copy.run()
    (entry,) = copy.entries()
    entry.unlink()
    entry.mkdir()
    assert copy.run() == "121 new"
