"""Hypothesis strategies for formats, for the bit patterns of any format, and for an operation's operands.

They draw a number field by field, so that Hypothesis varies and shrinks each field by itself.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from random import Random
from typing import Any

from hypothesis import strategies as st

from floatfuzz.generators import ENGINES, operand_limits
from floatfuzz.generators.converted import converted
from floatfuzz.generators.decimals.grid import bits_of, fitted, grid_of
from floatfuzz.generators.decimals.text import text_case_of
from floatfuzz.generators.float_fields import Fields, field_ends, join, split
from floatfuzz.generators.format_layout import landmarks, shape_of
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.formats import DecimalFormat, FixedFormat, FloatFormat, Format, NumericFormat
from floatoracle.literals import from_digits
from floatoracle.operations import COUNT, COUNT_FORMAT, TEXT, Operand, Operation

# Widths on either side of a machine word's, and of the precisions that hardware has.
_AWKWARD_WIDTHS = (
    7,
    8,
    9,
    15,
    16,
    17,
    23,
    24,
    25,
    31,
    32,
    33,
    52,
    53,
    54,
    62,
    63,
    64,
    65,
    112,
    113,
    127,
    128,
)


def _widths(least: int) -> st.SearchStrategy[int]:
    return st.integers(least, 12) | st.sampled_from(_AWKWARD_WIDTHS) | st.sampled_from(range(least, 131))


def formats(family: str) -> st.SearchStrategy[Format]:
    """Formats of one built-in family. Each has a name that `find_format` resolves."""
    unsigned = st.sampled_from(["", "u"])
    names = {
        "ieee": st.builds("ieee-e{}m{}".format, st.sampled_from(range(2, 16)), _widths(1)),
        "float": st.integers(4, 16).flatmap(
            lambda bits: st.builds(
                f"binary{bits}p{{}}{{}}{{}}".format,
                st.integers(max(bits - 8, 1), bits - 2),
                st.sampled_from("su"),
                st.sampled_from("ef"),
            )
        ),
        "precision": st.builds("p{}".format, _widths(2)),
        "integer": st.builds("{}int{}".format, unsigned, _widths(2)),
        "fixed": st.builds("{}q{}.{}".format, unsigned, _widths(1), _widths(1)),
        "decfixed": _widths(8).flatmap(
            lambda bits: st.builds(f"decfixed{bits}.{{}}".format, st.integers(1, (bits - 1) * 3 // 10))
        ),
        "decimal": st.builds("dec{}e{}{}".format, st.integers(1, 40), _widths(1), st.sampled_from(["", "c"])),
        "numeric": st.integers(1, 38).flatmap(
            lambda digits: st.builds(f"numeric{digits}.{{}}".format, st.integers(0, digits))
        ),
    }
    return names[family].map(find_format)


@cache
def words(width: int) -> st.SearchStrategy[int]:
    """Unsigned integers of this many bits: noise, runs of ones, and a few bits at either end."""
    if not width:
        return st.just(0)
    size, ones = 1 << width, (1 << width) - 1
    few, place, length = st.integers(0, min(ones, 255)), st.integers(0, width), (width + 7) // 8
    return st.one_of(
        few,
        st.binary(min_size=length, max_size=length).map(lambda raw: int.from_bytes(raw) % size),
        st.tuples(place, place).map(lambda ends: (1 << ends[0]) - 1 ^ (1 << ends[1]) - 1),
        st.tuples(few, place).map(lambda part: (part[0] << width >> 8 ^ 1 << part[1]) % size),
        few.map(lambda low: ones - low),
    )


@cache
def bit_patterns(fmt: Format, to: Format | None = None) -> st.SearchStrategy[int]:
    """Any encoding of a format. Exponents favour its edges, and those of the format that it converts `to`."""
    return _PATTERNS.get(type(fmt), _any_patterns)(fmt, to or fmt)


def _any_patterns(fmt: Format, to: Format) -> st.SearchStrategy[int]:
    return words(fmt.bits) | st.sampled_from(fmt.special_values(to))


def _fixed_patterns(fmt: FixedFormat, _: Format) -> st.SearchStrategy[int]:
    counts = st.tuples(words(fmt.bits), st.integers(0, fmt.bits - 1), st.booleans()).map(
        lambda part: (part[0] >> part[1]) * (-1 if part[2] else 1)
    )
    halves = st.integers(-64, 64).map(lambda count: count * fmt.scale // 2)
    ends = st.sampled_from([fmt.highest, fmt.lowest])
    return st.one_of(counts, words(fmt.bits), halves, ends).map(fmt.from_count)


def _float_patterns(fmt: FloatFormat, to: Format) -> st.SearchStrategy[int]:
    shape, reach = shape_of(fmt), fmt.precision + 3
    marks = sorted({*landmarks(fmt), *landmarks(to), fmt.precision - 1}, key=lambda m: (abs(m), m))
    exponents = st.one_of(
        st.tuples(st.sampled_from(marks), st.integers(-2, 2) | st.integers(-reach, reach)).map(sum),
        st.integers(shape.lowest, shape.highest),
    )
    numbers = st.tuples(st.booleans(), exponents, words(fmt.fraction_bits)).map(
        lambda fields: _number(fmt, Fields(*fields))
    )
    specials = _specials(fmt)
    return st.sampled_from([numbers] * 5 + [specials]).flatmap(lambda kind: kind)


def _decimal_patterns(fmt: Format, to: Format) -> st.SearchStrategy[int]:
    g = grid_of(fmt)
    runs = st.lists(st.tuples(st.sampled_from("095123"), st.integers(1, g.digits)), min_size=1, max_size=4)
    coefficients = st.integers(0, 10**g.digits - 1) | runs.map(
        lambda pairs: from_digits("".join(digit * length for digit, length in pairs)[: g.digits])
    )
    edges = st.tuples(st.sampled_from([0, g.qmin, g.qmax]), st.integers(-g.digits - 2, g.digits + 2)).map(sum)
    data = st.tuples(st.booleans(), coefficients, edges | st.integers(g.qmin, g.qmax))
    return data.map(lambda datum: bits_of(fmt, fitted(g, datum))) | st.sampled_from(fmt.special_values(to))


_PATTERNS: dict[type[Format], Callable[[Any, Format], st.SearchStrategy[int]]] = {
    FloatFormat: _float_patterns,
    FixedFormat: _fixed_patterns,
    DecimalFormat: _decimal_patterns,
    NumericFormat: _decimal_patterns,
}


def _number(fmt: FloatFormat, fields: Fields) -> int:
    """Below the least normal exponent, the significand moves down into the subnormals."""
    if fmt.zero and fields.exponent < fmt.emin:
        significand = (1 << fmt.fraction_bits | fields.fraction) >> fmt.emin - fields.exponent
        return fmt.from_code(fields.negative, significand)
    return join(fmt, fields._replace(exponent=min(fields.exponent, fmt.emax)))


def _specials(fmt: FloatFormat) -> st.SearchStrategy[int]:
    beyond = range(fmt.max_code + 1, min(fmt.max_code + 2, fmt.last_code) + 1)
    codes = [0, *beyond, fmt.last_code, *(() if fmt.unbounded else (fmt.least_code, fmt.max_code))]
    signed = [fmt.from_code(negative, code) for code in codes for negative in (False, True)]
    listed = st.sampled_from([*signed, fmt.sign_bit])
    if fmt.unbounded:
        return listed
    top = words(fmt.fraction_bits).map(
        lambda fraction: join(fmt, Fields(False, field_ends(fmt)[1], fraction))
    )
    return st.sampled_from([listed, listed, top, words(fmt.bits)]).flatmap(lambda kind: kind)


@cache
def literals(operation: Operation, fmt: Format) -> st.SearchStrategy[str]:
    """Text for `parse` or `parse-hex`, in the spellings that both C and Python accept."""
    base = operation.text_base
    prefix, letter = ("0x", "p") if base == 16 else ("", "e")
    limit, alphabet = operand_limits.written_exponent_limit(fmt, base), "0123456789abcdef"[:base]
    digits = st.text(alphabet, min_size=1, max_size=40)
    mantissas = st.one_of(
        digits, *(st.builds(form.format, digits, digits) for form in ("{}.{}", ".{}{}", "{}{}."))
    )
    powers = st.just("") | st.builds(
        f"{letter}{{:{{}}}}".format,
        st.integers(-30, 30) | st.integers(-limit, limit),
        st.sampled_from(["", "+", "+04"]),
    )
    bodies = st.builds(f"{prefix}{{}}{{}}".format, mantissas, powers)
    signs = st.sampled_from(["", "+", "-"][: 2 + fmt.signed])
    free = st.tuples(signs, bodies, st.booleans()).map(
        lambda part: part[0] + (part[1].upper() if part[2] else part[1])
    )
    return free | _around_numbers(operation, fmt).map(lambda case: str(case[0]))


def _around_numbers(operation: Operation, fmt: Format) -> st.SearchStrategy[tuple[Operand, ...]]:
    """Text cases made from a drawn number: its digits or its midpoint's, or a count that cuts near a tie."""
    return st.tuples(bit_patterns(fmt), st.sampled_from(list(ENGINES)), st.integers(0, 1 << 16)).map(
        lambda part: text_case_of(operation, fmt, part[0], part[1], Random(part[2]))
    )


