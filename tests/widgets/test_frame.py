import base64
import io
import threading
from unittest.mock import Mock

import ipywidgets
import matplotlib
import numpy as np
import pytest
import traitlets
from IPython.core.events import EventManager, available_events
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from mclib.widgets import Choice, Explorer, Slider, _pixels, _turns


class Line(Explorer):
    title = "A line"
    controls = (Slider("height", "height", 0, 4, 1, step=1), Choice("top", "top", (5, 10), 5))
    figsize = (3, 2)

    def setup(self, figure):
        self.ax = figure.subplots()
        self.line = self.moving(self.ax.plot([0, 1], [0, 1])[0])
        self.full_draws = 0
        figure.canvas.mpl_connect("draw_event", self.count)

    def count(self, event):
        self.full_draws += 1

    def restart(self):
        self.frames = 0

    def advance(self):
        self.frames += 1

    def draw(self):
        self.line.set_ydata([0, 3 / self.values["height"] + self.frames])
        if self.ax.get_ylim() != (0, self.values["top"]):
            self.ax.set_ylim(0, self.values["top"])
        return f"frame {self.frames}"


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.picture)))


def test_a_blitted_frame_equals_a_fresh_one():
    explorer = Line()
    draws = explorer.full_draws
    explorer.set("height", 3)
    assert explorer.full_draws == draws
    assert np.array_equal(pixels(explorer), pixels(Line(height=3)))


def test_a_changed_background_is_noticed():
    explorer = Line()
    axis = pixels(explorer)[:, :30]
    explorer.set("top", 10)
    assert not np.array_equal(pixels(explorer)[:, :30], axis)


def test_an_error_is_shown_stops_the_animation_and_clears():
    explorer = Line()
    explorer._play.playing = True
    explorer.set("height", 0)
    assert "ZeroDivisionError" in explorer._message.value
    assert (explorer._message.layout.display, explorer._play.playing) == ("block", False)
    explorer.set("height", 2)
    assert (explorer.error, explorer._message.layout.display) == (None, "none")


def test_the_animation_stops_with_its_last_view():
    explorer = Line()
    explorer._play._view_count, explorer._play.playing = 1, True
    explorer._play.value += 1
    played = explorer.frames
    explorer._play._view_count = 0
    explorer._play.value += 1
    assert played >= 1
    assert (explorer.frames, explorer._play.playing) == (played, False)


def test_it_displays_as_a_widget_a_picture_and_text():
    explorer = Line()
    bundle = explorer._repr_mimebundle_()
    assert bundle["text/plain"] == "A line: frame 0"
    assert base64.b64decode(bundle["image/png"]) == explorer.picture
    assert "application/vnd.jupyter.widget-view+json" in bundle


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"height": 9}, "height must"),
        ({"top": 7}, "top must"),
        ({"top": np.array([5, 10])}, "top must"),
        ({"hight": 1}, "'height', 'top'"),
    ],
)
def test_a_bad_setting_is_named(values, words):
    with pytest.raises(ValueError, match=words):
        Line(**values)


@pytest.mark.parametrize("across", ["left", "center", "right"])
@pytest.mark.parametrize("down", ["top", "center", "center_baseline", "baseline", "bottom"])
def test_quick_lettering_lands_where_matplotlib_puts_it(across, down):
    def inked(image):
        return Image.eval(image.convert("L"), lambda gray: 255 * (gray < 128)).getbbox()

    figure = Figure(figsize=(3, 1), dpi=100)
    canvas = FigureCanvasAgg(figure)
    text = figure.text(0.5, 0.5, "Slip 15σ", size=12, ha=across, va=down)
    canvas.draw()
    ours = Image.new("RGB", (300, 100), "white")
    _pixels.letter(ours, text, 100)
    theirs = Image.fromarray(np.asarray(canvas.buffer_rgba()))
    assert inked(ours) == pytest.approx(inked(theirs), abs=3)


class OldPlay(ipywidgets.DOMWidget):
    """What the frame meets in version 7's Play. `python course.py colab` tries the real one."""

    value, max, interval = (traitlets.Int().tag(sync=True) for _ in range(3))
    _playing, show_repeat = (traitlets.Bool().tag(sync=True) for _ in range(2))


def test_on_ipywidgets_7_the_browsers_own_button_plays_and_the_kernel_pauses(monkeypatch):
    monkeypatch.setattr(ipywidgets, "Play", OldPlay)
    monkeypatch.setattr(ipywidgets.VBox, "_repr_mimebundle_", None)
    explorer = Line()
    clock, reset = explorer._box.children[1].children
    assert (type(clock).__name__, clock.layout.display) == ("OldPlay", None)
    clock.set_state({"_playing": True})
    clock.set_state({"value": 1})
    assert explorer.frames >= 1
    reset.click()
    clock.set_state({"value": 2})
    assert (explorer.frames, clock.get_state()["_playing"]) == (0, False)
    view = explorer._repr_mimebundle_()["application/vnd.jupyter.widget-view+json"]
    assert view["model_id"] == explorer._box.model_id


def test_a_frame_has_the_style_and_undoes_nothing_else():
    explorer, seen = Line(), []

    def meanwhile():
        seen.append(matplotlib.rcParams["image.cmap"])
        matplotlib.rcParams.update({"font.size": 31, "axes.grid": True})

    explorer.advance = meanwhile
    with matplotlib.rc_context({"image.cmap": "gray"}):
        explorer.step()
        seen += [matplotlib.rcParams[key] for key in ("image.cmap", "font.size", "axes.grid")]
    assert seen == ["cividis", "gray", 31, True]


@pytest.mark.parametrize("first_cell", [True, False])
def test_a_message_in_another_thread_waits_for_the_end_of_the_cell(monkeypatch, first_cell):
    shell = Mock(events=EventManager(None, available_events))
    monkeypatch.setattr(_turns, "get_ipython", lambda: shell)
    explorer = Line()
    if not first_cell:
        shell.events.trigger("post_run_cell", None)
        shell.events.trigger("pre_run_cell", None)

    def drag(height):
        data = {"method": "update", "state": {"value": height}}
        explorer.widgets["height"].comm.handle_msg({"content": {"data": data}, "buffers": []})

    drag(2)  # a kernel without subshells must not wait for itself
    subshell = threading.Thread(target=drag, args=[3], daemon=True)
    subshell.start()
    subshell.join(0.2)
    assert explorer.values["height"] == 2
    shell.events.trigger("post_run_cell", None)
    subshell.join(60)
    assert explorer.values["height"] == 3


@pytest.mark.parametrize("shape", [(1, 1), (7, 5), (390, 840)])
def test_a_frame_is_a_valid_png_of_the_same_pixels(shape):
    pixels = np.random.default_rng(1).integers(0, 256, (*shape, 3), np.uint8)
    png = _pixels.png(Image.fromarray(pixels))
    Image.open(io.BytesIO(png)).verify()  # the checksums
    assert np.array_equal(Image.open(io.BytesIO(png)), pixels)
