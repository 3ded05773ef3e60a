"""One pass over a grid of cells, as `stratified` and `Vegas` make it."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from mclib._arguments import Floats
from mclib.integration._effort import Effort
from mclib.integration._integrand import Integrand
from mclib.integration._jumps import Steps, probe_faces
from mclib.integration._strata import scatter
from mclib.integration._summit import Summit, sharpest
from mclib.integration._tally import SPIKE, Tally
from mclib.stats import Estimate

MANY_AXES = 6
"""The noise in a learned map multiplies over the axes. From this many on, it can put spikes into
the scores that f itself does not have."""


def sweep(
    integrand: Integrand,
    shape: Sequence[int],
    n: int,
    spent: int,
    rng: np.random.Generator,
    mapped: Callable[[Floats], tuple[Floats, Floats]] | None = None,
    at_faces: Floats | float = 1.0,
    *,
    teach: Effort | None = None,
    follow: Effort | None = None,
) -> Estimate:
    """The integral from `n` points, of which `spent` probe the faces.

    `mapped` moves uniform points, and returns the integrand there with the stretch of the map.
    `at_faces` is that stretch at both ends of each axis. The pass can `teach` an `Effort`
    where the scores vary, or, in two dimensions or more, `follow` one.
    """
    tally, steps, summit = Tally(alike=False), Steps(shape), Summit(kept=300)
    total, top_scores = math.prod(shape), Summit(kept=12)
    noisy = mapped is not None and len(shape) >= MANY_AXES
    # On a finely cut line the error is so small that a spike far below the top can dominate it.
    line = len(shape) == 1 and spent > 0 and total > max(12, n / 1000)
    spike, head, tail = 0.0, np.zeros(0), np.zeros(0)

    def batches() -> Iterator[tuple[Floats, int, Floats | float, np.ndarray | slice, float]]:
        if follow:  # one slice speaks for its cell, and is judged as if the cell were not cut
            for points, marks, volumes in follow.scatter(shape, n - spent, rng):
                yield points, len(marks), volumes, marks, 1 / (2 * total)
        else:
            for points, cells, volume in scatter(
                shape, max(n - spent, 2 * total), rng, "integrating"
            ):
                yield points, cells, volume, slice(None), volume

    for points, cells, volume, speakers, coarse in batches():
        blocks = teach.blocks(points) if teach else np.zeros(0, dtype=np.int64)
        values, stretch = mapped(points) if mapped else (integrand(points), np.ones_like(points[0]))
        scores = values * stretch
        tally.add(volume * scores, cells)
        steps.add(scores.reshape(-1, cells).mean(axis=0)[speakers], coarse)
        if teach:
            teach.learn(blocks, volume * scores, cells)
        if noisy:
            top_scores.add(scores, volume)
        if line:
            tail = np.append(tail[-12:], values.reshape(-1, cells).mean(axis=0))
            head = np.append(head, tail[-cells:][:12])[:12]
            widths = np.pad(stretch[:cells], (len(tail) - cells, 0), mode="edge") / total
            spike = max(spike, np.max(sharpest(tail) * widths))
        else:
            summit.add(values, volume * stretch)
    gaps = np.full((len(shape), 2), at_faces) / n
    unseen, singular, ends = probe_faces(integrand, gaps, spent, reach=min(5, n / max(shape)))
    if line:  # the probes carry the line on to its ends
        rims = np.append(ends[0, 0, :0:-1], head), np.append(tail[-12:], ends[0, 1, 1:])
        spike = max(spike, *(gaps[0] * n / total * [sharpest(rim).max() for rim in rims]))
    elif not summit.at_an_end(ends):
        spike = max(summit.spike, top_scores.spike if noisy else 0)
    unseen = max(unseen, steps.unseen)
    estimate = tally.estimate(unseen, singular, spike)
    # In many dimensions a smooth hill rises like a pole, but its top does not carry the error.
    # Slices crowd in on the top, so that its highest points hold less.
    matters = SPIKE * tally.scatter if follow else 1.3 * estimate.error
    if summit.spike > matters and summit.diverges(n):
        return tally.estimate(unseen, singular=math.inf)
    return estimate
