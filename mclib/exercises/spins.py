"""Checks for lesson 21."""

import math
from typing import Any

import numpy as np
from scipy.special import iv
from scipy.stats import vonmises_fisher

from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, agrees, function, match, number, numbers, shown
from mclib.exercises._embedding import require_wolff
from mclib.exercises._grading import exercise


def _direction(components: int, rng: np.random.Generator) -> Floats:
    vector = rng.normal(size=components)
    return vector / np.linalg.norm(vector)


@exercise("spins.step", "A quarter of the temperature, half the thermal angle, half the step.")
def _step(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        0.68 / 4: "That takes ε in proportion to T. But the energy grows as the angle squared.",
        0.68 / 16: "That takes ε in proportion to T². It is ε² that goes with T.",
        0.68: "The acceptance would fall: the same turn costs four times as much in units of T.",
        0.68 * 4: "That takes ε in proportion to 1/T. A colder spin needs a smaller step.",
        0.68 * 2: "A colder spin stays closer to its field, so the step must shrink.",
    }
    match(answer, 0.34, mistakes, "Keep the energy of a typical turn, over T, the same.", 0.04)


@exercise("spins.winding", "Each difference goes the short way round, and whole turns are left.")
def _winding(answer: Any, rng: np.random.Generator) -> None:
    winding = function(answer, "winding(angles)")
    cases = rng.uniform(-np.pi, np.pi, (200, 4))
    given = np.array([number(winding(angles), "The winding number") for angles in cases])
    differences = (np.roll(cases, -1, axis=1) - cases) / (2 * np.pi)
    short = differences - differences.round()
    right = short.sum(axis=1).round()
    if np.allclose(given, right):
        return
    if np.allclose(given, 0):
        reason = "Plain differences around a loop always cancel. Take each the short way round."
    elif np.allclose(given, -right):
        reason = "The sign is reversed: subtract each angle from the next one."
    elif np.allclose(given, 2 * np.pi * right, atol=0.3):
        reason = "That is the angle in radians. Count whole turns."
    elif np.allclose(given, short[:, :3].sum(axis=1)):
        reason = "The walk must close: the fourth side leads from the last corner to the first."
    elif np.allclose(given, np.abs(right)):
        reason = "Keep the sign: an antivortex winds −1 times."
    elif np.all((given == right) | (given == 0)):
        reason = "Some vortices are missed, and the rest is right. Beware: `int(0.99999)` is 0."
    else:
        reason = "Print your four differences. Each should lie between −π and π."
    k = np.argmax(np.abs(given - right))
    story = f"The angles {shown(cases[k])} wind {right[k]:z.0f} times, and you got {given[k]:z.3g}."
    raise Wrong(f"{story}\n{reason}")


@exercise("spins.rotate", "Two components turn and the others stay, so the length needs no repair.")
def _rotate(answer: Any, rng: np.random.Generator) -> None:
    rotate = function(answer, "rotate(spin, p, q, angle)")
    for components in (2, 3, 4) * 20:
        spin, angle = _direction(components, rng), rng.uniform(-3, 3)
        p, q = map(int, rng.permutation(components)[:2])
        result = numbers(rotate(spin, p, q, angle), (components,), "The new spin")
        turned = complex(spin[p], spin[q]) * np.exp(1j * angle)
        outside = ~np.isin(np.arange(components), (p, q))
        first_two = complex(*spin[:2]) * np.exp(1j * angle)
        if (p, q) != (0, 1) and np.allclose(result, [first_two.real, first_two.imag, *spin[2:]]):
            reason = "You turn from axis 0 toward axis 1, whatever p and q are."
        elif not np.allclose(result[outside], spin[outside]):
            reason = "What should a rotation do to the components outside its plane?"
        elif np.isclose(complex(result[p], result[q]), turned):
            continue
        elif np.isclose(complex(result[p], result[q]), turned * np.exp(-2j * angle)):
            reason = "That turns the other way. A positive angle takes axis p toward axis q."
        elif np.isclose(result[q], (turned * np.exp(1j * (np.radians(angle) - angle))).imag):
            reason = "The angle is in radians already."
        elif np.isclose(result[p], turned.real) or np.isclose(result[q], turned.imag):
            reason = "One component is right. Check the other's sign, and that it uses old values."
        else:
            reason = "Components p and q should turn as a point in a plane does."
        story = f"Turned by {angle:.2f} in the plane ({p}, {q}), {shown(spin)} became"
        raise Wrong(f"{story} {shown(result)}.\n{reason}")


