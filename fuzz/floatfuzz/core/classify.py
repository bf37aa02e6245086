"""Telling zeros, subnormals, infinities and NaNs apart in a column, for a format of any width."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers
from floatoracle.decimal_encoding import pack, unpack
from floatoracle.formats import DecimalFormat, Format, as_decimal
from floatoracle.formats.base import Classes

Mask = NDArray[np.bool_]


def classes_of(fmt: Format, column: Column) -> Classes:
    return fmt.classify(as_numbers(column))


def is_non_canonical(fmt: Format, numbers: Classes) -> Mask:
    """Whether each is a finite decimal float in an encoding that is legal, but is not the canonical one."""
    if fmt.non_canonical != "legal":
        return np.zeros(len(numbers.bits), bool)
    repacked = pack(as_decimal(fmt), *unpack(as_decimal(fmt), numbers.bits))
    return np.asarray((repacked != fmt.magnitude(numbers.bits)) & ~(numbers.nan | numbers.infinite))


def decimal_parts(fmt: DecimalFormat, numbers: Classes) -> tuple[Column, NDArray[np.int64]]:
    """Of finite nonzero numbers: the longest coefficient of the cohort, and the leading digit's exponent."""
    least = fmt.coefficient_limit // 10
    above_least = (np.maximum(numbers.magnitude, least) - least) // fmt.codes_per_decade
    coefficients = numbers.magnitude - above_least * fmt.codes_per_decade
    missing = sum((coefficients < 10**power).astype(np.int64) for power in range(fmt.digits))
    return coefficients, fmt.emin + above_least.astype(np.int64) - missing
