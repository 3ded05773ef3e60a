"""The frame of every explorer: its controls, play and reset, and the picture."""

import base64
import copy
import html
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, TypeVar

import ipywidgets
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from mclib import _arguments
from mclib.widgets._canvas import Canvas
from mclib.widgets._controls import Button, Choice, Slider
from mclib.widgets._player import player
from mclib.widgets._turns import styled, take_turns

AnyArtist = TypeVar("AnyArtist", bound=Artist)

FRAME_SECONDS = 0.04
FRAMES_A_TICK = 4
"""Each tick from the browser costs JupyterLab about as much as a frame, so it buys several."""


class Explorer:
    """A live picture. End a cell with one to show it.

    A subclass declares `title` and `controls`, and writes `setup`, `restart` and `draw`. If it
    writes `advance`, it gets a play button.

    Parameters
    ----------
    rng
        A seed or a generator. Reset returns to its first state.
    **values
        Where the controls start, by name.

    Attributes
    ----------
    values
        The present value of each slider and choice, by name.
    picture, caption
        The frame on show, as a PNG, and the line of text at its foot.
    error
        What went wrong in the last update, if anything. It is also shown under the picture.
    """

    title: str
    controls: tuple[Slider | Choice | Button, ...] = ()
    figsize: ClassVar[tuple[float, float]] = (8.4, 3.9)

    _unfinished = False
    """Set by an explorer without `advance` while `_fill_in` has more of a long run to do."""
    _fill_in: Callable[[], None]

    def __init__(self, *, rng: _arguments.Seed = None, **values: object) -> None:
        self.rng = _arguments.generator(rng)
        self._first_rng = copy.deepcopy(self.rng)
        self._settable = {c.name: c for c in self.controls if not isinstance(c, Button)}
        self.values: dict[str, Any] = {name: c.value for name, c in self._settable.items()}
        self.values |= {name: self._validate(name, value) for name, value in values.items()}
        self.error: Exception | None = None
        with styled():
            self._canvas = Canvas(self.figsize)
            self.setup(self._canvas.figure)
            self.restart()
            self._finish()
            self._render()
        self._assemble()

    # What a subclass writes.

    def setup(self, figure: Figure) -> None:
        """Make the axes and artists, passing through `moving` whatever `draw` will change.

        Parameters
        ----------
        figure
            An empty figure.
        """
        raise NotImplementedError

    def restart(self) -> None:
        """Begin afresh from `values` and `rng`, far enough along to be worth looking at."""
        raise NotImplementedError

    def advance(self) -> None:
        """Simulate one frame's worth, in about 15 ms. Call `pause` when nothing is left to do."""
        raise NotImplementedError

    def changed(self, name: str) -> None:
        """React to a control. Override this to carry on from the present state.

        Parameters
        ----------
        name
            The control that was moved or pressed.
        """
        self.restart()

    def draw(self) -> str:
        """Bring the artists up to date.

        Returns
        -------
        str
            The caption: seeded numbers, no timings.
        """
        raise NotImplementedError

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Mark an artist as redrawn on every frame. Changing any other costs a full redraw.

        Parameters
        ----------
        artist
            One that `draw` changes.

        Returns
        -------
        Artist
            The same artist.
        """
        artist.set_animated(True)
        self._canvas.moving.append(artist)
        return artist

    def line(self, ax: Axes, fmt: str = "", **style: Any) -> Line2D:
        """Add an empty line or set of dots that is `moving`.

        Parameters
        ----------
        ax, fmt, **style
            The axes, and what their ``plot`` takes after the data.

        Returns
        -------
        Line2D
            Give it points with ``set_data``.
        """
        return self.moving(ax.plot([], [], fmt, **style)[0])

    def image(self, ax: Axes, side: int, limits: tuple[float, float], **style: Any) -> AxesImage:
        """Add a blank square image that is `moving`, with its first row at the bottom.

        Parameters
        ----------
        ax, side, limits
            The axes, the pixels along a side, and the values at the ends of the color scale.
        **style
            Goes to matplotlib's ``imshow``.

        Returns
        -------
        AxesImage
            Give it values with ``set_data``.
        """
        return self.moving(ax.imshow(np.zeros((side, side)), origin="lower", clim=limits, **style))

    # What a student can do, from code as well as with the mouse.

    def set(self, name: str, value: object) -> None:
        """Move a control.

        Parameters
        ----------
        name, value
            A key of `values`, and its new value.
        """
        value = self._validate(name, value)
        self.widgets[name].value = value
        if self._unfinished:
            self._update(self._finish)

    def press(self, name: str) -> None:
        """Press a button.

        Parameters
        ----------
        name
            ``"reset"``, or one of the explorer's own.
        """
        buttons = [key for key, w in self.widgets.items() if isinstance(w, ipywidgets.Button)]
        self.widgets[_arguments.choice("name", name, buttons)].click()
        if self._unfinished:
            self._update(self._finish)

    def step(self) -> None:
        """Show the next frame, as the play button does."""
        self._update(self.advance)

    def pause(self) -> None:
        """Stop the animation."""
        self._play.playing = False

    @property
    def animated(self) -> bool:
        """Whether there is anything to play."""
        return type(self).advance is not Explorer.advance

    # The machinery.

    def _validate(self, name: str, value: object) -> Any:
        return self._settable[_arguments.choice("control", name, self._settable)].validate(value)

    def _assemble(self) -> None:
        self.widgets: dict[str, ipywidgets.Widget] = {}
        for control in self.controls:
            self.widgets[control.name] = self._connect(control)
        self.widgets["reset"] = Button("reset", "↺ Reset").widget()
        self.widgets["reset"].on_click(lambda _: self._update(self._reset))
        buttons = [w for name, w in self.widgets.items() if name not in self._settable]

        # The browser drives the animation, so a slow machine drops frames instead of lagging.
        self._play, play_buttons = player(FRAME_SECONDS)
        self._touched = self._frame_began = -math.inf
        self._play.observe(self._tick, "value")
        self._play.observe(self._follow_views, "_view_count")
        if self.animated:
            buttons = [*play_buttons, *buttons]
        elif self._play.layout.display == "none":  # a clock that the kernel can start
            buttons.append(self._play)
        for widget in [*self.widgets.values(), *play_buttons]:
            take_turns(widget)

        self._image = ipywidgets.Image(value=self.picture, format="png")
        self._image.layout = {"max_width": "100%", "align_self": "flex-start", "margin": "0"}
        self._message = ipywidgets.HTML(layout={"display": "none"})
        wrap = {"flex_flow": "row wrap"}
        rows = [
            ipywidgets.Box([self.widgets[name] for name in self._settable], layout=wrap),
            ipywidgets.Box(buttons, layout=wrap),
        ]
        self._box = ipywidgets.VBox([*rows, self._image, self._message])
        self._box.add_class("mclib-explorer")

    def _connect(self, control: Slider | Choice | Button) -> ipywidgets.Widget:
        def react(change: Any) -> None:
            if not isinstance(control, Button):
                self.values[control.name] = change.new
            self._touched = time.perf_counter()
            self._update(lambda: self.changed(control.name))

        if isinstance(control, Button):
            widget = control.widget()
            widget.on_click(react)
        else:
            widget = control.widget(self.values[control.name])
            widget.observe(react, "value")
        return widget

    def _tick(self, change: Any) -> None:
        """Play a few frames, or just one if a control may be in use, as its messages must wait."""
        now = time.perf_counter()
        deadline = now + FRAMES_A_TICK * FRAME_SECONDS
        for _ in range(FRAMES_A_TICK if self.animated and now > self._touched + 1 else 1):
            if not self._play.playing or time.perf_counter() > deadline:
                return
            time.sleep(max(0, self._frame_began + FRAME_SECONDS - time.perf_counter()))
            self._frame_began = time.perf_counter()
            self._update(self.advance if self.animated else self._fill_in)

    def _follow_views(self, change: Any) -> None:
        if not change.new:  # the cell was cleared or run again, and nobody is watching
            self.pause()

    def _reset(self) -> None:
        self.pause()
        self.rng = copy.deepcopy(self._first_rng)
        self.restart()

    def _finish(self) -> None:
        while self._unfinished:
            self._fill_in()

    def _render(self) -> None:
        self.caption = self.draw()
        self.picture = self._canvas.render(self.caption)

    def _update(self, action: Callable[[], None]) -> None:
        with self._errors_shown(), styled():
            action()
            if not self.animated:
                if not self._play._view_count:  # no browser will tick
                    self._finish()
                self._play.playing = self._unfinished
            self._render()
            self._image.value = self.picture

    @contextmanager
    def _errors_shown(self) -> Iterator[None]:
        """Left alone, an error in a callback goes to a log that no student reads."""
        try:
            yield
        except Exception as error:
            self._report(error)
        else:
            self._report(None)

    def _report(self, error: Exception | None) -> None:
        self.error = error
        if error is not None:
            self.pause()
            self._message.value = self._explain(error)
        self._message.layout.display = "none" if error is None else "block"

    def _explain(self, error: Exception) -> str:
        """The HTML that stands under the picture."""
        text = html.escape(f"{type(error).__name__}: {error}")
        return f"<b>⚠ The explorer stopped.</b> {text}"

    def __repr__(self) -> str:
        return f"{self.title}: {self.caption}"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live view, with a still picture for wherever no kernel is running."""
        still = base64.b64encode(self.picture).decode("ascii")
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/plain": repr(self),
            "image/png": still,
        }
