"""A small valid call of everything public in the physics modules.

The type of a value says how the tests vary it: an int is a count, a float a real number, a string
a choice, and an array an array. Reals are exact in single precision wherever they can be.
"""

import importlib
import inspect
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import reduce

import numpy as np

from mclib import (
    disks,
    distributions,
    gas,
    gauge,
    gaussian,
    generators,
    integration,
    ising,
    landscape,
    markov,
    nfold,
    puzzle,
    reweighting,
    rsa,
    spins,
    springs,
    stats,
)


@dataclass(frozen=True)
class Call:
    """`name` is a function, a class, a method or a settable attribute, as in ``gas.Gas.sample``.

    `long` names the arguments that may be huge, since they cost time and no memory. `endless` says
    that infinity can be a right answer. `signed` names arguments that may be negative in this call.
    """

    name: str
    arguments: dict
    long: tuple[str, ...] = ()
    endless: bool = False
    owner: Callable | None = None
    signed: tuple[str, ...] = ()

    @property
    def topic(self):
        return self.name.split(".")[0]

    @property
    def target(self):
        topic, *path = self.name.split(".")
        return reduce(getattr, path, importlib.import_module(f"mclib.{topic}"))

    @property
    def parameters(self):
        return {} if isinstance(self.target, property) else signature_of(self.target)

    def make(self):
        """A fresh object to call the method on, or None for a function."""
        owner = self.owner or OWNERS.get(self.name.rpartition(".")[0])
        return owner and owner()

    def on(self, model, /, **changes):
        given = {k: v.make() if isinstance(v, Fresh) else v for k, v in self.arguments.items()}
        given |= changes
        if isinstance(self.target, property):
            return setattr(model, *given.popitem())
        if any(p.kind is p.VAR_POSITIONAL for p in self.parameters.values()):
            return self.target(given.pop("function"), given.pop("series"), **given)
        return self.target(**given) if model is None else self.target(model, **given)

    def __call__(self, **changes):
        """What the call returns, and what the object that it made or changed does next."""
        model = self.make()
        return use(self.on(model, **changes)), use(model)


@dataclass(frozen=True)
class Fresh:
    """An argument with a state, which each call needs anew."""

    make: Callable


class AtOnce(Executor):
    def submit(self, function, /, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


def signature_of(target):
    return {k: v for k, v in inspect.signature(target).parameters.items() if k != "self"}


def use(thing):
    """Put an object to work, since a bad value that it has stored shows only then."""
    match thing:
        case generators.LCG() | generators.LaggedFibonacci() | generators.Shuffled():
            return thing.random(3)
        case distributions.Alias() | rsa.Star():
            return thing.sample(3, rng=1)
        case markov.Audit():
            return thing.weights, thing.chain and thing.chain.matrix
        case markov.Chain():
            return thing.stationary_laws, thing.eigenvalues, thing.walk(3, rng=1)
        case integration.Vegas():
            return thing.iterate(20), thing.edges
    return thing.sample(2) if hasattr(thing, "advance") else thing


def row(name, /, *, long="", endless=False, owner=None, signed="", **arguments):
    return Call(name, arguments, tuple(long.split()), endless, owner, tuple(signed.split()))


def driven(model):
    """The calls that a model inherits."""
    yield row(f"{model}.advance", steps=2, long="steps")
    yield row(f"{model}.sample", n=3, interval=2, long="interval")
    yield row(f"{model}.sample", steps=2)


def line(x, a, b):
    return a + b * x


def uniform(n, rng):
    return rng.random(n)


def redraw(state, rng):
    return rng.integers(2)


def noise(seed, *shape):
    return np.random.default_rng(seed).normal(size=shape).astype(np.float32).astype(float)


SERIES = 1 + noise(1, 200)
ENERGY = np.round(2 * noise(2, 200))
X = np.array([1.0, 2.0, 3.0])
UNIT = np.array([0.0, 1.0])
ESTIMATES = [stats.Estimate(value, 0.25) for value in (1.0, 2.25, 3.0)]
CITIES = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 2.0]])
CENTERS = np.array([[1.0, 1.0], [3.0, 2.0]])
MATRIX = np.array([[0.5, 0.5], [0.25, 0.75]])
HILLS = np.array([0.0, 1.0, 0.0, 2.0, 1.0])
UP = np.ones((4, 4))
ARROWS = np.tile([1.0, 0.0], (4, 4, 1))
LINKS = np.tile(np.eye(2), (4, 4, 2, 1, 1))
BOARD = puzzle.solved(3)
BOX = {"particles": 2, "size": 4.0, "dimension": 2, "periodic": False}
LCG = {"multiplier": 5, "increment": 1, "modulus": 64}
SQUARE = {"f": np.square, "bounds": UNIT}
MODES = {"mass": 0.5, "omega": 1.5, "reflections": 1, "size": 4, "dimension": 2}
SHIFT = {"series": SERIES, "energy": ENERGY, "temperature": 2.0, "target": 2.125}
ROW = {"energies": HILLS, "temperature": 1.0, "start": 2}
LATTICE = {"size": 4, "temperature": 2.0, "rng": 1}

