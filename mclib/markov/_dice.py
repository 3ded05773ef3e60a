"""A stand-in for NumPy's generator, whose choices follow a script and keep count of their odds."""

import math
import operator
import random
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NoReturn

import numpy as np
from scipy.special import ndtr, ndtri

from mclib.markov._draws import Draw, Interval, Unfollowable

_MOST_DRAWS = 20_000
_MOST_WAYS = 100_000
_MOST_TRIALS = 1000  # a little beyond, a binomial coefficient overflows a float

TOO_MANY = "it has too many paths to follow"


class Negligible(BaseException):
    """A path so long and so unlikely that it is dropped, as in a loop that draws again."""


class Hidden(BaseException):
    """The step drew from a generator that it was not handed. The message names it."""


class Dice(np.random.Generator):
    """Each entry of `script` is [way taken, number of ways] at one fork.

    Beyond its end the first way is taken, or a random one if there is a `guide`.
    """

    def __init__(self) -> None:
        super().__init__(np.random.PCG64(0))
        self.guide: random.Random | None = None
        self._untouched = self.bit_generator.state
        self.start([])

    def require_untouched(self) -> None:
        """Compiled code goes past these methods, to the real bits underneath."""
        if self.bit_generator.state != self._untouched:
            raise Unfollowable("it hands `rng` to compiled code whose source I cannot read")

    def start(self, script: list[list[int]]) -> None:
        self.script, self.depth, self.chance = script, 0, 1.0
        self.drawn: list[int | Interval] = []

    def _fork(self, shares: Sequence[float]) -> int:
        if self.depth == len(self.script):
            if self.depth > 60 and self.chance < 1e-18:
                raise Negligible
            self.script.append(
                [self.guide.randrange(len(shares)) if self.guide else 0, len(shares)]
            )
        way, ways = self.script[self.depth]
        if ways != len(shares):
            raise Hidden("")
        self.depth += 1
        self.chance *= shares[way]
        return way

    def _note(self, draw: Any) -> Any:
        self.drawn.append(draw)
        if len(self.drawn) > _MOST_DRAWS:
            raise Unfollowable("it draws too many random numbers")
        return draw

    def _pick(self, shares: Sequence[float]) -> int:
        return self._note(self._fork(shares))

    def _uniform(self) -> Any:
        return Draw(self._note(Interval(self._fork)))

    def _below(self, n: int) -> int:
        if n < 1:
            raise ValueError("high <= low: there is nothing to choose from")
        if n > _MOST_WAYS:
            raise Unfollowable(TOO_MANY)
        return self._pick((1 / n,) * n)

    def _weighted(self, p: Any) -> int:
        possible = np.flatnonzero(p)
        return int(possible[self._pick((p[possible] / p.sum()).tolist())])

    def _normal(self) -> Any:
        u = self._uniform()
        return u.through(ndtri, ndtr) if isinstance(u, Draw) else float(ndtri(u))

    def _many(self, draw: Callable[..., Any], size: Any, *parameters: Any, dtype: Any) -> Any:
        if size is None and all(isinstance(x, int | float | np.number) for x in parameters):
            return draw(*parameters)
        shape = np.broadcast_shapes(*map(np.shape, parameters)) if size is None else size
        result = np.empty(shape, dtype)
        columns = [np.broadcast_to(x, result.shape).flat for x in parameters]
        result.flat[:] = [draw(*(column[i] for column in columns)) for i in range(result.size)]
        return result[()]

    _real: Any = object

    def random(self, size: Any = None, dtype: Any = None) -> Any:  # type: ignore[override]
        return (
            self._uniform() if size is None else self._many(self._uniform, size, dtype=self._real)
        )

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        return self._many(
            lambda a, b: self._uniform() * (b - a) + a, size, low, high, dtype=self._real
        )

    def exponential(self, scale: Any = 1.0, size: Any = None) -> Any:
        return self._many(lambda s: np.log(self._uniform()) * -s, size, scale, dtype=self._real)

    def standard_exponential(self, size: Any = None) -> Any:  # type: ignore[override]
        return self.exponential(1.0, size)

    def normal(self, loc: Any = 0.0, scale: Any = 1.0, size: Any = None) -> Any:
        return self._many(lambda m, s: self._normal() * s + m, size, loc, scale, dtype=self._real)

    def standard_normal(self, size: Any = None) -> Any:  # type: ignore[override]
        return self.normal(0.0, 1.0, size)

    def integers(  # type: ignore[override]
        self, low: Any, high: Any = None, size: Any = None, dtype: Any = int, endpoint: bool = False
    ) -> Any:
        def draw(a: Any, b: Any) -> Any:
            return kind(int(a) + self._below(int(b) - int(a) + endpoint))

        kind = np.dtype(dtype).type
        return self._many(draw, size, *((0, low) if high is None else (low, high)), dtype=dtype)

    def binomial(self, n: Any, p: Any, size: Any = None) -> Any:
        def draw(n: int, p: float) -> int:
            if not 0 <= p <= 1:
                raise ValueError("p must lie between 0 and 1")
            if n > _MOST_TRIALS:
                raise Unfollowable(TOO_MANY)
            odds = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
            return self._weighted(np.array(odds))

        return self._many(draw, size, n, p, dtype=np.int64)

    def choice(  # type: ignore[override]
        self, a: Any, size: Any = None, replace: bool = True, p: Any = None, axis: int = 0
    ) -> Any:
        items = np.asarray(a)
        n = items.shape[axis] if items.ndim else operator.index(a)
        odds = np.ones(n) if p is None else np.array(p, dtype=float)
        if p is not None and not (
            len(odds) == n and odds.min() >= 0 and abs(odds.sum() - 1) < 1e-6
        ):
            raise ValueError(f"p must be {n} probabilities that sum to 1, not {p!r:.60}")

        def draw() -> int:
            if p is None and replace:
                return self._below(n)
            if not odds.any():
                raise ValueError("there are too few items to choose from without replacement")
            index = self._weighted(odds)
            odds[index] *= replace
            return index

        index = self._many(draw, size, dtype=np.int64)
        return items.take(index, axis) if items.ndim else index

    def permutation(self, x: Any, axis: int = 0) -> Any:
        items = np.arange(x) if np.ndim(x) == 0 else np.asarray(x)
        return items.take(self._order(items.shape[axis]), axis)

    def shuffle(self, x: Any, axis: int = 0) -> None:
        is_array = isinstance(x, np.ndarray)
        x[:] = self.permutation(x, axis) if is_array else [x[i] for i in self._order(len(x))]

    def _order(self, n: int) -> list[int]:
        rest = list(range(n))
        return [rest.pop(self._below(len(rest))) for _ in range(n)]


