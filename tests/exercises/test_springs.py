"""Right and mistaken answers to lesson 12. All are model-labelled."""

import math

import numpy as np
from scipy import fft
from scipy.stats import norm

from tests.exercises.harness import suite


def hastings(power=1, cap=1.0):
    def acceptance(old, new, left, right, width):
        w_old, w_new = (math.exp(-((z - left) ** 2 + (z - right) ** 2) / 2) for z in (old, new))
        q_old, q_new = norm.pdf([old, new], (left + right) / 2, width)
        return min(cap, w_new / w_old * (q_old / q_new) ** power)

    return acceptance


def modes(power=0.5, norm="ortho"):
    def from_modes(gaussians):
        stiffness = 2 - 2 * np.cos(np.linspace(0, np.pi, len(gaussians) + 2)[1:-1])
        return fft.dst(gaussians[::-1] / stiffness**power, type=1, norm=norm)

    return from_modes


def levels(width):
    """Bisection without recursion, which takes the numbers in another order."""

    def bisect(left, right, gaussians):
        z, numbers = np.r_[left, gaussians, right], iter(gaussians)
        reach = len(z) // 2
        while reach:
            for i in range(reach, len(z) - 1, 2 * reach):
                top = reach == len(z) // 2
                z[i] = (z[i - reach] + z[i + reach]) / 2 + width(reach, top) * next(numbers)
            reach //= 2
        return z[1:-1]

    return bisect


def well(new, old):
    return np.sum(new**4 - old**4)


def levy(cost=well, spread=np.sqrt, extra=0, last=0, anchor=0, follow=True, view=False, kick=None):
    def levy_move(z, window, gamma, rng):
        u, first = rng.random(), 1 + int(rng.random() * (len(z) - 1 - window + last))
        new, left = z if view else z.copy(), z[first - 1]
        for i in range(first, first + window):
            r, right = first + window - i + extra, z[min(first + window + anchor, len(z) - 1)]
            noise = kick(rng) if kick else rng.standard_normal()
            new[i] = left + (right - left) / (r + 1) + spread(r / (r + 1)) * noise
            left = new[i] if follow else left
        if math.log(u) < -gamma * cost(new[first : first + window], z[first : first + window]):
            z[:] = new

    return levy_move


def all_at_once(z, window, gamma, rng, springs=0, independent=False):
    """A free walk, tilted to end on the right anchor."""
    first = rng.choice(range(1, len(z) - window))
    line, new = np.linspace(0, 1, window + 2)[1:-1], z.copy()
    walk = np.cumsum(rng.normal(size=window + 1))
    arch = walk[:-1] - line * walk[-1]
    if independent:
        arch = rng.normal(0, np.sqrt((window + 1) * line * (1 - line)))
    new[first : first + window] = arch + z[first - 1] * (1 - line) + z[first + window] * line
    cost = gamma * well(new, z) + springs * np.sum(np.diff(new) ** 2 - np.diff(z) ** 2) / 2
    return list(new if cost <= 0 or cost < rng.exponential() else z)


TestSprings = suite(
    "12",
    wrong={
        "springs.room": [(200, "variances"), (10, "free bead")],
        "springs.acceptance": [
            (hastings(power=0), "not symmetric"),
            (hastings(power=-1), "upside down"),
            (hastings(cap=math.inf), "cap it"),
        ],
        "springs.modes": [
            (modes(power=1), "standard deviation"),
            (modes(power=-0.5), "do not multiply"),
            (modes(power=0), "equally wide"),
            (modes(norm=None), "scale"),
            (lambda gaussians: gaussians**2, "Gaussian already"),
        ],
        "springs.bisect": [
            (levels(lambda reach, top: (2 * reach) ** -0.5), "bridge formula"),
            (levels(lambda reach, top: reach / 2), "square root"),
            (levels(lambda reach, top: (reach / 2 if top else 0.5 / reach) ** 0.5), "two halves"),
        ],
        "springs.levy": [
            (levy(spread=lambda v: v), "square root"),
            (levy(spread=lambda v: 1), "one spring"),
            (levy(spread=lambda v: 0.5**0.5), "only for the last"),
            (levy(extra=1), "one too large"),
            (levy(last=-1), "never starts at bead 5"),
            (levy(last=1), "a nail"),
            (levy(anchor=-1), "after the window"),
            (levy(anchor=99), "anchor is at 0"),
            (levy(follow=False), "left anchor of the next"),
            (levy(view=True), "overwritten"),
            (levy(kick=lambda rng: rng.random()), "Draw Gaussians"),
            (levy(lambda new, old: well(old, new)), "sign"),
            (levy(lambda new, old: well(new, 0)), "Subtract"),
            (levy(lambda new, old: well(new - old, 0)), "then subtract"),
            (levy(lambda new, old: well(new, old) / len(new)), "not their mean"),
            (levy(lambda new, old: np.sum(new**2 - old**2)), "fourth power of z"),
            (levy(lambda new, old: well(new[1:], old[1:])), "Your bridge is right"),
            (lambda *arguments: all_at_once(*arguments, springs=1), "in the proposal already"),
            (lambda *arguments: all_at_once(*arguments, independent=True), "anchor the next"),
            (lambda z, window, gamma, rng: levy()(z, 3, gamma, rng), "not 5 in a row"),
        ],
        "springs.window": [(8, "higher arch"), (2.83, "one bead"), (0.5, "can grow")],
    },
    also_right={
        "springs.room": [14, 14.14],
        "springs.acceptance": [hastings()],
        "springs.modes": [modes()],
        "springs.levy": [levy(), all_at_once],
        "springs.bisect": [levels(lambda reach, top: (reach / 2) ** 0.5)],
    },
)