OWNERS = {
    "disks.Disks": lambda: disks.Disks(2, 4, rng=1),
    "distributions.Alias": lambda: distributions.Alias(X),
    "gas.Gas": lambda: gas.Gas(2, 20, rng=1),
    "gauge.GaugeField": lambda: gauge.GaugeField(4, 2, rng=1),
    "gaussian.Gaussian": lambda: gaussian.Gaussian(4, 0.5, rng=1),
    "generators.LCG": lambda: generators.classic("GGL", start=1),
    "generators.LaggedFibonacci": lambda: generators.LaggedFibonacci((5, 2), rng=1),
    "generators.R250": lambda: generators.R250(rng=1),
    "generators.Shuffled": lambda: generators.Shuffled(generators.R250(rng=1)),
    "integration.Vegas": lambda: integration.Vegas(np.square, UNIT, bins=4, rng=1),
    "ising.Ising": lambda: ising.Ising(4, 2, rng=1),
    "markov.Chain": lambda: markov.Chain(MATRIX),
    "nfold.NFold": lambda: nfold.NFold(4, 3, start="cold", rng=1),
    "reweighting.DensityOfStates": lambda: reweighting.density_of_states([ENERGY], [2]),
    "rsa.Packing": lambda: rsa.park(10, rng=1),
    "rsa.Star": lambda: rsa.stars(CENTERS, 4)[0],
    "spins.VectorModel": lambda: spins.VectorModel(4, 1, rng=1),
    "springs.Chain": lambda: springs.Chain(3, rng=1),
    "stats.Estimate": lambda: ESTIMATES[0],
}


