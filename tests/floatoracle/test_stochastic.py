"""Stochastic rounding in the reference and the kernels, against P3109's conditions in exact fractions."""

import pickle
import random
from bisect import bisect_right
from fractions import Fraction
from math import floor, isqrt

import numpy as np
import pytest

from floatoracle import Context, OracleError, Rounding, evaluate, find_format
from floatoracle.flags import ANY_NAN, ANY_RESULT
from floatoracle.kernels.stochastic import StochasticKernel, has_stochastic_kernel
from floatoracle.operations import OPERATIONS
from floatoracle.rounding import find_rounding


def goes_away(variant, bits, position, random_bits):
    """Clause 4.7.4 of the interim report 4.0, as it is written there."""
    if variant == "a":
        return floor(position * 2**bits) + random_bits >= 2**bits
    if variant == "b":
        return floor(position * 2 ** (bits + 1)) + 2 * random_bits + 1 >= 2 ** (bits + 1)
    return round(position * 2**bits) + random_bits >= 2**bits


def half(code):
    return Fraction(float(np.uint16(code).view(np.float16)))


# The magnitudes of E5M2, which is the top byte of a binary16, and then 2^16 in its infinity's place.
E5M2 = [*(half(code << 8) for code in range(0x7C)), Fraction(65536)]


def into_e5m2(value, variant, bits, random_bits):
    sign, code = 0x80 * (value < 0), bisect_right(E5M2, abs(value)) - 1
    if code == 0x7C:
        return sign | code
    position = (abs(value) - E5M2[code]) / (E5M2[code + 1] - E5M2[code])
    return sign | (code + goes_away(variant, bits, position, random_bits))


@pytest.mark.parametrize("variant", "abc")
def test_a_conversion_follows_the_report_under_every_random_bit(variant):
    context = Context.of("binary16", "float8_e5m2", f"stochastic-{variant}2")
    # Below the least subnormal, across the least normal number and a binade's end, and into overflow.
    starts = (0x0000, 0x0300, 0x8300, 0x3F00, 0xBC00, 0x7B00)
    for a in (start + step for start in starts for step in (*range(16, 256, 16), 1, 31, 33, 95, 97, 255)):
        for bits in range(4):
            assert evaluate("convert", [a, bits], context).result == into_e5m2(half(a), variant, 2, bits)


@pytest.mark.parametrize("variant", "abc")
def test_arithmetic_is_rounded_once_from_its_exact_value(variant):
    rng, context = random.Random(1), Context.of("float8_e5m2", None, f"stochastic-{variant}5")
    exact = {
        "add": lambda a, b: a + b,
        "mul": lambda a, b: a * b,
        "div": lambda a, b: a / b,
        "fma": lambda a, b, c: a * b + c,
    }
    for name, function in exact.items():
        for _ in range(150):
            codes = [rng.randrange(1, 0x7C) | rng.choice((0, 0x80)) for _ in OPERATIONS[name].operands]
            bits, value = rng.randrange(32), function(*(half(code << 8) for code in codes))
            if value:
                assert evaluate(name, [*codes, bits], context).result == into_e5m2(value, variant, 5, bits)


def test_a_root_is_exact_to_the_last_of_64_random_bits():
    context = Context.of("binary32", None, "stochastic-a64")
    root = isqrt(2 << 2 * (23 + 64))  # of 2, in units of 2^-64 ulp
    below, threshold = 0x3F000000 + (root >> 64), -root % (1 << 64)
    assert evaluate("sqrt", [0x40000000, threshold - 1], context).result == below
    assert evaluate("sqrt", [0x40000000, threshold], context).result == below + 1


def test_a_vastly_smaller_addend_counts_only_by_its_sign():
    def result(rounding, tiny, bits):
        return evaluate("add", [0x7FFE << 112, tiny, bits], Context.of("binary128", None, rounding)).result

    large, minus_tiny = 0x7FFE << 112, 1 << 127 | 1
    assert result("stochastic-a64", 1, 2**64 - 1) == large
    assert [result("stochastic-a64", minus_tiny, bits) for bits in (0, 1)] == [large - 1, large]
    assert result("stochastic-c64", minus_tiny, 0) == large


def test_whole_numbers_are_the_neighbours_of_an_integer_result():
    minus_two_and_a_quarter = 0xC080
    to_int = Context.of("binary16", "int8", "stochastic-a2")
    to_integral = Context.of("binary16", None, "stochastic-a2")
    for bits, (integer, integral) in enumerate([(0xFE, 0xC000)] * 3 + [(0xFD, 0xC200)]):
        assert evaluate("convert", [minus_two_and_a_quarter, bits], to_int).result == integer
        assert evaluate("round-to-integral", [minus_two_and_a_quarter, bits], to_integral).result == integral