@exercise("spins.mirror", "It moves the spin in every direction and leaves its distribution alone.")
def _mirror(answer: Any, rng: np.random.Generator) -> None:
    update = function(answer, "mirror_update(spin, h, temperature, rng)")
    n, stories = 1500, []
    drifts: list[Any] = []
    for components, strength, temperature in [(3, 1.5, 0.4), (2, 1.0, 2.5), (4, 2.5, 0.3)]:
        axis = _direction(components, rng)
        h = strength * temperature * axis
        after = before = vonmises_fisher(axis, strength, seed=rng).rvs(n)  # already in equilibrium
        for _ in range(4):
            after = numbers([update(s, h, temperature, rng) for s in after], None, "The spin")
            numbers(after[0], (components,), "The spin")
            if not np.allclose(np.linalg.norm(after, axis=1), 1):
                raise Wrong(
                    "The spin's length changed. The image is s − 2 (s · r) r, with a *unit* r."
                )
        moves = after - before
        if np.mean(np.linalg.norm(moves, axis=1) > 1e-9) < 0.2:
            raise Wrong("The spin hardly ever moves. When you accept, do you return the image?")
        if np.linalg.matrix_rank(moves, tol=1e-6) < components or np.allclose(after**2, before**2):
            raise Wrong(
                "Every move uses the same few mirrors, so most directions are out of reach."
            )
        exact = iv(components / 2, strength) / iv(components / 2 - 1, strength)
        error = math.sqrt((1 - (components - 1) * exact / strength - exact**2) / n)
        mean = float(np.mean(after @ axis))
        drifts.append(
            0 if agrees(mean, exact, error) else -2 if mean < -0.1 else np.sign(mean - exact)
        )
        if drifts[-1]:
            stories.append(
                f"For N = {components} at T = {temperature} the mean cosine should stay at "
                f"{exact:.2f}, and it went to {mean:.2f}."
            )
    if stories:
        reasons = {
            (-2, -2, -2): "Your spin flees the field. Check the sign of the energy change.",
            (-1, 1, -1): "It is too hot below T = 1 and too cold above. Is ΔE divided by T?",
            (-1, -1, -1): "Your spin is too hot at every T: it goes uphill too easily.",
            (1, 1, 1): "Your spin is too cold at every T. Uphill moves need their chance.",
        }
        otherwise = "Compare your chance of accepting with exp(−ΔE/T), where E = −h · s."
        raise Wrong(f"{stories[0]} {reasons.get(tuple(drifts), otherwise)}")


@exercise("spins.wolff", "Each cluster comes as often as it should, given its mirror.")
def _wolff(answer: Any, rng: np.random.Generator) -> None:
    step = function(answer, "wolff_step(spins, neighbors, temperature, rng)", in_place=True)
    require_wolff(step, rng)


@exercise("spins.overrelax", "As far as the spin can go at no cost, and with no random number.")
def _overrelax(answer: Any, rng: np.random.Generator) -> None:
    overrelax = function(answer, "overrelax(spin, h)")
    for components in (2, 3, 4) * 10:
        spin, h = _direction(components, rng), rng.uniform(1.5, 4) * _direction(components, rng)
        result = numbers(overrelax(spin, h), (components,), "The new spin")
        right = 2 * (spin @ h) / (h @ h) * h - spin
        if np.allclose(result, right):
            continue
        if np.allclose(result, -right):
            reason = "You reversed the part along h, which carries the energy. Reverse the rest."
        elif any(np.allclose(result, 2 * (spin @ h) * h / x - spin) for x in (1, np.sqrt(h @ h))):
            reason = "That is no unit vector, because h is none: the projection needs h/|h| twice."
        elif not np.isclose(result @ result, 1):
            reason = "That is no unit vector. Both parts of the spin should keep their lengths."
        elif not np.isclose(result @ h, spin @ h):
            reason = "The energy changed. The new spin must make the same angle with h as the old."
        else:
            reason = "The energy is kept, but the spin should end on the opposite side of h."
        story = f"In the field {shown(h)}, the spin {shown(spin)} became {shown(result)}."
        raise Wrong(f"{story}\n{reason}")
