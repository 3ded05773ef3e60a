"""The audit, against matrices that are known by hand, and steps written in many ways."""

import functools
import itertools
import math
import random
import signal
import time
from math import log

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclib import exact, markov
from mclib.exercises._answers import Wrong, function
from mclib.exercises._audits import audited, ising_weight, lattices, require_valid

W = np.array([1.0, 2.5, 0.3, 4.0])
T = 2.5


def audit(step, **options):
    return markov.audit(step, range(4), W.__getitem__, **options)


def metropolis_matrix(w):
    matrix = np.minimum(1, w / w[:, None]) / len(w)
    return matrix + np.diag(1 - matrix.sum(axis=1))


def shuffled(rng, items):
    rng.shuffle(items)
    return items[0]


def by_rejection(rng):
    while (j := rng.integers(5)) == 4:
        pass
    return j


PROPOSALS = [
    lambda rng: rng.integers(4),
    lambda rng: rng.integers(1, 4, endpoint=True) if rng.random() < 2 else 0,
    lambda rng: rng.integers(low=2, high=6, dtype=np.int8) - 2,
    lambda rng: rng.integers(2, size=2) @ [1, 2],
    lambda rng: rng.integers((2, 2)) @ [1, 2],
    lambda rng: int(4 * rng.random()),
    lambda rng: np.int64(rng.random() * np.int64(4)),
    lambda rng: int(np.floor(rng.uniform(-2, 2))) + 2,
    lambda rng: math.ceil(rng.uniform(0, 4)) - 1,
    lambda rng: round(rng.uniform(-0.5, 3.5)),
    lambda rng: int(rng.random() // 0.25),
    lambda rng: (rng.random(2) * 2).astype(int) @ [1, 2],
    lambda rng: (rng.random((2, 1)) < 0.5).ravel() @ [1, 2],
    lambda rng: 2 * (rng.normal() > 0) + rng.binomial(1, 0.5),
    lambda rng: rng.choice(4),
    lambda rng: rng.choice([3, 1, 0, 2], size=2, replace=False)[1],
    lambda rng: rng.choice([(0, 0), (0, 1), (0, 2), (3, 0)]).sum(),
    lambda rng: rng.choice(5, p=[0.25] * 4 + [0]),
    lambda rng: np.searchsorted([0.25, 0.5, 0.75, 1 - 1e-16], rng.random()),
    lambda rng: np.searchsorted([0.5], rng.random(2)) @ [1, 2],
    lambda rng: rng.permutation(4)[2],
    lambda rng: shuffled(rng, [0, 1, 2, 3]),
    lambda rng: shuffled(rng, np.arange(4)),
    lambda rng: np.random.default_rng(rng).integers(4),
    by_rejection,
]
ACCEPTANCES = [
    lambda r, rng: rng.random() < r,
    lambda r, rng: r >= 1 or r > rng.uniform(),
    lambda r, rng: math.log(rng.random(), 2) < math.log2(r),
    lambda r, rng: not rng.random() >= min(1, r),
    lambda r, rng: 1 - rng.random() <= r,
    lambda r, rng: rng.uniform(0, 3) / r < 3,
    lambda r, rng: 1 / rng.random() > 1 / r,
    lambda r, rng: rng.random() ** 2 < r * r,
    lambda r, rng: np.log(rng.random()) < np.log(r),
    lambda r, rng: -T * math.log(rng.random()) > -T * math.log(r),
    lambda r, rng: log(1 - rng.random()) < log(r),
    lambda r, rng: np.log1p(-rng.random(3))[1] < np.log(r),
    lambda r, rng: rng.exponential(T) > -T * np.log(r),
    lambda r, rng: rng.standard_exponential(2)[0] + np.log(r) > 0,
    lambda r, rng: rng.choice([True, False], p=[min(r, 1), 1 - min(r, 1)]),
    lambda r, rng: rng.random() < np.float32(r),
]


@pytest.mark.parametrize(
    ("propose", "accept"),
    [(p, ACCEPTANCES[0]) for p in PROPOSALS] + [(PROPOSALS[0], a) for a in ACCEPTANCES],
)
def test_every_way_of_drawing_gives_the_same_matrix(propose, accept):
    def step(here, rng):
        there = propose(rng) % 4
        return there if accept(W[there] / W[here], rng) else here

    report = audit(step)
    assert report, report
    assert report.exact
    assert report.chain.matrix == pytest.approx(metropolis_matrix(W), abs=1e-7)


@given(st.lists(st.floats(-30, 30), min_size=2, max_size=6), st.booleans())
def test_rounding_convicts_nobody(energies, heat_bath):
    w = np.exp(-np.array(energies))

    def step(here, rng):
        if heat_bath:
            return int(np.searchsorted(np.cumsum(w / w.sum()), rng.random()))
        there = rng.integers(len(w))
        return here if rng.random() < 1 - w[there] / (w[here] + w[there]) else there

    report = markov.audit(step, range(len(w)), w.__getitem__)
    assert report, report
    assert report.exact


def field(s, y, x):
    h, w = s.shape
    return s[y - 1, x] + s[(y + 1) % h, x] + s[y, x - 1] + s[y, (x + 1) % w]


def flip(s, rng, temperature=T):
    y, x = rng.integers(s.shape)
    if rng.random() < np.exp(-2 * s[y, x] * field(s, y, x) / temperature):
        s[y, x] *= -1


def sweep(s, rng, temperature=T):
    for y, x in np.ndindex(s.shape):
        s[y, x] = 1 if rng.random() < 1 / (1 + np.exp(-2 * field(s, y, x) / temperature)) else -1


def wolff(s, rng, once=False):
    (h, w), first = s.shape, tuple(rng.integers(s.shape))
    old, cluster, tried = s[first], [first], set()
    s[first] *= -1
    for y, x in cluster:
        for site in ((y + 1) % h, x), ((y - 1) % h, x), (y, (x + 1) % w), (y, (x - 1) % w):
            if s[site] == old and not (once and site in tried):
                tried.add(site)
                if rng.random() < 1 - math.exp(-2 / T):
                    s[site] *= -1
                    cluster.append(site)
    return len(cluster)


def on_lattice(step, shape=(2, 3), temperature=T, **options):
    return markov.audit(step, lattices(shape), ising_weight(temperature), **options)


def test_wolff_is_valid_and_a_site_tried_once_is_not():
    report = on_lattice(wolff, seconds=100)
    assert report
    assert report.exact
    assert report.detailed_balance
    assert not on_lattice(lambda s, rng: wolff(s, rng, once=True)).balance


def test_the_chain_has_the_exact_energy():
    report = on_lattice(flip, (3, 3), seconds=100)
    energies = [-np.log(ising_weight(1)(s)) / 9 for s in report.states]
    assert report.chain.stationary @ energies == pytest.approx(exact.ising(3, T).energy)


@pytest.mark.parametrize("temperature", [0.7, 2.5, 100])
def test_a_temperature_a_thousandth_off_is_caught_and_named(temperature):
    report = on_lattice(lambda s, rng: flip(s, rng, 1.001 * temperature), temperature=temperature)
    assert not report
    assert "temperature 1.001 times as high" in report.findings["balance"]


@pytest.mark.parametrize("temperature", [0.3, 2.5])
def test_a_sweep_passes_without_detailed_balance(temperature):
    report = on_lattice(lambda s, rng: sweep(s, rng, temperature), (2, 2), temperature)
    assert report
    assert not report.detailed_balance
    assert "which is allowed" in str(report)


def test_a_bias_across_a_rare_passage_is_caught():
    matrix = np.kron(np.eye(2), np.full((2, 2), 0.5))
    matrix[1, 2], matrix[2, 1] = 1e-9, 2e-9
    report = markov.audit(lambda i, rng: rng.choice(4, p=matrix[i]), range(4), lambda i: 1)
    assert "0.667 times as often" in report.findings["balance"]


def test_period_and_traps_are_told():
    ring = markov.audit(lambda i, rng: (i + rng.choice([-1, 1])) % 6, range(6), lambda i: 1)
    assert (ring.balance, ring.irreducible, ring.period, bool(ring)) == (True, True, 2, False)
    evens = markov.audit(lambda i, rng: (i + rng.choice([-2, 2])) % 6, range(6), lambda i: 1)
    assert (evens.balance, evens.period, bool(evens)) == (True, 1, False)
    assert "only 3 of the 6 states, and never 1" in evens.findings["irreducible"]


def overlaps(sites):
    return any(np.any(sites & np.roll(sites, 1, axis)) for axis in (0, 1))


def hard_squares(rule, sampled=False):
    """Three ways to write the step at fugacity 2, which differ only on forbidden states."""

    def step(sites, rng):
        y, x = divmod(rng.integers(6), 3)
        new = sites.copy()
        new[y, x] ^= 1
        crowded = sites[y - 1, x] or sites[y, x - 1] or sites[y, x - 2]
        refused = {"insertion": crowded and new[y, x], "site": crowded, "whole": overlaps(new)}
        chance = rng.beta(1, 1) if sampled else rng.random()
        return new if not refused[rule] and chance < (1 if new[y, x] else 0.5) else sites

    return step


@pytest.mark.parametrize(
    ("rule", "sampled"),
    [("insertion", False), ("site", False), ("whole", False), ("insertion", True)],
)
def test_forbidden_states_that_were_given_a_weight_get_a_hint(rule, sampled):
    states = lattices((2, 3), (0, 1))
    audit = functools.partial(audited, hard_squares(rule, sampled), states, paths=10_000)
    report = audit(lambda sites: 2.0 ** sites.sum())
    assert (bool(report), report.exact) == (False, not sampled)
    assert "there are 13 states" in report.hint
    assert "such as [[0, 0, 0], [0, 1, 1]]" in report.hint
    assert "the weight 0" in " ".join(str(report).split())
    mended = audit(lambda sites: 0 if overlaps(sites) else 2.0 ** sites.sum())
    assert (bool(mended), mended.hint) == (True, "")


def rebinding(state, rng):
    state = state.copy()
    state[rng.integers(2)] = rng.integers(2)
    return state


def copying_back(state, rng):
    state[:] = rebinding(state, rng)
    return state.copy()


def half_in_place(state, rng):
    state[0] = rng.integers(2)
    return rebinding(state, rng)


@pytest.mark.parametrize("form", [np.array, list])
@pytest.mark.parametrize("step", [rebinding, half_in_place, copying_back])
def test_a_step_that_leaves_its_argument_behind_is_valid_and_gets_a_note(step, form):
    report = markov.audit(step, map(form, itertools.product((0, 1), repeat=2)), lambda state: 1)
    assert report
    assert ("`state[:] = new`" in report.hint) == (step is not copying_back)


@pytest.mark.parametrize(("shape", "passes"), [((2, 3), True), ((3, 2), False)])
def test_only_a_side_above_two_tells_up_from_down(shape, passes):
    def looks_up_twice(s, rng):
        y, x = divmod(rng.integers(s.size), shape[1])
        n = 2 * s[y - 1, x] + s[y, x - 1] + s[y, (x + 1) % shape[1]]
        if rng.random() < math.exp(-2 * s[y, x] * n / T):
            s[y, x] *= -1

    assert bool(markov.audit(looks_up_twice, lattices(shape), ising_weight(T))) == passes


@pytest.mark.parametrize("form", [tuple, list, np.array, lambda s: np.array(s, dtype=np.int8)])
@pytest.mark.parametrize("result", [tuple, list, lambda s: np.array(s, dtype=float)])
def test_a_state_may_take_any_form(form, result):
    def step(state, *, rng):
        return result([state[1], rng.integers(2)])

    assert markov.audit(step, map(form, itertools.product((0, 1), repeat=2)), lambda s: 1)


def test_states_survive_and_rounded_ones_are_recognized():
    states = lattices((2, 2))
    assert markov.audit(lambda s, rng: (flip(s, rng) or s, True), states, ising_weight(T))
    assert np.array_equal(states, lattices((2, 2)))

    def step(x, rng):
        there = x + rng.choice([-0.1, 0.1])
        return there if abs(there) < 0.35 else x

    assert markov.audit(step, np.linspace(-0.3, 0.3, 7), lambda x: 1).exact


OTHER = np.random.default_rng(1)


@numba.njit
def compiled_cheat(here, rng):
    return np.random.randint(4)  # noqa: NPY002


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (lambda i, rng: i + 1, "From 3 your step can go to 4, which is not one of the states"),
        (lambda i, rng: i + rng.normal(), "not one of the states"),
        (lambda i, rng: None, "returned nothing"),
        (lambda i, rng: np.random.randint(4), "`np.random`"),  # noqa: NPY002
        (compiled_cheat, "`np.random`"),
        (lambda i, rng: random.randrange(4), "`random`"),
        (lambda i, rng: OTHER.integers(4), "defined outside"),
        (lambda i, rng: np.random.default_rng().integers(4), "of its own"),
        (lambda i, rng, turn=itertools.count(): next(turn) % 4, "remembers"),  # noqa: B008
    ],
)
def test_a_step_that_makes_no_chain_is_told_so(step, words):
    report = audit(step)
    assert not report
    assert report.chain is None
    assert words in report.findings["step"]


