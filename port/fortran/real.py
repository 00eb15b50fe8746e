"""REAL*4 as a value type: a whole column of numbers in one machine's arithmetic.

A formula written with ordinary operators runs on either machine. A Python number or numpy
array that meets a Real is converted first, as the compiler converted a constant or an integer.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]
Integers: TypeAlias = NDArray[np.int64]
Operand: TypeAlias = "Real | float | Array"

_INTEGER_RANGE = 2**31


class Real:
    """The operators. A subclass says how its machine stores a number and shortens a result."""

    __slots__ = ("values",)
    __array_ufunc__ = None  # makes `array * real` come here
    byte_order: ClassVar[str]

    def __init__(self, values: Array) -> None:
        """Wrap `values`, which the machine can already hold exactly. Otherwise use `of`."""
        self.values = values

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        """`numbers` converted as constants and deck values were."""
        raise NotImplementedError

    @classmethod
    def from_words(cls, words: Array) -> Self:
        """The numbers that these 32-bit words of storage spell."""
        raise NotImplementedError

    def words(self) -> NDArray[np.uint32]:
        raise NotImplementedError

    @staticmethod
    def _result(exact: Array) -> Array:
        return exact

    @staticmethod
    def _sum(left: Array, right: Array) -> Array:
        total: Array = left + right
        return total

    @classmethod
    def nearest(cls, exact: Array) -> Self:
        """Double-precision values rounded to nearest, as the library functions return them."""
        return cls.of(exact)

    def _operand(self, other: Operand) -> Array:
        if type(other) is type(self):
            return other.values
        if type(other) is float and other:  # 0.0 and -0.0 would share a place in the cache
            return _constant(type(self), other)  # type: ignore[arg-type]
        if isinstance(other, Real):
            raise TypeError("numbers of two machines cannot be mixed")
        return self.of(other).values

    def __add__(self, other: Operand) -> Self:
        return type(self)(self._sum(self.values, self._operand(other)))

    def __sub__(self, other: Operand) -> Self:
        return type(self)(self._sum(self.values, -self._operand(other)))

    def __rsub__(self, other: Operand) -> Self:
        return type(self)(self._sum(self._operand(other), -self.values))

    def __mul__(self, other: Operand) -> Self:
        return type(self)(self._result(self.values * self._operand(other)))

    def __truediv__(self, other: Operand) -> Self:
        return type(self)(self._result(self.values / self._operand(other)))

    def __rtruediv__(self, other: Operand) -> Self:
        return type(self)(self._result(self._operand(other) / self.values))

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, power: int) -> Self:
        """A positive whole power by repeated squaring, as both compilers take it."""
        if power < 1:
            raise ValueError("only positive whole powers are defined")
        if power == 1:
            return self
        even = (self * self) ** (power // 2)
        return even * self if power % 2 else even

    def __neg__(self) -> Self:
        return type(self)(-self.values)

    def __abs__(self) -> Self:
        return type(self)(np.abs(self.values))

    def __lt__(self, other: Operand) -> Mask:
        return self.values < self._operand(other)

    def __le__(self, other: Operand) -> Mask:
        return self.values <= self._operand(other)

    def __gt__(self, other: Operand) -> Mask:
        return self.values > self._operand(other)

    def __ge__(self, other: Operand) -> Mask:
        return self.values >= self._operand(other)

    def __eq__(self, other: Operand) -> Mask:  # type: ignore[override]
        equal: Mask = self.values == self._operand(other)
        return equal

    def __ne__(self, other: Operand) -> Mask:  # type: ignore[override]
        return ~(self == other)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self.values[index])

    def __setitem__(self, index: Any, other: Operand) -> None:
        self.values[index] = self._operand(other)

    def __len__(self) -> int:
        return len(self.values)

    def __float__(self) -> float:
        return float(self.values)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.values!r})"

    def copy(self) -> Self:
        return type(self)(self.values.copy())

    def doubles(self) -> NDArray[np.float64]:
        """The exact values as ordinary floats."""
        return np.asarray(self.values, dtype=np.float64)

    def truncated(self) -> Integers:
        """Assignment to an INTEGER. What does not fit becomes the most negative integer."""
        fits = np.abs(self.values) < _INTEGER_RANGE
        return np.where(fits, self.values, -_INTEGER_RANGE).astype(np.int64)

    def running_sum(self) -> Self:
        """Partial sums down the first axis, each shortened before the next term is added."""
        sums = np.array(self.values)
        for row in range(1, len(sums)):
            sums[row] = self._sum(sums[row - 1], sums[row])
        return type(self)(sums)

    def total(self) -> Self:
        return self.running_sum()[-1]


@lru_cache(maxsize=1024)
def _constant(real: type[Real], number: float) -> Array:
    return real.of(number).values


class IeeeSingle(Real):
    """IEEE 754 single precision, as gfortran computes it without fused multiply-add."""

    __slots__ = ()
    byte_order = "<"

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        return cls(np.array(numbers, dtype=np.float32))

    @classmethod
    def from_words(cls, words: Array) -> Self:
        return cls(words.astype(np.uint32).view(np.float32))

    def words(self) -> NDArray[np.uint32]:
        return self.values.view(np.uint32)

    def running_sum(self) -> Self:
        return type(self)(np.cumsum(self.values, axis=0))


# Library functions are taken in double and rounded once: numpy's float32 ones are too rough.
def exp(x: Real) -> Real:
    return x.nearest(np.exp(x.doubles()))


def atan(x: Real) -> Real:
    return x.nearest(np.arctan(x.doubles()))


def sqrt(x: Real) -> Real:
    """The root of the magnitude, which was the System/360 library's fix-up for a negative."""
    return x.nearest(np.sqrt(np.abs(x.doubles())))


def where(condition: Mask, chosen: Real, otherwise: Operand) -> Real:
    return type(chosen)(np.where(condition, chosen.values, chosen._operand(otherwise)))


def stack(rows: Sequence[Real]) -> Real:
    return type(rows[0])(np.stack(np.broadcast_arrays(*(row.values for row in rows))))
