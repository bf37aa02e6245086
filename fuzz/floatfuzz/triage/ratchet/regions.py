"""Where a check's failures lie, and how large they are there.

An *axis* cuts the cases into *bins*: by the sign and binade of an operand or of the expected result, by how
far apart the exponents are, or by the side to which the result errs. Failures are counted on each axis by
itself, since the bins of all axes together would be too many for any search to fill.

Guards name bins by their labels, so a label keeps its meaning in every release.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise, repeat
from typing import Any, NamedTuple

import numpy as np

from floatfuzz.core.aggregate_columns import element_column
from floatfuzz.core.aggregates import element_of
from floatfuzz.core.batch import Column, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of, decimal_parts
from floatfuzz.judge.severity import (
    LARGEST_VALUE,
    NO_RESULT,
    ONE_ULP,
    OTHER_QUANTUM,
    WRONG_NAN,
    Failures,
    Words,
)
from floatoracle.context import Context
from floatoracle.flags import FLAG_NAMES, INEXACT
from floatoracle.formats import DecimalFormat, FixedFormat, FloatFormat, Format
from floatoracle.operations import NUMBER, Operation

# The kinds of failure, each with limits of its own. Only a wrong value has a size.
VALUE, NAN, NO_ANSWER = "value", "nan", "no result"
KINDS = (VALUE, NAN, NO_ANSWER, *(f"{name} flag" for name in FLAG_NAMES.values()), "quantum")
FIRST_FLAG = KINDS.index(NO_ANSWER) + 1
# A *size* is 1 for one ulp, and one more for each doubling up to 2^12 ulps. From there a step is 2^4 times.
_FINE_SIZES, _COARSE_STEP = 13, 4
_LENGTH = FixedFormat("length", 20, signed=False)
# Of the bins of a vector's length. A search meets few long vectors, so they share one.
_LENGTH_STARTS = (1, 2, 3, 5, 9, 17, 33, 65, 129)


class Cell(NamedTuple):
    """What failures are counted by. The first three are indices."""

    kind: int
    axis: int
    bin: int
    size: int


Histogram = Counter[Cell]


class Axis(NamedTuple):
    name: str
    labels: list[tuple[str, str]]  # where each bin starts and ends
    bins_of: Callable[[Failures], Words]
    is_ordered: bool = True  # what fails in a bin may fail in its neighbours


def histogram_of(axes: Sequence[Axis], failures: Failures) -> Histogram:
    cells, bins = dict[Cell, int](), [axis.bins_of(failures) for axis in axes]
    for kind, chosen, sizes in kinds_of(failures):
        for axis, of_axis in enumerate(bins):
            counts = np.bincount(of_axis[chosen] << 8 | sizes[chosen])
            keys = np.flatnonzero(counts)
            fields = zip(repeat(kind), repeat(axis), (keys >> 8).tolist(), (keys & 0xFF).tolist())
            cells.update(zip(map(Cell._make, fields), counts[keys].tolist(), strict=True))
    return Histogram(cells)


def kinds_of(failures: Failures) -> Iterator[tuple[int, Mask, Words]]:
    """Each kind that occurs: its index, which failures are of it, and their sizes. One can be of several."""
    grades = failures.grades.astype(np.int64)
    masks = [(grades >= ONE_ULP) & (grades <= LARGEST_VALUE), grades == WRONG_NAN, grades == NO_RESULT]
    masks += [failures.wrong_flags & flag != 0 for flag in FLAG_NAMES] + [grades == OTHER_QUANTUM]
    for kind, chosen in enumerate(masks):
        if chosen.any():
            yield kind, chosen, size_of(grades - ONE_ULP) if KINDS[kind] == VALUE else np.ones_like(grades)


def size_of(exponents: Words) -> Words:
    """The sizes of errors of at most 2^exponent ulps."""
    beyond = np.maximum(exponents + 1 - _FINE_SIZES, 0)
    return np.asarray(exponents + 1 - beyond + (beyond + _COARSE_STEP - 1) // _COARSE_STEP)


def exponent_of(size: int) -> int:
    """An error of this size is at most 2^exponent ulps."""
    return size - 1 + (_COARSE_STEP - 1) * max(size - _FINE_SIZES, 0)


def axes_for(check: Check) -> list[Axis]:
    """The first has one bin, for all cases."""
    return _axes(check.operation, check.context)


@lru_cache(64)
def _axes(operation: Operation, context: Context) -> list[Axis]:
    fmt = context.format
    axes = [Axis("cases", [("all", "all")], lambda failures: np.zeros(len(failures.grades), np.int64))]
    for index, operand_format in enumerate(operation.operand_formats(context)):
        name = operation.operand_names[index]
        if operand_format and operand_format.element:
            axes += _aggregate_axes(name, operand_format, partial(_operand, index))
        elif operand_format:
            axes.append(_number_axis(name, operand_format, partial(_operand, index)))
        else:
            axes.append(_number_axis(f"length of {name}", _LENGTH, partial(_lengths, index)))
    if (result_format := operation.result_format(context)) and result_format.element:
        axes += _aggregate_axes("result", result_format, lambda failures: failures.expected)
    elif result_format:
        axes.append(_number_axis("result", result_format, lambda failures: failures.expected))
        sides = [(label, label) for label in ("exact", "inexact and too small", "inexact and too large")]
        axes.append(Axis("rounding", sides, partial(_sides, result_format), is_ordered=False))
    family, count = _float_family(fmt), operation.operands.count(NUMBER)
    if (
        family
        and count > 1
        and all(_float_family(other) is family for other in (*context.others, context.to))
    ):
        digits = max(map(family.digits, context.formats))
        formats = [*map(context.format_of, range(count)), context.to]
        exponents_of = [partial(family.exponents, one) for one in formats]
        axes.append(_difference_axis("exponent gap", digits, partial(_gaps, exponents_of)))
        if operation.result is NUMBER:
            name = f"{family.digit_name} cancelled"
            axes.append(_difference_axis(name, digits, partial(_cancelled, exponents_of)))
    return axes


def _operand(index: int, failures: Failures) -> Column:
    return failures.columns[index]


def _lengths(index: int, failures: Failures) -> Column:
    return np.array([len(text) for text in failures.columns[index]], np.uint64)


def _aggregate_axes(name: str, fmt: Format, column_of: Callable[[Failures], Column]) -> Iterator[Axis]:
    """A block's scale; or a vector's largest element, and the length of the first vector if it varies."""
    if fmt.scale_format:
        yield _number_axis(f"scale of {name}", fmt.scale_format, lambda failures: column_of(failures)[:, 0])
        return
    element = element_of(fmt)
    yield _number_axis(f"largest of {name}", element, lambda failures: _largest(element, column_of(failures)))
    if name == "a" and not fmt.length:
        ends = [*(str(start - 1) for start in _LENGTH_STARTS[1:]), "any"]
        yield Axis(
            "length",
            list(zip(map(str, _LENGTH_STARTS), ends, strict=True)),
            lambda failures: (
                np.searchsorted(_LENGTH_STARTS, vector_lengths(column_of(failures)), "right") - 1
            ),
        )


def _largest(element: Format, column: Column) -> Column:
    """Each vector's NaN, if it has one, or else its element of the largest magnitude."""
    elements = element_column(element, column)
    classes, width = classes_of(element, elements), len(elements) // len(column)
    nan, magnitudes = classes.nan.reshape(-1, width), classes.magnitude.reshape(-1, width)
    positions = np.where(nan.any(axis=1), nan.argmax(axis=1), magnitudes.argmax(axis=1))
    return np.asarray(elements[np.arange(len(column)) * width + positions])


