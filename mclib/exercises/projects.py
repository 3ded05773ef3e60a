"""Checks for lesson 28."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import binom

from mclib import exact, stats
from mclib._arguments import Floats, Integers
from mclib.exercises import _percolation, _research
from mclib.exercises._answers import Wrong, agrees, function, number, numbers
from mclib.exercises._audits import audited, lattices, matrix_of, require_valid, torus
from mclib.exercises._estimates import Result
from mclib.exercises._grading import exercise
from mclib.exercises._updates import in_place

Run = tuple[float, Floats, Floats]


def _wolff(spins: Integers, neighbors: Integers, coupling: float, rng: Any, **slip: Any) -> Any:
    """Wolff's step in place, with any of the usual slips."""
    p = slip.get("p", lambda k: 1 - math.exp(-2 * k))(coupling)
    pocket = [0 if "corner" in slip else int(rng.integers(len(spins)))]
    verdict = rng.random() < p if "reused" in slip else None
    old, tried = spins[pocket[0]], set()
    spins[pocket[0]] = -old
    while pocket:
        row = neighbors[pocket.pop(), : slip.get("columns")]
        for other in set(row) if "distinct" in slip else row:
            if spins[other] == old and other not in tried:
                tried |= {other} if "once" in slip else set()
                if rng.random() < p if verdict is None else verdict:
                    spins[other] = -old
                    pocket += [other] * ("shell" not in slip)
    return spins


_SLIPS: dict[str, dict[str, Any]] = {
    "The coupling is 1/T: multiply by it.": {"p": lambda k: 1 - math.exp(-2 / k)},
    "Your p lacks a factor 2: a broken bond costs 2.": {"p": lambda k: 1 - math.exp(-k)},
    "Your bonds hold with exp(−2K), the chance of failing.": {"p": lambda k: math.exp(-2 * k)},
    "You use four columns of the table. It may have any number.": {"columns": 4},
    "A site that one bond failed to bring in can still join through another.": {"once": True},
    "Only the first site tries its bonds. Pocket those that join.": {"shell": True},
    "A neighbor that is listed twice has two bonds. Try both.": {"distinct": True},
    "Each bond needs a random number of its own.": {"reused": True},
    "Your cluster always starts from site 0. Pick the site at random.": {"corner": True},
}
_TRIANGLE = np.array([[1, 1, 2, 2, 1, 2], [0, 2, 0, 2, 2, 0], [1, 0, 0, 1, 0, 1]])
_RING = np.array([[1, 4], [2, 0], [3, 1], [4, 2], [0, 3]])


@exercise("projects.cluster", "It is Wolff's step on any table, and keeps the weights exactly.")
def _cluster(answer: Any, rng: np.random.Generator) -> None:
    step = in_place(answer, "cluster_step(spins, neighbors, coupling, rng)")

    def on(update: Any, table: Integers, coupling: float) -> Any:
        return lambda spins, rng: update(spins.copy(), table.copy(), coupling, rng)

    def audit(table: Integers, coupling: float) -> None:
        def weight(spins: Integers) -> float:
            return math.exp(coupling * np.sum(spins[:, None] * spins[table]) / 2)

        states, yours = lattices((len(table),)), on(step, table, coupling)
        where = f"On {len(table)} sites with {table.shape[1]} bonds each, at K = {coupling}"
        slips = {r: on(partial(_wolff, **slip), table, coupling) for r, slip in _SLIPS.items()}
        report = require_valid(yours, states, weight, where, slips, 20_000)
        right = matrix_of(audited(on(_wolff, table, coupling), states, weight))
        slack = 1e-6 if report.exact else 0.16  # sampled, an entry scatters by 0.03 at most
        if not np.allclose(matrix_of(report), right, atol=slack):
            raise Wrong(
                f"{where}, your step keeps the weights, but it is not Wolff's. Flip one cluster, "
                "grown from a site that is picked at random."
            )

    audit(_TRIANGLE, 0.17)
    audit(_RING, 0.6)
    cube = torus(12, 12, 12)
    if left := np.sum(step(np.ones(len(cube), dtype=np.int64), cube, 20.0, rng) != -1):
        raise Wrong(
            f"When every bond holds, your cluster misses {left:,} of {len(cube):,} like spins. "
            "It should grow until the pocket is empty."
        )


