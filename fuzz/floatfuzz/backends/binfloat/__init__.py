"""A binary float of fixed precision: nearest-even, signed zeros, infinities and NaN, no subnormals."""

from .format import DEC50, DEC100, DOUBLE, EXTENDED, OCT, PRESETS, QUAD, SINGLE, Format
from .number import BinFloat

__all__ = ["DEC50", "DEC100", "DOUBLE", "EXTENDED", "OCT", "PRESETS", "QUAD", "SINGLE", "BinFloat", "Format"]
