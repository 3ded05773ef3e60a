import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclib import exact, stats
from mclib.gaussian import ORDERS, Gaussian


def hessian(size, mass, dimension=2):
    """The matrix A of H = ½ φ·Aφ, bond by bond."""
    sites = np.arange(size**dimension).reshape((size,) * dimension)
    matrix = mass**2 * np.eye(sites.size)
    for axis in range(dimension):
        for i, j in zip(sites.flat, np.roll(sites, 1, axis).flat, strict=True):
            matrix[np.ix_([i, j], [i, j])] += [[1, -1], [-1, 1]]
    return matrix


def sweep_matrix(size, mass, omega, dimension=2):
    """The mean effect of a checkerboard sweep on the whole field."""
    matrix = hessian(size, mass, dimension)
    parity = np.indices((size,) * dimension).sum(axis=0).ravel() % 2
    sweep = np.eye(len(matrix))
    for i in np.argsort(parity, kind="stable"):
        sweep[i] -= omega * matrix[i] @ sweep / matrix[i, i]
    return sweep


def assert_meets(estimate, value, relative_error):
    assert abs(estimate.distance(value)) < 4
    assert estimate.error < relative_error * value


@pytest.mark.parametrize(
    ("mass", "omega", "tau_exp", "heat_bath_exp", "tau_int", "heat_bath_int", "square"),
    [
        (1, 1.25, 0.72134752044, 2.2407100589, 1.5, 2.5, 0.25417399769),
        (0.5, 1.4948627735, 1.4215150682, 8.2474741288, 2.8722813233, 8.5, 0.38550118909),
        (0.2, 1.753815573, 3.538476021, 50.249585404, 7.0887234394, 50.5, 0.75877158372),
        (0.1, 1.8681490087, 7.0725404296, 200.24989596, 14.150971698, 200.5, 1.9389041136),
        (0.05, 1.9317348544, 14.142872128, 800.24997397, 28.28869032, 800.5, 6.6285652015),
    ],
)
def test_reference_values(mass, omega, tau_exp, heat_bath_exp, tau_int, heat_bath_int, square):
    best = exact.gaussian_best_omega(mass)
    times = [
        f(mass, w) for f in (exact.gaussian_tau_exp, exact.gaussian_tau_int) for w in (best, 1)
    ]
    expected = [omega, tau_exp, heat_bath_exp, tau_int, heat_bath_int, square]
    assert [best, *times, exact.gaussian_square(8, mass)] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("size", "dimension"), [(6, 1), (4, 2), (4, 3)])
@pytest.mark.parametrize("omega", [0.4, 1, 1.5, 1.9])
def test_two_means_stand_for_the_whole_sweep_matrix(size, dimension, omega):
    sweep, mirror = (sweep_matrix(size, 0.3, w, dimension) for w in (omega, 2))
    slowest = np.abs(np.linalg.eigvals(sweep)).max()
    tau = exact.gaussian_tau_exp(0.3, omega, dimension=dimension)
    assert tau == pytest.approx(-1 / math.log(slowest))
    rho = [np.linalg.matrix_power(mirror @ mirror @ sweep, t).sum() / len(sweep) for t in range(7)]
    hybrid = exact.gaussian_autocorrelation(6, 0.3, omega, reflections=2, dimension=dimension)
    assert hybrid == pytest.approx(rho)
    variance = np.linalg.inv(hessian(size, 0.3, dimension))[0, 0]
    assert exact.gaussian_square(size, 0.3, dimension=dimension) == pytest.approx(variance)