def _noted(seen: list[float], spins: Integers, *arguments: Any) -> Integers:
    """Wolff's step, which leaves each new |m| in `seen`."""
    seen.append(abs(_wolff(spins, *arguments).mean()))
    return spins


def _from_the_start(m: Floats, seen: list[float]) -> bool:
    """Whether `m` was measured all along the chain, before or after each stretch of steps."""
    interval, spare = divmod(len(seen), len(m))
    if spare or not interval:
        return False
    ends = np.array(seen[interval - 1 :: interval])
    return np.allclose(np.abs(m), ends) or np.allclose(np.abs(m[1:]), ends[:-1])


@exercise("projects.measure", "Your runs agree with the exact cubes. The line is ready.")
def _measure(answer: Any, rng: np.random.Generator) -> None:
    measure = function(answer, "measure(step, size, coupling, n, rng)")
    for size, coupling, n in (3, 0.19, 4000), (2, 0.26, 5000):
        what = "The pair of energies and magnetizations"
        seen: list[float] = []
        energy, m = numbers(measure(partial(_noted, seen), size, coupling, n, rng), (2, n), what)
        where, truth = f"With L = {size} at K = {coupling}", exact.ising_cube(size, coupling)
        if (most := np.abs(m).max()) > 1 + 1e-6:
            raise Wrong(
                f"{where}, your second array reaches {most:.3g} in size. It should be the "
                "magnetization per site, of which there are L³. The energy comes first."
            )
        factors = {
            -1.0: "The sign is wrong: like neighbors lower the energy.",
            2.0: "That is twice too much: the table lists each bond from both ends.",
            2 / 3: "That is two thirds of it. A cube has three axes.",
            float(size**3): "That is the total. Divide by the number of sites.",
            float(size): "You divide by L². A cube has L³ sites.",
            coupling: "That is K times the energy. Leave the coupling out of E.",
        }
        for name, series, right in ("m²", m**2, truth.m2), ("energy", energy, truth.energy):
            # The cap keeps a run that hardly moves from passing on a wide bar.
            error = min(1.2 * stats.mean(series).error, 4 * series.std() / math.sqrt(n))
            if agrees(series.mean(), right, error):
                continue
            known = [r for f, r in factors.items() if agrees(series.mean(), f * right, error)]
            reason = "Is it a periodic cube, measured after a fixed number of clusters?"
            if name == "energy":
                reason = known[0] if known else "Is it a periodic cube, with 3L³ bonds in E?"
            raise Wrong(
                f"{where}, your mean {name} is {series.mean():.4f}, not {right:.4f}. {reason}"
            )
        # Reweighting needs E and m of one and the same state.
        if np.any(np.abs(energy[np.abs(m) > 1 - 1e-6] + 3) > 1e-5):
            raise Wrong(
                f"{where}, some of your states have |m| = 1 but not the energy −3. Measure both "
                "at the same moment."
            )
        if _from_the_start(m, seen):
            raise Wrong(
                "You measure from the very first step. A tiny cube forgives that, and a large one "
                "does not: warm up first."
            )


def _binder(run: Run, volume: float, target: float) -> stats.Estimate:
    coupling, energy, m = run
    exponent = -(target - coupling) * volume * energy
    w = np.exp(exponent - exponent.max())
    return stats.derived(lambda w, m2, m4: 1 - m4 * w / (3 * m2**2), w, w * m**2, w * m**4)


def _require(
    answer: Any, right: stats.Estimate, mistakes: Mapping[str, float], where: str, errors: str
) -> None:
    """Hold an estimate to the right one. `errors` is the advice for a wrong error bar."""
    found, near = Result(answer), right.error / 20
    if not abs(found.value - right.value) < near:
        known = [reply for reply, value in mistakes.items() if abs(found.value - value) < near]
        reason = known[0] if known else "Try it on a lattice that is small enough to be solved."
        raise Wrong(f"{where}, you give {found.value:.5f}, not {right.value:.5f}. {reason}")
    if not 0.6 < found.error / right.error < 1.6:
        raise Wrong(
            f"{where}, your value is right, but its error is about {right.error:.2g}, not "
            f"{found.error:.2g}. {errors}"
        )
    found.require_estimate()


