"""A check's cases: the same however they are cut, and with the kinds of operand that matter among them."""

import bisect
import itertools
import json
import math
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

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
    "names",
    [
        ("mul", "binary32"),
        ("fma", "binary128"),
        ("parse", "binary16"),
        ("print-digits", "binary64"),
        ("parse-hex", "x87"),
        ("scaleb", "x87"),
    ],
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


@pytest.fixture(scope="module")
def texts():
    return [text.lower() for (text,) in cases(generator("parse", "binary32").sample(0, 6000))]


def digits_of(text):
    return text.partition("e")[0].lstrip("+-").replace(".", "")


def test_text_reaches_the_limits_of_accumulators_with_digits_following(texts):
    for bits in (31, 32, 53, 63, 64, 128):
        limit = str(2**bits - 1)
        assert any(re.fullmatch(f"0*{limit}[5-9][0-9]*", digits_of(text)) for text in texts), bits


def test_ties_are_padded_past_the_usual_buffers(texts):
    def is_tie(text):
        with np.errstate(over="ignore"):
            near = np.float32(float(text))
        sides = (np.nextafter(near, np.float32(end)) for end in (-np.inf, np.inf))
        return any(Decimal(text) == Decimal((float(near) + float(side)) / 2) for side in sides)

    padded = [text for text in texts if digits_of(text).endswith("0" * 600) and float(text)]
    lengths = [len(digits_of(text).lstrip("0")) for text in padded if is_tie(text)]
    assert sum(length > 800 for length in lengths) > 10
    assert 2048 < max(lengths) <= max(map(len, texts)) <= 4300


def test_zeros_and_other_numbers_have_exponents_of_many_lengths():
    (column,) = generator("parse", "binary32").sample(0, 30_000)  # a zero with 20 digits is one in 4,000
    texts = [text.lower() for text in column]
    for is_zero in (False, True):
        chosen = (text for text in texts if "e" in text and is_zero != bool(digits_of(text).strip("0")))
        assert {len(text.partition("e")[2].lstrip("+-0")) for text in chosen} >= {1, 2, 3, 5, 10, 19, 20}


def test_a_parser_that_asks_for_json_gets_the_same_numbers_in_its_spelling():
    check = Check("t", OPERATIONS["parse"], Context.of("binary64"))
    (usual,), (spelled,) = (
        Generator(each, 1).sample(0, 600) for each in (check, replace(check, exclude=frozenset(["non-json"])))
    )
    for text, as_json in zip(usual, spelled, strict=True):
        if "n" not in text.lower():
            assert json.loads(as_json, parse_int=float).hex() == float(text).hex()


@pytest.mark.parametrize("op", ["pow", "hypot", "fmod"])
def test_the_extremes_of_each_operand_meet_every_class_of_the_other_in_a_wide_format(op):
    def size(bits):
        field = bits >> 112 & 0x7FFF
        edges = [0, 100, 16000, 16383, 16384, 16700, 32700, 32766]
        return bisect.bisect_left(edges, field) if bits % 2**127 else "zero"

    pairs = {(size(a), size(b)) for a, b in cases(generator(op, "binary128").sample(0, 20_000))}
    for extreme, other in itertools.product((0, 1, 7), ("zero", *range(9))):
        assert {(extreme, other), (other, extreme)} <= pairs


@pytest.mark.parametrize(("start", "least"), [(0, 30), (1 << 22, 5), (1 << 30, 1)])
def test_fused_sums_that_round_twice_among_the_subnormals_keep_coming(start, least):
    columns = generator("fma", "binary32").sample(start, start + 30_000)
    with np.errstate(all="ignore"):
        a, b, c = (column.astype(np.uint32).view(np.float32).astype(np.float64) for column in columns)
        sums = a * b + c
        at_a_tie = (abs(sums) < 2.0**-126) & (sums * 2.0**149 % 1 == 0.5)
    rows = zip(*(column[at_a_tie].tolist() for column in (a, b, c, sums)), strict=True)
    assert sum(Fraction(x) * Fraction(y) + Fraction(z) != total for x, y, z, total in rows) >= least
