"""REAL*4 as a value type: a whole column of numbers in one machine's arithmetic.

A formula written with ordinary operators runs on either machine. A Python number or numpy
array that meets a Real is converted first, as the compiler converted a constant or an integer.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from port.core.arrays import Array, Integers, Mask
from port.fortran.faults import Fault, signal
from port.fortran.formula import apply

Operand: TypeAlias = "Real | float | Array"
_Unary: TypeAlias = Callable[[Array], Array]
_Binary: TypeAlias = Callable[[Array, Array], Array]

INTEGER_RANGE = 2**31


class Arithmetic(NamedTuple):
    """A machine's instructions and library functions, on columns of its numbers."""

    add: _Binary
    subtract: _Binary
    multiply: _Binary
    divide: _Binary
    sqrt: _Unary
    exp: _Unary
    atan: _Unary


class Real:
    """The operators. A subclass supplies its machine's storage and arithmetic."""

    __slots__ = ("values",)
    __array_ufunc__ = None  # makes `array * real` come here
    byte_order: ClassVar[str]
    arithmetic: ClassVar[Arithmetic]

    def __init__(self, values: Array) -> None:
        """Wrap `values`, which the machine can already hold exactly. Otherwise use `of`."""
        self.values = values

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        """`numbers` converted as constants and deck values were."""
        raise NotImplementedError

    @classmethod
    def nearest(cls, exact: Array) -> Self:
        """The machine's numbers that are nearest to these, such as a printed value stands for."""
        return cls.of(exact)

    @classmethod
    def from_words(cls, words: Array) -> Self:
        """The numbers that these 32-bit words of storage spell."""
        raise NotImplementedError

    def words(self) -> NDArray[np.uint32]:
        raise NotImplementedError

    def truncated(self) -> Integers:
        """Assignment to an INTEGER."""
        raise NotImplementedError

    def _operand(self, other: Operand) -> Array:
        if type(other) is type(self):
            return other.values
        if type(other) is float and other:  # 0.0 and -0.0 would share a place in the cache
            return _constant(type(self), other)  # type: ignore[arg-type]
        if isinstance(other, Real):
            raise TypeError("numbers of two machines cannot be mixed")
        return self.of(other).values

    def __add__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.add, self.values, self._operand(other)))

    def __sub__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.subtract, self.values, self._operand(other)))

    def __rsub__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.subtract, self._operand(other), self.values))

    def __mul__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.multiply, self.values, self._operand(other)))

    def __truediv__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.divide, self.values, self._operand(other)))

    def __rtruediv__(self, other: Operand) -> Self:
        return type(self)(apply(self.arithmetic.divide, self._operand(other), self.values))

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
        return type(self)(apply(np.negative, self.values))

    def __abs__(self) -> Self:
        return type(self)(apply(np.abs, self.values))

    def _compared(self, relation: np.ufunc, other: Operand) -> Mask:
        holds: Mask = apply(relation, self.values, self._operand(other))
        return holds

    def __lt__(self, other: Operand) -> Mask:
        return self._compared(np.less, other)

    def __le__(self, other: Operand) -> Mask:
        return self._compared(np.less_equal, other)

    def __gt__(self, other: Operand) -> Mask:
        return self._compared(np.greater, other)

    def __ge__(self, other: Operand) -> Mask:
        return self._compared(np.greater_equal, other)

    def __eq__(self, other: Operand) -> Mask:  # type: ignore[override]
        return self._compared(np.equal, other)

    def __ne__(self, other: Operand) -> Mask:  # type: ignore[override]
        return self._compared(np.not_equal, other)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self.values[index])

    def __setitem__(self, index: Any, other: Operand) -> None:
        self.values[index] = self._operand(other)

    def __len__(self) -> int:
        return len(self.values)

    def __float__(self) -> float:
        return float(self.values)

    def __int__(self) -> int:
        return int(self.truncated())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.values!r})"

    def copy(self) -> Self:
        return type(self)(self.values.copy())

    def doubles(self) -> NDArray[np.float64]:
        """The exact values as ordinary floats."""
        return np.asarray(self.values, dtype=np.float64)

    def kept_unless(self, assigned: Mask, *, before: "Real") -> "Real":
        """A variable that only some rows set. In the others it has the value that it last had."""
        latest = np.maximum.accumulate(np.where(assigned, np.arange(len(assigned)), -1))
        return where(latest >= 0, self[latest], before)

    def running_sum(self) -> Self:
        """Partial sums down the first axis, each shortened before the next term is added."""
        sums = np.array(self.values)
        for row in range(1, len(sums)):
            sums[row] = self.arithmetic.add(sums[row - 1], sums[row])
        return type(self)(sums)

    def total(self) -> Self:
        return self.running_sum()[-1]


@lru_cache(maxsize=1024)
def _constant(real: type[Real], number: float) -> Array:
    return real.of(number).values


def magnitude_for_root(x: Array) -> Array:
    """The System/360 library took a negative number's root of its magnitude."""
    negative = x < 0
    if not np.count_nonzero(negative):
        return x
    signal(Fault.NEGATIVE_ROOT, negative)
    magnitude: Array = np.abs(x)
    return magnitude


def _rounded_once(function: np.ufunc) -> _Unary:
    """Taken in double, because numpy's own float32 functions are too rough."""
    return lambda x: np.asarray(function(x, dtype=np.float64), dtype=np.float32)


class IeeeSingle(Real):
    """IEEE 754 single precision, as gfortran computes it without fused multiply-add."""

    __slots__ = ()
    byte_order = "<"
    arithmetic = Arithmetic(
        add=np.add,
        subtract=np.subtract,
        multiply=np.multiply,
        divide=np.divide,
        sqrt=lambda x: np.sqrt(magnitude_for_root(x)),
        exp=_rounded_once(np.exp),
        atan=_rounded_once(np.arctan),
    )

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        return cls(np.array(numbers, dtype=np.float32))

    @classmethod
    def from_words(cls, words: Array) -> Self:
        return cls(words.astype(np.uint32).view(np.float32))

    def words(self) -> NDArray[np.uint32]:
        return self.values.view(np.uint32)

    def truncated(self) -> Integers:
        """What does not fit becomes the most negative integer."""
        fits = np.abs(self.values) < INTEGER_RANGE
        return np.where(fits, self.values, -INTEGER_RANGE).astype(np.int64)

    def running_sum(self) -> Self:
        return type(self)(np.cumsum(self.values, axis=0))


def sqrt(x: Real) -> Real:
    return type(x)(apply(x.arithmetic.sqrt, x.values))


def exp(x: Real) -> Real:
    return type(x)(apply(x.arithmetic.exp, x.values))


def atan(x: Real) -> Real:
    return type(x)(apply(x.arithmetic.atan, x.values))


def divide(dividend: Real, divisor: Real) -> Real:
    """A division that keeps the dividend if the divisor is zero, on either machine.

    That is what the System/360 did, and the listings as compiled for gfortran imitate it in the
    places where THERMOS and PORTP can meet it.
    """
    if divisor == 0.0:
        signal(Fault.DIVISION_BY_ZERO, np.ones(dividend.values.shape, dtype=bool))
        return dividend
    return dividend / divisor


def integer_divide(dividend: int, divisor: int) -> int:
    """The same for integers that are not negative."""
    if divisor == 0:
        signal(Fault.DIVISION_BY_ZERO)
        return dividend
    return dividend // divisor


def where(condition: Mask, chosen: Real, otherwise: Operand) -> Real:
    return type(chosen)(np.where(condition, chosen.values, chosen._operand(otherwise)))
