"""The generators' decimal cases: where they lie is measured with fractions and Python's `decimal`."""

import operator
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest

from decimal_support import decimal_of, python_context
from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatoracle import Context, Rounding, evaluate
from floatoracle.operations import OPERATIONS

pytestmark = pytest.mark.slow
EXACT = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "fma": lambda a, b, c: a * b + c,
    "convert": lambda a: a,
}


def cases(op, fmt, to=None, engines=("boundaries",), start=0, stop=1200):
    check = Check("any", OPERATIONS[op], Context.of(fmt, to))
    columns = Generator(check, 1, engines).sample(start, stop)
    return check.context, list(zip(*map(to_operands, columns), strict=True))


def place_of(fmt, exact):
    """Where an exact result lies beside its rounding boundaries, and how many digits it keeps."""
    rounded = python_context(fmt, Rounding.TOWARD_ZERO).divide(abs(exact.numerator), exact.denominator)
    unit = max(rounded.adjusted(), fmt.emin) - fmt.digits + 1
    halves = 2 * abs(exact) / Fraction(10) ** unit
    distance, boundary = halves - round(halves), "tie" if round(halves) % 2 else "number"
    side = (
        "far from"
        if abs(distance) > Fraction(1, 1000)
        else "above"
        if distance > 0
        else "below"
        if distance
        else "on"
    )
    return f"{side} {boundary}", len(str(int(halves / 2)))


@pytest.mark.parametrize(
    ("op", "name", "to"),
    [
        *((op, "dec9e40c", None) for op in ("add", "sub", "mul", "div", "fma")),
        *((op, "decimal64", None) for op in ("add", "sub", "mul", "div")),
        ("convert", "dec20e60", "dec9e40c"),
        ("convert", "binary64", "dec9e40c"),
    ],
)
def test_solved_results_lie_on_and_beside_boundaries_at_each_subnormal_precision(op, name, to):
    context, drawn = cases(op, name, to)
    places, tied_precisions = Counter(), set()
    for operands in drawn:
        values = [context.format.decode(bits) for bits in operands]
        if all(value.numerator for value in values):
            sizes = [v.numerator * Fraction(2) ** v.exponent * Fraction(10) ** v.tens for v in values]
            exact = EXACT[op](*(-size if v.negative else size for v, size in zip(values, sizes, strict=True)))
            if exact:
                place, precision = place_of(context.to, exact)
                places[place] += 1
                tied_precisions |= {precision} if place.endswith("tie") and "far" not in place else set()
    for place in ("on tie", "above tie", "below tie", "on number", "above number", "below number"):
        assert places[place] >= 8, places
    if op not in ("add", "sub"):  # a subnormal sum is exact
        assert tied_precisions >= set(range(1, context.to.digits + 1))


def test_solved_roots_are_a_hair_from_a_tie():
    context, drawn = cases("sqrt", "dec16", stop=300)
    wide = python_context(Context.of("dec30").format)
    tails = [
        "".join(map(str, wide.sqrt(decimal_of(context.format, a)).as_tuple().digits))[16:24] for (a,) in drawn
    ]
    assert min(tails.count("50000000"), tails.count("49999999")) >= 10


def test_texts_have_ties_long_runs_and_zeros_beyond_the_precision():
    _, drawn = cases("parse", "dec7e96c", engines=("boundaries", "patterns"), stop=600)
    numbers = [Decimal(text) for (text,) in drawn if len(text.lower().partition("e")[2]) < 9]
    tails = ["".join(map(str, number.as_tuple().digits[7:])) for number in numbers if number.is_finite()]
    for start, rest in (("5", "0"), ("4", "9"), ("0", "0"), ("9", "9")):
        assert sum(len(tail) > 3 and tail == start + rest * (len(tail) - 1) for tail in tails) >= 3, start


@pytest.mark.parametrize("name", ["dec28", "dec1e2", "dec9e999999999", "numeric4.1", "numeric38.0"])
def test_every_case_of_every_operation_is_an_operand_that_the_oracle_answers(name):
    fmt = Context.of(name).format
    for op in (
        op for op in OPERATIONS.values() if op.accepts(fmt) and not op.name.startswith(("is-", "mi", "ma"))
    ):
        context, drawn = cases(
            op.name, name, "binary32" if op.converts else None, ("boundaries", "patterns", "random"), 0, 32
        )
        for operands in drawn:
            evaluate(op, operands, context)
            assert isinstance(operands[0], str) or fmt.is_canonical(operands[0])


@pytest.mark.parametrize("name", ["dec7", "decimal32-dpd"])
def test_cases_do_not_depend_on_how_they_are_cut_into_shards(name):
    ranges = ((1000, 1300), (1000, 1077), (1077, 1300))
    whole, first, second = (cases("mul", name, None, ("boundaries", "patterns"), *span)[1] for span in ranges)
    assert Counter(whole) == Counter(first + second)
