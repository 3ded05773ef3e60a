"""Compiling the lessons' kernels in the background, while a student reads the first page.

A worker runs the course's own notebooks, unseen, in a scratch folder. So it compiles just what
they use, and there is no list to keep up. For each lesson it leaves a receipt beside the kernels,
which names them: as long as they are there and the code is the same, the lesson is not run again.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path


def lessons_in(folder: Path) -> list[Path]:
    """The course's own copies of the lessons that are in a working folder, the core path first."""
    from mclib._notebooks import LESSONS, shipped
    from mclib._workspace import CORE_PATH

    names = [path.name for path in shipped().glob(LESSONS)]
    names = [name for name in names if os.path.exists(folder / name)]
    names.sort(key=lambda name: (int(name[:2]) not in CORE_PATH, name))
    solved = shipped() / "solutions"  # there the checks run to their end, and they have kernels too
    return [(solved if (solved / name).exists() else shipped()) / name for name in names]


@contextmanager
def compiling(lessons: list[Path]) -> Iterator[list[subprocess.Popen[bytes]]]:
    """Have workers go through `lessons`, until the block or this process ends."""
    workers = []
    with ExitStack() as stack:
        with suppress(OSError):  # without workers, each lesson compiles what it needs
            scratch = tempfile.mkdtemp(prefix="mclib-")
            stack.callback(shutil.rmtree, scratch, ignore_errors=True)
            for _ in range(min(2, os.cpu_count() or 1, len(lessons))):  # 300 MB each
                worker = subprocess.Popen(
                    # -P, or a student's own random.py in the present folder would be imported.
                    [sys.executable, "-P", "-m", __name__, scratch, *lessons],
                    stdin=subprocess.PIPE,  # never written to: it closes if this process dies
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
                )
                workers.append(stack.enter_context(worker))
                stack.callback(worker.kill)
        yield workers


def _end_with_parent(scratch: str) -> None:
    # Not from descriptor 0: while a thread reads that, loading a DLL can hang on Windows.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        with suppress(OSError):
            os.read(lifeline, 1)
        os.chdir(os.path.dirname(scratch))
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


def _run(lesson: Path) -> None:
    """Run every cell. One that fails, as a blank answer may, does not stop the next."""
    import ipywidgets
    from IPython.core.interactiveshell import InteractiveShell
    from matplotlib import pyplot, rcdefaults

    shell = InteractiveShell.instance()
    for cell in json.loads(lesson.read_bytes())["cells"]:  # nbformat takes seconds to import
        if cell["cell_type"] == "code":
            shell.run_cell("".join(cell["source"]))
    shell.reset()
    pyplot.close("all")
    rcdefaults()
    ipywidgets.Widget.close_all()


def work(lessons: list[Path], scratch: str) -> None:
    """Run those lessons that have no valid receipt, and that no other worker has taken.

    Raises if no folder can keep kernels.
    """
    from mclib import _cache

    receipts, code = _cache.folder(), _cache.fingerprint()
    os.environ["IPYTHONDIR"] = tempfile.mkdtemp(dir=scratch)
    os.environ |= {"MPLBACKEND": "agg", "MCLIB_PROGRESS": "0"}
    for lesson in lessons:
        receipt = receipts / f"{lesson.stem}.json"
        key = [code, sha256(lesson.read_bytes()).hexdigest()]
        with suppress(OSError, ValueError, TypeError, KeyError):
            found = json.loads(receipt.read_bytes())
            if found["key"] == key and all(map(os.path.exists, found["kernels"])):
                continue
        try:
            os.mkdir(claim := os.path.join(scratch, lesson.stem))
        except FileExistsError:
            continue
        os.chdir(claim)
        _run(lesson)
        # Those of the lessons before too: a kernel that is in memory is not looked up again.
        kernels = sorted(map(str, _cache.used))
        _cache.write_whole(receipt, json.dumps({"key": key, "kernels": kernels}).encode())


def _main() -> None:
    for name in {"SIGINT", "SIGHUP"} & set(dir(signal)):  # those are for the server to answer
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(19)
    scratch, *lessons = sys.argv[1:]
    _end_with_parent(scratch)
    work([Path(name).resolve() for name in lessons], scratch)
    os._exit(0)  # whatever threads a lesson has left running


if __name__ == "__main__":
    _main()
