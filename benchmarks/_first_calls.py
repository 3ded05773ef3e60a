"""A script that prints the CPU time that compiling adds to first calls, by topic, as JSON.

It also runs with the first release's library, and so uses only what that had.
"""

import json
import time
from collections.abc import Callable

from mclib import (
    annealing,
    autoregressive,
    dice,
    disks,
    distributions,
    gas,
    gauge,
    gaussian,
    generators,
    ising,
    landscape,
    nfold,
    pebbles,
    puzzle,
    rsa,
    spins,
    springs,
)

CALLS: dict[str, Callable[[], object]] = {
    "Pebbles and the puzzle": lambda: (
        [game(1) for game in (pebbles.direct, pebbles.buffon, pebbles.heliport, pebbles.walk)],
        puzzle.scramble(puzzle.solved(), 1),
    ),
    "Generators and distributions": lambda: (
        [generators.classic(name).random(1) for name in ("RANDU", "GGL")],
        generators.R250(rng=1).random(1),
        distributions.Alias([1, 2]).sample(1),
        autoregressive.sample(1, 0.5),
    ),
    "Ising, all six algorithms": lambda: [
        ising.Ising(4, 2.0, name).sample(1) for name in ising.ALGORITHMS
    ],
    "Dice and the n-fold way": lambda: (
        dice.waiting_times(0.1, 1),
        [dice.history(10, 0.1, name) for name in dice.ALGORITHMS],
        nfold.NFold(4, 2.0).sample(1),
    ),
    "Adsorption": lambda: (
        rsa.park(10),
        [rsa.deposit(6, 100, name, rng=1) for name in ("naive", "squares", "stars", "refined")],
    ),
    "Hard disks and the gas": lambda: (
        disks.direct(1, 4, 5),
        disks.Disks(4, 5).sample(1),
        gas.Gas(4, temperature=1).sample(1),
    ),
    "Springs": lambda: [springs.Chain(8, algorithm=name).sample(1) for name in springs.ALGORITHMS],
    "Landscapes and annealing": lambda: (
        landscape.escape([2, 0, 2], 1, 1, 1),
        annealing.anneal(annealing.example_cities(8), [1]),
    ),
    "Fields: Gaussian, spins, gauge": lambda: (
        gaussian.Gaussian(4, mass=1).sample(1),
        spins.VectorModel(4, temperature=1).sample(1),
        [gauge.GaugeField(4, beta=2, colors=colors).sample(1) for colors in (2, 3)],
    ),
}


def _seconds(call: Callable[[], object]) -> float:
    began = time.process_time()
    call()
    return time.process_time() - began


if __name__ == "__main__":
    print(json.dumps({topic: _seconds(call) - _seconds(call) for topic, call in CALLS.items()}))
