"""Two's-complement fixed point of unlimited length: exact, or cut off toward minus infinity."""

from .cutoff import Cutoff
from .floats import FloatFormat
from .number import WIDTHS, BigFixed
from .scheme import Scheme

__all__ = ["WIDTHS", "BigFixed", "Cutoff", "FloatFormat", "Scheme"]
