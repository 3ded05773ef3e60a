"""Whose each cell is, and where it ends up."""

import json
import tempfile
from copy import deepcopy
from pathlib import Path
from unittest import mock

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mclib import _workspace
from tests.install.updates.term import (
    END,
    INTRO,
    MIDDLE,
    NAME,
    RELEASES,
    SETUP,
    STUB,
    USER,
    Term,
    cells_of,
    find,
    grade_id,
    own,
    save,
    snapshot,
)


def notes(cells):
    return [cell["source"] for cell in cells if "mclib" in cell["metadata"]]


def strip_ids(cells):
    return [{key: value for key, value in cell.items() if key != "id"} for cell in cells]


def renew_ids(cells):
    return [cell | {"id": own("")["id"]} for cell in cells]


def strip_metadata(cells):
    return [cell | {"metadata": {}} for cell in renew_ids(cells)]


def windows_lines(cells):
    return [cell | {"source": cell["source"].replace("\n", "\r\n")} for cell in cells]


def run_all(cells):
    ran = {
        "execution_count": 7,
        "outputs": [{"output_type": "stream", "name": "stdout", "text": "!"}],
    }
    return [cell | ran if cell["cell_type"] == "code" else cell for cell in cells] + [own("")]


EDITORS = [list, run_all, strip_ids, renew_ids, strip_metadata, windows_lines]


@pytest.mark.parametrize("editor", [*EDITORS, lambda cells: cells[:0:-1]])
def test_start_refreshes_a_lesson_in_which_nobody_wrote(term, editor):
    term.save(editor(term.cells()))
    term.path.write_bytes(old := b"\xef\xbb\xbf" + term.path.read_bytes())
    term.run("start")
    assert term.path.read_bytes() == old
    term.publish(2)
    term.run("start")
    assert term.is_fresh()
    assert term.backups() == [old]


@pytest.mark.parametrize(
    "write",
    [
        lambda cells: cells.append(own("# a thought", "markdown")),
        lambda cells: cells.append(own(SETUP.format(1))),
        lambda cells: cells.append(deepcopy(cells[1])),
        lambda cells: cells[1].update(source=SETUP.format(5)),
        lambda cells: cells[1].update(cell_type="raw"),
        lambda cells: cells[2].update(source="x = 1\n" + cells[2]["source"]),
        lambda cells: cells[2].update(source="def step(x):\n    return 'SECRET'"),
    ],
    ids=["note", "copy", "copy with id", "edit", "retyped", "stub intact", "the very solution"],
)
def test_start_leaves_writing_alone(term, capsys, write):
    write(cells := term.cells())
    term.save(cells)
    old = term.path.read_bytes()
    term.publish(2)
    term.run("start")
    assert term.path.read_bytes() == old
    assert f"Kept your {NAME}: it has your writing in it. `mclib update " in capsys.readouterr().out


@pytest.mark.parametrize("editor", EDITORS)
def test_work_stands_where_it_stood(term, capsys, editor):
    answer = term.answer("far")
    cells = term.cells()
    cells[1]["source"] += "\nimport sys"
    cells.insert(cells.index(find(cells, MIDDLE)) + 1, own("About the lamp.", "markdown"))
    term.save(editor([own("My name", "raw"), cells[0], own("first = 1"), *cells[1:]]))
    old = term.path.read_bytes()
    cells = term.update(2)
    assert [c["source"].replace("\r", "") for c in cells if "mclib" not in c["metadata"]] == [
        "My name", INTRO.format("always"), "first = 1",
        SETUP.format(2), SETUP.format(1) + "\nimport sys",
        STUB.format("step(x, rng)"), 'check("walk.step", step)', USER,
        "A new remark.", MIDDLE, "About the lamp.", answer, 'check("walk.far", far)',
        STUB.format("new(n)"), 'check("walk.new", new)', END,
    ]  # fmt: skip
    assert grade_id(find(cells, "'mine'")) == "walk-far-answer"
    assert ["your version" in note for note in notes(cells)] == [True]
    assert "carried over 1 answer, 1 edited cell and 3 own cells." in capsys.readouterr().out
    assert term.backups() == [old]


def test_an_answer_to_an_older_stub_is_shown_the_newest_one(term):
    answer = term.answer("step")
    for release, head in [(2, "step(x, rng):"), (3, "step(x, rng, size):")]:
        cells = term.update(release)
        place = cells.index(find(cells, answer))
        assert notes(cells) == [cells[place - 1]["source"]]
        assert head in cells[place - 1]["source"]
        assert [grade_id(cell) for cell in cells[place : place + 2]] == [
            "walk-step-answer",
            "walk-step",
        ]


def test_a_retired_answer_still_runs_two_releases_later(term):
    term.answer("old", "return quarter(n)")
    term.update(2)
    cells = term.update(3)
    assert not grade_id(find(cells, "def old"))
    assert ["`walk.old`" in note for note in notes(cells)] == [False, True]
    space = {"check": print, "passed": lambda function: False}
    exec("\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code"), space)
    assert space["old"](8) == 2
    assert "unused" not in space


