"""Operands and a result in several formats: the reference against others, and the kernels against it."""

import decimal
import itertools
import math
import operator
import random
from dataclasses import replace
from fractions import Fraction

import gmpy2
import pytest

from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatoracle import Context, Flags, OracleError, evaluate, find_format
from floatoracle.decimals.text import write_scientific
from floatoracle.kernels import has_kernel
from floatoracle.kernels.wide import WideKernel, has_wide_kernel
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES
from floatoracle.values import FINITE, expanded
from support import as_fraction, assert_oracles_agree, awkward_bits

ARITHMETIC = ["add", "sub", "mul", "div", "sqrt", "fma"]
EXACT = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "fma": lambda a, b, c: a * b + c,
}
MPFR_ROUNDINGS = {
    "nearest-even": gmpy2.RoundToNearest,
    "toward-zero": gmpy2.RoundToZero,
    "up": gmpy2.RoundUp,
    "down": gmpy2.RoundDown,
}


def bits(text, fmt):
    return evaluate("parse-hex" if "0x" in text else "parse", [text], Context.of(fmt)).result


def answer(op, texts, formats, to=None, **settings):
    context = Context.of(formats, to).settled(**settings)
    operands = [bits(text, context.format_of(index).name) for index, text in enumerate(texts.split())]
    return evaluate(op, operands, context)


def context_for(op, formats, to, rounding="nearest-even"):
    """With as many of the formats as the operation has operands."""
    return Context.of("+".join(formats.split("+")[: len(OPERATIONS[op].operands)]), to, rounding)


def finite_cases(op, context, count):
    rng, formats = random.Random(op), OPERATIONS[op].operand_formats(context)
    drawn = ([awkward_bits(rng, fmt.bits) for fmt in formats] for _ in itertools.count())
    finite = (
        case
        for case in drawn
        if all(
            fmt.decode(one).kind is FINITE and fmt.is_canonical(one)
            for fmt, one in zip(formats, case, strict=True)
        )
    )
    return itertools.islice(finite, count)


def fraction_of(fmt, operand):
    if not fmt.has_cohorts:
        return as_fraction(fmt, operand)
    return Fraction(decimal.Decimal(write_scientific(fmt.decode(operand))))


@pytest.mark.parametrize(
    ("op", "operands", "formats", "to", "result", "flags"),
    [
        ("add", "0x1.000001p0 0x1p-80", "binary64", "binary32", "0x1.000002p0", "inexact"),
        ("add", "0x1p-140 0x1p-160", "binary64", "binary32", "0x1p-140", "inexact underflow"),
        ("fma", "0x1p64 0x1p64 -0x1p127", "bfloat16+bfloat16+binary32", "binary32", "0x1p127", ""),
        ("mul", "-1 -1", "q1.15", "q1.31-sat", "0x0.fffffffep0", "inexact overflow"),
        ("div", "1 0", "binary32+binary8p3se", "binary32", "nan", "invalid"),
        # The nearest integers, 2051 and 65520, are ties that would go on to 2052 and to infinity.
        ("round-to-integral", "2050.75", "binary32", "binary16", "2050", ""),
        ("round-to-integral-exact", "65519.5", "binary32", "binary16", "65504", "inexact"),
        ("add", "1.50 2", "decimal64+int32", "decimal32", "3.50", ""),
        ("mul", "0.1 10", "decimal64+int8", "binary32", "1", ""),
        ("exp", "100", "binary32", "binary64", "0x1.3494a9b171bf5p+144", "inexact"),
    ],
)
def test_a_result_is_rounded_once(op, operands, formats, to, result, flags):
    outcome = answer(op, operands, formats, to)
    assert outcome.result == bits(result, to)
    assert outcome.flags == Flags(sum(Flags[name.upper()] for name in flags.split()))


@pytest.mark.parametrize(
    ("op", "operands", "formats"),
    [
        ("gt", "9007199254740993 0x1p53", "int64+binary64"),
        ("lt", "0.1 0.1", "decimal64+binary64"),
        ("gt", "0.1 0.1", "binary32+binary64"),
        ("eq", "-0 0", "float8_e5m2+q4.4"),
        ("gt", "1e999999999 0x1p1023", "dec28+binary64"),
    ],
)
def test_a_comparison_is_of_the_exact_values(op, operands, formats):
    assert answer(op, operands, formats).result == 1


def test_each_operand_is_flushed_by_its_own_format():
    assert (
        answer("add", "0x1p-20 0x1p-20", "binary16+binary32", "binary32", flush_inputs=True).result
        == 0x35800000
    )


@pytest.mark.parametrize(
    ("formats", "to"),
    [
        ("binary64+binary64+binary64", "binary32"),
        ("bfloat16+binary16+binary32", "binary32"),
        ("binary32+binary128+float8_e5m2", "binary16"),
        ("decimal32+binary32+q7.9", "binary64"),
    ],
)
def test_a_binary_result_is_mpfrs(formats, to):
    for op, (rounding, mode) in itertools.product(EXACT, MPFR_ROUNDINGS.items()):
        context = context_for(op, formats, to, rounding)
        mpfr = gmpy2.ieee(context.to.bits)
        mpfr.round = mode
        for case in finite_cases(op, context, 25):
            exact = EXACT[op](*(fraction_of(context.format_of(at), one) for at, one in enumerate(case)))
            result = evaluate(op, case, context).result
            with mpfr:
                wanted = +gmpy2.mpfr(gmpy2.mpq(exact))
            if gmpy2.is_infinite(wanted):
                assert result == bits(str(wanted), to)
            else:
                assert as_fraction(context.to, result) == Fraction(*wanted.as_integer_ratio()), (op, case)


