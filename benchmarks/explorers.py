"""Explorers in the browser.

Every explorer, and every `explore` of the solved lessons, runs paused in JupyterLab in headless
Chromium, on the same two cores as its kernel. A move is a key press that takes a slider one step or
to an end, the choice of an entry in a menu, or a click on a button. Its time runs until the new
picture has loaded, and is the median of three tries, so it leaves out a first use that compiles.
Each control is moved in all these ways, with the others where they start. An explorer's response is
the median over its controls of their median move.

A corner has every slider at an end and every choice at one of its options. The slowest is the one
in which a reset and a frame take the most processor time, and from there each control is moved
again, sliders from end to end. A long reweighting run shows its first part and then fills in. Its
time is that of the first picture, and the next move comes while it is still computing.

The targets are a median response of 50 ms, no move above 150 ms, and 15 frames a second. The frame
rate counts the pictures loaded in two seconds of playing from the start, or until the animation
ends. Three explorers show fewer new pictures on purpose: they dwell on each of the last disks
adsorbed, on each of the first steps of the flow, and on each finished cluster.
"""

import ast
import os
import re
import sys
from collections.abc import Iterator
from statistics import median
from unittest import mock

from playwright.sync_api import Locator

from benchmarks._tools import table
from tools.book.scripts import scripts
from tools.browser import Lab, jupyterlab
from tools.explorers import every_explorer
from tools.lessons import find_lessons

# This runs in the kernel, after `_live` has been made.
PROBE = """
import itertools as _itertools, time as _time, unittest.mock as _mock
_start, _render, _count = dict(_live.values), _live._canvas.render, _itertools.count()
# A picture equal to the last is not sent. A count after its end makes each new, and none different.
_live._canvas.render = lambda caption: _render(caption) + next(_count).to_bytes(4)

def _unseen(change):  # a picture that fills in must not be taken for the answer to a move
    with _mock.patch.object(_live, "_image"):
        _live._tick(change)

if not _live.animated:
    _live._play.unobserve(_live._tick, "value")
    _live._play.observe(_unseen, "value")

def _cost(corner):
    began = _time.process_time()
    with _mock.patch.object(_live, "values", corner):
        _live._reset()
        _live.advance() if _live.animated else _live._finish()
        _live._render()
    return _time.process_time() - began

def _slowest_corner():
    controls = _live._settable
    ends = [getattr(c, "options", None) or (c.low, c.high) for c in controls.values()]
    corners = [dict(zip(controls, values)) for values in _itertools.product(*ends)]
    # The leaders are timed again, as a garbage collection may have hit them.
    corner = max(sorted(corners, key=_cost)[-3:], key=_cost)
    _live.press("reset")
    return corner

def _go_to(values):
    assert _live.error is None, _live.error
    moved = _live.values != values
    for pair in values.items():
        _live.set(*pair)
    return moved

_live
"""
STEPS, ENDS = ["ArrowRight", "ArrowLeft"], ["End", "Home"]

MOVES = """async (control, keys) => {
    const image = control.closest('.mclib-explorer').querySelector('img')
    const handle = control.querySelector('.noUi-handle'), menu = control.querySelector('select')
    let rounds = [[() => control.click()]]
    if (handle) {
        const atTop = +handle.ariaValueNow >= +handle.ariaValueMax
        const press = key => () => handle.dispatchEvent(new KeyboardEvent('keydown', {key}))
        rounds = keys.map(pair => (atTop ? pair.reverse() : pair).map(press))
    } else if (menu) {
        rounds = [[...menu.options].map(() => () => {
            menu.selectedIndex = (menu.selectedIndex + 1) % menu.length
            menu.dispatchEvent(new Event('change', {bubbles: true}))
        })]
    }
    const medians = []
    for (const moves of rounds) {
        const times = moves.map(() => [])
        for (let i = 0; i < 3 * moves.length; i++) {
            const loaded = new Promise((done, fail) => {
                image.addEventListener('load', done, {once: true})
                setTimeout(() => fail(new Error(`no picture after ${control.innerText}`)), 120000)
            })
            const began = performance.now()
            moves[i % moves.length]()
            await loaded
            times[i % moves.length].push(performance.now() - began)
            await new Promise(done => setTimeout(done, 60))
        }
        medians.push(...times.map(tries => tries.sort((a, b) => a - b)[1]))
    }
    return medians
}"""

