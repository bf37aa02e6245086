"""Formats: the interface that every family has, and the built-in families."""

from floatoracle.formats.base import MAX_PRECISION, Format, Overflow
from floatoracle.formats.binary_float import (
    FloatFormat,
    as_float,
    ieee_format,
    precision_for_digits,
    unbounded_format,
)
from floatoracle.formats.fixed_point import FixedFormat

FAMILIES = ("ieee", "float", "precision", "integer", "fixed", "decfixed")
__all__ = [
    "FAMILIES",
    "MAX_PRECISION",
    "FixedFormat",
    "FloatFormat",
    "Format",
    "Overflow",
    "as_float",
    "ieee_format",
    "precision_for_digits",
    "unbounded_format",
]