@pytest.mark.parametrize("formats", ["decimal128+decimal32+decimal64", "binary32+decimal64+q7.9"])
def test_a_decimal_result_is_that_of_pythons_decimal(formats):
    python = decimal.Context(7, decimal.ROUND_HALF_EVEN, -95, 96, clamp=1, traps=[])
    unrounded = decimal.Context(1000, Emin=-9999, Emax=9999, traps=[decimal.Inexact])
    methods = dict(zip(ARITHMETIC, ["add", "subtract", "multiply", "divide", "sqrt", "fma"], strict=True))

    def value(fmt, operand):
        if fmt.has_cohorts:
            return decimal.Decimal(write_scientific(fmt.decode(operand)))
        return unrounded.divide(*as_fraction(fmt, operand).as_integer_ratio())

    for op, method in methods.items():
        context = context_for(op, formats, "decimal32")
        for case in finite_cases(op, context, 60):
            wanted = getattr(python, method)(
                *(value(context.format_of(at), one) for at, one in enumerate(case))
            )
            result = value(context.to, evaluate(op, case, context).result)
            assert result == wanted or (result.is_nan() and wanted.is_nan()), (op, case)
            if all(fmt.has_cohorts for fmt in context.formats) and wanted.is_finite():
                assert result.as_tuple() == wanted.as_tuple(), (op, case)


def test_a_fixed_point_result_is_the_floor_of_the_exact_one():
    for op, exact in EXACT.items():
        context = context_for(op, "binary16+decfixed16.2+q4.4", "q60.12", "down")
        for case in finite_cases(op, context, 60):
            wanted = exact(*(as_fraction(context.format_of(at), one) for at, one in enumerate(case)))
            result = evaluate(op, case, context).result
            assert as_fraction(context.to, result) == Fraction(math.floor(wanted * 4096), 4096), (op, case)


def test_the_root_of_a_tiny_decimal_has_all_the_bits_of_a_binary_result():
    root = find_format("binary64").decode(answer("sqrt", "2e-380", "decimal64", "binary64").result)
    wanted = gmpy2.ieee(64).plus(gmpy2.context(precision=300).sqrt(gmpy2.mpfr("2e-380", 300)))
    assert Fraction(root.numerator) * Fraction(2) ** expanded(root).exponent == Fraction(
        *wanted.as_integer_ratio()
    )


@pytest.mark.parametrize(
    ("op", "formats", "to", "message"),
    [
        ("add", "binary16+binary32+binary64", "binary32", "one for each of 2 operands, but .* names 3"),
        ("fmod", "binary16+binary32", None, "fmod takes one format"),
        ("fmod", "binary16", "binary32", "takes no --to: it does not round"),
        ("lt", "binary16", "binary32", "takes no --to: its result is not a number"),
        ("exp", "binary16", "int32", "not defined for a result in int32"),
        ("scaleb", "binary64", "decimal64", "needs one radix"),
        ("add", "dec28", "binary64", "too vast"),
        ("lt", "p70+decimal64", None, "too vast"),
        ("add", "binary16+", None, "empty part"),
        ("add", "binary16", "binary16+binary32", "several formats, where only one is wanted"),
    ],
)
def test_formats_that_do_not_fit_the_operation_are_refused(op, formats, to, message):
    with pytest.raises(OracleError, match=message):
        evaluate(op, [0] * len(OPERATIONS[op].operands), Context.of(formats, to))


def awkward_columns(rng, context, op, count):
    formats = OPERATIONS[op].operand_formats(context)
    return [[awkward_bits(rng, fmt.bits) for _ in range(count)] for fmt in formats]


@pytest.mark.parametrize("op", [*ARITHMETIC, "lt", "eq"])
def test_the_kernels_agree_with_the_reference(op):
    rng, compiled = random.Random(op), 0
    names = ["binary64", "binary32", "binary16", "bfloat16", "binary32-nosub", "binary8p3se", "binary8p4ue"]
    names += ["float8_e4m3fn", "float8_e5m2fnuz", "float8_e8m0fnu", "float4_e2m1fn", "ieee-e11m20"]
    for _ in range(60):
        formats = "+".join(rng.choices(names, k=3) if rng.random() < 0.7 else rng.choices(names) * 3)
        context = context_for(op, formats, rng.choice(names) if op in ARITHMETIC else None)
        profile = PROFILES[rng.choice(["ieee", rng.choice(list(PROFILES))])]
        context = replace(context, rounding=rng.choice(ALL_ROUNDINGS), profile=profile)
        if has_kernel(OPERATIONS[op], context):
            assert_oracles_agree(OPERATIONS[op], context, awkward_columns(rng, context, op, 40))
            compiled += 1
    assert compiled > 20


@pytest.mark.slow
@pytest.mark.parametrize("op", [*ARITHMETIC, "le"])
@pytest.mark.parametrize(
    ("formats", "to"),
    [("x87+x87+x87", "binary64"), ("binary32+x87+binary128", "binary64"), ("binary64", "binary128")],
)
def test_the_wide_kernels_agree_with_the_reference(op, formats, to):
    rng, operation = random.Random(op), OPERATIONS[op]
    for rounding in ALL_ROUNDINGS:
        context = context_for(op, formats, to if op in ARITHMETIC else None, rounding.value)
        assert has_wide_kernel(operation, context)
        columns = awkward_columns(rng, context, op, 100)
        results, status = WideKernel(operation, context)(
            list(map(to_column, operation.operand_formats(context), columns))
        )
        wanted = [operation(case, context)[:2] for case in zip(*columns, strict=True)]
        assert list(zip(to_operands(results), status.tolist(), strict=True)) == wanted