def _number_axis(name: str, fmt: Format, column_of: Callable[[Failures], Column]) -> Axis:
    """The negative bins, the positive ones, and then one for NaNs."""
    starts, positive = family.bins(fmt) if (family := _float_family(fmt)) else _magnitude_bins(fmt)
    labels = [(f"-{high}", f"-{low}") for low, high in reversed(positive)] + positive + [("nan", "nan")]
    edges = np.array(starts, np.uint64 if fmt.bits <= 64 else object)

    def bins_of(failures: Failures) -> Words:
        numbers = classes_of(fmt, column_of(failures))
        above_zero = np.searchsorted(edges, numbers.magnitude, side="right") - 1
        signed = np.where(numbers.negative, len(edges) - 1 - above_zero, len(edges) + above_zero)
        return np.where(numbers.nan, len(labels) - 1, signed)

    return Axis(name, labels, bins_of)


def _float_bins(fmt: FloatFormat) -> tuple[list[int], list[tuple[str, str]]]:
    """The first magnitude and the labels of each bin. They are narrowest near 1 and at the range's ends."""
    far = [16, 20, 24, 32, 48, 64, 96, *(1 << power for power in range(7, 15))]
    exponents = {*range(-12, 13), *far, *(-each for each in far), fmt.emin}
    for step in (1, 2, 4, 8, 16, 32, 64):
        exponents |= {fmt.emin + step, fmt.emax + 1 - step}
    normal = sorted(each for each in exponents if fmt.emin <= each <= fmt.emax)
    codes = [(each + fmt.bias) << fmt.fraction_bits for each in normal]
    if fmt.min_normal_code > 1:
        normal, codes = [fmt.emin - fmt.fraction_bits, *normal], [1, *codes]
    labels = [(f"2^{low}", f"2^{high}") for low, high in pairwise([*normal, fmt.emax + 1])]
    if fmt.zero:
        codes, labels = [0, *codes], [("0", "0"), *labels]
    if fmt.infinity:
        codes, labels = [*codes, fmt.max_code + 1], [*labels, ("inf", "inf")]
    return [fmt.from_code(False, code) for code in codes], labels


