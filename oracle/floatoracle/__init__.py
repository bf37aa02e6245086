"""The right answer to a floating-point operation, in any format.

>>> from floatoracle import Context, evaluate
>>> hex(evaluate("add", [0x3C00, 0x3C00], Context.of("binary16")).result)
'0x4000'

Names load on first use: `floatoracle.flags` is imported beside a target, in any Python from 3.8.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floatoracle.catalog import find_format
    from floatoracle.context import Context, Outcome
    from floatoracle.errors import OracleError
    from floatoracle.flags import Flags
    from floatoracle.formats import DecimalFormat, FixedFormat, FloatFormat
    from floatoracle.operations import evaluate
    from floatoracle.profiles import Profile
    from floatoracle.rounding import Rounding

_HOMES = {
    "Context": "context",
    "DecimalFormat": "formats",
    "FixedFormat": "formats",
    "Flags": "flags",
    "FloatFormat": "formats",
    "OracleError": "errors",
    "Outcome": "context",
    "Profile": "profiles",
    "Rounding": "rounding",
    "evaluate": "operations",
    "find_format": "catalog",
}
__all__ = [
    "Context",
    "DecimalFormat",
    "FixedFormat",
    "Flags",
    "FloatFormat",
    "OracleError",
    "Outcome",
    "Profile",
    "Rounding",
    "evaluate",
    "find_format",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