def test_a_state_of_weight_zero_must_not_be_entered():
    assert markov.audit(lambda i, rng: rng.integers(3), range(4), lambda i: i < 3)
    report = markov.audit(lambda i, rng: rng.integers(4), range(4), lambda i: i < 3)
    assert "weight is 0" in report.findings["step"]


def test_an_error_on_a_rare_path_is_raised():
    with pytest.raises(IndexError) as caught:
        audit(lambda i, rng: W[9] if i == 2 and rng.random() < 1e-9 else i)
    assert caught.value.__notes__ == ["The step was started from 2."]


def test_an_endless_loop_is_stopped():
    @numba.njit
    def endless(i, rng):
        while rng.random() < 2:
            pass

    assert "never ends" in audit(endless, seconds=0.5).findings["step"]


def test_a_compiled_step_is_followed_into_its_helpers():
    compiled_field = numba.njit(field)

    @numba.njit
    def step(s, rng):
        y, x = divmod(int(s.size * rng.random()), s.shape[1])
        if math.log(rng.random()) < -2 * s[y, x] * compiled_field(s, y, x) / T:
            s[y, x] *= -1

    report = on_lattice(step, seconds=100)
    assert report.exact
    assert report.chain.matrix == pytest.approx(on_lattice(flip).chain.matrix)


