"""Checks for lesson 18."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from mclib import exact
from mclib.exercises._answers import Crashed, Wrong, agrees, function, match, number, numbers
from mclib.exercises._estimates import likely
from mclib.exercises._grading import exercise
from mclib.exercises._n_fold_step import judge_step


@exercise("nfold.healing", "Its layer has thickness 1, in a pile of height 3.28.")
def _healing(answer: Any, rng: np.random.Generator) -> None:
    edge, bulk = math.exp(-2), math.exp(-4)
    mistakes = {
        0.01: "That is the chance in one tick. We ask for its share of the ticks that flip a spin.",
        1.0: "If it is picked it surely flips. But another spin may flip before it is picked.",
        1 / (1 + 99 * bulk): "The four neighbors of the down spin flip more easily than the rest.",
        1 / (1 + 4 * edge): "The 95 other spins are each unlikely to flip, but they are many.",
        1 / (1 + 4 * math.exp(-1) + 95 * edge): "Breaking one bond costs 2, not 1.",
        1 / (1 + (4 * edge + 95 * bulk) * bulk): "A flip that gains energy has chance 1, no more.",
    }
    right = 1 / (1 + 4 * edge + 95 * bulk)
    match(answer, right, mistakes, "Divide its layer by the whole pile.", 0.02)


_CRASHES = {
    "p > 1": "λ must lie between 0 and 1. Cap each chance at 1, and divide the pile by V = L².",
    "not in list": "A site is in the list of its old class, so take it out before the flip.",
    "high <= 0": "You picked an empty class. The mark is uniform up to the top of the pile.",
    "list index out": "If this is the class: the mark is uniform up to the top of the pile.",
}


@exercise("nfold.step", "The flips and the clock of Metropolis, with no rejection and no search.")
def _step(answer: Any, rng: np.random.Generator) -> None:
    step = function(answer, "n_fold_step(state, temperature, field, rng)", in_place=True)
    try:
        judge_step(step, rng)
    except Crashed as crash:
        advice = [words for error, words in _CRASHES.items() if error in str(crash)]
        raise Crashed("\n".join([str(crash), *advice])) from None


class _Watched(list[int]):
    """A list that notes whether it was searched."""

    looks = 0

    def __getitem__(self, where: Any) -> Any:
        self.looks += len(self) if isinstance(where, slice) else 1
        return super().__getitem__(where)

    def __iter__(self) -> Iterator[int]:
        self.looks += len(self)
        return super().__iter__()

    def __contains__(self, value: object) -> bool:
        self.looks += len(self)
        return super().__contains__(value)

    def index(self, *arguments: Any) -> int:
        self.looks += len(self)
        return super().index(*arguments)

    def remove(self, value: int) -> None:
        self.looks += len(self)
        super().remove(value)


@exercise("nfold.take_out", "One entry moves, however long the list.")
def _take_out(answer: Any, rng: np.random.Generator) -> None:
    take_out = function(answer, "take_out(site, sites, place)", in_place=True)
    for length, position in ((50, 20), (50, 0), (50, 48), (50, 49), (1, 0)):
        before = rng.permutation(80)[:length].tolist()
        site, sites = before[position], _Watched(before)
        place = [before.index(s) if s in before else 0 for s in range(80)]
        story = f"In a list of {length}, the site to take out stood at place {position}."
        try:
            take_out(site, sites, place)
        except Crashed as crash:
            raise Crashed(f"{crash}\n{story}") from None
        looks, after = sites.looks, list(sites)
        if after == before:
            raise Wrong(f"{story}\nThe list that I gave you is unchanged. Change it in place.")
        if sorted(after) != sorted(set(before) - {site}):
            raise Wrong(f"{story}\nAfterwards `sites` should hold all the others, and only them.")
        if sum(new != old for new, old in zip(after, before, strict=False)) > 3:
            raise Wrong(f"{story}\nYou shifted the entries behind it. One can fill the gap alone.")
        if looks > 10:
            raise Wrong(f"{story}\nYou searched or copied the list. `place` knows where it stands.")
        if any(place[s] != k for k, s in enumerate(after)):
            raise Wrong(f"{story}\nThe list is right, but `place` is stale for a site that moved.")


@exercise("nfold.forecast", "With λ ≈ 2 exp(−8/T), one flip stands for 11,000 attempts.")
def _forecast(answer: Any, rng: np.random.Generator) -> None:
    right = math.exp(10) / 24
    mistakes = {
        2 * right: "You counted the spins that turn down. Each of them also has to turn back.",
        12 * right: "That is the number of attempts for each flip. A flip costs 12 of them.",
        24 * right: "That is exp(8/T). Count the flips back as well, and the cost of a flip.",
        math.exp(5) / 24: "A spin among four like neighbors breaks four bonds, at 2 each.",
    }
    match(answer, right, mistakes, "Find the acceptance λ first.", tolerance=0.03)


@exercise("nfold.archive", "The chances are looked up, and the dice are rolled afresh.")
def _archive(answer: Any, rng: np.random.Generator) -> None:
    walker = function(answer, "archived(chances, start, last, rng)")
    # A lone site comes first, so that a fault in the wait is told from one in the walk.
    stays = np.array([number(walker(lambda _: [0.1, 0.3], 1, 2, rng)) for _ in range(2000)])
    if not likely(np.array([np.sum(stays == 1), np.sum(stays > 4)]), 2000, [0.4, 0.6**4]):
        raise Wrong(
            "With one site between the ends, and the chances 0.1 and 0.3, the stay should be 1 "
            f"tick in 40% of the runs, and 2.5 on average. Yours: {np.mean(stays == 1):.0%} and "
            f"{stays.mean():.2f}.\nA visit lasts a geometric time, with the chance `left + right`."
        )
    _escapes(walker, [4.5, 2.5, 0.0, 2.0, 4.2], 2, rng)
    _escapes(walker, [2.0, 0.0, 0.5, 1.0, 1.5, 2.0], 4, rng)


def _escapes(walker: Any, well: list[float], start: int, rng: np.random.Generator) -> None:
    runs, calls, last = 4000, 0, len(well) - 1

    def chances(site: int) -> list[float]:
        nonlocal calls
        calls += 1
        return [min(1, math.exp(well[site] - well[site + side])) / 2 for side in (-1, 1)]

    times = np.array([number(walker(chances, start, last, rng), "The time") for _ in range(runs)])
    mean = exact.landscape_escape_time(well, 1, start)
    story = f"In the well {well} at T = 1, from site {start},"
    if not agrees(times.mean(), mean, max(1.5 * mean, times.std()) / math.sqrt(runs)):
        raise Wrong(
            f"{story} the mean escape takes {mean:.1f} ticks, but yours takes {times.mean():.1f}.\n"
            "A single stay is right. Follow the walk: where it starts, which way it goes, where it "
            "ends, and whether the archive starts empty."
        )
    ticks = np.array([3, 10, 25, 50, 100, 200])
    right, seen = exact.landscape_survival(well, 1, start, ticks), np.sum(times[:, None] > ticks, 0)
    if not likely(seen, runs, right):
        k = int(np.argmax(np.abs(seen / runs - right)))
        raise Wrong(
            f"{story} the mean is right. But after {ticks[k]} ticks {right[k]:.1%} of the walkers "
            f"should be inside, and {seen[k] / runs:.1%} of yours are.\nA first stay is right too. "
            "Is a second visit to a site independent of the first?"
        )
    if calls > (last - 1) * runs:
        raise Wrong(
            f"The times are right, but an escape over {last - 1} sites called `chances` "
            f"{calls / runs:.1f} times. Keep the archive."
        )


@exercise("nfold.mean_stay", "One tick, and then a fresh start: (1 − M) n = 1.")
def _mean_stay(answer: Any, rng: np.random.Generator) -> None:
    mean_stay = function(answer, "mean_stay(matrix)")
    for size, leak in ((3, 0.4), (5, 0.1), (4, 1e-7)):
        matrix = rng.dirichlet(np.ones(size), size) * (1 - leak * rng.uniform(0.2, 1, (size, 1)))
        given = numbers(mean_stay(matrix), (size,), "The result")
        visits = np.linalg.inv(np.eye(size) - matrix)
        if np.allclose(given, visits.sum(axis=1), rtol=1e-4):
            continue
        mistakes = [
            (visits.sum(axis=1) - 1, "The tick on which the walker leaves counts too."),
            (visits.sum(axis=0), "`matrix[a, b]` is the chance of going from a to b: rows first."),
            (np.linalg.inv(np.eye(size) + matrix).sum(axis=1), "Check the sign: solve with I − M."),
            (1 / (1 - matrix.sum(axis=1)), "The walker may move to another site before it leaves."),
        ]
        other = "Write one equation for each site." if leak > 1e-3 else "Some stays are very long."
        reason = next((text for wrong, text in mistakes if np.allclose(given, wrong)), other)
        raise Wrong(
            f"From site 0 of a {size} × {size} matrix the mean stay is {visits[0].sum():.5g}, "
            f"but you returned {given[0]:.5g}.\n{reason}"
        )
