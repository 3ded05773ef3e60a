"""Checks for lesson 02."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, function, match, numbers, shown
from mclib.exercises._grading import exercise
from mclib.exercises._metropolis import Trial, require_metropolis


@exercise("heliport.stones", "Half as often as an inner stone, though all five should be equal.")
def _stones(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        1 / 5: "That is what we want, and what piles give. Throwing again favors some stones.",
        1 / 4: "That is the share of an inner stone, or of both ends together.",
        1 / 6: "There are three inner stones, each visited twice as often as an end.",
        1 / 2: "That is the ratio of an end to its neighbor. The five shares must add up to 1.",
        12.5: "That is in percent. Give the share as a number between 0 and 1.",
    }
    match(answer, 1 / 8, mistakes, "Balance the traffic between each pair of neighbors.", 0.005)


Rule = Callable[[Floats, Floats], Any]
"""Where walkers end up, from rows of positions and of the places where their pebbles land."""


def _stay_unless(allowed: Callable[[Floats], Any]) -> Rule:
    return lambda a, b: np.where(allowed(b)[:, None], b, a)


def _mirrored(a: Floats, b: Floats) -> Floats:
    return np.where(np.abs(b) > 1, 2 * np.sign(b) - b, b)


_PILE = _stay_unless(lambda b: np.abs(b).max(axis=1) < 1)


def _require_rule(
    answer: Any, name: str, right: Rule, mistakes: dict[Rule, str], rng: np.random.Generator
) -> None:
    """A mistake is named only if it gives the student's result for every throw."""
    move = function(answer, f"{name}(here, throw)")
    here, throws = rng.uniform(-1, 1, (2, 400, 2))
    there = here + throws
    cases = zip(here, throws, strict=True)
    found = np.array([numbers(move(a, b), (2,), "The new position") for a, b in cases])
    wrong = np.flatnonzero(np.abs(found - right(here, there)).max(axis=1) > 1e-6)
    if not len(wrong):
        return
    i = wrong[0]
    if np.abs(there[i]).max() < 1:
        reason = "A throw that lands inside the field is always followed."
    else:
        reason = f"It should be at {shown(right(here, there)[i])}."
    likely = (why for rule, why in mistakes.items() if np.allclose(found, rule(here, there)))
    raise Wrong(
        f"From {shown(here[i])} a throw landed at {shown(there[i])}, "
        f"and your walker ended at {shown(found[i])}.\n{next(likely, reason)}"
    )


@exercise("heliport.step", "Inside, follow the pebble; outside, stay and add to the pile.")
def _step(answer: Any, rng: np.random.Generator) -> None:
    sides = "The fence has four sides, and crossing any one of them is enough."
    mistakes: dict[Rule, str] = {
        lambda a, b: np.clip(b, -1, 1): "Stopping at the fence heaps pebbles on a line that "
        "should hold none.",
        lambda a, b: np.where(np.abs(b) < 1, b, a): "Refusing one coordinate at a time is "
        "another game: here a throw fails whole.",
        lambda a, b: a: "Your walker never moved, wherever the pebble fell. If you use `np.all`, "
        "is the comparison with 1 inside its brackets?",
        lambda a, b: b: "Your walker followed every throw. Is it the landing place that you "
        "test? And if you changed `here` with `+=`, the old position is lost.",
        _stay_unless(lambda b: np.hypot(*b.T) < 1): "The fence runs around the square. The "
        "circle only keeps the score.",
        _stay_unless(lambda b: b.max(axis=1) < 1): sides,
        _stay_unless(lambda b: np.abs(b).min(axis=1) < 1): sides,
        _stay_unless(lambda b: np.abs(b[:, 0]) < 1): sides,
        _stay_unless(lambda b: np.abs(b).max(axis=1) > 1): "You follow just the throws that "
        "leave the field. Turn the condition round.",
        _mirrored: "That is a bounce. It samples correctly, but the pile rule stays put.",
    }
    _require_rule(answer, "move", _PILE, mistakes, rng)