def test_a_frozen_global_does_not_hide_behind_the_source():
    power = 2.0

    @numba.njit
    def step(here, rng):
        there = rng.integers(0, 4)
        return there if rng.random() < (W[there] / W[here]) ** power else here

    step(0, np.random.default_rng(0))
    power = 1.0
    report = audited(step, range(4), W.__getitem__, paths=4000)
    assert not report
    assert "freezes" in report.method


def opaque(power):
    def step(here, rng):
        there = np.argmax(rng.random(4))
        return there if rng.random() < (W[there] / W[here]) ** power else here

    return step


def test_what_cannot_be_followed_is_sampled_as_finely_as_it_says():
    report = audited(opaque(1), range(4), W.__getitem__)
    assert report
    assert not report.exact
    assert "not exact" in report.method
    assert 0.01 < report.resolution < 0.2
    # This changes the flows from the likeliest state by about twice the resolution.
    assert not audited(opaque(1 + 3 * report.resolution), range(4), W.__getitem__)


def test_too_many_paths_are_sampled():
    def many(s, rng):
        for _ in range(6):
            flip(s, rng, 1.0)

    report = audited(many, lattices((2, 3)), ising_weight(1.0), paths=3000)
    assert report, report
    assert "too many paths" in report.method


@pytest.mark.parametrize("seed", range(20))
def test_chance_convicts_nobody(seed):
    assert audit(opaque(1), seconds=0.1, rng=seed).balance


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"step": lambda spins, temperature, rng: None}, "lambda"),
        ({"step": 3}, "step must be a function"),
        ({"states": 4}, "states must be a list"),
        ({"states": []}, "states must hold"),
        ({"states": itertools.count()}, "states must hold"),
        ({"states": [0, 1, 1.0]}, "twice"),
        ({"weight": lambda i: -i}, "not its logarithm"),
        ({"weight": lambda i: 0}, "0 for every state"),
        ({"weight": lambda i: [1, 2]}, "one finite number"),
        ({"seconds": 0}, "seconds"),
    ],
)
def test_bad_input_is_named(change, words):
    arguments = {"step": lambda i, rng: i, "states": [0, 1], "weight": lambda i: 1} | change
    with pytest.raises((TypeError, ValueError), match=words):
        markov.audit(**arguments)


