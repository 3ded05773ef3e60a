"""Checks for lesson 22."""

import functools
import math
from typing import Any

import numpy as np
from scipy.signal import lfilter
from scipy.stats import unitary_group

from mclib import stats
from mclib.exercises._answers import Wrong, agrees, function, match, number, numbers
from mclib.exercises._grading import exercise
from mclib.exercises._links import dagger, require_heat_bath


@exercise("gauge.link", "The staples aim the link, and it scatters around them as it should.")
def _link(answer: Any, rng: np.random.Generator) -> None:
    require_heat_bath(function(answer, "update_link(links, beta, rng)", in_place=True), rng)


@exercise("gauge.staples", "Six staples of two products each, before the first hit can be tried.")
def _staples(answer: Any, rng: np.random.Generator) -> None:
    mistakes = {
        6.0: "Either you counted the staples, or only half of them. Each takes two products.",
        18.0: "A staple has three links, but multiplying three matrices takes only two products.",
        16.0: "A staple cannot set off along the link's own axis.",
        8.0: "That is four staples. Three axes stand at right angles to the link, each both ways.",
        24.0: "That is four products for each staple. A staple has only three links.",
        4.0: "That is right in two dimensions. In four, there are more ways to step aside.",
    }
    match(answer, 12, mistakes, "Count the axes at right angles to the link, each both ways.")


def _proposals(answer: Any, step: float, n: int, rng: np.random.Generator) -> np.ndarray:
    propose = function(answer, "propose(step, rng)")
    drawn = [np.asarray(propose(step, rng)) for _ in range(n)]
    for matrix in drawn:
        numbers(matrix.real, (3, 3), "The proposal")
    v = np.array(drawn, dtype=np.complex128)
    if not (np.allclose(v @ dagger(v), np.eye(3)) and np.allclose(np.linalg.det(v), 1)):
        raise Wrong("That is not in SU(3). Products and daggers stay in the group; sums do not.")
    return v


@exercise(
    "gauge.propose", "V and V† are equally likely, so every move is as likely as its reverse."
)
def _propose(answer: Any, rng: np.random.Generator) -> None:
    if (small := np.abs(_proposals(answer, 0.01, 30, rng) - np.eye(3)).max()) > 0.2:
        raise Wrong("With `step=0.01` the proposal should stay close to the unit matrix.")
    n = 4000
    v = _proposals(answer, 1.5, n, rng)
    pairs = np.triu_indices(3, 1)
    if np.allclose(v, np.eye(3)):
        raise Wrong("Every proposal is the unit matrix, as V V† is, so no link would ever move.")
    if np.sum(np.abs(v).max(axis=0)[pairs] > 1e-9) < 2:
        raise Wrong(
            "One of the three rows never mixes with the others, so most links are out of reach."
        )
    if np.abs(v - np.eye(3)).max() < 5 * small:
        raise Wrong("Your proposals are hardly larger at `step=1.5` than at `step=0.01`.")
    # Over the whole group, the products V[p, q] V*[r, s] span 1 + 8² dimensions.
    walks = functools.reduce(np.matmul, v.reshape(20, -1, 3, 3))
    products = np.einsum("npq,nrs->npqrs", walks, walks.conj()).reshape(-1, 81)
    if np.linalg.matrix_rank(products, tol=1e-7) < 65:
        reason = "They are all real." if np.allclose(v.imag, 0) else "SU(3) has eight directions."
        raise Wrong(f"Products of your proposals never leave a subgroup of SU(3). {reason}")
    back = dagger(v)
    features = {  # each is a difference between V and V†, so its mean must vanish
        "V − V†": (v - back).reshape(n, -1),
        "|V[p, q]|² − |V[q, p]|²": (abs(v) ** 2 - abs(back) ** 2)[:, *pairs],
    }
    for name, values in features.items():
        values = np.hstack([values.real, values.imag])
        if not agrees(values.mean(axis=0), 0, values.std(axis=0) / math.sqrt(n) + 1e-9):
            if name == "V − V†":
                reason = "Each small turn must be as likely as the opposite one."
            else:
                reason = "The dagger of a product has its factors in the reverse order."
            raise Wrong(f"The mean of {name} is not zero, so V† is not as likely as V. {reason}")


def _loop(
    links: np.ndarray, width: int, height: int, daggers: bool = True, order: int = 1
) -> float:
    """The loop from the site (0, 0). The options plant the two usual mistakes on the way back."""
    out = [*links[:width, 0, 0], *links[width, :height, 1]]
    top, left = links[:width, height, 0][::-order], links[0, :height, 1][::-order]
    back = [dagger(u) if daggers else u for u in (*top, *left)]
    return float(np.trace(functools.reduce(np.matmul, out + back)).real / links.shape[-1])


