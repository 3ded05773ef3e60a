"""Knowing a lesson, and choosing what to run. No kernel is started here."""

import ast
import copy
import json

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mclib import _notebooks
from mclib._grader import editions, statements
from mclib._grader.marking import LONG, _answers_back_to_code
from mclib._grader.plans import Planner
from mclib.exercises._grading import exercise_ids
from tests.grader.classroom import answer, code, lesson, place, solved, text
from tools.lessons import find_lessons


def planner(notebook):
    found = statements.read(notebook)
    edition = editions.recognize(notebook, found)
    return Planner(editions.with_lost_definitions(found, edition), edition)


def value(plan):
    space = {}
    for step in plan.steps:
        exec(ast.unparse(ast.parse(step.code).body[step.index]), space)
    return eval(plan.expression, space)


def cost(*cells, **options):
    """The answer that the grader finds among these cells."""
    cells = [*map(code, cells), code('check("pebbles.cost", pebbles_needed)')]
    plans = planner(nbformat.v4.new_notebook(cells=cells)).plans("pebbles.cost", **options)
    return value(plans[0])


@pytest.mark.parametrize("page", find_lessons(), ids=lambda page: page.name)
def test_a_blank_lesson_is_known_and_offers_only_its_blanks(page):
    blank = planner(notebook := lesson(page.name))
    assert (blank.edition.lesson, blank.edition.release) == (page.name, editions.CURRENT)
    ids = list(filter(None, map(_notebooks.answered_exercise, notebook.cells)))
    assert list(blank.edition.exercises) == ids
    for id in ids:
        assert [any(s.unfinished for s in plan.steps) for plan in blank.plans(id)] == [True]
    assert not _answers_back_to_code(notebook, blank)
    assert not editions.is_solution(notebook, blank.edition)
    assert editions.is_solution(lesson(page.name, "solutions"), blank.edition)


def test_every_exercise_of_every_release_has_its_check():
    assert {id for e in editions.known() for id in e.exercises} | LONG <= set(exercise_ids())
    assert sum(len(e.exercises) for e in editions.known() if e.release == "0.1.0") == 107


def test_no_demonstration_runs():
    whole = planner(solved("13"))
    for id in whole.edition.exercises:
        (plan,) = whole.plans(id)
        assert all(step.fixed or step.exercise == id for step in plan.steps)


def test_deleting_exercises_does_not_make_it_an_older_release():
    notebook = solved("13")
    notebook.cells = [c for c in notebook.cells if "bath_sweep" not in c.source]
    assert len(planner(notebook).edition.exercises) == 5


@pytest.mark.parametrize(
    "cells",
    [
        ["a = 1", "b = a + 1", "a = 5", "pebbles_needed = a + b"],
        ["x = []", "for i in (3, 4):\n    x.append(i)", "pebbles_needed = sum(x)"],
        ["d = {}\ndef fill(k):\n    d[k] = k", "fill(7)", "pebbles_needed = d[7]"],
        ["def fill(d):\n    d[0] = 7", "d = {}\nfill(d)", "pebbles_needed = d[0]"],
        ["def up():\n    global n\n    n = 7", "up()", "pebbles_needed = n"],
        ["def f():\n    return g()", "def g():\n    return 7", "pebbles_needed = f()"],
        ["n = 1\nf = lambda: n", "g = f", "n = 7", "pebbles_needed = g()"],
        ["class A:\n    def f(self):\n        return N", "N = 7", "pebbles_needed = A().f()"],
        ["n = 7", "if False:\n    n = 1", "pebbles_needed = n"],
        ["pebbles_needed = 3", "pebbles_needed += 4"],
        ["pebbles_needed = 0\nfor n in (3, 4):\n    pebbles_needed += n"],
        ["from math import *", "pebbles_needed = sqrt(49)"],
        ["pebbles_needed = n + 1", "n = 6"],
        ["%%time\nn = 3", "%time m = 4\n!ls\n%pip install x", "pebbles_needed = n + m"],
        ["n = 3\r\nm = 4\r\n", "  pebbles_needed = n + m"],
        ["pebbles_needed = 7", "pebbles_needed = ...  # your answer"],
        ["pebbles_needed = ...  # your answer", "pebbles_needed = 7"],
        ["def f():\n    return 7", "def f():\n    raise NotImplementedError\npebbles_needed = f()"],
        ["n = 7\nraise SystemExit", "1 / 0", "def broken(:", "pebbles_needed = n"],
        ["from math import sqrt\nprint('hi'\nn = 49", "pebbles_needed = sqrt(n)"],
        ["if 0:\n    n = 1\nelse:\n    n = 7\ndef broken()\n    n = 2", "pebbles_needed = n"],
        ["@(lambda f: f())\ndef n():\n    return 7\nx = = 1", "pebbles_needed = n"],
        ["pebbles_needed = 7\nprint(pebbles_needed"],
        ["pebbles_needed = np.sqrt(49) * SEED"],
        ["mine = 7", "pebbles_needed = ...", 'check("pebbles.cost", mine)'],
        ["pebbles_needed = 7", "for pebbles_needed in range(3):\n    pass"],
    ],
    ids=lambda cells: cells[0][:25],
)
def test_an_answer_gets_what_it_needs(cells):
    assert cost(*cells) == 7