# fmt: off
CALLS = [
    row("annealing.example_cities", n=4),
    row("annealing.anneal", cities=CITIES, temperatures=X, start=np.arange(4), rng=1),
    row("autoregressive.sample", n=5, memory=0.5, start=1.0, rng=1),
    row("correlations.sample", model=Fresh(OWNERS["ising.Ising"]), n=2, interval=1,
        long="interval"),
    row("dice.waiting_times", probability=0.25, n=5, rng=1),
    *(row("dice.history", steps=20, temperature=2.0, algorithm=name, rng=1)
      for name in ("roll", "leap")),
    row("disks.direct", n=3, **BOX, rng=1),
    row("disks.sequential", n=3, **BOX, rng=1),
    row("disks.Disks", **BOX, step=0.5, start=CENTERS, rng=1),
    row("disks.Disks", particles=2, size=4.0, dimension=1, periodic=True, rng=1),
    *driven("disks.Disks"),
    row("disks.Disks.step", step=0.25),
    row("disks.Disks.centers", centers=CENTERS),
    row("distributions.Alias", weights=X),
    row("distributions.Alias.sample", n=5, rng=1),
    row("distributions.rejection", weight=np.square, envelope=np.ones_like, propose=uniform, n=5,
        rng=1),
    row("distributions.piecewise", weight=np.square, edges=np.array([0, 0.5, 1]),
        heights=np.array([0.25, 1]), n=5, rng=1),
    row("distributions.compare", samples=X / 4, cdf=np.sqrt, label="x"),
    row("exact.adsorption_rods", time=X),
    row("exact.autoregressive_error", n=5, memory=0.5),
    row("exact.autoregressive_tau_int", memory=0.5),
    row("exact.dice_flips", temperature=2.0, steps=3),
    row("exact.dice_magnetization", temperature=2.0, steps=3),
    row("exact.disks_pair_acceptance", size=4.0, periodic=False),
    row("exact.disks_pair_within", distance=2.0, size=4.0, periodic=True),
    row("exact.double_slit_area", x=X, separation=2.0),
    row("exact.gas", temperature=20.0),
    row("exact.gauge_plaquette", colors=2, beta=2.0, size=4),
    row("exact.gaussian_autocorrelation", max_lag=3, order="checkerboard", **MODES),
    row("exact.gaussian_best_omega", mass=0.5, dimension=2),
    row("exact.gaussian_square", size=4, mass=0.5, dimension=2),
    row("exact.gaussian_tau_exp", mass=0.5, omega=1.5, dimension=2, endless=True),
    row("exact.gaussian_tau_int", order="random", **MODES, endless=True),
    row("exact.heliport_acceptance", step=1.0),
    row("exact.heliport_tau_int", step=2.0),
    row("exact.heliport_throw_again", step=1.0),
    row("exact.integral_ball", dimension=3),
    row("exact.integral_fermi", exponent=0.5, endless=True),
    row("exact.integral_peak", dimension=2, width=0.25),
    row("exact.integral_wiggle"),
    row("exact.ising", size=4, temperature=2.0),
    row("exact.ising_binder", size=3, temperature=2.0),
    row("exact.ising_correlation_length", temperature=3.0),
    row("exact.ising_cube", size=2, coupling=0.25),
    row("exact.ising_enumeration", size=3, temperature=2.0, field=0.5),
    row("exact.ising_infinite", temperature=2.0),
    row("exact.ising_states", size=3),
    row("exact.kinetic_ising", size=2, temperature=2.0, sweeps=X, field=0.5),
    row("exact.kinetic_ising_reversal", size=2, temperature=2.0, field=0.5),
    row("exact.landscape_escape_time", **ROW),
    row("exact.landscape_survival", **ROW, times=X),
    row("exact.oscillator_ring", beta=4.0, slices=8),
    row("exact.percolation_wrapping", size=3, p=0.5),
    row("exact.potts_energy", size=3, q=3, temperature=1.0),
    row("exact.potts_states", size=3, q=3),
    row("exact.potts_transition", q=10),
    row("exact.rods_density", x=X, particles=2, size=4.0),
    row("exact.rutherford_approach", energy=5.0, charge=79),
    row("exact.rutherford_fraction", angle=1.0, energy=5.0, width=100.0, charge=79),
    row("exact.shortest_tour", cities=CITIES),
    row("exact.well_energy", beta=4.0, a=0.5, b=1.0, slices=8, signed="a"),
    row("exact.well_levels", a=0.5, b=1.0, delta=0.25, signed="a"),  # a < 0: a double well
    row("exact.spin_chain_energy", components=3, temperature=1.0, size=4),
    row("exact.springs_covariance", size=3, temperature=2.0),
    row("exact.springs_tau_int", size=4, window=2),
    row("exact.springs_variance", size=3, temperature=1.0, confinement=0.5, anharmonicity=0.5),
    row("fits.independent", model=line, x=X, estimates=ESTIMATES, guess=UNIT),
    row("fits.power_law", x=X, estimates=ESTIMATES),
    row("fits.correlated", model=line, x=X, series=noise(3, 60, 3), guess=UNIT),
    row("gas.Gas", particles=2, temperature=20.0, rng=1),
    *driven("gas.Gas"),
    row("gas.Gas.temperature", temperature=30.0),
    row("gas.Gas.quantum_numbers", quantum_numbers=np.array([[1, 2, 3], [2, 1, 1]])),
    row("gauge.random_matrices", n=2, colors=3, rng=1),
    row("gauge.GaugeField", size=4, beta=2.0, algorithm="metropolis", colors=2, dimension=2,
        step=1.0, hits=2, start=LINKS, rng=1),
    row("gauge.GaugeField", size=2, beta=2.0, colors=3, start="hot", rng=1),
    row("gauge.GaugeField.advance", steps=2, long="steps"),
    row("gauge.GaugeField.sample", n=2, loops=2, interval=2, long="interval"),
    row("gauge.GaugeField.sample", steps=2),
    row("gauge.GaugeField.beta", beta=3.0),
    row("gauge.GaugeField.links", links=LINKS),
    row("gauge.GaugeField.step", step=0.5),
    row("gaussian.Gaussian", **MODES, order="checkerboard", start=UP, rng=1),
    row("gaussian.Gaussian", size=3, mass=0.5, order="random", rng=1),
    *driven("gaussian.Gaussian"),
    row("gaussian.Gaussian.mass", mass=2.0),
    row("gaussian.Gaussian.omega", omega=1.5),
    row("gaussian.Gaussian.phi", phi=UP),
    row("generators.battery", generator=Fresh(lambda: np.random.default_rng(1))),
    row("generators.classic", name="GGL", start=3),
    row("generators.classic", name="RANDU", rng=1),
    row("generators.normal_vector", multiplier=5, modulus=64, dimension=3),
    row("generators.spectral_test", multiplier=5, modulus=64, dimension=3),
    row("generators.LCG", **LCG, start=3),
    row("generators.LCG", **LCG, rng=1),
    row("generators.LCG.jump", steps=5),
    row("generators.LaggedFibonacci", lags=np.array([5, 2]), operation="*", bits=8, rng=1),
    row("generators.R250", rng=1),
    row("generators.Shuffled", source=Fresh(OWNERS["generators.R250"]), size=4),
    *(row(f"generators.{kind}.{method}", n=3)
      for kind in ("LCG", "LaggedFibonacci", "R250", "Shuffled") for method in ("random", "words")),
    row("integration.importance", f=np.square, propose=uniform, density=np.ones_like, n=50, rng=1,
        long="n"),
    row("integration.mean_value", **SQUARE, n=50, rng=1, long="n"),
    row("integration.miser", **SQUARE, n=200, rng=1, long="n"),
    row("integration.quadrature", **SQUARE, nodes=5, rule="simpson"),
    row("integration.stratified", **SQUARE, n=50, strata=4, rng=1, long="n"),
    row("integration.vegas", **SQUARE, n=100, rng=1, long="n"),
    row("integration.Vegas", **SQUARE, bins=4, rate=0.5, rng=1),
    row("integration.Vegas.iterate", n=50, long="n"),
    row("ising.Ising", **LATTICE, algorithm="metropolis", field=0.5, start=UP),
    row("ising.Ising", **LATTICE, algorithm="wolff", bond_probability=0.5,
        source=Fresh(OWNERS["generators.R250"])),
    *(row("ising.Ising", **LATTICE, algorithm=name, field=0.0, start="hot")
      for name in ising.ALGORITHMS),
    *(row("ising.Ising.advance", steps=2, long="steps",
          owner=lambda name=name: ising.Ising(4, 2, name, rng=1)) for name in ising.ALGORITHMS),
    row("ising.Ising.sample", n=2, interval=2, long="interval"),
    row("ising.Ising.sample", steps=2),
    row("ising.Ising.field", field=0.5),
    row("ising.Ising.spins", spins=UP),
    row("ising.Ising.temperature", temperature=3.0),
    *(row("landscape.escape", **ROW, n=3, algorithm=name, max_moves=10_000, rng=1)
      for name in landscape.ALGORITHMS),
    row("markov.audit", step=redraw, states=[0, 1], weight=np.exp, seconds=5.0, rng=1),
    row("markov.Chain", matrix=MATRIX),
    row("markov.Chain.tau_int", observable=UNIT),
    row("markov.Chain.walk", steps=5, start=1, rng=1),
    row("nfold.NFold", **LATTICE, field=0.5, start=UP),
    row("nfold.NFold.advance", steps=2.0, long="steps"),
    row("nfold.NFold.flip", flips=3, long="flips"),
    row("nfold.NFold.restart", start="hot"),
    row("nfold.NFold.reverse", max_flips=10_000),
    row("nfold.NFold.sample", n=2, interval=1.0, long="interval"),
    row("nfold.NFold.sample", steps=2),
    row("nfold.NFold.field", field=0.5),
    row("nfold.NFold.spins", spins=UP),
    row("nfold.NFold.temperature", temperature=2.0),
    row("pebbles.buffon", n=100, rng=1, long="n"),
    row("pebbles.direct", n=100, rng=1, long="n"),
    row("pebbles.heliport", n=100, step=0.5, rule="pile", rng=1, long="n"),
    row("pebbles.walk", n=5, step=0.5, rule="throw again", start=UNIT, rng=1),
    row("puzzle.scramble", board=BOARD, steps=5, rule="wait", rng=1, long="steps"),
    row("puzzle.slide", board=BOARD, direction="up"),
    row("puzzle.solved", size=3),
    row("puzzle.walk", board=BOARD, steps=5, rule="always move", rng=1),
    row("reweighting.density_of_states", energies=np.array([ENERGY, ENERGY[::-1]]),
        temperatures=np.array([2, 2.125]), endless=True),
    row("reweighting.derived", function=np.square, **SHIFT),
    row("reweighting.mean", **SHIFT),
    row("reweighting.trusted_range", energy=ENERGY, temperature=2.0, endless=True),
    row("reweighting.DensityOfStates.estimate", function=lambda e, log: log[6] - log[5],
        endless=True),
    *(row("rsa.deposit", size=4.0, attempts=20, algorithm=name, rng=1, long="attempts")
      for name in ("naive", "grid")),
    *(row("rsa.deposit", size=4.0, attempts=20, algorithm=name, rng=1)
      for name in ("squares", "stars", "refined")),
    row("rsa.jam", size=4.0, algorithm="refined", rng=1),
    row("rsa.park", size=10.0, rng=1),
    row("rsa.stars", centers=CENTERS, size=4.0),
    row("rsa.Packing.coverage_at", attempts=X),
    row("rsa.Star.sample", n=3, rng=1),
    row("scans.scan", measure=lambda size, temperature, rng: rng.random(), sizes=np.array([2, 4]),
        temperatures=X, executor=AtOnce(), rng=1),
    row("spins.VectorModel", **LATTICE, algorithm="metropolis", components=2, dimension=2, step=1.0,
        hits=2, reflections=1, start=ARROWS),
    *(row("spins.VectorModel", **LATTICE, algorithm=name, components=3, start="hot")
      for name in spins.ALGORITHMS),
    *driven("spins.VectorModel"),
    row("spins.VectorModel.spins", spins=ARROWS),
    row("spins.VectorModel.step", step=1.0),
    row("spins.VectorModel.temperature", temperature=2.0),
    row("springs.Chain", size=3, temperature=1.0, algorithm="levy", window=2, confinement=0.5,
        anharmonicity=0.5, start=X, rng=1),
    *(row("springs.Chain", **LATTICE, algorithm=name, step=1.0) for name in springs.ALGORITHMS),
    *driven("springs.Chain"),
    row("springs.Chain.positions", positions=X),
    row("springs.Chain.step", step=1.0),
    row("springs.Chain.temperature", temperature=2.0),
    row("stats.autocorrelation", series=SERIES, max_lag=3),
    row("stats.binning", series=SERIES),
    row("stats.combine", estimates=ESTIMATES, weights=X),
    row("stats.compare", estimate=ESTIMATES[0], exact=1.0, label="x"),
    row("stats.derived", function=np.square, series=SERIES),
    row("stats.expect_bias", estimate=ESTIMATES[0], exact=9.0, label="x"),
    row("stats.independent", samples=SERIES),
    row("stats.jackknife", function=np.square, series=SERIES, blocks=50),
    row("stats.mean", series=SERIES),
    row("stats.tau_int", series=SERIES),
    row("stats.Estimate.distance", other=2.0, endless=True),
]
# fmt: on

TOPICS = sorted({call.topic for call in CALLS})