@exercise("projects.binder", "The weights need the total energy, and a cube has L³ sites.")
def _reweighted(answer: Any, rng: np.random.Generator) -> None:
    binder = function(answer, "binder(run, size, target)")
    for size, coupling, target in (5, 0.21, 0.23), (9, 0.225, 0.22), (100, 0.2222, 0.2216):
        m = np.repeat(rng.uniform(-0.8, 0.8, 2000), 6)
        energy = -2 - 3 * m**2 / (size**3 * abs(target - coupling))
        run = coupling, energy, m
        mistakes = {
            "That is the borrowed function's answer. How many sites has a cube?": size**2,
            "That uses the energy per site. The weights need the total.": 1,
            "That moves the coupling the wrong way. A state's weight is exp(−KE).": -(size**3),
            "That is U at the run's own coupling.": 0,
        }
        values = {reply: _binder(run, volume, target).value for reply, volume in mistakes.items()}
        exponent = -(target - coupling) * size**3 * energy
        unnormalized = 1 - (1 - _binder(run, size**3, target).value) / np.mean(
            np.exp(exponent - exponent.max())
        )
        values["Each moment must be divided by the mean weight."] = float(unnormalized)
        found = binder((coupling, energy.copy(), m.copy()), size, target)
        if not math.isfinite(Result(found).value):
            raise Wrong(f"With L = {size} your result is not finite. Can the weights overflow?")
        _require(
            found,
            _binder(run, size**3, target),
            values,
            f"For a run with L = {size} at K = {coupling}, taken to {target}",
            "The samples are correlated, and so are the three means: `stats.derived` knows both.",
        )


def _read_cube(size: int, run: Any) -> Run:
    if not (isinstance(run, tuple | list) and len(run) == 3):
        raise Wrong(f"`CUBES[{size}]` should be a triple (coupling, energy, magnetization).")
    coupling = number(run[0], f"The coupling of `CUBES[{size}]`")
    energy, m = (numbers(part, None, f"A series in `CUBES[{size}]`") for part in run[1:])
    if energy.ndim != 1 or energy.shape != m.shape or len(m) < 100:
        raise Wrong(f"`CUBES[{size}]` needs two series of one length, 100 or more.")
    if np.abs(m).max() > 1 + 1e-6 or np.abs(energy).max() > 3 + 1e-6 or not energy.std() * m.std():
        raise Wrong(f"`CUBES[{size}]` should hold the changing energy and magnetization per site.")
    return coupling, energy, m


def _cube_noise(size: int, run: Run) -> float:
    here, beside = (_binder(run, size**3, exact.CUBIC_COUPLING + step) for step in (0, 1e-6))
    return min(1.0, here.error * 1e-6 / max(abs(beside.value - here.value), 1e-300))


def _resampled(size: int, run: Run, shift: float) -> tuple[Run, float]:
    """Resample a run to a lower coupling under its old label, which raises K_c by as much."""
    coupling, energy, m = run
    shift = min(shift, 0.5 / (size**3 * energy.std()))  # as far as reweighting safely reaches
    exponent = shift * size**3 * energy
    total = np.cumsum(np.exp(exponent - exponent.max()))
    kept = np.searchsorted(total, (np.arange(len(m)) + 0.5) / len(m) * total[-1])
    return (coupling, energy[kept], m[kept]), shift


def _nudged(size: int, run: Run, shift: float) -> tuple[Run, float]:
    """Resampling is itself a little noisy, so see how far it has really moved the curve of U."""
    altered, shift = _resampled(size, run, shift)
    before, found, meant = (
        _binder(each, size**3, exact.CUBIC_COUPLING - step).value
        for each, step in ((run, 0), (altered, 0), (run, shift))
    )
    reached = (found - before) / (meant - before) if meant != before else 1.0
    return altered, shift * (reached if 0.5 < reached < 2 else 1.0)


def _hotter(runs: Mapping[int, Run]) -> tuple[dict[int, Run], float]:
    shift = min(0.0003, *(0.5 / (L**3 * run[1].std()) for L, run in runs.items()))
    return {L: _resampled(L, run, shift)[0] for L, run in runs.items()}, shift


