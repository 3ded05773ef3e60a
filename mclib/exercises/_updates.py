"""Tools for checks whose answer is a random update: what it leaves behind, and what it draws."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mclib.exercises._answers import Wrong, function


def _shape(result: Any) -> tuple[int, ...] | None:
    try:
        return np.shape(result)
    except ValueError:  # such as a state together with a count
        return None


def in_place(answer: object, signature: str) -> Callable[..., Any]:
    """A guarded update that must change its first argument, which the guard then returns.

    The student's own may return anything but another state.
    """
    guarded = function(answer, signature, in_place=True)
    name = signature.partition("(")[2].partition(",")[0]

    def update(state: np.ndarray, *arguments: Any) -> np.ndarray:
        result = guarded(state, *arguments)
        other = isinstance(result, np.ndarray | list) and result is not state
        if other and _shape(result) == state.shape and not np.array_equal(result, state):
            raise Wrong(f"You return a changed copy of `{name}`. Change the array in place.")
        return state

    return update


def state_after(result: Any, given: np.ndarray) -> np.ndarray:
    """The new state, from an update that may either return it or change `given` in place."""
    if (shape := _shape(result)) is None:
        raise Wrong("Return the new state alone, as one array, with nothing beside it.")
    return np.asarray(result) if shape == given.shape else given


def by_seed(run: Callable[[np.random.Generator], Any], seeds: Sequence[int] = (1,)) -> np.ndarray:
    """The result of `run` with a generator made from each seed, which must decide it."""
    results = np.array([run(np.random.default_rng(seed)) for seed in seeds])
    if not np.array_equal(results[:20], [run(np.random.default_rng(seed)) for seed in seeds[:20]]):
        raise Wrong("The same `rng` gave two different results. Draw every number from `rng`.")
    return results


def draws(run: Callable[[np.random.Generator], object], rng: np.random.Generator) -> int:
    """About how many random numbers `run` takes from the generator that it is handed."""
    counter = np.random.Philox(rng.integers(2**32))  # its state counts the draws, in fours
    run(np.random.Generator(counter))
    return 4 * int(counter.state["state"]["counter"][0])
