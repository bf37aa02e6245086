"""The reference's decimal floats, against Python's `decimal`, fractions and known encodings."""

import math
import struct
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from decimal_support import ROUNDINGS, awkward_decimal, bits_of, decimal_of, flags_of, python_context
from floatoracle import Context, Flags, OracleError, Rounding, evaluate, find_format
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES

FORMATS = [
    *map(find_format, ["decimal32", "decimal64-dpd", "decimal128", "dec28", "dec3e4", "dec2e3m5c", "dec1e2"])
]
METHODS = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "div": "divide",
    "fma": "fma",
    "sqrt": "sqrt",
    "fmod": "remainder",
    "remainder": "remainder_near",
    "quantize": "quantize",
    "round-to-integral": "to_integral_value",
    "round-to-integral-exact": "to_integral_exact",
    "logb": "logb",
    "min-num": "min",
    "max-num": "max",
    "min-num-mag": "min_mag",
    "max-num-mag": "max_mag",
    "next-up": "next_plus",
    "next-down": "next_minus",
    "nextafter": "next_toward",
    "neg": "copy_negate",
    "abs": "copy_abs",
    "copysign": "copy_sign",
}
PREDICATES = {
    "same-quantum": Decimal.same_quantum,
    "total-order": lambda a, b: a.compare_total(b) <= 0,
    "total-order-mag": lambda a, b: a.compare_total_mag(b) <= 0,
    "lt": lambda a, b: not (a.is_nan() or b.is_nan()) and a < b,
    "eq": lambda a, b: not (a.is_nan() or b.is_nan()) and a == b,
}


def cases(op, count, formats=FORMATS):
    rng = Random(op)
    for _ in range(count):
        fmt, rounding = rng.choice(formats), rng.choice(list(ROUNDINGS))
        first = awkward_decimal(rng, fmt)
        operands = [first, *(awkward_decimal(rng, fmt, first) for _ in OPERATIONS[op].operands[1:])]
        yield Context(fmt, fmt, rounding, PROFILES["gda"]), operands


def answer(op, operands, context):
    return evaluate(op, [bits_of(context.format, operand) for operand in operands], context)


def text(op, fmt, *operands, to=None, rounding="nearest-even"):
    """The result as text, and its flags."""
    context = Context.of(fmt, to, rounding)
    outcome = evaluate(op, operands, context) if op == "parse" else answer(op, operands, context)
    return str(decimal_of(context.to, outcome.result)), outcome.flags


@pytest.mark.parametrize("op", METHODS)
def test_value_cohort_payload_and_flags_are_pythons(op):
    for context, operands in cases(op, 500):
        fmt = context.format
        if op == "sqrt":  # Python ignores the rounding
            context = Context(fmt, fmt, profile=context.profile)
        if op.startswith("next") and fmt.unbounded and not (operands[0].is_finite() and operands[0]):
            continue
        python = python_context(fmt, context.rounding)
        wanted, outcome = getattr(python, METHODS[op])(*operands), answer(op, operands, context)
        got = str(decimal_of(fmt, outcome.result)), outcome.flags
        assert got == (str(wanted), flags_of(python)), (fmt.name, context.rounding, operands)


@pytest.mark.parametrize("op", PREDICATES)
def test_comparisons_are_pythons(op):
    for context, operands in cases(op, 400):
        assert answer(op, operands, context).result == PREDICATES[op](*operands), operands


def test_text_is_read_and_written_as_python_does():
    rng = Random(1)
    for context, _ in cases("parse", 500):
        python = python_context(context.format, context.rounding)
        written = str(
            awkward_decimal(rng, find_format(f"dec{context.format.digits + 60}e{rng.choice([5, 400])}"))
        )
        wanted, outcome = python.create_decimal(written), evaluate("parse", [written], context)
        printed = evaluate("print-shortest", [outcome.result], context).result
        assert (printed, outcome.flags) == (str(wanted), flags_of(python)), written