@exercise(
    "gauge.loop", "Out along two sides, and back along two with daggers, in the order walked."
)
def _wilson_loop(answer: Any, rng: np.random.Generator) -> None:
    loop = function(answer, "wilson_loop(links, width, height)")
    for colors, width, height in ((2, 1, 1), (3, 1, 1), (3, 3, 2), (2, 1, 4), (3, 2, 2)):
        u = unitary_group.rvs(colors, size=50, random_state=rng)
        u /= np.linalg.det(u)[:, np.newaxis, np.newaxis] ** (1 / colors)
        links = u.reshape(5, 5, 2, colors, colors)
        result = loop(links, width, height)
        if np.iscomplexobj(result) and np.ndim(result) == 0 and abs(np.imag(result)) > 1e-9:
            raise Wrong("The result is complex. Take the real part of the trace.")
        value, right = number(np.real(result), "The loop"), _loop(links, width, height)
        if math.isclose(value, right, abs_tol=1e-9):
            continue
        mistakes = {
            right * colors: "Divide the trace by N, so that unit matrices give 1.",
            right * colors / 2: "N is not always 2. Read it from the shape of `links`.",
            _loop(
                links, height, width
            ): "`width` counts steps along axis 0, `height` along axis 1.",
            _loop(links.swapaxes(-1, -2), width, height): (
                "Your factors stand in reverse order. Multiply each new link on the right."
            ),
            _loop(links, width, height, daggers=False): "A link walked backwards needs its dagger.",
            _loop(links, width, height, order=-1): "On the way back, the far links come first.",
        }
        reasons = [reply for wrong, reply in mistakes.items() if abs(value - wrong) < 1e-9]
        if width * height > 1:
            reasons.append("A 1 × 1 loop works. Are all four sides taken in the order walked?")
        reasons.append("Compare your four factors with those in `plaquettes`, daggers and all.")
        story = (
            f"A {width} × {height} loop in SU({colors}) should give {right:z.3f}, not {value:z.3f}."
        )
        raise Wrong(f"{story}\n{reasons[0]}")


@exercise("gauge.cost", "About a hundred million sweeps, for a loop only five links wide.")
def _cost(answer: Any, rng: np.random.Generator) -> None:
    def sweeps(power: int, precision: float = 0.1) -> float:
        return (0.03 / (precision * 0.658**power)) ** 2

    mistakes = {
        math.sqrt(sweeps(25)): "The error falls only as the square root of the number of sweeps.",
        sweeps(5): "You used one side of the loop. The exponent is the area.",
        sweeps(20): "You used the perimeter. The exponent is the area.",
        sweeps(25, 1): "That makes the error as large as the loop itself. We want a tenth of it.",
    }
    match(answer, sweeps(25), mistakes, "Find the loop, then set 0.03/√n to a tenth of it.", 0.12)


@exercise("gauge.creutz", "One series carries both the loops' common noise and their memory.")
def _creutz(answer: Any, rng: np.random.Generator) -> None:
    error_of = function(answer, "creutz_error(a, b, c, d)")
    for sizes in ([1, 6, 5, 3], [7, 4, 2, 5]):
        _judge_error(error_of, np.array(sizes)[:, None] / 100, rng)


def _judge_error(error_of: Any, means: np.ndarray, rng: np.random.Generator) -> None:
    # Four loops with a memory, and a large share of their noise in common. They are faint, so
    # that each must be divided by its mean, and so noisy that one sweep's ratio is useless.
    noise = lfilter([1], [1, -0.7], rng.normal(size=(5, 40_000)))
    shared = np.array([[4], [1], [2], [2.5]])
    relative = 0.15 * (shared * noise[4] + 0.3 * noise[:4])
    series = means * (1 + relative)
    ratio = (means[0] * means[1] / (means[2] * means[3])).item()
    combined = relative[0] + relative[1] - relative[2] - relative[3]
    right = ratio * stats.mean(combined).error
    result = error_of(*series)
    value = number(getattr(result, "error", result), "The error")
    a, b, c, d = series
    naive = ratio * combined.std() / math.sqrt(combined.size)
    unsigned = ratio * stats.mean(relative.sum(axis=0)).error
    each_sweep = stats.mean(a * b / (c * d)).error
    mistakes = {
        right / ratio: "That is the relative error. Multiply it by the ratio.",
        naive: "Successive sweeps are correlated: let `stats.mean` count it.",
        ratio * math.hypot(*(stats.mean(x).error for x in relative)): (
            "You added four errors as if the loops were independent. Combine the series first."
        ),
        ratio * stats.mean(a + b - c - d).error: "Divide each series by its own mean first.",
        unsigned: "The loops below the line need minus signs.",
    }
    if math.isclose(value, right, rel_tol=0.2):
        return
    if any(math.isclose(value, each_sweep * scale, rel_tol=1e-6) for scale in (1, ratio)):
        raise Wrong(
            "That is the error of the mean of the ratios, and R is the ratio of the means. "
            "In a single sweep, a loop below the line can come close to zero."
        )
    reasons = [
        reply for wrong, reply in mistakes.items() if math.isclose(value, wrong, rel_tol=0.1)
    ]
    reasons.append("Expand ln R to first order, and take the error of that one series.")
    raise Wrong(f"Your error is {value / right:.2g} times the true one. {reasons[0]}")