_CUBES = _research.Project(
    signature="critical_coupling(cubes)",
    dictionary="CUBES",
    published=exact.CUBIC_COUPLING,
    read=_read_cube,
    shifted=lambda _, run: (run[0] + 0.0003, run[1], run[2]),
    shift=0.0003,
    nudged=_nudged,
    length=lambda run: len(run[1]),
    shortened=lambda run, n: (run[0], run[1][:n], run[2][:n]),
    noise=_cube_noise,
    suspect="Do you allow for the drift of the crossings?",
    resampled=_hotter,
)


@exercise("projects.coupling", "Ferrenberg, Xu and Landau have 0.221654626(5), and you agree.")
def _coupling(answer: Any, rng: np.random.Generator) -> None:
    _research.judge(answer, _CUBES)


@exercise("projects.largest", "Every merger is counted once, across the edges too.")
def _largest(answer: Any, rng: np.random.Generator) -> None:
    largest = function(answer, "largest_cluster(order, size)", iterators=False)
    for size in 4, 4, 5, 5, 3, 3, 7, 7, 16, 64:
        order = rng.permutation(size**2)
        found = numbers(largest(order, size), (size**2,), "The result")
        sure = partial(_percolation.largest, order, size)
        if np.array_equal(found, right := sure()):
            continue
        diagonals = (1, 1), (1, -1), (-1, 1), (-1, -1)
        mistakes = {
            "Your clusters stop at the edges. The lattice is periodic.": sure(edges="open"),
            "The end of a row touches its own start, not the next row.": sure(edges="helical"),
            "A new site has neighbors in all four directions.": sure(_percolation.FOUR[::2]),
            "Diagonal sites are not neighbors.": sure(_percolation.FOUR + diagonals),
            "Note the size after each step, not before it.": np.append(0, right[:-1]),
            "Return numbers of sites, not shares.": right / size**2,
        }
        known = [reply for reply, wrong in mistakes.items() if np.allclose(found, wrong)]
        if np.any(found > np.arange(1, size**2 + 1)):
            known.append("Some sites are counted twice. Add sizes only if the two roots differ.")
        if np.any(np.diff(found) < 0):
            known.append("Your numbers fall at times, but the largest cluster never shrinks.")
        n = int(np.argmax(found != right)) + 1
        if n == 1:
            known.append("A new site is a cluster of one.")
        elif found[n - 1] < right[n - 1]:
            known.append("Do you join all its neighbors' clusters, and add their whole sizes?")
        sites = f"the sites {order[:n].tolist()}" if n <= 25 else f"{n} sites"
        raise Wrong(
            f"On {size} × {size}, after {sites}, the largest cluster has {right[n - 1]}, but you "
            f"say {found[n - 1]:g}. {known[0] if known else 'Follow your roots by hand.'}"
        )


def _spiral(rng: np.random.Generator) -> Integers:
    """An order on 8 × 8 that begins with a loop twice around one way and once around the other."""
    rows, columns = np.cumsum([(0, 1), (0, 1), (1, 0)] * 8, axis=0).T % 8
    loop = 8 * rows + columns
    return np.append(rng.permutation(loop), np.setdiff1d(np.arange(64), loop))


@exercise("projects.wrap", "You catch the very site that closes a path around the world.")
def _wrap(answer: Any, rng: np.random.Generator) -> None:
    first_wrap = function(answer, "first_wrap(order, size)")
    cases = [(rng.permutation(L**2), L) for L in [4, 3, 5, 6, 9] * 10 + [16, 16, 33]]
    cases.append((_spiral(rng), 8))
    found = np.array([number(first_wrap(*case), "The result") for case in cases])

    def sure(event: str) -> Integers:
        return np.array([_percolation.first(*case, event) for case in cases])

    east = sure("east")
    # The two axes are alike, so either will do if it is always the same one.
    if np.array_equal(found, east) or np.array_equal(found, south := sure("south")):
        return
    mistakes = {
        "That is the index of the last site. The number of sites is one more.": east - 1,
        "You stop at a wrap along either axis. Only west to east counts.": np.minimum(east, south),
        "You wait for wraps along both axes. West to east is enough.": np.maximum(east, south),
        "You stop at any loop. An ordinary one has g = 0.": sure("any"),
        "A cluster can have a site in every column, and still not wrap.": sure("columns"),
    }
    known = [reply for reply, wrong in mistakes.items() if np.array_equal(found, wrong)]
    if np.allclose(found * [size**2 for _, size in cases], east):
        known.append("Return a number of sites, not a share.")
    if np.array_equal(found[:-1], east[:-1]):
        known.append("This path goes around twice before it closes: g is any multiple of L but 0.")
    misses = np.flatnonzero(found != east)
    k = min(misses, key=lambda k: east[k])
    order, size = cases[k]
    sites = f"the sites {order[: east[k]].tolist()}" if east[k] <= 30 else "a random order"
    otherwise = (
        f"You miss {len(misses)} of my {len(cases)} cases. Do you add the distances all the way "
        "to the root, change the sign of g when the roots swap, and count a negative g as a wrap? "
        "Print the offsets after each merger, and compare them with a drawing."
    )
    raise Wrong(
        f"On {size} × {size}, with {sites}, a cluster first wraps at {east[k]} sites, but you say "
        f"{found[k]:g}. {known[0] if known else otherwise}"
    )


