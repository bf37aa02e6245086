"""A check's cases: the same however they are cut, and with the kinds of operand that matter among them."""

import ctypes
import itertools
import math
from collections import Counter

import numpy as np
import pytest

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators import FIRST_CASES
from floatfuzz.generators.generator import Generator
from floatoracle import Context
from floatoracle.operations import OPERATIONS


def generator(op, fmt, to=None, seed=1, engines=("boundaries", "patterns", "random"), target="t"):
    return Generator(Check(target, OPERATIONS[op], Context.of(fmt, to)), seed, engines)


def cases(columns):
    return list(zip(*map(to_operands, columns), strict=True))


@pytest.mark.parametrize("start", [0, FIRST_CASES - 300])
@pytest.mark.parametrize(
    "names", [("mul", "binary32"), ("fma", "binary128"), ("parse", "binary16"), ("scaleb", "x87")]
)
def test_cases_do_not_depend_on_the_cuts(names, start):
    made, cuts = generator(*names), [start + cut for cut in (0, 1, 65, 299, 301, 700)]
    pieces = [case for low, high in itertools.pairwise(cuts) for case in cases(made.sample(low, high))]
    assert Counter(pieces) == Counter(cases(generator(*names).sample(cuts[0], cuts[-1])))
    assert len(pieces) == 700


def test_cases_depend_on_the_seed_and_not_on_the_target():
    first = cases(generator("add", "binary64").sample(0, 500))
    assert cases(generator("add", "binary64", target="other").sample(0, 500)) == first
    assert len(set(first) & set(cases(generator("add", "binary64", seed=2).sample(0, 500)))) < 100


def test_enumeration_gives_each_case_once():
    made = generator("fma", "ieee-e2m1")
    assert cases(made.enumerate(0, 1000)) + cases(made.enumerate(1000, 4096)) == list(
        itertools.product(range(16), repeat=3)
    )


def test_patterns_cross_the_special_values_and_relate_the_operands():
    a, b = (
        column.view(np.float64).tolist()
        for column in generator("add", "f64", engines=["patterns"]).sample(0, 20_000)
    )
    specials = {
        "0.0",
        "-0.0",
        "inf",
        "-inf",
        "nan",
        "5e-324",
        "1.0",
        "1.7976931348623157e+308",
        "2.2250738585072014e-308",
    }
    assert set(itertools.product(specials, repeat=2)) <= set(zip(map(repr, a), map(repr, b), strict=True))
    pairs = [(x, y) for x, y in zip(a, b, strict=True) if x and y and math.isfinite(x) and math.isfinite(y)]
    assert set(range(-56, 57)) <= {math.frexp(x)[1] - math.frexp(y)[1] for x, y in pairs}
    assert sum(0 < abs(x + y) < abs(x) * 2**-30 for x, y in pairs) > 50


def test_patterns_aim_products_at_overflow_and_underflow():
    a, b = (
        column.view(np.float64) for column in generator("mul", "f64", engines=["patterns"]).sample(0, 20_000)
    )
    with np.errstate(all="ignore"):
        exponents = np.log2(abs(a)) + np.log2(abs(b))
    for edge in (1024, -1022, -1074):
        assert np.count_nonzero(abs(exponents - edge) < 1) > 200


def test_patterns_put_a_single_bit_at_every_place_of_a_wide_significand():
    (column,) = generator("sqrt", "binary256", engines=["patterns"]).sample(0, 30_000)
    fractions = {bits % (1 << 236) for bits in to_operands(column)}
    assert sum(1 << place in fractions for place in range(236)) > 200


def test_random_bits_are_uniform():
    for column in generator("add", "x87", engines=["random"]).sample(0, 4000):
        operands = to_operands(column)
        assert max(operands) < 1 << 80
        assert all(1800 < sum(bits >> place & 1 for bits in operands) < 2200 for place in range(80))


@pytest.mark.parametrize(("op", "read"), [("parse", float), ("parse-hex", float.fromhex)])
def test_text_is_spelled_so_that_python_and_c_accept_it(op, read):
    strtod, end = ctypes.CDLL(None).strtod, ctypes.c_char_p()
    strtod.restype = ctypes.c_double
    for (text,) in cases(generator(op, "binary32").sample(0, 2000)):
        assert isinstance(read(text), float)
        raw = ctypes.create_string_buffer(text.encode())
        strtod(raw, ctypes.byref(end))
        assert end.value == b"", text