@exercise("heliport.bounce", "Every bounce can be played backwards, so detailed balance holds.")
def _bounce(answer: Any, rng: np.random.Generator) -> None:
    mirrors = "Each of the four walls has its own mirror, and a corner uses two."
    depth = "The pebble should end as far inside the wall as it would have flown beyond."
    mistakes: dict[Rule, str] = {
        _PILE: "That is the pile rule. This time the pebble comes back off the wall.",
        lambda a, b: (b + 1) % 2 - 1: "That wraps around to the far side. It samples correctly, "
        "but is no bounce.",
        lambda a, b: np.where(np.abs(b) > 1, 2 - b, b): mirrors,
        lambda a, b: np.where(b > 1, 2 - b, b): mirrors,
        lambda a, b: np.where((np.abs(b[:, :1]) > 1) & [False, True], b, _mirrored(a, b)): mirrors,
        lambda a, b: np.clip(b, -1, 1): depth,
        lambda a, b: np.where(np.abs(b) > 1, np.sign(b) - b, b): depth,
        lambda a, b: np.where(np.abs(b) > 1, 2 * a - b, b): "You reversed the whole throw. Only "
        "the part of the flight beyond the wall turns round.",
    }
    _require_rule(answer, "bounce", _mirrored, mistakes, rng)


def _ripples(x: Floats) -> float:
    """Above 1 in places and never tiny, so that no mistaken walk gets stuck or runs away."""
    return 0.7 * math.exp(1.5 * math.sin(2.1 * x[0]) + math.cos(1.7 * x[-1]))


def _ramp(x: Floats) -> float:
    return 40 * (x[0] - 2) ** 2 if 2 < x[0] < 4 else 0.0


def _cloud(x: Floats) -> float:
    return 1e-3 / (1 + float(x @ x)) ** 4


@exercise("heliport.metropolis", "Every proposal and every decision was as the rule demands.")
def _metropolis(answer: Any, rng: np.random.Generator) -> None:
    trials = [
        Trial(_ripples, np.array([0.3, -0.4]), 6000, 1.3),
        Trial(_ramp, np.array([2.5]), 2500, 0.8),
        Trial(_cloud, np.array([1.0, 0.5, -2.0]), 3000, 0.6),
    ]
    require_metropolis(function(answer, "metropolis(weight, start, n, step, rng)"), trials, rng)


@exercise("heliport.thrifty", "One new weight a step, and the old one kept up to date.")
def _thrifty(answer: Any, rng: np.random.Generator) -> None:
    trials = [Trial(_ripples, 0.3, 6000, 1.3), Trial(_ramp, 2.5, 2500, 0.8)]
    require_metropolis(function(answer, "thrifty(weight, start, n, step, rng)"), trials, rng)
    for trial in trials:
        if len(trial.asked) > trial.n + 10:
            raise Wrong(
                f"The samples are right, but {trial.n:,} steps called `weight` "
                f"{len(trial.asked):,} times. Keep the saving: when the walker moves, you already "
                "know the weight where it lands."
            )


@exercise("heliport.half", "At ε = 4 − 2√2 ≈ 1.17 a throw reaches over half the field's width.")
def _half(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        2.0: "That is right on the strip. On the field, both coordinates must stay inside.",
        1.0: "You seem to have added two chances of failing. Multiply two chances of success.",
        4 + 2 * math.sqrt(2): "That root lies beyond ε = 2, where the formula no longer holds.",
        2 * math.sqrt(2): "You set ε/4 to √½. That is the chance of failing, not of success.",
        2 - math.sqrt(2): "That is half of it. The mean length of a throw is ε/2, not ε.",
    }
    match(answer, 4 - 2 * math.sqrt(2), mistakes, "Write the acceptance on the field as a product.")
