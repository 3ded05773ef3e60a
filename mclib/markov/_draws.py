"""Random numbers that have no value until somebody asks a question about them.

Behind each stands a uniform number that is known only to lie in an interval. A comparison cuts the
interval in two, and the run forks. Arithmetic is followed as long as it is monotonic, because the
question can then be carried back to the uniform number.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

Map = Callable[[float], float]
Fork = Callable[[Sequence[float]], int]

SLIVER = 1e-14
"""A piece of an interval this thin is rounding, as when probabilities add up to 0.99999..."""


class Unfollowable(BaseException):
    """The step did something that has no exact account. The student's ``except`` lets it pass."""


class Interval:
    """What is known so far about one uniform number."""

    __slots__ = ("fork", "high", "low")

    def __init__(self, fork: Fork) -> None:
        self.fork, self.low, self.high = fork, 0.0, 1.0

    def below(self, cut: float) -> bool:
        low, high = self.low, self.high
        if cut >= high * (1 - SLIVER):
            return True
        if cut <= low * (1 + SLIVER):
            return False
        if self.fork(((cut - low) / (high - low), (high - cut) / (high - low))):
            self.low = cut
            return False
        self.high = cut
        return True


def _log(x: float) -> float:
    return math.log(x) if x > 0 else -math.inf


def _exp(x: float) -> float:
    return math.exp(x) if x < 709 else math.inf


def _with_number(method: Callable[[Draw, float], Any]) -> Callable[[Draw, Any], Any]:
    """Leave arrays to NumPy, which comes back with one entry at a time."""

    def operator(self: Draw, other: Any) -> Any:
        if isinstance(other, Draw):
            raise Unfollowable("it combines two continuous random numbers")
        if isinstance(other, float | numbers.Real):
            return method(self, float(other))
        return NotImplemented

    return operator


class Draw:
    """``ahead(u)`` for a uniform u. `back` is the inverse of `ahead`, which may be `rising`."""

    __slots__ = ("ahead", "back", "interval", "rising")

    def __init__(
        self, interval: Interval, ahead: Map = float, back: Map = float, rising: bool = True
    ) -> None:
        self.interval, self.ahead, self.back, self.rising = interval, ahead, back, rising

    def through(self, ahead: Map, back: Map, rising: bool = True) -> Draw:
        """A monotonic function of this number."""
        inner, undo = self.ahead, self.back
        return Draw(
            self.interval, lambda u: ahead(inner(u)), lambda x: undo(back(x)), rising == self.rising
        )

    def _below(self, limit: float) -> bool:
        return self.interval.below(self.back(limit)) == self.rising

    _less = _with_number(lambda self, x: x == x and self._below(x))  # false for NaN
    _more = _with_number(lambda self, x: x == x and not self._below(x))
    __le__, __ge__ = _less, _more

    def __lt__(self, other: Any) -> bool:
        return other is not self and self._less(other)  # NumPy's searches do ask that

    def __gt__(self, other: Any) -> bool:
        return other is not self and self._more(other)

    def _plus(self, c: float) -> Draw | float:
        return self.through(lambda x: x + c, lambda x: x - c) if math.isfinite(c) else c

    def _times(self, c: float) -> Draw | float:
        if c == 0 or not math.isfinite(c):
            return c if self > 0 else -c
        return self.through(lambda x: x * c, lambda x: x / c, c > 0)

    def _power(self, k: float) -> Draw | float:
        if k == 0:
            return 1.0
        if self < 0:
            if k != int(k):
                return math.nan
            return (-self)._power(k) * (-1) ** int(k)
        return self.through(lambda x: _exp(_log(x) * k), lambda x: _exp(_log(x) / k), k > 0)

    __add__ = __radd__ = _with_number(_plus)
    __sub__ = _with_number(lambda self, c: self + -c)
    __rsub__ = _with_number(lambda self, c: -self + c)
    __mul__ = __rmul__ = _with_number(_times)
    __truediv__ = _with_number(lambda self, c: self * (1 / c if c else math.inf))
    __rtruediv__ = _with_number(lambda self, c: self._power(-1) * c)
    __pow__ = _with_number(_power)
    __floordiv__ = _with_number(lambda self, c: float(math.floor(self / c)))
    __mod__ = _with_number(lambda self, c: self - c * (self // c))

    def __neg__(self) -> Draw:
        return self.through(lambda x: -x, lambda x: -x, False)

    def __abs__(self) -> Draw:
        return -self if self < 0 else self

    def __floor__(self) -> int:
        ends = sorted(map(self.ahead, (self.interval.low, self.interval.high)))
        if not math.isfinite(ends[0]) and not self < 0:
            ends[0] = 0
        if not math.isfinite(ends[0]):
            return -1 - math.floor(-self)
        low = math.floor(ends[0])
        high = math.ceil(ends[1]) if math.isfinite(ends[1]) else math.inf
        while high - low > 1:
            middle = low + 1 if high == math.inf else (low + int(high)) // 2
            low, high = (low, middle) if self < middle else (middle, high)
        return low

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __int__(self) -> int:
        floor = math.floor(self)
        return floor + (floor < 0)

    __trunc__ = __int__

    def __round__(self) -> int:
        return math.floor(self + 0.5)

    def __float__(self) -> NoReturn:
        raise Unfollowable("it needs the very value of a continuous random number")

    def __bool__(self) -> bool:
        return True

    # NumPy's functions look for methods of their own names.

    def log(self, base: float = math.e) -> Draw | float:
        return math.nan if self < 0 else self.through(_log, _exp) / math.log(base)

    def log1p(self) -> Draw | float:
        return (self + 1).log()

    def log2(self) -> Draw | float:
        return self.log(2)

    def log10(self) -> Draw | float:
        return self.log(10)

    def exp(self) -> Draw:
        return self.through(_exp, _log)

    def sqrt(self) -> Draw | float:
        return self._power(0.5)

    def rint(self) -> float:
        return float(round(self))
