"""Both machines against exact rational arithmetic."""

import math
import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from port.fortran.faults import Fault, logged
from port.fortran.hexadecimal import HexShort
from port.fortran.real import IeeeSingle, exp, sqrt


def unit(x, digits=6):
    """The value of the last of `digits` hexadecimal digits of x."""
    power = Fraction(1)
    while abs(x) >= power:
        power *= 16
    while abs(x) < power / 16:
        power /= 16
    return power / 16**digits


def chop(x):
    return math.trunc(x / unit(x)) * unit(x) if x else x


def guarded_sum(a, b):
    guard = unit(max(abs(a), abs(b)), digits=7)
    return chop((math.trunc(a / guard) + math.trunc(b / guard)) * guard)


def exact(real):
    return Fraction(float(real))


numbers = st.builds(
    lambda sign, fraction, power: sign * fraction * Fraction(16) ** power,
    st.sampled_from([-1, 1]),
    st.integers(0x100000, 0xFFFFFF) | st.sampled_from([0x100000, 0x100001, 0xFFFFFF]),
    st.integers(-8, -4) | st.integers(-25, 15),
)


@pytest.mark.slow
@given(numbers, numbers)
def test_hexadecimal_operations(a, b):
    x, y = HexShort.of(float(a)), HexShort.of(float(b))
    assert exact(x + y) == guarded_sum(a, b)
    assert exact(x - y) == guarded_sum(a, -b)
    assert exact(x * y) == chop(a * b)
    assert exact(x / y) == chop(a / b)
    for other in (b, -b):  # columns go another way than single numbers, and like signs a third
        column = HexShort.of([float(a)]) + HexShort.of([float(other)])
        assert exact(column[0]) == guarded_sum(a, other)


@given(st.decimals(-(10**6), 10**6, places=6))
def test_constants_are_chopped(constant):
    assert exact(HexShort.of(float(constant))) == chop(Fraction(constant))


@given(numbers)
def test_square_root_is_within_a_digit_and_of_the_magnitude(a):
    root = exact(sqrt(HexShort.of(float(a))))
    assert root == chop(root)
    assert (root - unit(root)) ** 2 <= abs(a) <= (root + unit(root)) ** 2


@given(st.floats(-20, 20, width=32))
def test_exp_is_within_a_digit_or_nearest(x):
    argument = HexShort.of(x)
    result = exact(exp(argument))
    assert abs(result - Fraction(math.exp(float(argument)))) <= unit(result)
    assert float(exp(IeeeSingle.of(x))) == np.float32(math.exp(x))


@given(numbers, numbers)
@pytest.mark.parametrize("op", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_ieee_operations_round_to_nearest(op, a, b):
    a, b = (x / unit(x) / 2**20 for x in (a, b))
    result = op(IeeeSingle.of(float(a)), IeeeSingle.of(float(b)))
    assert abs(exact(result) - op(a, b)) <= Fraction(float(np.spacing(abs(result.values)))) / 2


@given(st.lists(numbers, min_size=1, max_size=8))
def test_a_sum_is_chopped_after_each_term(terms):
    expected = terms[0]
    for term in terms[1:]:
        expected = guarded_sum(expected, term)
    assert exact(HexShort.of([float(term) for term in terms]).total()) == expected


@given(numbers)
def test_storage_words_round_trip(a):
    assert exact(HexShort.from_words(HexShort.of([float(a)]).words())[0]) == a


def test_known_words():
    assert HexShort.of([1.0, -118.625, 0.1, 0.0]).words().tolist() == [
        0x41100000,
        0xC276A000,
        0x40199999,
        0,
    ]


def test_the_guard_digit_is_the_only_one_kept():
    assert exact(HexShort.of(1.0) - 16.0**-6) == 1 - Fraction(1, 16**6)
    assert exact(HexShort.of(1.0) - 16.0**-7) == 1


@pytest.mark.parametrize("shape", [(), (2,)])
@pytest.mark.parametrize(
    ("x", "operation", "word", "fault"),
    [
        (1e-50, lambda x: x * 1e-50, 0, None),
        (-181.0, exp, 0, None),
        (1e50, lambda x: x * -1e50, 0xFFFFFFFF, Fault.OVERFLOW),
        (7e75, lambda x: x + x, 0x7FFFFFFF, Fault.OVERFLOW),
        (1e50, lambda x: x / 1e-50, 0x7FFFFFFF, Fault.OVERFLOW),
        (-3.0, lambda x: x / 0.0, 0xC1300000, Fault.DIVISION_BY_ZERO),
        (-4.0, sqrt, 0x41200000, Fault.NEGATIVE_ROOT),
        (175.0, exp, 0x7FFFFFFF, Fault.LARGE_EXPONENT),
    ],
)
def test_fix_ups(x, operation, word, fault, shape):
    with logged() as faults:
        result = operation(HexShort.of(np.full(shape, x)))
    assert (result.words() == word).all()
    assert {kind: rows.sum() for kind, rows in faults} == (
        {fault: math.prod(shape)} if fault else {}
    )


def test_real_to_integer_keeps_the_low_32_bits():
    whole = HexShort.of([-2.9, 3e9, -3e9, 1e30]).truncated()
    assert whole.tolist() == [-2, -1294967296, 1294967296, 0]


def test_nearest():
    assert HexShort.nearest(np.array([0.1, -0.1, 0.0])).words().tolist() == [
        0x4019999A,
        0xC019999A,
        0,
    ]


def test_arrays_and_numbers_join_from_either_side():
    x = HexShort.of([1.0, 2.0])
    assert (np.array([3, 4]) * x - 1).values.tolist() == [2, 7]
    assert (1 / x).values.tolist() == [1, 0.5]


def test_machines_do_not_mix():
    with pytest.raises(TypeError):
        HexShort.of(1) + IeeeSingle.of(1)