def test_a_syntax_error_in_the_answer_is_still_its_error():
    with pytest.raises(SyntaxError):
        cost("n = 7\npebbles_needed = (n")


def test_deleted_cells_of_the_lesson_are_made_up_for_but_no_answer_is():
    notebook = solved("13")
    gone = "import numpy", "def neighbor_sums", "def chance_up"
    notebook.cells = [c for c in notebook.cells if not any(text in c.source for text in gone)]
    lessened = planner(notebook)
    assert {"np", "neighbor_sums"} <= value(lessened.plans("ising.sweep")[0]).__globals__.keys()
    assert not lessened.plans("ising.heat_bath")


@pytest.mark.parametrize(("kind", "start"), [("markdown", ""), ("markdown", "## "), ("raw", "")])
@pytest.mark.parametrize("rival", [False, True])
def test_text_is_read_as_an_answer_only_if_no_code_gives_one(kind, start, rival):
    notebook = lesson("01")
    answer(notebook, "pebbles.cost").update(cell_type=kind, source=f"{start}pebbles_needed = 7")
    notebook.cells += [code("pebbles_needed = 8")] * rival
    assert len(_answers_back_to_code(notebook, planner(notebook))) == (not rival)
    assert [value(plan) for plan in planner(notebook).plans("pebbles.cost")] == [8 if rival else 7]


def test_a_thorough_plan_allows_for_unseen_changes():
    cells = "table = [[3]]", "for row in table:\n    row += [4]", "pebbles_needed = sum(table[0])"
    assert (cost(*cells), cost(*cells, thorough=True)) == (3, 7)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 5), *[st.sampled_from("abc")] * 2), max_size=10))
def test_a_plan_gives_what_running_everything_gives(lines):
    forms = "{} = [sum({}) + 1]", "{}.append(len({}))", "{}[0] += {}[-1]", "{} = {}[:] + [f()]"
    forms += "def f():\n    return sum({}) - len({})", "for x in {1}[:2]:\n    {0}[0] += x"
    cells = ["a, b, c = [1], [2], [3]\ndef f():\n    return 0"]
    cells += [forms[form].format(*names) for form, *names in lines]
    cells += ["pebbles_needed = a[:], f()"]
    exec("\n".join(cells), space := {})
    assert cost(*cells) == space["pebbles_needed"]


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.randoms(use_true_random=True), st.booleans())
def test_order_copies_and_metadata_do_not_matter(random, stripped):
    notebook = solved("13")
    notebook.cells += copy.deepcopy(lesson("13").cells)
    random.shuffle(notebook.cells)
    for cell in notebook.cells if stripped else ():
        cell.metadata = {}
    plan = planner(notebook).plans("ising.bath_sweep")[0]
    assert not any(step.unfinished for step in plan.steps)
    assert {"np", "neighbor_sums", "chance_up"} <= value(plan).__globals__.keys()


def test_a_failed_answer_is_left_out_where_it_is_borrowed():
    (plan,) = planner(solved("13")).plans("ising.bath_sweep", borrow={"chance_up"})
    assert plan.borrowed == {"chance_up"}
    assert "ising.heat_bath" not in {step.exercise for step in plan.steps}


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "cp1252", "latin-1"]
)
def test_an_encoding_changes_nothing(encoding):
    notebook = solved("01")
    answer(notebook, "pebbles.cost").source = "# José\nné = 7\npebbles_needed = né"
    content = text(notebook).replace("\n", "\r\n").encode(encoding, "replace")
    read = planner(_notebooks.parse(content))
    assert read.edition == planner(notebook).edition
    assert read.code[0].code == planner(notebook).code[0].code
    assert (
        "# José\nné = 7" in _notebooks.parse(content).cells[place(notebook, "pebbles.cost")].source
    )


@pytest.mark.parametrize(("encoding", "remark"), [("cp932", "表の値"), ("cp950", "成功了")])
def test_half_a_character_is_no_backslash(encoding, remark):
    notebook = solved("01")
    answer(notebook, "pebbles.cost").source = f"# {remark}\npebbles_needed = 7"
    read = planner(_notebooks.parse(text(notebook).encode(encoding, "replace")))
    assert value(read.plans("pebbles.cost")[0]) == 7


def test_a_notebook_may_lack_its_metadata():
    data = json.loads(text(solved("01")))
    for part in (data, *data["cells"]):
        del part["metadata"]
    assert planner(_notebooks.parse(json.dumps(data).encode())).edition.lesson == "01_pebble_game"