def test_complemented_bits_round_away_when_they_are_below_the_discarded_ones():
    context = Context.of("binary32", "bfloat16", "stochastic-a16").settled(complement_random_bits=True)
    assert [evaluate("convert", [0x3F801234, bits], context).result for bits in (0x1233, 0x1234)] == [
        0x3F81,
        0x3F80,
    ]


def test_hidden_bits_allow_either_neighbour_and_leave_the_rest_alone():
    context = Context.of("binary32", "bfloat16", "stochastic")

    def results(a):
        return {
            evaluate("convert", [a], context.settled(stochastic_away=way)).result for way in (False, True)
        }

    assert results(0xBF800001) == {0xBF80, 0xBF81}
    assert evaluate("convert", [0xBF800001], context).between == (0xBF81, 0xBF80)
    assert results(0x80000001) == {0x8000, 0x8001}
    assert results(0x7F7F0001) == {0x7F7F, 0x7F80}
    assert results(0x3F800000) == {0x3F80}
    assert results(0xFF800000) == {0xFF80}
    assert (
        evaluate("convert", [0x47F00000], Context.of("binary32", "binary16", "stochastic")).result == 0x7C00
    )


@pytest.mark.parametrize(
    ("op", "source", "to", "rounding", "settings"),
    [
        ("convert", "binary32", "float8_e4m3fn", "stochastic-c3", {"saturate": True}),
        ("convert", "binary64", "binary32", "stochastic-b37", {"complement_random_bits": True}),
        ("convert", "binary16", "binary8p4ue", "stochastic-a4", {}),
        ("convert", "binary16", "float8_e5m2", "stochastic-b2", {"flush_results": True}),
        ("convert", "binary16", "float8_e8m0fnu", "stochastic-c2", {}),
        ("convert", "uint64", "binary32", "stochastic-c29", {}),
        ("convert", "binary16", "int8", "stochastic", {"stochastic_away": True}),
        ("convert", "binary32", "float8_e4m3fn", "stochastic", {}),
        ("add", "binary32", None, "stochastic-c29", {}),
        ("div", "binary16", None, "stochastic-b42", {}),
        ("sqrt", "bfloat16", None, "stochastic-c45", {}),
        ("fma", "bfloat16+bfloat16+binary32", "binary32", "stochastic-a29", {}),
    ],
)
def test_the_kernel_agrees_with_the_reference_beside_the_threshold(op, source, to, rounding, settings):
    context = Context.of(source, to, rounding).settled(**settings)
    operation, rng = OPERATIONS[op].for_context(context), np.random.default_rng(0)
    assert has_stochastic_kernel(operation, context)
    kernel, columns = StochasticKernel(operation, context), []
    for fmt in operation.row.operand_formats(context):
        special = rng.choice(np.array(fmt.special_values(context.to), np.uint64), 300)
        columns.append(
            special
            ^ (
                rng.integers(1 << fmt.precision, size=300, dtype=np.uint64)
                >> np.arange(300, dtype=np.uint64) % 40
            )
        )
    if bits := context.rounding.random_bits:
        near = (-kernel.positions(columns) - rng.integers(2, size=300)) % (1 << bits)
        columns.append((near ^ ((1 << bits) - 1) * context.profile.complement_random_bits).astype(np.uint64))
    for *operands, result, status in zip(
        *(row.tolist() for row in (*columns, *kernel(columns))), strict=True
    ):
        expected = operation(operands, context)
        assert status == expected.status, operands
        assert result == expected.result or status & (ANY_NAN | ANY_RESULT), operands


@pytest.mark.parametrize(
    "name", ["stochastic-a", "stochastic-a0", "stochastic-d8", "stochastic-b65", "stochastic8"]
)
def test_a_bad_name_says_how_to_write_one(name):
    with pytest.raises(OracleError, match="1 to 64 random bits, as in stochastic-a8"):
        find_rounding(name)


def test_a_stochastic_rounding_is_one_object_and_is_not_among_the_listed():
    rounding = find_rounding("Stochastic_A8")
    assert pickle.loads(pickle.dumps(rounding)) is rounding is Rounding("stochastic-a8")
    assert not any(listed.is_stochastic for listed in Rounding)


@pytest.mark.parametrize(
    ("op", "fmt", "operands", "message"),
    [
        ("exp", "binary32", [0, 0], "exp has no stochastic-a8 rounding"),
        ("parse", "binary32", ["1", 0], "parse has no stochastic-a8 rounding"),
        ("add", "decimal64", [0, 0, 0], "not decimal64"),
        ("add", "binary32", [0, 0], "the last is the random bits"),
        ("add", "binary32", [0, 0, 256], "too wide"),
    ],
)
def test_what_cannot_be_rounded_so_is_refused(op, fmt, operands, message):
    with pytest.raises(OracleError, match=message):
        evaluate(op, operands, Context(find_format(fmt), find_format(fmt), Rounding("stochastic-a8")))