def _decimal_bins(fmt: DecimalFormat) -> tuple[list[int], list[tuple[str, str]]]:
    """`_float_bins`, by decades."""
    far = [12, 16, 20, 24, 32, 48, *(1 << power for power in range(6, 13))]
    exponents = {*range(-8, 9), *far, *(-each for each in far), fmt.emin}
    for step in (1, 2, 4, 8, 16, 32):
        exponents |= {fmt.emin + step, fmt.emax + 1 - step}
    normal = sorted(each for each in exponents if fmt.emin <= each <= fmt.emax)
    codes = [(each - fmt.emin) * fmt.codes_per_decade + fmt.coefficient_limit // 10 for each in normal]
    if fmt.digits > 1:
        normal, codes = [fmt.qmin, *normal], [1, *codes]
    labels = [(f"10^{low}", f"10^{high}") for low, high in pairwise([*normal, fmt.emax + 1])]
    return [0, *codes, fmt.max_code + 1], [("0", "0"), *labels, ("inf", "inf")]


def _magnitude_bins(fmt: Format) -> tuple[list[int], list[tuple[str, str]]]:
    """By the length of the stored magnitude, which suits any family."""
    lengths = sorted({*range(0, fmt.bits, fmt.bits // 64 + 1), fmt.bits - 1})
    labels = [(f"2^{low}", f"2^{high}") for low, high in pairwise([*lengths, fmt.bits])]
    return [0, *(1 << length for length in lengths)], [("0", "0"), *labels]


def _difference_axis(name: str, digits: int, differences_of: Callable[[Failures], Words]) -> Axis:
    """A bin for each difference of exponents within a shifter's reach, and then ever wider ones."""
    step, reach = digits // 64 + 1, 2 * digits + 4
    above = [*range(step, reach, step), *(reach << power for power in range(8))]
    starts = [*(1 - each for each in reversed(above)), *above]
    lows, highs = ["-inf", *map(str, starts)], [*(str(each - 1) for each in starts), "inf"]
    edges = np.array(starts)
    return Axis(
        name,
        list(zip(lows, highs, strict=True)),
        lambda failures: np.searchsorted(edges, differences_of(failures), side="right"),
    )


def _exponents(fmt: FloatFormat, column: Column) -> Words:
    fields = classes_of(fmt, column).magnitude >> (fmt.fraction_bits + fmt.stored_leading_bit)
    return np.asarray(fields.astype(np.int64) - fmt.bias)


def _decades(fmt: DecimalFormat, column: Column) -> Words:
    return decimal_parts(fmt, classes_of(fmt, column))[1]


class _FloatFamily(NamedTuple):
    """What the axes need of a family of floats. Each function is given the format first."""

    bins: Callable[[Any], tuple[list[int], list[tuple[str, str]]]]
    exponents: Callable[[Any, Column], Words]
    digits: Callable[[Any], int]
    digit_name: str


_FLOATS: dict[type[Format], _FloatFamily] = {
    FloatFormat: _FloatFamily(_float_bins, _exponents, lambda fmt: fmt.precision, "bits"),
    DecimalFormat: _FloatFamily(_decimal_bins, _decades, lambda fmt: fmt.digits, "digits"),
}


def _float_family(fmt: Format) -> _FloatFamily | None:
    return _FLOATS.get(type(fmt))


_Exponents = Sequence[Callable[[Column], Words]]  # for each operand that is a number, and then the result


def _terms(exponents_of: _Exponents, failures: Failures) -> tuple[Words, Words]:
    """The exponents of two operands, or of a product and an addend."""
    *factors, last = (own(column) for own, column in zip(exponents_of[:-1], failures.columns, strict=False))
    return np.sum(factors, axis=0), last


def _gaps(exponents_of: _Exponents, failures: Failures) -> Words:
    first, second = _terms(exponents_of, failures)
    return first - second


def _cancelled(exponents_of: _Exponents, failures: Failures) -> Words:
    return np.asarray(np.maximum(*_terms(exponents_of, failures)) - exponents_of[-1](failures.expected))


def _sides(fmt: Format, failures: Failures) -> Words:
    too_large = classes_of(fmt, failures.results).magnitude > classes_of(fmt, failures.expected).magnitude
    is_value = (failures.grades >= ONE_ULP) & (failures.grades <= LARGEST_VALUE)
    return np.where(failures.status & INEXACT != 0, 1 + (too_large & is_value), 0)
