"""Checks for lesson 16."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclib import exact
from mclib._arguments import Floats
from mclib.exercises._answers import Wrong, function, match, number, numbers
from mclib.exercises._grading import exercise


@exercise("reweighting.heat", "The spread about the new mean, over the new temperature squared.")
def _heat(answer: Any, rng: np.random.Generator) -> None:
    heat = function(answer, "heat(energy, temperature, target, volume)")
    cases = [(2.3, 2.42, 256, -360), (2.9, 2.7, 400, -340), (2.25, 2.35, 900, -3e5)]
    for temperature, target, volume, center in cases:
        energy = 4 * np.round(rng.normal(center, 45, 2000) / 4)
        w = np.exp((1 / temperature - 1 / target) * (energy - center))
        variance = np.average((energy - np.average(energy, weights=w)) ** 2, weights=w)
        about_old = np.average((energy - energy.mean()) ** 2, weights=w)
        shrunk = np.average((energy - np.mean(w / w.sum() * energy)) ** 2, weights=w)
        summed = "The weights add up to 1, so a weighted average is a sum, not a `mean`."
        backward = float(np.cov(energy, aweights=1 / w, ddof=0))
        with np.errstate(all="ignore"):
            given = heat(energy, temperature, target, volume)
        if center < -1e4 and isinstance(given, float) and not math.isfinite(given):
            raise Wrong(
                f"For energies near {center:,.0f} your result is {given}. "
                "Subtract the largest exponent before you exponentiate."
            )
        value, right = number(given, "The specific heat"), variance / volume / target**2
        if math.isclose(value, right, rel_tol=2e-3):
            continue
        slips = [
            (about_old, temperature, "Two things here still belong to the old temperature."),
            (about_old, target, "One bug is left. About which mean is the spread measured?"),
            (variance, temperature, "The variance is right. Which temperature divides it?"),
            (energy.var(), target, "That is the spread of the run itself, without the weights."),
            (backward, target, "Your weights lead away from the target. Look at their sign."),
            (variance, math.sqrt(target), "The variance is right. Divide it by T², not by T."),
            (variance * volume, target, "The variance is right. Divide it by the volume too."),
            (variance * volume / 256, target, "You divide by 256 sites, whatever the `volume`."),
            (variance / len(energy), target, summed),
            (shrunk, target, summed),
        ]
        miss, reason = min((abs(value * volume * t**2 / v - 1), why) for v, t, why in slips)
        if miss > 1e-3:
            reason = "The formula is Var E / (V T²), with T and all averages at the target."
        raise Wrong(
            f"From a run of {volume} sites at T = {temperature}, you give {value:.3f} at the "
            f"target {target}, not {right:.3f}. {reason}"
        )


@exercise("reweighting.reach", "About five thousandths: a big lattice sees very little.")
def _reach(answer: Any, rng: np.random.Generator) -> None:
    right = 2.27 / math.sqrt(2.9 * 256**2)
    mistakes = {
        right / 2.27**2: "That is the change in β. Convert it: |ΔT| = T² |Δβ|.",
        right / 2.27: "One factor T is missing: |ΔT| = T² |Δβ|.",
        right * 16: "V counts the sites, so it is 256², not 256.",
        right * 2.9: "A large specific heat *narrows* the range: c belongs in the denominator.",
        right / math.sqrt(2.9): "The root covers c as well as V.",
        right * 2: "That is the whole width. Give the distance to one end.",
    }
    match(answer, right, mistakes, "Set |Δβ| σ_E = 1, with σ_E² = c V T².", 0.05)


def _census(size: int) -> tuple[Any, Floats]:
    states = exact.ising_states(size)
    levels, which = np.unique(states.energy, return_inverse=True)
    return levels, np.bincount(which, states.count).astype(np.float64)


@exercise("reweighting.count", "Undo the Boltzmann factor, and one known level fixes the rest.")
def _count(answer: Any, rng: np.random.Generator) -> None:
    count_states = function(answer, "count_states(levels, histogram, temperature)")
    for size, temperature in [(4, 2.5), (3, 4.0)]:
        levels, counts = _census(size)
        boltzmann = np.exp(-(levels - levels[0]) / temperature)
        histogram = rng.uniform(1e4, 1e5) * counts * boltzmann
        given = numbers(count_states(levels, histogram, temperature), counts.shape, "The counts")
        if np.allclose(given, counts, rtol=1e-6):
            continue
        if given[0] > 0 and np.allclose(given / given[0], counts / 2, rtol=1e-6):
            reason = "The ratios are right. Scale them so that the lowest level has its two states."
        elif given[0] > 0 and np.allclose(given / given[0], counts * boltzmann**2 / 2, rtol=1e-6):
            reason = "You applied the Boltzmann factor a second time. Divide it out instead."
        elif np.allclose(given * histogram[0], given[0] * histogram):
            reason = "That is still the shape of the histogram. Divide out the Boltzmann factor."
        elif np.allclose(given, given[0] / 2 * counts * boltzmann ** (1 - temperature**2), atol=0):
            reason = "You use T where β = 1/T belongs."
        elif np.allclose(given, np.log(counts)):
            reason = "Those are the logarithms. Return the counts themselves."
        else:
            reason = "The histogram is proportional to n(E) exp(−E/T). Solve that for n(E)."
        i = np.argmin(np.isclose(given, counts, rtol=1e-6))
        raise Wrong(
            f"The {size}×{size} lattice has {counts[i]:.0f} states of energy {levels[i]:g}, and "
            f"from a run at T = {temperature} you find {given[i]:.6g}. {reason}"
        )


@exercise("reweighting.join", "Every run has its say where it has samples.")
def _join(answer: Any, rng: np.random.Generator) -> None:
    join = function(answer, "join(levels, histograms, temperatures)")
    for size, offset, heats, lengths in [
        (4, 0, [1.8, 3.0, 7.0], [400, 3000, 1000]),
        (3, 0, [0.4, 2.2, 3.5, 9.0], [2000, 300, 300, 700]),  # the frozen run's Z settles at once
        (4, 0, [1.2, 9.0], [1000, 3000]),  # little overlap, so hundreds of rounds
        (3, -3000, [3.0, 3.1], [500, 2000]),  # the energies of a large lattice
    ]:
        (levels, counts), temperatures = _census(size), np.array(heats)
        laws = counts * np.exp(-np.outer(1 / temperatures, levels))
        histograms = rng.multinomial(lengths, laws / laws.sum(axis=1, keepdims=True))
        histograms[0, :2] += 1  # so that the ground state is seen, and the runs surely overlap
        histograms[-1, :2] += 1
        seen = histograms.any(axis=0)
        levels, histograms = levels[seen] + offset, histograms[:, seen]
        try:
            with np.errstate(all="ignore"):
                result = join(levels, histograms, temperatures)
            given = numbers(result, levels.shape, "ln n")
        except Wrong as wrong:
            if not offset:
                raise
            raise Wrong(
                f"All is right on small lattices, but not for energies near {offset:,}. {wrong} "
                "Keep logarithms throughout, and add with `logsumexp`."
            ) from None
        _judge_density(given, histograms, levels, temperatures)


def _rounds(
    log_visits: Floats,
    exponents: Floats,
    log_lengths: Floats,
    recall: Callable[[Floats], Floats] = np.positive,
) -> Floats:
    """ln n after each round, as a row. Other arguments than the right ones make mistakes."""
    log_z, rows = np.zeros(len(exponents)), []
    for _ in range(5000):
        terms = exponents + (log_lengths - recall(log_z))[:, None]
        log_n = log_visits - np.logaddexp.reduce(terms, axis=0)
        rows.append(log_n - log_n[0] + math.log(2))
        old, log_z = log_z, np.logaddexp.reduce(rows[-1] + exponents, axis=1)
        if abs(log_z - old).max() < 1e-10:
            break
    return np.array(rows)


def _judge_density(given: Floats, histograms: Any, levels: Floats, temperatures: Floats) -> None:
    exponents, lengths = -np.outer(1 / temperatures, levels), histograms.sum(axis=1)
    visits = histograms.sum(axis=0)
    log_h, log_lengths = np.log(visits), np.log(lengths)
    rounds = _rounds(log_h, exponents, log_lengths)
    right, shape = rounds[-1], given - given[0] + math.log(2)
    if abs(given - right).max() < 1e-3:
        return

    def among(rows: Floats) -> bool:
        return bool(abs(rows - shape).max(axis=-1).min() < 1e-4)

    zeros, shares = np.zeros(len(lengths)), np.log((1 / lengths) @ histograms)
    usual = log_h, exponents, log_lengths
    slips: dict[str, Any] = {
        "In the denominator you multiply by Z_k, where you should divide.": (*usual, np.negative),
        "The lengths N_k are missing from the denominator.": (log_h, exponents, zeros),
        "You give each run the same say. A longer one deserves more.": (shares, exponents, zeros),
        "The sign in exp(−βE) is reversed.": (log_h, -exponents, log_lengths),
        "You use T where β = 1/T belongs.": (log_h, -np.outer(temperatures, levels), log_lengths),
        "Among logarithms, the lengths must enter as ln N_k.": (log_h, exponents, lengths),
        "Take the logarithm of the total visits too.": (visits, exponents, log_lengths),
        "Your ln Z_k lose their decimals. Are they in an array of integers?": (*usual, np.trunc),
    }
    if np.allclose(given, np.exp(right), rtol=1e-3):
        reason = "Those are the counts. Return their logarithms."
    elif np.allclose(given * math.log(10), right, atol=1e-3):
        reason = "Those are logarithms to base 10. Return natural ones."
    elif abs(shape - right).max() < 1e-3 and abs(given[0] - right[0]) > 1e-6:
        reason = "The differences are right. Shift them, so that the lowest level has ln 2."
    elif among(rounds[:1]):
        reason = (
            "That is what I have after round 1, while all Z_k are equal. Either the loop stops "
            "there, or it never passes the new Z_k on, or step 5 makes one sum for all the runs."
        )
    elif among(rounds):
        done = 1 + abs(rounds - shape).max(axis=1).argmin()
        reason = (
            f"That is what I have after round {done}, so the loop stops too early. "
            "Go on until the largest change, up or down, is below 10⁻⁷."
        )
    else:
        known = (why for why, slip in slips.items() if among(_rounds(*slip)))
        reason = next(known, "Put your result into the two equations, and see which one fails.")
    i = abs(given - right).argmax()
    raise Wrong(
        f"From {len(lengths)} runs of unequal length you find ln n = {given[i]:.3f} at "
        f"E = {levels[i]:g}, where the equations give {right[i]:.3f}. {reason}"
    )


@exercise("reweighting.chi", "Cheap along the directions in which the data wobble, dear across.")
def _chi(answer: Any, rng: np.random.Generator) -> None:
    chi_squared = function(answer, "chi_squared(residuals, covariance)")
    for points in (2, 5):
        errors, place = rng.uniform(0.1, 0.5, points), np.arange(points)
        covariance = np.outer(errors, errors) * 0.8 ** np.abs(place - place[:, None])
        residuals = errors * rng.uniform(0.5, 2, points) * (-1) ** place
        value = number(chi_squared(residuals, covariance), "χ²")
        right = residuals @ np.linalg.solve(covariance, residuals)
        if math.isclose(value, right, rel_tol=1e-6):
            continue
        slips = {
            np.sum((residuals / errors) ** 2): "That is the plain χ², from the diagonal alone.",
            residuals @ (1 / covariance) @ residuals: "`1 / covariance` is not the matrix inverse.",
            residuals @ covariance @ residuals: "A larger error must count for less: invert C.",
            np.sum(np.linalg.solve(covariance, residuals) ** 2): "You apply C⁻¹ twice, not once.",
            math.sqrt(right): "That is the root of χ².",
            right / 2: "The ½ belongs to the probability exp(−χ²/2), not to χ².",
            residuals**2 @ np.diag(np.linalg.inv(covariance)): "The terms with i ≠ j are missing.",
        }
        known = (why for slip, why in slips.items() if math.isclose(value, slip, rel_tol=1e-6))
        reason = next(known, "Sum over both indices, with the inverse matrix in the middle.")
        raise Wrong(f"For {points} points you give {value:.4g}, not {right:.4g}. {reason}")


@exercise("reweighting.copies", "Copies of a measurement are not more measurements.")
def _copies(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        25: "That is the factor in the variance. The error is its square root.",
        1: "The true error does not change. But what does the fit believe it has been given?",
        0.2: "That is the claimed error over the true one. Give the factor the other way up.",
        math.sqrt(75): "The three runs really are independent. Only the copies are not.",
    }
    match(answer, 5, mistakes, "How does an error fall with the number of independent points?")
