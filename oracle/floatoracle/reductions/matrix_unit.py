"""A matrix unit's dot product, bit for bit.

The products are exact, and go to the adder a block at a time, together with the sum so far. The adder aligns
every term to the largest exponent among them, drops what falls below its last bit, adds, and rounds once.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from floatoracle.accumulation import Adder
from floatoracle.catalog import FORMATS
from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_ZERO, OVERFLOW
from floatoracle.formats import FloatFormat, Format, as_float
from floatoracle.profiles import Profile
from floatoracle.reductions.terms import NAN_SUM, Numbers, Operands, exact_sum, product, special_sum
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, INFINITY, ZERO, Value, number

_BINARY16, _BINARY32, _TF32 = (as_float(FORMATS[name]) for name in ("binary16", "binary32", "tf32"))


class _Term(NamedTuple):
    value: Value
    exponent: int  # by which it is aligned


def format_read(fmt: Format) -> FloatFormat:
    """The format in which a unit reads an input. It takes the top bits of a binary32 number as tf32."""
    return _TF32 if fmt == _BINARY32 else as_float(fmt)


def least_exponent(fmt: Format, adder: Adder) -> int:
    """The exponent that the least inputs count as having."""
    return (_BINARY16 if adder.split else as_float(fmt)).emin


@lru_cache(256)
def sum_format(adder: Adder, to: Format) -> FloatFormat:
    """The format that a block's sum is rounded to."""
    fmt = as_float(to)
    return replace(fmt, precision=min(fmt.precision, (adder.result_fraction_bits or fmt.precision) + 1))


def by_matrix_unit(operands: Operands, adder: Adder, context: Context) -> Outcome:
    """No recording shows the sign of a zero or the bits of a NaN, so they are not judged."""
    to, products = as_float(context.to), _products(operands.factors, adder)
    addend = operands.addend.values()
    total = addend[0] if addend else Value(ZERO)
    exact = exact_sum([*(term.value for term in products), total])
    step = adder.block_length * (2 if adder.split else 1)
    for start in range(0, len(products), step):
        total = _instruction(products[start : start + step], total, adder, to)
    if total.is_nan:
        return Outcome(to.from_code(False, to.last_code), NAN_SUM, exact)
    if total.kind is ZERO:
        return Outcome(0, ANY_ZERO, exact)
    return Outcome(to.nearest(total)[0], 0, exact)


def _products(factors: Sequence[Numbers], adder: Adder) -> list[_Term]:
    """A product's exponent is the sum of its operands', though its significand may then be 2 or more."""
    terms = [_Term(number(False, 1), 0)] * len(factors[0].patterns)
    for fmt, patterns in factors:
        read, least = format_read(fmt), least_exponent(fmt, adder)
        values = Numbers(read, [bits >> (fmt.bits - read.bits) for bits in patterns]).values()
        terms = [
            _Term(product(term.value, value), term.exponent + _exponent(value, least))
            for term, value in zip(terms, values, strict=True)
        ]
    return [_Term(term.value, term.value.top) for term in terms] if adder.normalises_products else terms


def _exponent(value: Value, least: int) -> int:
    return max(value.top, least) if value.kind is FINITE else least


def _instruction(products: list[_Term], addend: Value, adder: Adder, to: FloatFormat) -> Value:
    if not (adder.split or adder.addend_last):
        return _block_sum(products, addend, adder, to)
    blocks = [products]
    if adder.split:
        blocks = [[term for index, term in enumerate(products) if index // 2 % 2 == half] for half in (0, 1)]
    total = Value(ZERO)
    for block in blocks:
        total = _block_sum(block, total, adder, to)
    return _rounded(exact_sum([total, addend]), to, Rounding.NEAREST_EVEN)


def _block_sum(products: list[_Term], addend: Value, adder: Adder, to: FloatFormat) -> Value:
    terms = [*products, _Term(addend, _exponent(addend, to.emin))]
    if special := special_sum([term.value for term in terms]):
        return special
    terms = [term for term in terms if term.value.kind is FINITE]
    floor = [] if adder.exponent_floor is None else [adder.exponent_floor]
    unit = max([term.exponent for term in terms] + floor, default=0) - adder.alignment_bits
    total = 0
    for value, _ in terms:
        count, _ = round_to_units(value, unit, adder.alignment_rounding)
        total += -count if value.negative else count
    return _rounded(number(total < 0, abs(total), unit), sum_format(adder, to), adder.rounding)


def _rounded(value: Value, fmt: FloatFormat, rounding: Rounding) -> Value:
    """An overflow gives an infinity under any rounding."""
    bits, status = fmt.round(value, rounding, Profile(), fmt)
    return Value(INFINITY, value.negative) if status & OVERFLOW else fmt.decode(bits)
