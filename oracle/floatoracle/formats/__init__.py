"""Formats: the interface that every family has, and the built-in families."""

from floatoracle.formats.base import MAX_PRECISION, Format, Overflow
from floatoracle.formats.binary_float import (
    FloatFormat,
    as_float,
    ieee_format,
    precision_for_digits,
    unbounded_format,
)
from floatoracle.formats.block import BlockFormat, as_block
from floatoracle.formats.decimal_float import DecimalFormat, as_decimal, context_format
from floatoracle.formats.fixed_point import FixedFormat
from floatoracle.formats.numeric import NumericFormat, numeric_format
from floatoracle.formats.vector import VectorFormat

FAMILIES = ("ieee", "float", "precision", "integer", "fixed", "decfixed")
DECIMAL_FAMILIES = ("decimal", "numeric")
__all__ = [
    "DECIMAL_FAMILIES",
    "FAMILIES",
    "MAX_PRECISION",
    "BlockFormat",
    "DecimalFormat",
    "FixedFormat",
    "FloatFormat",
    "Format",
    "NumericFormat",
    "Overflow",
    "VectorFormat",
    "as_block",
    "as_decimal",
    "as_float",
    "context_format",
    "ieee_format",
    "numeric_format",
    "precision_for_digits",
    "unbounded_format",
]