def test_an_answer_keeps_a_helper_whose_name_the_lesson_gives_to_another(term):
    term.answer("old", "return quarter(n)")
    term.save([*term.cells()[:-1], own("result = old(8)"), term.cells()[-1]])
    release = (*RELEASES[2], "def quarter():\n    return 'of an hour'", "later = quarter()")
    space = {"check": print, "passed": lambda function: False}
    exec("\n".join(c["source"] for c in term.update(release) if c["cell_type"] == "code"), space)
    assert (space["result"], space["later"]) == (2, "of an hour")


@pytest.mark.parametrize(
    ("dropped", "mine"),
    [
        ("table = []\nfor k in (3, 4):\n    table.append(k)", "result = sum(table)"),
        ("table = {}\ntable[0] = 7\nlen(1 / 0)", "result = table[0] * len(table)"),
        ("result = 3", "result += 4"),
        ("n = 3\nn = n + 1", "n = n + 3\nresult = n"),
        ("n = 1 / 0", "n = 7\nresult = n"),
    ],
)
def test_a_cell_keeps_the_values_that_a_dropped_one_gave_it(term, dropped, mine):
    term.update((*RELEASES[1], dropped))
    term.save([*term.cells(), own(mine)])
    space = {"check": print, "passed": lambda function: False}
    exec("\n".join(c["source"] for c in term.update(1) if c["cell_type"] == "code"), space)
    assert space["result"] == 7


def test_an_answer_that_moves_up_keeps_what_it_used_of_another(term):
    term.answer("far", "return sqrt(n)")
    cells = term.cells()
    find(cells, "def step")["source"] = "%%time\nfrom math import sqrt\ndef step(x):\n    return x"
    term.save(cells)
    cells = term.update(3)
    space = {}
    above = cells[: cells.index(find(cells, "def far")) + 1]
    exec("\n".join(cell["source"] for cell in above if cell["cell_type"] == "code"), space)
    assert space["far"](49) == 7
    assert "step" not in space


def test_a_helper_stays_with_its_answer_when_the_text_above_moves_away(term, capsys):
    answer = term.answer("far", "return twice(n)")
    cells = term.cells()
    cells.insert(cells.index(find(cells, answer)), own(helper := "twice = lambda n: 2 * n"))
    term.save([cell for cell in cells if "def half" not in cell["source"]])
    term.update((INTRO.format("always"), ("walk.far", "far(n)"), ("walk.new", "new(n)"), MIDDLE))
    assert term.sources()[1:3] == [helper, answer]
    assert term.sources().count(helper) == 1
    assert "New to answer: walk.new." in capsys.readouterr().out


def test_an_answer_counts_wherever_it_was_typed(term, capsys):
    cells = term.cells()
    cells.insert(3, own("def step(x):\n    return 1"))
    find(cells, 'check("walk.far"')["source"] = 'far = abs\ncheck("walk.far", far)'
    term.save(cells)
    term.run("status")
    assert "2 of 3 answered" in capsys.readouterr().out
    term.update(2)
    assert "carried over 1 answer and 1 edited cell." in capsys.readouterr().out


def test_of_several_answers_the_one_that_was_checked_counts(term):
    cells = term.cells()
    tries = [own(f"def step(x):\n    return {k}", metadata=cells[2]["metadata"]) for k in range(3)]
    term.save([*cells[:3], *tries[:2], *cells[3:], tries[2]])
    kept = [cell for cell in term.update(2) if cell["source"].startswith("def step")]
    assert [(cell["source"][-1], grade_id(cell)) for cell in kept] == [
        ("0", None), ("1", "walk-step-answer"), ("2", None)
    ]  # fmt: skip


def test_no_stored_output_contradicts_an_answer(term):
    term.answer("step")
    shown = {"text/plain": "my plot", "application/vnd.jupyter.widget-view+json": {"model_id": "1"}}
    result = {"output_type": "display_data", "data": shown, "metadata": {}}
    picture = {"me.png": {"image/png": "AAAA"}}
    mine = [
        own("plot()", outputs=[result]),
        own("![](attachment:me.png)", "markdown", attachments=picture),
    ]
    term.save(run_all(term.cells()) + mine)
    cells = term.update(2)
    assert find(cells, 'check("walk.step"')["outputs"] == find(cells, USER)["outputs"] == []
    assert "Not attempted" in str(find(cells, 'check("walk.far"')["outputs"])
    assert find(cells, "plot()")["outputs"][0]["data"] == {"text/plain": ["my plot"]}
    assert find(cells, "me.png")["attachments"] == picture


def test_an_edited_solution_is_kept_beside_the_new_one(term):
    path = term.folder / "solutions" / NAME
    cells = cells_of(path)
    cells[2]["source"] += "  # I see"
    save(path, cells)
    term.update(2)
    assert term.is_fresh()
    new, _, mine = cells_of(path)[2:5]
    assert new["source"] == "def step(x, rng):\n    return 'SECRET'"
    assert mine["source"] == cells[2]["source"]