@given(st.floats(0.01, 10), st.floats(0.01, 1.999))
def test_no_omega_beats_the_best(mass, omega):
    best = exact.gaussian_tau_exp(mass, exact.gaussian_best_omega(mass))
    assert exact.gaussian_tau_exp(mass, omega) >= best * (1 - 1e-9)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize(
    ("size", "dimension", "omega", "reflections"),
    [(8, 2, 1, 0), (8, 2, 1.7, 0), (2, 2, 0.6, 0), (4, 3, 1, 2), (16, 1, 1.3, 0), (4, 4, 1.2, 1)],
)
def test_equilibrium(order, size, dimension, omega, reflections):
    options = {"order": order, "reflections": reflections, "dimension": dimension}
    model = Gaussian(size, 0.6, omega, start=np.zeros((size,) * dimension), rng=1, **options)
    model.advance(300)
    run = model.sample(600_000 // size**dimension)
    square = exact.gaussian_square(size, 0.6, dimension=dimension)
    assert_meets(stats.mean(run.square), square, 0.015)
    assert_meets(stats.mean(run.energy), 0.5, 0.006)


def test_the_default_start_is_in_equilibrium():
    rng = np.random.default_rng(2)
    fields = np.array([Gaussian(5, 0.5, order="random", rng=rng).phi.ravel() for _ in range(1000)])
    assert_meets(stats.mean((fields**2).mean(axis=1)), exact.gaussian_square(5, 0.5), 0.03)
    assert_meets(stats.mean((fields @ hessian(5, 0.5) * fields).mean(axis=1)), 1, 0.01)


@pytest.mark.parametrize(
    ("order", "tuned", "z"), [("checkerboard", 0, 2), ("checkerboard", 1, 1), ("random", 1, 2)]
)
def test_measured_times_and_their_exponent(order, tuned, z):
    def settings(mass):
        return mass, exact.gaussian_best_omega(mass) if tuned else 1

    for mass in (0.8, 0.4, 0.2):
        tau = exact.gaussian_tau_int(*settings(mass), order=order, size=4)
        run = Gaussian(4, *settings(mass), order=order, rng=3).sample(int(30_000 * tau))
        assert_meets(stats.tau_int(run.magnetization), tau, 0.07)
    slow, slower = (exact.gaussian_tau_int(*settings(m), order=order) for m in (0.002, 0.001))
    assert math.log2(slower / slow) == pytest.approx(z, abs=0.002)


@pytest.mark.parametrize(
    ("omega", "order", "reflections"),
    [(1.9, "checkerboard", 0), (1, "checkerboard", 5), (1.5, "random", 2)],
)
def test_measured_autocorrelation(omega, order, reflections):
    options = {"order": order, "reflections": reflections, "size": 4}
    m = Gaussian(mass=0.5, omega=omega, rng=4, **options).sample(60_000).magnetization
    rho = exact.gaussian_autocorrelation(6, 0.5, omega, **options)
    for lag in (1, 2, 6):
        measured = stats.mean(m[lag:] * m[:-lag] * 16 * 0.5**2)
        assert abs(measured.distance(rho[lag])) < 4
        assert measured.error < 0.02


@given(st.sampled_from(ORDERS), st.floats(0.05, 3), st.integers(0, 99))
def test_reflections_conserve_the_energy(order, mass, seed):
    model = Gaussian(6, mass, 2, order=order, rng=seed)
    before = model.phi.ravel()
    energy = before @ hessian(6, mass) @ before / 72
    assert model.sample(5).energy == pytest.approx([energy] * 5)
    assert not np.allclose(model.phi.ravel(), before)


@pytest.mark.parametrize("order", ORDERS)
def test_cutting_a_run_changes_nothing(order):
    whole, pieces = (Gaussian(4, 0.5, 1.4, order=order, reflections=1, rng=5) for _ in range(2))
    pieces.advance(7)
    assert np.array_equal(whole.sample(30).square[7:], pieces.sample(23).square)


def test_the_start_is_copied_and_phi_refuses_a_lost_write():
    start = np.ones((4, 4))
    model = Gaussian(4, 1, start=start, rng=1)
    model.advance(1)
    assert (start == 1).all()
    with pytest.raises(ValueError, match="read-only"):
        model.phi[0, 0] = 1


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("size", x) for x in (1, 5, 2.5, 10**5, "8")],
        *[("mass", x) for x in (0, -1, math.nan)],
        *[("omega", x) for x in (0, 2.1, math.inf)],
        *[("start", x) for x in (np.zeros(16), "hot", np.full((4, 4), 1e200))],
        *[("order", "zigzag"), ("reflections", -1), ("reflections", 1e12), ("dimension", 0)],
    ],
)
def test_bad_input_is_named(name, value):
    with pytest.raises((ValueError, TypeError), match=name):
        Gaussian(**{"size": 4, "mass": 1, name: value})


def test_limits():
    with pytest.raises(ValueError, match="memory"):
        Gaussian(4, 1).sample(1e12)
    with pytest.raises(ValueError, match="oscillates"):
        exact.gaussian_tau_int(1, 2)
    assert exact.gaussian_tau_exp(1, 2) == math.inf


@pytest.mark.parametrize("mass", [1, 3, 1e2, 1e4, 1e5, 1e6])
def test_the_heat_bath_decays_by_lambda_squared_at_any_mass(mass):
    assert exact.gaussian_tau_exp(mass) == pytest.approx(0.5 / math.log1p(mass**2 / 4), rel=1e-5)
