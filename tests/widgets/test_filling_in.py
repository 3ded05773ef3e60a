"""A long run fills in by the browser's clock, and ends as it would have without one."""

import pytest

from mclib.widgets.reweighting import ReweightingExplorer


@pytest.fixture(scope="module")
def explorer():
    return ReweightingExplorer(rng=1, temperature=2.8)


def ask(explorer, steps, views):
    """Choose the length and reset, as the mouse does, with so many views in a browser."""
    explorer._play._view_count = views
    explorer.widgets["steps"].value = steps
    explorer.widgets["reset"].click()
    return explorer.picture, explorer.caption


def test_a_part_is_the_run_of_its_length_and_says_so(explorer):
    _, short = ask(explorer, 5000, views=1)
    assert ask(explorer, 50_000, views=1)[1] == f"{short}    5,000 clusters so far"


def test_ticks_complete_the_run_whatever_the_target_does_meanwhile(explorer):
    whole, _ = ask(explorer, 50_000, views=0)
    ask(explorer, 50_000, views=1)
    for target in [2.7, 2.4, *[2.4] * 7]:
        assert explorer._play.playing
        explorer._play.value += 1
        explorer.widgets["target"].value = target
    assert (explorer._play.playing, explorer.error) == (False, None)
    assert explorer.picture == whole


def test_code_gets_the_whole_run_at_once(explorer):
    _, whole = ask(explorer, 50_000, views=0)
    ask(explorer, 50_000, views=1)
    explorer.press("reset")
    assert (explorer.caption, explorer._play.playing) == (whole, False)
    explorer.set("size", 8)
    assert "so far" not in explorer.caption
