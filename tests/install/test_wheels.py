"""Nothing has to be built from source on any laptop, by what the package index offers today.

Without the index or uv these tests are skipped, unless the variable CI is set.
"""

import os
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tools.lessons import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OLDEST = PROJECT["requires-python"].removeprefix(">=")
NEWEST = {
    "x86_64-pc-windows-msvc": "3.14",
    "aarch64-apple-darwin": "3.14",
    "x86_64-apple-darwin": "3.13",
    "aarch64-unknown-linux-gnu": "3.14",
}


def resolve(requirements, *options):
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--no-header", "--no-annotate"]
    command += ["--python", sys.executable, "--no-python-downloads"]
    unpinned = {key: value for key, value in os.environ.items() if key != "UV_CONSTRAINT"}
    settings = {"capture_output": True, "encoding": "utf-8", "env": unpinned}
    return subprocess.run([*command, *options], input="\n".join(requirements), **settings)


@pytest.fixture(scope="module")
def index():
    result = resolve(["numpy"], "--refresh", "--only-binary", ":all:")
    if result.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no index: {result.stderr}")


@pytest.mark.parametrize(
    ("system", "python"), [(system, v) for system in NEWEST for v in (OLDEST, NEWEST[system])]
)
def test_the_versions_that_an_installer_picks_all_have_wheels(index, system, python):
    target = ["--python-platform", system, "--python-version", python]
    newest = resolve(PROJECT["dependencies"], *target)
    assert "llvmlite==" in newest.stdout, newest.stderr
    # A plain `pip install .` takes the newest, wheel or not. If one has none, add an upper bound.
    # Asking for just those versions keeps a release between the two calls from failing the test.
    wheels = resolve(newest.stdout.split(), *target, "--only-binary", ":all:")
    assert wheels.returncode == 0, wheels.stderr


def test_the_pins_cover_everything_that_ci_installs():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines]  # which also refuses the address of an index
    here = {pin.name: pin for pin in pins if not pin.marker or pin.marker.evaluate()}
    extras = PROJECT["optional-dependencies"]
    for line in PROJECT["dependencies"] + extras["test"] + extras["dev"] + extras["book"]:
        wanted = Requirement(line)
        if not wanted.marker or wanted.marker.evaluate():
            assert wanted.name.lower() in here, "renew the pins: see docs/installing.md"
            (pin,) = here[wanted.name.lower()].specifier
            assert pin.version in wanted.specifier
