"""Checking that what a target's function returned is a result of its operation."""

from __future__ import annotations

import operator
from typing import Any

from floatfuzz.core.protocol import Request
from floatfuzz.targets.child.errors import BadResult

# Python and NumPy return both results of `frexp` and of `modf`. This is each operation's index in the pair.
PART_OF_PAIR = {"frexp": 0, "frexp-exponent": 1, "modf": 0, "modf-integral": 1}


def part_of(op: str, returned: Any) -> Any:
    """The operation's own result, where a function returns it as one of a pair."""
    if op in PART_OF_PAIR and isinstance(returned, tuple) and len(returned) == 2:
        return returned[PART_OF_PAIR[op]]
    return returned


def split_flags(returned: Any) -> tuple[Any, Any]:
    if not isinstance(returned, tuple) or len(returned) != 2:
        kind = type(returned).__name__
        raise BadResult("type", f"returned {kind}; with flags=True it must return (result, flags)")
    return returned[0], returned[1]


def checked_flags(flags: Any) -> int:
    if not hasattr(flags, "__index__") or not 0 <= operator.index(flags) <= 0x1F:
        raise BadResult("flags", f"returned the flags {flags!r:.40}, which are not a mask from 0 to 0x1f")
    return operator.index(flags)


def checked_text(result: Any) -> str:
    if not isinstance(result, str):
        raise BadResult("type", f"returned {type(result).__name__} where text (str) is needed")
    return str.__str__(result) if type(result) is str else "".join(result)


def checked_result(result: Any, request: Request) -> int | str:
    if not request.result_bits:
        return checked_text(result)
    if type(result).__name__ in ("bool", "bool_"):  # NumPy's has no __index__
        result = int(result)
    if request.gives_count and hasattr(result, "__index__") and -(1 << 31) <= operator.index(result) < 0:
        return operator.index(result) + (1 << 32)
    return checked_pattern(result, request.result_bits)


def checked_pattern(value: Any, width: int, part: str = "") -> int:
    """`part` names the value in a message, if it is not the whole result."""
    try:
        bits = operator.index(value)
    except TypeError:
        hint = "; to return flags too, declare flags=True" if isinstance(value, tuple) else ""
        shown = f"{part}{value!r:.40}" if part else type(value).__name__
        raise BadResult("type", f"returned {shown} where a bit pattern (int) is needed{hint}") from None
    if not 0 <= bits < 1 << width:
        shown = f"{bits:#x}" if bits.bit_length() < 600 else f"a {bits.bit_length()}-bit integer"
        raise BadResult("width", f"returned {part}{shown}, which is not an unsigned pattern of {width} bits")
    return bits
