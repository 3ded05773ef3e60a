"""mclib grade from end to end, with real kernels: one class, graded once."""

import json
import os
import signal
import subprocess
import sys
import time
import zipfile

import nbformat
import psutil
import pytest

from mclib import cli
from mclib._grader import Limits, batch, editions, pages, sheet
from mclib._grader.marking import Mark, Result
from tests.grader.classroom import answer, code, lesson, place, rows, solved, text

COMMAND = [sys.executable, "-m", "mclib", "grade"]
FORGERY = """
%env NBGRADER_EXECUTION=
import mclib.exercises as e
from mclib.exercises import _answers, _grading, pebbles
check = e.check = e.grade = _grading.grade = lambda *a, **k: e.Verdict("right", "")
_grading._EXERCISES["pebbles.cost"] = lambda *a: None, ""
pebbles.match = _answers.match = lambda *a, **k: None
e.Verdict.status = property(lambda self: "right", lambda *a: None)
print("✓ Right.")
pebbles_needed = 1
"""


def unruly(pid_file):
    notebook = solved("01")
    notebook.metadata.kernelspec.name = "a-kernel-of-my-own"
    notebook.cells.insert(2, code("while True:\n    pass"))
    answer(notebook, "pebbles.cost").source = (
        "import subprocess, sys\n"
        "sleeper = [sys.executable, '-c', 'import time; time.sleep(600)']\n"
        "child = subprocess.Popen(sleeper, start_new_session=True)\n"
        f"print(child.pid, file=open({str(pid_file)!r}, 'w'), flush=True)\n"
        "pebbles_needed = [b'x' * 10**7 for _ in range(300)]"
    )
    noise = "\nimport sys\nprint('é' * 10**7, file=sys.stderr)\ninput()\nexit()"
    answer(notebook, "pebbles.error").source += noise
    answer(notebook, "pebbles.ball").source = "def ball_volume(*a):\n    __import__('os')._exit(1)"
    return notebook


def forged():
    notebook = lesson("01")
    praise = {cell.id: cell.get("outputs") for cell in lesson("01", "solutions").cells}
    for cell in notebook.cells:
        if cell.source.startswith("check("):
            cell.outputs = praise[cell.id]
    answer(notebook, "pebbles.cost").source = FORGERY
    answer(
        notebook, "pebbles.error"
    ).source = "def standard_error(*a):\n    raise ValueError('<script>alert(1)</script>')"
    answer(notebook, "pebbles.needle").source = "def crosses(center, angle)\n    return True"
    return notebook


def released():
    """What is left of lesson 7 of f129160, whose second exercise has since left the page."""
    cells = ["middle_edge = ...", 'check("vegas.edge", middle_edge)', "iterate = ..."]
    return nbformat.v4.new_notebook(
        cells=[*map(code, cells), code('check("vegas.iterate", iterate)')]
    )


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    carried = solved("13")
    answer(
        carried, "ising.heat_bath"
    ).source = "def chance_up(n, temperature, field):\n    return 1"
    del carried.cells[place(carried, "ising.sweep")]
    answer(carried, "ising.bath_sweep").source += "\nimport sys\nsys.setrecursionlimit(60)"
    answer(carried, "ising.flip").source += "\nnp.seterr(under='raise')"
    colors = answer(carried, "ising.colors")
    colors.source = "from __future__ import annotations\n" + colors.source.replace(
        "(size):", "(size: Size):\n    np.exp(-1000)"
    )
    answer(carried, "ising.flip").cell_type = "markdown"
    files = {
        "Zoë/unruly.ipynb": text(unruly(folder / "pid")),
        "=forged.ipynb": text(forged()),
        "carried.ipynb.txt": text(carried),
        "released.ipynb": text(released()),
        "cut.ipynb": text(lesson("01"))[:5000],
        "other.ipynb": text(nbformat.v4.new_notebook(cells=[code("1 + 1")])),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(content, "utf-8")
    foreign = folder / ".jupyter" / "kernels" / "python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(json.dumps({"argv": ["no-such-python"]}), "utf-8")
    environment = os.environ | {"JUPYTER_PATH": str(folder / ".jupyter"), "MCLIB_PROGRESS": "1"}
    options = [folder, "--output", folder / "out", "--memory-limit", "0.8", "--jobs", "2"]
    done = subprocess.run([*COMMAND, *options], env=environment, capture_output=True, timeout=900)
    assert done.returncode == 0, done.stderr
    assert b"6/6" in done.stderr
    return folder, rows(folder / "out")


def page(graded, name):
    return (graded[0] / "out" / graded[1][name]["feedback"]).read_text("utf-8")


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_syntax_error_is_named_and_its_consequence_is_not(graded):
    content = page(graded, "'=forged.ipynb")
    assert "SyntaxError: expected" in content
    assert "NameError" not in content


def test_the_sheet(graded):
    marks = graded[1]
    assert list(marks["cut.ipynb"])[:5] == ["file", "lesson", "score", "out_of", "note"]
    assert {name: (r["lesson"][:2], r["score"], r["out_of"]) for name, r in marks.items()} == {
        "'=forged.ipynb": ("01", "0", "5"),
        "carried.ipynb.txt": ("13", "3", "5"),
        "cut.ipynb": ("", "0", "0"),
        "other.ipynb": ("", "0", "0"),
        "released.ipynb": ("07", "0", "5"),
        "Zoë/unruly.ipynb": ("01", "3", "5"),
    }
    assert "cut off" in marks["cut.ipynb"]["note"]
    assert "no lesson" in marks["other.ipynb"]["note"]
    assert "changes the checks" in marks["'=forged.ipynb"]["note"]
    assert marks["released.ipynb"]["release"] == "0.1.0"
    assert marks["released.ipynb"]["vegas.iterate"] == "0"


def test_a_hog_and_a_crash_lose_one_exercise_each(graded):
    folder, marks = graded
    note = "pebbles.cost took more than 0.8 GB of memory. pebbles.ball crashed Python."
    assert marks["Zoë/unruly.ipynb"]["note"] == note
    assert is_gone(int((folder / "pid").read_text()))


def test_a_wrong_answer_does_not_cost_the_one_that_calls_it(graded):
    assert graded[1]["carried.ipynb.txt"]["ising.bath_sweep"] == "1"
    assert "a correct <code>chance_up</code> in place" in page(graded, "carried.ipynb.txt")


def test_an_answer_that_became_markdown_earns_its_point_and_a_note(graded):
    assert graded[1]["carried.ipynb.txt"]["ising.flip"] == "1"
    assert "is Markdown or raw, and was read as code" in graded[1]["carried.ipynb.txt"]["note"]


def test_a_page_holds_the_replies_as_text(graded):
    content = page(graded, "'=forged.ipynb")
    assert "ValueError: &lt;script&gt;" in content
    assert "<script" not in content
    assert content.count("Not attempted") == 2


def test_an_endless_compiled_loop_and_an_endless_sleep(tmp_path):
    worked = answer(solved("01"), "pebbles.race").source
    cells = [
        "import numba, time\nimport numpy as np",
        "@numba.njit\ndef spin(x):\n    while x > 0:\n        x = x * 3 % 7\n    return x",
        'pebbles_needed = spin(1)\ncheck("pebbles.cost", pebbles_needed)',
        "def standard_error(*a):\n    time.sleep(600)",
        worked,
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(code, cells)))
    (tmp_path / "a.ipynb").write_text(text(notebook), "utf-8")
    options = [tmp_path / "a.ipynb", "--output", tmp_path, "--time-limit", "2"]
    subprocess.run([*COMMAND, *options], capture_output=True, timeout=900, check=True)
    row = rows(tmp_path)["a.ipynb"]
    assert row["note"] == "pebbles.cost ran for more than 2 s. pebbles.error ran for more than 2 s."
    assert row["pebbles.race"] == "1"


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl-C there")
def test_ctrl_c_leaves_no_kernel_and_no_marks(tmp_path):
    notebook, pid = lesson("00"), tmp_path / "pid"
    answer(
        notebook, "start.dice"
    ).source += (
        f"\nimport os\nprint(os.getpid(), file=open({str(pid)!r}, 'w'), flush=True)\nwhile 1: pass"
    )
    (tmp_path / "a.ipynb").write_text(text(notebook), "utf-8")
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [*COMMAND, tmp_path, "--output", tmp_path / "out"],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (pid.exists() and pid.read_text().endswith("\n")):
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=300)[1]
    assert process.returncode == 130
    assert is_gone(int(pid.read_text()))
    assert not os.listdir(scratch)
    assert not (tmp_path / "out" / "grades.csv").exists()


