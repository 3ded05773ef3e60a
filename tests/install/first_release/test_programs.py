"""Programs and solved notebooks that were written for the first release, f129160, still work."""

import argparse
import ast
import doctest
import json
import os
import pkgutil
import runpy
from importlib.util import find_spec

import matplotlib
import matplotlib.pyplot as plt
import pytest

import course
from mclib import cli
from mclib._notebooks import answered_exercise, parse, shipped
from mclib.exercises import grade
from tests.exercises.harness import RELEASED, _is_definition
from tests.install.first_release.interface import attributes, parameters
from tests.install.first_release.stored import stored

INTERFACE = json.loads(stored("library")["interface.json"])
PAGES = [name for name, text in stored("library").items() if b">>>" in text]
SOLVED = sorted(name for name in stored("folder") if name.startswith("solutions/"))
BENCHMARKS = (
    "adsorption coverage distributions error_analysis explorers gauge generators hard_disks "
    "integration interrupts ising n_fold_way scans spins"
)


def breaks(old, new):
    """Why some call that fits the old parameters would fail, or mean something else."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    before = [name for name, _, _ in old]
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            if kind not in [one[1] for one in new]:
                yield f"*{name} has gone"
        elif name not in now:
            yield f"{name} has gone"
        elif name == "steps" and new[place][0] == "n":
            continue  # two names for one argument, which a test below tries
        elif now[name][1] not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield f"{name} is now {now[name][1]}"
        elif kind != "KEYWORD_ONLY" and now[name][0] != place:
            yield f"{name} has moved"
        elif default not in (None, now[name][2]) and now[name][2] != "None":  # None: it is chosen
            yield f"{name} was {default} by default, and is {now[name][2]}"
    for name, kind, default in new:
        if default is None and not kind.startswith("VAR_") and name not in before:
            yield f"{name} is new, and required"


@pytest.mark.parametrize(
    "new",
    [
        lambda a, *, rng=None: 0,
        lambda b, a=1, *, rng=None: 0,
        lambda a, *, b=1, rng=None: 0,
        lambda a, b=2, *, rng=None: 0,
        lambda a, b, *, rng=None: 0,
        lambda a, b=1, *, size, rng=None: 0,
    ],
)
def test_each_kind_of_break_is_noticed(new):
    old = parameters(lambda a, b=1, *, rng=None: 0)
    assert list(breaks(old, parameters(new)))
    assert not list(breaks(old, parameters(lambda a=0, b=1, rng=None, *, more=2: 0)))


def test_every_public_name_takes_the_arguments_that_it_took():
    faults = []
    for name, old in INTERFACE.items():
        try:
            thing = pkgutil.resolve_name(name)
        except (AttributeError, ImportError):
            module, _, path = name.partition(":")
            owner = f"{module}:{path.partition('.')[0]}"
            if owner == name or path.partition(".")[2] not in attributes(
                pkgutil.resolve_name(owner)
            ):
                faults.append(f"{name} has gone")
        else:
            faults += (
                [f"{name}: {why}" for why in breaks(old, parameters(thing) or [])] if old else []
            )
    assert len(INTERFACE) > 500
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("topic", ["gas", "gauge", "gaussian", "ising", "spins"])
def test_a_model_takes_its_steps_by_place_or_by_name(topic):
    (name,) = (n for n in INTERFACE if n.startswith(f"mclib.{topic}:") and n.endswith(".sample"))
    model = pkgutil.resolve_name(name.removesuffix(".sample"))
    by_place, by_name = model(4, 1.0, rng=1).sample(3), model(4, 1.0, rng=1).sample(steps=3)
    series = [next(iter(vars(run).values())) for run in (by_place, by_name)]
    assert len(series[0]) == 3
    assert series[0].tolist() == series[1].tolist()


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_of_its_reference_run(page):
    """What a seed gives may change between releases, so their outputs are not compared."""
    namespace = {"__name__": "__main__"}
    for example in doctest.DocTestParser().get_examples(stored("library")[page].decode()):
        assert example.exc_msg is None
        exec(compile(example.source, page, "exec"), namespace)


def test_its_commands_and_flags_are_understood(tmp_path, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out.startswith("mclib 0.")
    for flag, count in [("--no-solutions", 3), ("--solutions", 6)]:
        cli.main(["start", str(tmp_path), "--lessons", "0-1,13", flag, "--copy-only"])
        assert len(list(tmp_path.rglob("*.ipynb"))) == count
    assert {"test", "build", "seeds", "browser", "lint", "bench"} <= set(course.EXTRAS)


@pytest.mark.parametrize(
    ("line", "meaning"),
    [
        ("build", {"lessons": [], "edition": None, "prose": False}),
        ("build 1 13 --edition student", {"lessons": ["1", "13"], "edition": "student"}),
        ("build --edition solutions --prose", {"edition": "solutions", "prose": True}),
        ("seeds", {"lessons": [], "seeds": [1729]}),
        ("seeds 1 13 --seeds 3 4 --jobs 2", {"lessons": ["1", "13"], "seeds": [3, 4], "jobs": 2}),
        ("bench", {"names": [], "write": False}),
        (f"bench {BENCHMARKS} --write", {"names": BENCHMARKS.split(), "write": True}),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_the_flags_of_its_tasks_mean_what_they_meant(line, meaning, monkeypatch):
    """Each task is stopped as soon as it has read its arguments."""
    task, *words = line.split()
    ((module, *arguments),) = course.commands(task, words)

    def stop(parser):
        options, rest = parser.parse_known_args(arguments)
        assert not rest
        assert {name: getattr(options, name) for name in meaning} == meaning
        assert all(find_spec(f"{module}.{name}") for name in meaning.get("names", []))
        raise SystemExit("understood")

    monkeypatch.setattr(argparse.ArgumentParser, "parse_args", stop)
    with pytest.raises(SystemExit, match="understood"):
        runpy.run_module(module, run_name="__main__")


def code_cells(content):
    return [cell for cell in parse(content).cells if cell.cell_type == "code"]


def test_its_exercise_ids_are_all_kept():
    ids = {answered_exercise(c) for name in SOLVED for c in code_cells(stored("folder")[name])}
    assert len(ids - {None}) == 107
    assert ids - {None} <= set(RELEASED)


@pytest.mark.parametrize("name", SOLVED)
def test_its_solved_notebooks_pass_todays_checks(name):
    """Without their simulations, and without the answers that tests/exercises checks already.

    With MCLIB_WHOLE_NOTEBOOKS=1 nothing is left out, which takes minutes.
    """
    whole = os.environ.get("MCLIB_WHOLE_NOTEBOOKS") == "1"
    cells = code_cells(stored("folder")[name])
    today = {cell.source for cell in code_cells((shipped() / name).read_bytes())}
    changed = {answered_exercise(cell) for cell in cells if whole or cell.source not in today}
    namespace = {"__name__": "__main__"}
    real = pkgutil.resolve_name("mclib.exercises:check") if whole else grade

    def check(id, answer):
        if id in changed:
            verdict = real(id, answer)
            assert verdict, verdict
            changed.remove(id)

    with matplotlib.rc_context(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(plt, "show", lambda: plt.close("all"))
        exec(cells[0].source, namespace)
        namespace["check"] = check
        for cell in cells[1:]:
            tree = ast.parse(cell.source)
            if not (whole or "nbgrader" in cell.metadata):
                tree.body = list(filter(_is_definition, tree.body))
            exec(compile(tree, name, "exec"), namespace)
    assert changed <= {None}
