"""The three kinds of control that an explorer can declare."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets
import numpy as np

from mclib import _arguments


def _sized() -> dict[str, Any]:
    return {"style": {"description_width": "120px"}, "layout": {"width": "400px"}}


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`. It is whole if all of its numbers are ints.

    Parameters
    ----------
    name, label
        Its key in an explorer's ``values``, and the words beside it.
    low, high, value, step
        The ends, where it starts, and its smallest move.
    log
        Move by factors; `step` is then in decades.
    format
        How a number that is not whole is shown.
    """

    name: str
    label: str
    low: float
    high: float
    value: float
    step: float = 0.01
    log: bool = False
    format: str = ".2f"

    @property
    def whole(self) -> bool:
        """Whether it takes whole numbers only."""
        given = (self.low, self.high, self.value, self.step)
        return not self.log and all(isinstance(x, int) for x in given)

    def validate(self, value: object) -> float:
        """Refuse a value that is out of range.

        Parameters
        ----------
        value
            What was asked for.

        Returns
        -------
        float or int
            The same, as a plain number.
        """
        if self.whole:
            return _arguments.count(self.name, value, int(self.low), int(self.high))
        return _arguments.real(self.name, value, self.low, self.high)

    def widget(self, value: float) -> ipywidgets.Widget:
        """Make the live control.

        Parameters
        ----------
        value
            Where it starts.

        Returns
        -------
        ipywidgets.Widget
            A slider.
        """
        common = {"description": self.label, "value": value, "step": self.step, **_sized()}
        if self.whole:
            return ipywidgets.IntSlider(min=self.low, max=self.high, **common)
        common["readout_format"] = self.format
        if self.log:
            low, high = math.log10(self.low), math.log10(self.high)
            return ipywidgets.FloatLogSlider(min=low, max=high, **common)
        return ipywidgets.FloatSlider(min=self.low, max=self.high, **common)


@dataclass(frozen=True)
class Choice:
    """One of a few options: a menu of words, or a slider that steps through numbers.

    Parameters
    ----------
    name, label
        Its key in an explorer's ``values``, and the words beside it.
    options, value
        What can be chosen, and what is chosen at first.
    """

    name: str
    label: str
    options: Sequence[Any]
    value: Any

    def validate(self, value: Any) -> Any:
        """Refuse a value that is not an option.

        Parameters
        ----------
        value
            What was asked for.

        Returns
        -------
        object
            The option that equals it.
        """
        for option in self.options:
            if np.array_equal(option, value):
                return option
        allowed = ", ".join(map(repr, self.options))
        raise ValueError(f"{self.name} must be one of {allowed}, not {value!r}")

    def widget(self, value: Any) -> ipywidgets.Widget:
        """Make the live control.

        Parameters
        ----------
        value
            Where it starts.

        Returns
        -------
        ipywidgets.Widget
            A menu or a slider.
        """
        common = {"description": self.label, "value": value, **_sized()}
        if isinstance(value, str):
            return ipywidgets.Dropdown(options=list(self.options), **common)
        labeled = [(f"{x:,}", x) for x in self.options]
        return ipywidgets.SelectionSlider(options=labeled, **common)


@dataclass(frozen=True)
class Button:
    """An action. The explorer hears of it through `changed`.

    Parameters
    ----------
    name, label
        What `changed` is told, and the words on the button.
    """

    name: str
    label: str

    def widget(self) -> ipywidgets.Widget:
        """Make the live control.

        Returns
        -------
        ipywidgets.Widget
            A button.
        """
        return ipywidgets.Button(description=self.label, layout={"width": "auto"})


def control_for(name: str, given: Any) -> Slider | Choice | None:
    """A slider for a range and a menu for a list of words. Any other value has no control."""
    if not isinstance(given, tuple | list) or not given:
        return None
    if all(isinstance(option, str) for option in given):
        return Choice(name, name, tuple(dict.fromkeys(given)), given[0])
    if isinstance(given, list) or not any(isinstance(x, numbers.Real) for x in given):
        return None
    allowed = "(low, high) or (low, high, start), with low below high"
    if len(given) not in (2, 3):
        raise ValueError(
            f"{name} must be {allowed}, not {given!r:.60}. A list or an array is passed on as it is"
        )
    low, high = (_arguments.real(f"each end of {name}", x) for x in given[:2])
    if not 0 < high - low < math.inf:
        raise ValueError(f"{name} must be {allowed}, not {given!r:.60}")
    log = low > 0 and high >= 100 * low
    digits = 2 - math.floor(math.log10(high - low))
    if len(given) == 3:
        start = _arguments.real(f"the start of {name}", given[2], low, high)
    elif log:
        start = float(f"{math.sqrt(low) * math.sqrt(high):.2g}")
    else:
        start = round(low + (high - low) / 2, digits)
    if all(isinstance(x, numbers.Integral) for x in given):
        step = 0.01 if log else 1
        return Slider(name, name, int(low), int(high), int(start), step, log, ",.0f")
    step, style = (0.01, ".2r") if log else (10.0**-digits, ".4g")
    return Slider(name, name, low, high, start, step, log, style)
