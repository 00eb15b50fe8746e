"""The System/360's arithmetic against what IBM's own compiler and library computed."""

import gzip
import operator
from pathlib import Path

import numpy as np
import pytest

from port.fortran.faults import Fault, logged
from port.fortran.hexadecimal import HexShort
from port.fortran.real import atan, exp, sqrt

FUNCTIONS = {"SQRT": sqrt, "EXP": exp, "ATAN": atan} | {
    f"POW{n}": lambda x, n=n: x**n for n in (2, 3, 4)
}
INSTRUCTIONS = {"AE": operator.add, "SE": operator.sub, "ME": operator.mul, "DE": operator.truediv}


@pytest.fixture(params=["sample", "whole"])
def folder(request):
    if request.param == "sample":
        return Path(__file__).parents[1] / "data" / "fortran_g"
    return request.getfixturevalue("reference") / "fortran-g"


def words(path, operation):
    rows = (line.split("\t") for line in gzip.decompress(path.read_bytes()).decode().splitlines())
    return np.array([[int(word, 16) for word in row[1:]] for row in rows if row[0] == operation]).T


@pytest.mark.parametrize("name", FUNCTIONS)
def test_library(folder, name):
    arguments, results = words(folder / "library_vectors.tsv.gz", name)
    x = HexShort.from_words(arguments)
    np.testing.assert_array_equal(FUNCTIONS[name](x).words(), results)
    assert [FUNCTIONS[name](x[n]).words() for n in range(50)] == results[:50].tolist()


@pytest.mark.parametrize("name", INSTRUCTIONS)
def test_instructions(folder, name):
    table = words(folder / "instruction_vectors.tsv.gz", name)
    normalised = ((table[:2] & 0xF00000 != 0) | (table[:2] & 0x7FFFFFFF == 0)).all(axis=0)
    a, b, results, interruption = table[:, normalised]
    with logged() as faults:
        ours = INSTRUCTIONS[name](HexShort.from_words(a), HexShort.from_words(b)).words()
    overflowed = interruption == 0x0C
    fixed_up = np.where(overflowed, results | 0x7FFFFFFF, results)
    np.testing.assert_array_equal(ours, np.where(fixed_up == 0x80000000, 0, fixed_up))
    for fault, code in ((Fault.OVERFLOW, 0x0C), (Fault.DIVISION_BY_ZERO, 0x0F)):
        assert sum(rows.sum() for kind, rows in faults if kind == fault) == sum(
            interruption == code
        )
