"""A lesson's first run, after compiling in the background.

The cache starts empty, and the workers of `mclib start` go through the core path, for three minutes
at most. Then each of its solution notebooks runs twice, in fresh kernels. Times are by the clock.
All this is done three times, and a lesson's shortest first run is set against its shortest second
run. "Noise" is the range of its second runs.
"""

import os
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

from benchmarks._tools import table
from mclib import _ahead, _notebooks
from mclib._workspace import CORE_PATH
from tools import running

PATIENCE = 180.0
TURNS = 3


def _compile_ahead(lessons: list[Path]) -> float:
    began = time.perf_counter()
    with _ahead.compiling(lessons) as workers, suppress(subprocess.TimeoutExpired):
        for worker in workers:
            worker.wait(began + PATIENCE - time.perf_counter())
    return time.perf_counter() - began


def _turn(core: list[Path]) -> tuple[float, float, list[tuple[int, float, float]]]:
    """The workers' times at two starts, and each lesson's kernels left and its two times."""
    lessons = []
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        cold = _compile_ahead(core)
        for path in core:
            before = set(Path(cache).rglob("*.nbc"))
            first, second = (running.run(_notebooks.parse(path.read_bytes())) for _ in range(2))
            lessons.append((len(set(Path(cache).rglob("*.nbc")) - before), first, second))
        return cold, _compile_ahead(core), lessons


def run() -> str:
    core = _ahead.lessons_in(_notebooks.shipped())[: len(CORE_PATH)]
    cold, warm, turns = zip(*(_turn(core) for _ in range(TURNS)), strict=True)
    rows, excess = [], []
    for path, *tries in zip(core, *turns, strict=True):
        missed, first, second = zip(*tries, strict=True)
        excess.append(min(first) - min(second))
        spread = max(second) - min(second)
        rows.append(
            [path.stem, max(missed), f"{min(first):.1f}", f"{excess[-1]:+.1f}", f"{spread:.1f}"]
        )
    header = ["Lesson", "Kernels left", "First run (s)", "Over the second (s)", "Noise (s)"]
    summary = (
        f"The workers took at most {max(cold):.0f} s at the first start, and {max(warm):.1f} s at "
        f"the next.\nA first run took at most {max(excess):.1f} s longer than a second; the target "
        "is 2 s."
    )
    return f"{summary}\n\n{table(header, rows)}"
