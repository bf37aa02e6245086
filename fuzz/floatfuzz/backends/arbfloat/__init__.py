"""Exact binary values, rounded afterwards: IEEE 754 for any IEEE-style format and every rounding.

`ArbFloat` is the exact value. `Context` does IEEE operations on bit patterns with it.
"""

from .codec import from_bits, to_bits
from .context import Context
from .format import BFLOAT16, BINARY3, BINARY16, BINARY32, BINARY64, BINARY128, BINARY256, Format
from .rounding import Flags, Result, Rounding, Tininess
from .value import ArbFloat, Kind

__all__ = [
    "BFLOAT16",
    "BINARY3",
    "BINARY16",
    "BINARY32",
    "BINARY64",
    "BINARY128",
    "BINARY256",
    "ArbFloat",
    "Context",
    "Flags",
    "Format",
    "Kind",
    "Result",
    "Rounding",
    "Tininess",
    "from_bits",
    "to_bits",
]