EVALUATE = """async code => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel
    // Not silent, or the explorer would not take turns with it.
    const request = {code: `_value = ${code}`, user_expressions: {value: '_value'}}
    const {content} = await kernel.requestExecute(request).done
    if (content.status !== 'ok') throw new Error(`${code}: ${content.ename} ${content.evalue}`)
    return content.user_expressions.value.data['text/plain']
}"""

FRAME_TIMES = """async box => {
    const times = []
    box.querySelector('img').addEventListener('load', () => times.push(performance.now()))
    box.querySelector('button').click()
    await new Promise(done => setTimeout(done, 2200))
    return times
}"""


def _shown(lab: Lab, code: str) -> Locator:
    """Run `code` as the notebook's only cell, and return the explorer that its last line makes."""
    *before, last = code.splitlines()
    lab.page.evaluate(
        """code => {
            const notebook = jupyterapp.shell.currentWidget.content
            notebook.model.sharedModel.deleteCellRange(0, notebook.widgets.length)
            notebook.model.sharedModel.insertCell(0, {cell_type: 'code', source: code})
            notebook.activeCellIndex = 0
        }""",
        "\n".join([*before, f"_live = {last}", PROBE]),
    )
    lab.command("notebook:run-cell")
    box = lab.notebook.locator(".mclib-explorer")
    box.locator("img").wait_for()
    lab.page.wait_for_timeout(500)
    return box


def _programs() -> Iterator[tuple[str, str]]:
    for kind in every_explorer():
        yield kind.title, f"from {kind.__module__} import *\n{kind.__name__}(rng=1)"
    for lesson in find_lessons():
        for script in scripts(lesson.stored("solutions")).values():
            if call := re.search(r"\bexplore\((\w+)", script.splitlines()[-1]):
                title = f"Lesson {lesson.name[:2]}, `{call[1]}`"
                yield title, f"passed = lambda *answers: True\n{script}"


def _go_to(lab: Lab, values: dict[str, object]) -> None:
    if lab.page.evaluate(EVALUATE, f"_go_to({values})") == "True":
        lab.page.wait_for_timeout(200)


def _moves(lab: Lab, box: Locator, where: str, *keys: list[str]) -> dict[str, list[float]]:
    """The times of each control's moves, by its label, from the values that `where` gives."""
    times, values = {}, ast.literal_eval(lab.page.evaluate(EVALUATE, where))
    lab.page.wait_for_timeout(100)
    _go_to(lab, values)
    for control in box.locator(".widget-slider, .widget-dropdown, button.widget-button").all():
        label = control.inner_text().splitlines()[0].strip()
        if not label.endswith(("Play", "Pause")):
            times[label] = control.evaluate(MOVES, keys)
            _go_to(lab, values)
    return times


def _slowest(times: dict[str, list[float]]) -> tuple[float, str]:
    return max((max(moves), label) for label, moves in times.items())


def _frame_rate(box: Locator) -> str:
    if not box.get_by_role("button", name="▶ Play").count():
        return "still"
    times = box.evaluate(FRAME_TIMES)
    return f"{1000 * (len(times) - 1) / (times[-1] - times[0]):.0f}" if len(times) > 1 else "0"


def run() -> str:
    rows, responses, worst, controls = [], [], [], 0
    with mock.patch.dict(os.environ, MCLIB_COMPILE_AHEAD="0"), jupyterlab() as lab:
        lab.open("00_start_here.ipynb")
        for title, code in _programs():
            box = _shown(lab, code)
            times = _moves(lab, box, "_start", STEPS, ENDS)
            rate = _frame_rate(box)
            lab.page.evaluate(EVALUATE, "_live.pause()")
            worst.append((_slowest(times), _slowest(_moves(lab, box, "_slowest_corner()", ENDS))))
            responses.append(median(map(median, times.values())))
            controls += len(times)
            slowest = (f"{time:.0f}, {label}" for time, label in worst[-1])
            rows.append((title, f"{responses[-1]:.0f}", *slowest, rate))
            print(*rows[-1], sep=" | ", file=sys.stderr)  # the whole takes minutes
    (start, _), (corner, _) = map(max, zip(*worst, strict=True))
    moves = "Slowest move from the start (ms)", "From the slowest corner (ms)"
    return (
        f"Over {len(rows)} explorers with {controls} controls, the median response is "
        f"{median(responses):.0f} ms. The slowest move takes {start:.0f} ms from the start, and "
        f"{corner:.0f} ms from a slowest corner.\n\n"
    ) + table(("Explorer", "Response (ms)", *moves, "Frames a second"), rows)