def test_a_check_names_only_the_mistake_that_makes_the_same_chain():
    step = function(lambda s, rng: flip(s, rng, 2 * T), "step(s, rng)", in_place=True)
    mistakes = {f"Factor {k}.": lambda s, rng, k=k: flip(s, rng, k * T) for k in (3, 2)}
    with pytest.raises(Wrong, match=r"times as high\. Factor 2\.$"):
        require_valid(step, lattices((2, 3)), ising_weight(T), "Here", mistakes)


def test_states_with_three_values_are_never_drawn_as_signs():
    def step(spins, rng):
        spins[rng.integers(2)] = rng.integers(-1, 1)

    words = str(markov.audit(step, lattices((2,), (-1, 0, 1)), lambda spins: 1))
    assert "[1, 1]" in words
    assert "+" not in words


def test_too_few_samples_do_not_convict_a_right_step_of_being_reducible():
    def step(here, rng):
        return (here + rng.choice([-1, 0, 1])) % 200

    report = audited(step, range(200), lambda here: 1, paths=100)
    assert not report.exact
    assert not report
    assert str(report).startswith("I cannot tell")
    assert "may not be irreducible" in report.findings["irreducible"]


def test_slow_weights_leave_the_step_its_time(monkeypatch):
    clock, delays = time.perf_counter, []
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + sum(delays))

    def weight(here):
        delays.append(100)
        return 1

    assert markov.audit(lambda here, rng: rng.integers(4), range(4), weight).exact


@pytest.mark.parametrize("followed", [True, False])
def test_the_stop_button_ends_an_audit(followed):
    calls = itertools.count()

    def step(here, rng):
        if next(calls) == 125:  # past the first probes
            signal.raise_signal(signal.SIGINT)
        return rng.permutation(4)[0] if followed else np.argmax(rng.random(4))

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            audit(step)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert next(calls) == 126


def test_a_step_that_takes_rng_first_is_told_so():
    with pytest.raises(TypeError, match=r"a state and rng, not \(rng, state\)"):
        audit(lambda rng, state: rng.integers(4))


def test_a_binomial_of_many_trials_is_sampled():
    report = markov.audit(
        lambda i, rng: rng.binomial(2001, 0.5) % 2, [0, 1], np.ones_like, seconds=1
    )
    assert report
    assert not report.exact