def _wrapping(firsts: Integers, volume: int, p: float) -> stats.Estimate:
    return stats.independent(binom.sf(np.arange(firsts.max() + 1) - 1, volume, p)[firsts])


@exercise("projects.binomial", "Each run scores the chance that enough sites are occupied.")
def _binomial(answer: Any, rng: np.random.Generator) -> None:
    wrapping = function(answer, "wrapping(firsts, size, p)")
    for size, p in (4, 0.55), (7, 0.64), (64, 0.59):
        volume = size**2
        firsts = rng.binomial(volume - size, 0.55 if size < 64 else 0.585, 3000) + size
        right = _wrapping(firsts, volume, p)
        mistakes = {
            "That still takes exactly pV sites to be occupied.": np.mean(firsts <= p * volume),
            "That asks for more than n sites, but n are enough.": (
                _wrapping(firsts + 1, volume, p).value
            ),
            "The lattice has L² sites, not L.": _wrapping(firsts, size, p).value,
            "That is the chance of not wrapping.": 1 - right.value,
            "That is the chance of exactly n sites. Any more will wrap too.": (
                binom.pmf(firsts, volume, p).mean()
            ),
        }
        errors = "Each run gives one score, and the scores are independent."
        _require(wrapping(firsts, size, p), right, mistakes, f"With L = {size} at p = {p}", errors)


def _read_torus(size: int, run: Any) -> Integers:
    firsts = numbers(run, None, f"`TORI[{size}]`")
    whole = np.all((firsts == firsts.round()) & (size <= firsts) & (firsts <= size**2))
    if firsts.ndim != 1 or len(firsts) < 100 or not whole or not firsts.std():
        raise Wrong(
            f"`TORI[{size}]` should hold the results of 100 or more different runs of "
            f"`first_wrap`: whole numbers from {size} to {size**2}."
        )
    return firsts.astype(np.int64)


def _later(size: int, firsts: Integers, shift: float) -> tuple[Integers, float]:
    """Add `shift` × V sites to a run on average, spreading the fractions evenly over the runs."""
    extra = np.diff(np.floor(shift * size**2 * np.arange(len(firsts) + 1))).astype(np.int64)
    return np.minimum(firsts + extra, size**2), shift


def _torus_noise(size: int, firsts: Integers) -> float:
    p = firsts.mean() / size**2
    here, beside = (_wrapping(firsts, size**2, p - step) for step in (0, 1e-6))
    return min(1.0, here.error * 1e-6 / max(here.value - beside.value, 1e-300))


_TORI = _research.Project(
    signature="threshold(tori)",
    dictionary="TORI",
    published=exact.SITE_THRESHOLD,
    read=_read_torus,
    shifted=lambda size, firsts: _later(size, firsts, 0.002)[0],
    shift=0.002,
    nudged=_later,
    length=len,
    shortened=lambda firsts, n: firsts[:n],
    noise=_torus_noise,
    suspect="Do you solve for R*, which is not 1/2?",
)


@exercise("projects.threshold", "Newman and Ziff have 0.59274621(13), and you agree.")
def _threshold(answer: Any, rng: np.random.Generator) -> None:
    _research.judge(answer, _TORI)