class Replay(Dice):
    """Ordinary numbers that take the same path as `dice` did, and then go on at random."""

    _real = float

    def __init__(self, dice: Dice) -> None:
        super().__init__()
        self._queue, self._rest = iter(dice.drawn), random.Random(0)

    def _pick(self, shares: Sequence[float]) -> int:
        way = next(self._queue, None)
        return way if isinstance(way, int) else self._rest.choices(range(len(shares)), shares)[0]

    def _uniform(self) -> float:
        known = next(self._queue, None)
        low, high = (known.low, known.high) if isinstance(known, Interval) else (0, 1)
        return self._rest.uniform(low, high)


class _Stranger(np.random.Generator):
    """Takes the place of a generator that the step finds outside its arguments."""

    def __getattribute__(self, name: str) -> Any:
        if name[0] != "_":
            raise Hidden("a generator defined outside it")
        return super().__getattribute__(name)


def _refusal(name: str) -> Callable[..., NoReturn]:
    def refuse(*arguments: Any, **options: Any) -> NoReturn:
        raise Unfollowable(f"it calls `rng.{name}`")

    return refuse


def _default_rng(seed: Any = None) -> np.random.Generator:
    if seed is None:
        raise Hidden("a new generator of its own")
    return np.random.default_rng(seed)


def _lifted(name: str) -> Callable[..., Any]:
    plain = getattr(math, name)
    return lambda x, *base: getattr(x, name)(*base) if type(x) is Draw else plain(x, *base)


def _searchsorted(a: Any, v: Any, *rest: Any, **options: Any) -> Any:
    """One number at a time: NumPy would compare each with the one before."""
    if not (isinstance(v, np.ndarray) and v.dtype.hasobject):
        return np.searchsorted(a, v, *rest, **options)
    return np.reshape([np.searchsorted(a, x, *rest, **options) for x in v.flat], v.shape)


def _module(original: ModuleType, **changes: Any) -> ModuleType:
    copy = ModuleType(original.__name__)
    vars(copy).update(vars(original), **changes)
    return copy


for _name in dir(np.random.Generator):
    if _name[0] != "_" and _name != "bit_generator" and _name not in vars(Dice):
        setattr(Dice, _name, _refusal(_name))

_MATH = {name: _lifted(name) for name in ("exp", "log", "log10", "log1p", "log2", "sqrt")}
_RANDOM = _module(np.random, default_rng=_default_rng)
_SWAPS = {id(getattr(math, name)): lifted for name, lifted in _MATH.items()} | {
    id(math): _module(math, **_MATH),
    id(np): _module(np, random=_RANDOM, searchsorted=_searchsorted),
    id(np.random): _RANDOM,
    id(np.random.default_rng): _default_rng,
}


def stand_in(value: Any) -> Any:
    """What an audited step sees in place of a value that it refers to by name.

    `math` must learn to take a `Draw`, and other generators must give themselves away.
    """
    if isinstance(value, np.random.Generator | np.random.RandomState | random.Random):
        return _Stranger(np.random.PCG64(0))
    return _SWAPS.get(id(value), value)