@pytest.mark.parametrize("answered", [False, True])
@pytest.mark.parametrize("release", [2, (*RELEASES[1], "An addition.")], ids=["change", "addition"])
def test_an_old_tab_that_saves_over_the_update_only_delays_it(term, release, answered):
    term.answer("step") if answered else term.save(term.cells())
    tab = term.path.read_bytes()
    updated = term.update(release)
    term.path.write_bytes(tab)
    assert term.update(release) == updated
    assert term.backups() == [tab]


def test_a_current_lesson_keeps_its_edits_and_deletions(term, capsys):
    cells = term.cells()
    cells[0]["source"] = "Shorter."
    term.save(cells[:-1])
    before = snapshot(term.folder)
    term.run("update")
    assert snapshot(term.folder) == before
    assert "Everything is up to date." in capsys.readouterr().out


def test_a_corrected_diagram_is_an_update(term):
    term.answer()
    cells = cells_of(term.shipped / NAME)
    cells[0]["attachments"] = {"walk.png": {"image/png": "BBBB"}}
    save(term.shipped / NAME, cells)
    term.run("update")
    assert term.cells()[0]["attachments"] == cells[0]["attachments"]


def test_half_a_character_survives(term):
    term.answer(body="return 'HALF'")
    term.path.write_bytes(term.path.read_bytes().replace(b"HALF", rb"\ud83d"))
    assert find(term.update(2), "\ud83d")


ACTIONS = ["add", "edit", "replace", "copy", "split", "merge", "move", "retype", "delete", "empty"]
TEXT = st.text('ab é🎲\n`"\\#=()', max_size=8)
STEP = st.tuples(st.sampled_from(ACTIONS), st.integers(0, 40), st.integers(0, 40), TEXT)
WEEK = st.tuples(st.lists(STEP, max_size=8), st.sampled_from(EDITORS), st.booleans())


def act(cells, action, here, there, text):
    here, there = here % len(cells), there % len(cells)
    cell = cells[here]
    if action in ("add", "empty"):
        cells.insert(there, own(text * (action == "add"), ("code", "markdown", "raw")[here % 3]))
    elif action in ("edit", "replace"):
        cell["source"] = cell["source"] * (action == "edit") + text
    elif action == "copy":
        cells.insert(there, deepcopy(cell) | ({"id": own("")["id"]} if here % 2 else {}))
    elif action == "split":
        first, _, cell["source"] = cell["source"].partition("\n")
        cells.insert(here, deepcopy(cell) | {"id": own("")["id"], "source": first})
    elif action == "merge" and here + 1 < len(cells):
        cell["source"] += "\n\n" + cells.pop(here + 1)["source"]
    elif action == "move":
        cells.insert(there, cells.pop(here))
    elif action == "retype":
        kind = "markdown" if cell["cell_type"] == "code" else "code"
        cells[here] = own(cell["source"], kind) | {
            k: cell[k] for k in ("id", "metadata") if k in cell
        }
    elif action == "delete" and len(cells) > 10:
        del cells[here]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(weeks=st.tuples(WEEK, WEEK))
def test_whatever_the_student_typed_is_still_there(weeks):
    with (
        tempfile.TemporaryDirectory() as root,
        mock.patch.object(_workspace, "shipped", return_value=Path(root, "shipped")),
        mock.patch("os.fsync"),
    ):
        term = Term(Path(root))
        term.publish(1)
        term.run("start", "--no-solutions")
        for release, (steps, editor, record_lost) in enumerate(weeks, start=2):
            cells = term.cells()
            for action, here, there, text in steps:
                act(cells, action, here, there, f"\n# typed {text}")
            term.save(editor(cells))
            old, typed = term.path.read_bytes(), [s for s in term.sources() if "# typed" in s]
            if record_lost:
                (term.folder / ".mclib.json").unlink()
            term.publish(release)
            term.run("start")
            assert not typed or term.path.read_bytes() == old

            cells, sources = term.update(release), term.sources()
            assert all(sources.count(source) >= typed.count(source) for source in typed)
            assert old in term.backups()
            new = cells_of(term.shipped / NAME)
            ids = [cell["id"] for cell in new]
            assert [cell["id"] for cell in cells if cell["id"] in ids] == ids
            assert all(c["source"] in sources for c in new if "-answer" not in str(grade_id(c)))
            assert [*filter(None, map(grade_id, cells))] == [*filter(None, map(grade_id, new))]
            assert len({cell["id"] for cell in cells}) == len(cells)
            nbformat.validate(json.loads(term.path.read_bytes()))
            before = snapshot(term.folder)
            term.run("update")
            assert snapshot(term.folder) == before
            assert b"SECRET" not in b"".join(content for content, _ in before.values())
