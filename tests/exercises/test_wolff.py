"""Lesson 14. The trial answers are model-labelled."""

import math

import numba
import numpy as np

from tests.exercises.harness import suite


def around(site, shape):
    (y, x), (rows, columns) = site, shape
    return [
        ((y + 1) % rows, x),
        (y, (x + 1) % columns),
        ((y - 1) % rows, x),
        (y, (x - 1) % columns),
    ]


def inside(site, shape):
    y, x = site
    sites = (y + 1, x), (y - 1, x), (y, x + 1), (y, x - 1)
    return [(y, x) for y, x in sites if 0 <= y < shape[0] and 0 <= x < shape[1]]


def grower(
    p=lambda t: 1 - math.exp(-2 / t),
    around=around,
    first=lambda shape, rng: tuple(rng.integers(shape)),
    once=False,
    draw_first=False,
    limit=math.inf,
):
    """It keeps a list of members, flips them at the end, and returns their number."""

    def wolff_step(spins, temperature, rng):
        cluster, refused = [first(spins.shape, rng)], set()
        for member in cluster:
            for site in around(member, spins.shape):
                holds = draw_first and rng.random() < p(temperature)
                if spins[site] == spins[member] and site not in cluster and site not in refused:
                    if (holds if draw_first else rng.random() < p(temperature)) and len(
                        cluster
                    ) < limit:
                        cluster.append(site)
                    elif once:
                        refused.add(site)
        for site in cluster:
            spins[site] *= -1
        return len(cluster)

    return wolff_step


def flips_on_the_way_out(spins, temperature, rng):
    pocket = [tuple(rng.integers(spins.shape))]
    old = spins[pocket[0]]
    while pocket:
        member = pocket.pop()
        spins[member] = -old
        for site in around(member, spins.shape):
            if spins[site] == old and rng.random() > math.exp(-2 / temperature):
                pocket.append(site)
    return spins


def recursive(spins, temperature, rng):
    spins = spins.copy()

    def flip(member):
        spins[member] *= -1
        for site in around(member, spins.shape):
            if spins[site] != spins[member] and rng.exponential(temperature) < 2:
                flip(site)

    flip(np.unravel_index(int(rng.random() * spins.size), spins.shape))
    return spins.tolist()


@numba.njit
def compiled(spins, temperature, rng):
    rows, columns = spins.shape
    pocket = [(rng.integers(0, rows), rng.integers(0, columns))]
    old = spins[pocket[0]]
    spins[pocket[0]] = -old
    while len(pocket):
        y, x = pocket.pop(0)
        for j, i in (y + 1, x), (y - 1, x), (y, x + 1), (y, x - 1):
            if spins[j % rows, i % columns] == old and np.log(rng.random()) > -2 / temperature:
                spins[j % rows, i % columns] = -old
                pocket.append((j % rows, i % columns))


def from_the_last_stretch(model, n):
    clusters = 1
    for _ in range(n):
        clusters = max(1, round(model.size**2 * clusters / model.advance(clusters)))
        yield model.energy


def with_gaps(gap):
    def spaced_energies(model, n):
        steps, rng = model.size**2 * 300 / model.advance(300), np.random.default_rng(0)
        for _ in range(n):
            model.advance(gap(steps, rng))
            yield model.energy

    return spaced_energies


def until_a_sweep_has_flipped(carry):
    def spaced_energies(model, n):
        flipped = 0
        for _ in range(n):
            while flipped < model.size**2:
                flipped += model.advance(1)
            flipped = flipped - model.size**2 if carry else 0
            yield model.energy

    return spaced_energies


def with_a_long_trial(model, n):
    steps = math.ceil(1 / model.sample(5000).sweeps_per_step)
    return [model.sample(steps).energy[-1] for _ in range(n)]


def toss_in_a_loop(skip_last=False):
    def toss(labels, rng):
        spins = np.ones(labels.shape)
        for label in range(labels.max() + (not skip_last)):
            spins[labels == label] = 1 if rng.random() < 0.5 else -1
        return spins

    return toss


def sizes(labels):
    return np.unique(labels, return_counts=True)[1]


TestWolff = suite(
    "14",
    wrong={
        "wolff.border": [(1, "way back"), (math.exp(-4), "weights alone"), (0.715, "must fail")],
        "wolff.step": [
            (grower(once=True), "through another"),
            (grower(once=True, draw_first=True), "through another"),
            (grower(p=lambda t: math.exp(-2 / t)), "chance of failing"),
            (grower(p=lambda t: 1 - math.exp(-1 / t)), "factor 2"),
            (grower(p=lambda t: 1 - math.exp(2 / t)), "ever joins"),
            (grower(p=lambda t: 2 - math.sqrt(2)), "Use the `temperature`"),
            (grower(p=lambda t: 1 - math.exp(-2 * t)), "divide by the temperature"),
            (grower(p=lambda t: 0.999 * (1 - math.exp(-2 / t))), "numbered steps"),
            (grower(around=inside), "stops at an edge"),
            (grower(around=lambda *a: around(*a)[:2]), "two directions"),
            (grower(around=lambda *a: set(around(*a))), "try both"),
            (grower(first=lambda shape, rng: tuple(rng.integers(min(shape), size=2))), "any row"),
            (grower(limit=100), "until the pocket is empty"),
            (flips_on_the_way_out, "pocketed twice"),
            (lambda spins, t, rng: grower()(spins.copy(), t, rng), "return them"),
        ],
        "wolff.spacing": [
            (from_the_last_stretch, "latest cluster"),
            (until_a_sweep_has_flipped(carry=False), "latest cluster"),
            (until_a_sweep_has_flipped(carry=True), "latest cluster"),
            (lambda model, n: model.sample(n).energy, "aim is about 1"),
            (lambda model, n: model.sample(3 * n).energy[::3], "12 × 12"),
            (lambda model, n: model.size**2 * np.array(with_a_long_trial(model, n)), "per site"),
        ],
        "wolff.toss": [
            (lambda labels, rng: rng.choice([-1, 1], labels.shape), "not sites"),
            (lambda labels, rng: rng.integers(2, size=labels.size)[labels], "one of yours is 0"),
            (lambda labels, rng: rng.choice([-1, 1]) * (-1) ** labels, "coin of its own"),
            (toss_in_a_loop(skip_last=True), "the last too"),
            (
                lambda labels, rng: rng.choice([-1, 1], labels.max() + 1, p=[0.49, 0.51])[labels],
                "fair",
            ),
        ],
        "wolff.square": [
            (lambda labels: (sizes(labels) ** 2).sum() / labels.size, "V times too large"),
            (lambda labels: (sizes(labels).max() / labels.size) ** 2, "largest cluster alone"),
            (lambda labels: np.mean((sizes(labels) / labels.size) ** 2), "do not average"),
        ],
        "wolff.hours": [(0.00103, "more spins"), (3780, "seconds")],
    },
    also_right={
        "wolff.border": [0.141],
        "wolff.spacing": [
            with_a_long_trial,
            lambda model, n: model.sample(n, round(1 / model.sample(400).sweeps_per_step)).energy,
            with_gaps(lambda steps, rng: int(steps)),
            with_gaps(lambda steps, rng: int(steps + rng.random())),
        ],
        "wolff.step": [
            lambda *a: (grower()(*a), a[0]),
            grower(draw_first=True),
            recursive,
            compiled,
        ],
        "wolff.toss": [toss_in_a_loop()],
        "wolff.square": [lambda labels: np.mean(labels.reshape(-1, 1) == labels.ravel())],
        "wolff.hours": [1, 1.05],
    },
)