@st.composite
def _numbers(draw: st.DrawFn, fmt: Format, to: Format, count: int) -> tuple[int, ...]:
    drawn: list[int] = []
    for _ in range(count):
        bits, is_related = draw(bit_patterns(fmt, to)), bool(drawn) and draw(st.booleans())
        drawn.append(draw(_relatives(fmt, bits, tuple(drawn))) if is_related else bits)
    return tuple(drawn)


@st.composite
def _mixed_numbers(draw: st.DrawFn, context: Context) -> tuple[int, ...]:
    """Operands that are each drawn in their own format; or related ones in one, and then converted."""
    formats = context.formats
    if not draw(st.booleans()):
        return tuple(draw(bit_patterns(fmt, context.to)) for fmt in formats)
    source = draw(st.sampled_from(formats))
    related = draw(_numbers(source, context.to, len(formats)))
    steps = st.sampled_from([0, 1, -1])
    return tuple(
        converted(bits, source, fmt, draw(steps)) for bits, fmt in zip(related, formats, strict=True)
    )


@st.composite
def _relatives(draw: st.DrawFn, fmt: Format, bits: int, earlier: tuple[int, ...]) -> int:
    """A neighbour of the operand before, or these bits with an exponent that makes the operands interact."""
    if not isinstance(fmt, FloatFormat) or not draw(st.integers(0, 3)):
        mirror = fmt.sign_bit if draw(st.booleans()) else 0
        return ((earlier[-1] ^ mirror) + draw(st.integers(-2, 2))) % (1 << fmt.bits)
    before, reach = sum(split(fmt, each).exponent for each in earlier), fmt.precision + 3
    # For a sum; then for a product, and a quotient, at an edge.
    centres = [before, *(centre for mark in landmarks(fmt) for centre in (mark - before, before - mark))]
    centre = draw(st.sampled_from(centres)) if len(earlier) == 1 and draw(st.booleans()) else before
    exponent = max(centre + draw(st.integers(-reach, reach)), shape_of(fmt).lowest)
    return _number(fmt, split(fmt, bits)._replace(exponent=exponent))


def operands(operation: Operation, context: Context) -> st.SearchStrategy[tuple[Operand, ...]]:
    """The operands of one case: bit patterns, text, or a count as 32 bits of two's complement."""
    fmt = context.format
    if operation.operands[0] is TEXT:
        return st.tuples(literals(operation, fmt))
    drawn = _mixed_numbers(context) if context.others else _numbers(fmt, context.to, len(operation.operands))
    if operation.operands[-1] is COUNT:
        low, high = operand_limits.count_range(operation, fmt)
        span = shape_of(fmt).highest - shape_of(fmt).lowest + 2
        reaches = (20, span, max(-low, high))
        counts = st.one_of([st.integers(max(low, -reach), min(high, reach)) for reach in reaches])
        drawn = st.tuples(bit_patterns(fmt), counts.map(lambda count: COUNT_FORMAT.from_count(count)))
    fair = drawn.map(lambda case: operand_limits.made_fair(operation, context, case))
    return (
        fair | _around_numbers(operation, fmt) if len(operation.operands) > 1 and operation.is_text else fair
    )
