"""Differential testing and fuzzing for floating-point implementations.

These names hold all that an adapter file needs. They import nothing outside the standard library, and work
in Python 3.8 and later.
"""

from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.core.target import FormatName, Skip, Target, define
from floatoracle.flags import Flags

__all__ = ["Flags", "FloatfuzzError", "FormatName", "Skip", "Target", "define"]