def test_ieee_remainders_and_floors_exist_however_long_the_quotient():
    for context, (a, b) in cases("fmod", 300, FORMATS[:2]):
        if a.is_finite() and b.is_finite() and b:
            fmt, x, y = context.format, Fraction(a), Fraction(b)
            wholes = {"fmod": math.trunc(x / y), "remainder": round(x / y)}
            for op, whole in wholes.items():
                assert decimal_of(fmt, answer(op, (a, b), Context(fmt, fmt)).result) == x - whole * y
            python, rest = python_context(fmt, context.rounding), x % y
            floors = {"floor-div": (x // y, 1), "floor-mod": (rest.numerator, rest.denominator)}
            for op, ratio in floors.items():
                assert decimal_of(fmt, answer(op, (a, b), context).result) == python.divide(*ratio), (
                    op,
                    a,
                    b,
                )


def test_a_directed_square_root_brackets_the_root():
    for context, (a,) in cases("sqrt", 200, FORMATS[:3]):
        if a.is_finite() and a > 0:
            fmt = context.format
            low, high = (
                answer("sqrt", [a], Context(fmt, fmt, side)).result for side in (Rounding.DOWN, Rounding.UP)
            )
            assert Fraction(decimal_of(fmt, low)) ** 2 <= a <= Fraction(decimal_of(fmt, high)) ** 2
            assert fmt.ordinal(high) - fmt.ordinal(low) == (Fraction(decimal_of(fmt, low)) ** 2 != a)


def test_conversions_with_binary64_are_pythons():
    rng, binary64 = Random(2), find_format("binary64")
    for context, (a,) in cases("convert", 300, FORMATS[:4]):
        fmt, python = context.format, python_context(context.format, context.rounding)
        if not a.is_nan():
            assert answer("convert", [a], Context(fmt, binary64)).result == int.from_bytes(
                struct.pack(">d", a)
            )
        double = rng.choice([rng.random() * 2.0 ** rng.randint(-1074, 1023), rng.randint(1, 9000) / 8, 1e22])
        bits = int.from_bytes(struct.pack(">d", double))
        outcome = evaluate("convert", [bits], Context(binary64, fmt, context.rounding))
        wanted = python.create_decimal_from_float(double)
        assert (str(decimal_of(fmt, outcome.result)), outcome.flags) == (str(wanted), flags_of(python))


def test_conversions_to_fixed_point_round_as_fractions_do():
    rules = {Rounding.NEAREST_EVEN: round, Rounding.UP: math.ceil, Rounding.DOWN: math.floor}
    rng = Random(4)
    for context, (a,) in cases("convert", 300, FORMATS[:4]):
        to, rounding = find_format(rng.choice(["int64", "numeric18.4", "q32.8"])), rng.choice(list(rules))
        if a.is_finite() and abs(a) < 10**9:
            outcome, scaled = (
                answer("convert", [a], Context(context.format, to, rounding)),
                Fraction(a) * to.scale,
            )
            assert (to.to_count(outcome.result), outcome.flags) == (
                rules[rounding](scaled),
                scaled.denominator > 1,
            )


@pytest.mark.parametrize(
    ("name", "number", "bits"),
    [
        ("decimal32", "1", 0x32800001),
        ("decimal32", "-7.50", 0xB18002EE),
        ("decimal32", "9999999E90", 0x77F8967F),
        ("decimal32-dpd", "-7.50", 0xA23003D0),
        ("decimal32-dpd", "9999999E90", 0x77F3FCFF),
        ("decimal64", "9" * 16 + "E369", 0x77FB86F26FC0FFFF),
        ("decimal64-dpd", "9" * 16 + "E369", 0x77FCFF3FCFF3FCFF),
        ("decimal128", "9" * 34 + "E6111", 0x5FFFED09BEAD87C0378D8E63FFFFFFFF),
        ("decimal128-dpd", "9" * 34 + "E6111", 0x77FFCFF3FCFF3FCFF3FCFF3FCFF3FCFF),
        ("decimal32", "-sNaN12", 0xFE00000C),
    ],
)
def test_known_encodings(name, number, bits):
    assert bits_of(find_format(name), number) == bits
    assert str(decimal_of(find_format(name), bits)) == str(Decimal(number))


@pytest.mark.parametrize(
    ("name", "bits", "number"),
    [
        ("decimal32", 0x6CB89680, "0"),  # a coefficient of 10^7
        ("decimal32", 0x7C0F4240, "NaN"),  # a payload of 10^6
        ("decimal32", 0x7A000001, "Infinity"),
        ("decimal128", 0x6C10 << 112, "0"),
        ("decimal32-dpd", 0x225003FF, "999"),
    ],
)
def test_encodings_that_are_not_canonical_are_ordinary_operands(name, bits, number):
    context = Context.of(name, profile="gda")
    assert evaluate("is-canonical", [bits], context).result == 0
    assert evaluate("convert", [bits], context)[:2] == (bits_of(context.to, number), 0)


@pytest.mark.parametrize("fmt", FORMATS, ids=str)
def test_indices_rise_with_the_values_and_ignore_the_cohort(fmt):
    rng = Random(3)
    numbers = sorted(
        number for _ in range(300) if not (number := awkward_decimal(rng, fmt)).is_nan() and number
    )
    patterns = np.array([bits_of(fmt, number) for number in numbers], np.uint64 if fmt.bits <= 64 else object)
    indices = fmt.to_index(patterns)
    assert indices.dtype == patterns.dtype
    assert [a < b for a, b in pairwise(indices)] == [a < b for a, b in pairwise(numbers)]
    assert [decimal_of(fmt, int(bits)) for bits in fmt.from_index(indices)] == numbers
    subnormal = [number.is_subnormal(python_context(fmt)) for number in numbers]
    assert fmt.classify(patterns).subnormal.tolist() == subnormal


def test_tininess_is_judged_before_rounding():
    assert text("mul", "decimal32", "9999999E-101", "0.1") == (
        "1.000000E-95",
        Flags.UNDERFLOW | Flags.INEXACT,
    )


def test_the_parts_of_a_number_keep_cs_exponents():
    assert [text(op, "decimal64", "-12.50")[0] for op in ("frexp", "modf", "modf-integral")] == [
        "-0.1250",
        "-0.50",
        "-12",
    ]
    assert [answer(op, ["12.50"], Context.of("decimal64")).result for op in ("ilogb", "frexp-exponent")] == [
        1,
        2,
    ]


def test_vast_exponents_and_long_operands_are_never_written_out():
    vast, tiny = "1E+1000000000", "1E-1000000000"
    assert text("add", "dec3", vast, tiny, rounding="up") == ("1.01E+1000000000", Flags.INEXACT)
    assert text("fmod", "dec3", vast, "7") == (str(pow(10, 10**9, 7)), 0)
    assert text("quantize", "dec3", tiny, "1", rounding="away") == ("1", Flags.INEXACT)
    assert text("parse", "decimal32", vast)[0] == "Infinity"
    assert text("parse", "decimal32", "1." + "0" * 100_000 + "1", rounding="up")[0] == "1.000001"
    assert answer("convert", [vast], Context.of("dec3", "binary32")).result == 0x7F800000
    assert answer("lt", [tiny, vast], Context.of("dec3")).result == 1
    assert (
        evaluate("print-digits", [bits_of(find_format("dec3"), vast), 2], Context.of("dec3"))[0]
        == "1.0e+1000000000"
    )
    with pytest.raises(OracleError, match="beyond the limit"):
        answer("convert", [vast], Context.of("dec3", "p53"))
    with pytest.raises(OracleError, match="beyond ±10\\^18"):
        text("parse", "dec3", "1E" + "9" * 40)


@pytest.mark.parametrize(
    ("written", "count", "flags"),
    [
        ("1.23455", 12346, 1),
        ("-0.00005", -1, 1),
        ("9" * 14 + ".99995", 10**18 - 1, 5),
        ("-1E20", 1 - 10**18, 5),
    ],
)
def test_sqls_range_is_a_number_of_digits(written, count, flags):
    outcome = evaluate("parse", [written], Context.of("numeric18.4", rounding="nearest-away"))
    assert (outcome.result, outcome.flags) == (count % 2**64, flags)


def test_sqls_width_is_the_least_that_holds_its_digits():
    widths = [find_format(f"numeric{digits}.1").bits for digits in (9, 10, 18, 19, 38, 39, 76)]
    assert widths == [32, 64, 64, 128, 128, 256, 256]


def test_05up_needs_decimal_digits_and_elementary_functions_binary_ones():
    with pytest.raises(OracleError, match="binary32 has none"):
        Context.of("binary32", rounding="05up")
    with pytest.raises(OracleError, match="exp is not defined for decimal64"):
        evaluate("exp", [0], Context.of("decimal64"))
    with pytest.raises(OracleError, match="quantize is not defined for binary32"):
        evaluate("quantize", [0, 0], Context.of("binary32"))
