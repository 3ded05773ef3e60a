"""Trial answers for lesson 21. Which are right and which mistaken is model-labelled."""

import numba
import numpy as np
from scipy.linalg import expm

from tests.exercises.harness import suite


def turns(angles):
    return np.diff(np.unwrap([*angles, angles[0]])) / (2 * np.pi)


def generator(spin, p, q):
    matrix = np.zeros((len(spin), len(spin)))
    matrix[q, p], matrix[p, q] = 1, -1
    return matrix


def still_suspect(spin, p, q, angle):
    turned = np.cos(angle) * spin + np.sin(angle) * generator(spin, p, q) @ spin
    return turned / np.linalg.norm(turned)


def overwrites(spin, p, q, angle):
    spin[p] = np.cos(angle) * spin[p] - np.sin(angle) * spin[q]
    spin[q] = np.sin(angle) * spin[p] + np.cos(angle) * spin[q]
    return spin


def mirror(chance, normal=lambda n, rng: rng.uniform(-1, 1, n), unit=True):
    def mirror_update(spin, h, temperature, rng):
        r = normal(len(spin), rng)
        image = spin - 2 * (spin @ r) * r / (r @ r if unit else 1)
        return image if rng.random() < chance(h @ (spin - image), temperature) else spin

    return mirror_update


def metropolis(change, temperature):
    return np.exp(-change / temperature)


def wolff(
    chance=lambda j, t: 1 - np.exp(-2 * j / t),
    normal=lambda n, rng: rng.normal(size=n),
    first=lambda n, rng: int(n * rng.random()),
    slip=None,
):
    def wolff_step(spins, neighbors, temperature, rng):
        r = normal(spins.shape[1], rng)
        r = r if slip == "not unit" else r / np.linalg.norm(r)
        cluster = [first(len(spins), rng)]
        asked = set(cluster)
        for i in cluster[:1] if slip == "one shell" else cluster:
            coin = rng.random()
            for j in neighbors[i]:
                if j in (asked if slip == "one chance" else cluster):
                    continue
                asked.add(j)
                coupling = (spins[cluster[0] if slip == "first height" else i] @ r) * (spins[j] @ r)
                coupling = spins[i] @ spins[j] if slip == "whole spins" else coupling
                if (coin if slip == "one coin" else rng.random()) < chance(coupling, temperature):
                    cluster.append(j)
        for i in cluster:
            spins[i] -= 2 * (spins[i] if slip == "reverses" else (spins[i] @ r) * r)
        return len(cluster)

    return wolff_step


def marks_on_leaving(spins, neighbors, temperature, rng):
    """A site can be in the pocket twice, and then tries its bonds twice."""
    r = rng.normal(size=spins.shape[1])
    r /= np.linalg.norm(r)
    h, done, pocket = spins @ r, np.zeros(len(spins), bool), [rng.integers(len(spins))]
    while pocket:
        done[i := pocket.pop()] = True
        chances = 1 - np.exp(-2 * h[i] * h / temperature)
        pocket += [j for j in neighbors[i] if not done[j] and rng.random() < chances[j]]
    return spins - 2 * np.outer(h * done, r)


def all_bonds_first(spins, neighbors, temperature, rng):
    r = rng.standard_normal(spins.shape[1])
    h = spins @ r / (r @ r) ** 0.5
    bonds = np.eye(len(h))
    for i, row in enumerate(neighbors):
        bonds[i, row] = rng.exponential(size=len(row)) < 2 * h[i] * h[row] / temperature
    bonds = np.triu(bonds) + np.triu(bonds).T
    cluster = np.linalg.matrix_power(bonds, len(h))[rng.choice(len(h))] > 0
    return (spins - 2 * np.outer(h * cluster, r) / (r @ r) ** 0.5).tolist()


@numba.njit
def reflects_as_it_goes(spins, neighbors, temperature, rng):
    r = rng.normal(0, 1, spins.shape[1])
    r /= np.sqrt(np.sum(r * r))
    pocket, joined = [rng.integers(0, len(spins))], np.zeros(len(spins))
    joined[pocket[0]] = 1
    while pocket:
        i = pocket.pop(0)
        spins[i] -= 2 * (spins[i] @ r) * r
        for j in neighbors[i]:
            stays = np.exp(2 * (spins[i] @ r) * (spins[j] @ r) / temperature)
            if not joined[j] and rng.random() > stays:
                joined[j] = 1
                pocket.append(j)


