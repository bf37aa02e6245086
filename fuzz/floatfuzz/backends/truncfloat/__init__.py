"""A float whose significand and exponent are lists of bits: exact, then truncated toward zero."""

from .bitint import BitInt
from .functions import exp, factorial, log, pow
from .number import DEFAULT_BITS, DEFAULT_DIGITS, DIVISION_BITS, TruncFloat

__all__ = [
    "DEFAULT_BITS",
    "DEFAULT_DIGITS",
    "DIVISION_BITS",
    "BitInt",
    "TruncFloat",
    "exp",
    "factorial",
    "log",
    "pow",
]
