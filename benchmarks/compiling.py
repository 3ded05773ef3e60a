"""Compiling the kernels.

A fresh process with an empty cache makes a tiny call to each model, twice. The difference in CPU
time is the cost of compiling; the first row also pays for starting numba, and what several rows
share counts in the first of them. The peer is the library of release 0.1.0, taken from git. The two
take five turns, and the shortest time stands.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks._tools import table
from tools.lessons import ROOT

FIRST_RELEASE = "f129160"
TURNS = 5


def _turn(library: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(library)}
        command = [sys.executable, "-P", str(Path(__file__).with_name("_first_calls.py"))]
        return json.loads(subprocess.check_output(command, env=environment))


def run() -> str:
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        command = ["git", "archive", "-o", str(archive), FIRST_RELEASE, "mclib"]
        if not shutil.which("git") or subprocess.run(command, cwd=ROOT).returncode:
            return "This benchmark needs git, and a clone with the project's whole history."
        shutil.unpack_archive(archive, folder)
        turns = [(_turn(ROOT), _turn(Path(folder))) for _ in range(TURNS)]
    times = {
        topic: [min(turn[side][topic] for turn in turns) for side in (0, 1)]
        for topic in turns[0][0]
    }
    times["All"] = [sum(column) for column in zip(*times.values(), strict=True)]
    rows = [(topic, f"{a:.2f}", f"{b:.2f}", f"{a / b:.2f}") for topic, (a, b) in times.items()]
    return table(("Kernels", "Seconds", "Release 0.1.0", "Ratio"), rows)