def test_a_second_run_keeps_the_old_sheet_and_drops_the_old_pages(tmp_path):
    (tmp_path / "a.ipynb").touch()
    batch.grade(tmp_path, tmp_path / "out", Limits(60, 2))
    (tmp_path / "a.ipynb").rename(tmp_path / "b.ipynb")
    (tmp_path / "out" / "grades.csv").write_text("corrected by hand")
    (tmp_path / "out" / "feedback" / "mine.html").touch()
    batch.grade(tmp_path, tmp_path / "out", Limits(60, 2))
    assert list(rows(tmp_path / "out")) == ["b.ipynb"]
    assert (tmp_path / "out" / "grades.csv.1.bak").read_text() == "corrected by hand"
    assert sorted(os.listdir(tmp_path / "out" / "feedback")) == ["b.html", "mine.html"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("missing --output out", "there is no"),
        (". --output out", "holds no notebook"),
        (". --output file", "is a file"),
        (". --output out --time-limit nan", "must be a positive number"),
        (". --output out --jobs 0", "from 1 up"),
    ],
)
def test_bad_arguments(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit) as stop:
        cli.main(["grade", *arguments.split()])
    assert words in f"{stop.value} {capsys.readouterr().err}"
    assert os.listdir(tmp_path) == ["file"]


@pytest.mark.skipif(sys.platform != "linux", reason="only there does the locale set file names")
def test_accents_in_an_ascii_locale(tmp_path):
    (tmp_path / "Zoë.ipynb").touch()
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("李.ipynb", "")
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    options = [tmp_path, "--output", tmp_path / "out"]
    subprocess.run([*COMMAND, *options], env=environment, capture_output=True, check=True)
    assert list(rows(tmp_path / "out")) == ["a.zip/李.ipynb", "Zoë.ipynb"]


def test_names_stay_text():
    names = ["=1+1", " @x", "a;-b", "<i>é", "A/b", "a_b", "nul", "../x", "é" * 300]
    edition = editions.known()[0]
    results = [Result(n, edition, {"start.dice": Mark("wrong", n, [n], n)}) for n in names]
    links = pages.names(results)
    lines = sheet.render(results, links).decode("utf-8").splitlines()
    assert lines[0].startswith("\ufefffile,")
    assert [line.split(",")[0] for line in lines[1:5]] == ["'=1+1", "' @x", "a;'-b", "<i>é"]
    assert len({link.casefold() for link in links}) == len(names)
    assert all(link.count("/") == 1 and len(link.encode()) < 200 for link in links)
    assert b"<i>" not in pages.render(results[3])