TestSpins = suite(
    "21",
    wrong={
        "spins.step": [(0.17, "angle squared"), (1.36, "must shrink")],
        "spins.winding": [
            (lambda a: sum(np.roll(a, -1) - a) / (2 * np.pi), "always cancel"),
            (lambda a: -sum(turns(a)), "sign is reversed"),
            (lambda a: 2 * np.pi * sum(turns(a)), "radians"),
            (lambda a: sum(turns(a)[:3]), "must close"),
            (lambda a: int(sum(turns(a))), "int(0.99999)"),
            (lambda a: sum(turns(a) % 1), "between −π and π"),
        ],
        "spins.rotate": [
            (still_suspect, "outside its plane"),
            (lambda s, p, q, angle: expm(-angle * generator(s, p, q)) @ s, "other way"),
            (lambda s, p, q, angle: expm(angle * generator(s, 0, 1)) @ s, "whatever p and q"),
            (overwrites, "old values"),
        ],
        "spins.mirror": [
            (mirror(metropolis, unit=False), "length changed"),
            (mirror(lambda change, t: 0), "hardly ever"),
            (mirror(metropolis, lambda n, rng: np.eye(n)[rng.integers(n)]), "same few mirrors"),
            (mirror(lambda change, t: np.exp(change / t)), "sign"),
            (mirror(lambda change, t: np.exp(-change)), "too hot"),
            (mirror(lambda change, t: change < 0), "too cold"),
            (mirror(lambda change, t: np.exp(-change / t / 2)), "at every T"),
            (mirror(lambda change, t: np.exp(-change / 0.4)), "N = 2 at T = 2.5"),
        ],
        "spins.wolff": [
            (wolff(lambda j, t: 1 - np.exp(-j / t)), "factor 2"),
            (wolff(lambda j, t: 1 - np.exp(-2 * j)), "not divided"),
            (wolff(lambda j, t: 1 - np.exp(-2 * j * t)), "multiplied"),
            (wolff(lambda j, t: 1 - np.exp(-2 * abs(j) / t)), "J < 0"),
            (wolff(lambda j, t: 1 - np.exp(2 * j / t)), "wrong sign"),
            (wolff(lambda j, t: np.exp(-2 * j / t)), "staying out"),
            (wolff(lambda j, t: (j > 0) * (1 - np.exp(-2 / t))), "lesson 14"),
            (wolff(slip="whole spins"), "whole spins"),
            (wolff(slip="not unit"), "length changed"),
            (wolff(slip="reverses"), "You reverse"),
            (wolff(slip="one shell"), "its own neighbors"),
            (wolff(slip="one chance"), "through another"),
            (wolff(first=lambda n, rng: 0), "Pick the site"),
            (wolff(normal=lambda n, rng: np.eye(n)[0]), "same few mirrors"),
            (wolff(normal=lambda n, rng: rng.random(n)), "favor some"),
            (wolff(normal=lambda n, rng: rng.uniform(-1, 1, n)), "favor some"),
            (wolff(slip="first height"), "two ends of the bond"),
            (wolff(slip="one coin"), "random number of its own"),
            (marks_on_leaving, "tried twice"),
            (lambda spins, *a: (spins, wolff()(spins, *a)), "nothing beside it"),
            (lambda spins, neighbors, temperature, rng: spins, "no spin changed"),
        ],
        "spins.overrelax": [
            (lambda s, h: s - 2 * (s @ h) * h / (h @ h), "Reverse the rest"),
            (lambda s, h: 2 * (s @ h) * h - s, "no unit vector"),
            (lambda s, h: -s, "energy changed"),
            (lambda s, h: s, "opposite side"),
        ],
    },
    also_right={
        "spins.step": [0.335],
        "spins.wolff": [wolff(), all_bonds_first, reflects_as_it_goes],
        "spins.winding": [lambda a: sum(turns(a)), lambda a: round(sum(turns(a)[:3]))],
        "spins.rotate": [lambda s, p, q, angle: list(expm(angle * generator(s, p, q)) @ s)],
        "spins.mirror": [mirror(lambda change, t: 1 / (1 + np.exp(change / t)))],
        "spins.overrelax": [lambda s, h: (2 * np.outer(h, h) / (h @ h) - np.eye(len(h))) @ s],
    },
)
