"""Decimal fixed point over a machine integer or a bignum, rounded to nearest with ties away from zero."""

from .format import Format
from .limbint import LimbInt
from .number import DecFixed
from .textbook import TextbookFixed

__all__ = ["DecFixed", "Format", "LimbInt", "TextbookFixed"]
