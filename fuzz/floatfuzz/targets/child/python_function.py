"""A Python function on values as a target: `module:function`."""

from __future__ import annotations

import inspect
from typing import Any, Callable

from floatfuzz.core.target import FormatName, Implementation, Target
from floatfuzz.targets.child.decimal_values import call_in_context
from floatfuzz.targets.child.errors import Misuse
from floatfuzz.targets.child.fenv import FlagReader
from floatfuzz.targets.child.python_values import has_python_type, reader, writer
from floatfuzz.targets.child.results import part_of
from floatfuzz.targets.child.signature import Claim, format_of


def function_target(function: Any, claim: Claim, version: str | None) -> Target:
    target = Target(claim.name, version=version)
    if _is_ufunc(function):
        from floatfuzz.targets.child.ufuncs import ufunc_implementation  # NumPy is needed only here

        target.implementations.append(ufunc_implementation(function, claim))
    else:
        _check_fit(function, claim)
        target.implementations.append(_on_values(function, claim))
    return target


def _is_ufunc(function: Any) -> bool:
    """Numba's are of a class of their own. One from `frompyfunc` takes only Python objects."""
    if not all(hasattr(function, name) for name in ("nin", "nout", "types")):
        return False
    return not function.types or any("O" not in types for types in function.types)


def _check_fit(function: Any, claim: Claim) -> None:
    if not callable(function):
        raise Misuse(f"it is a {type(function).__name__}, not a function")
    for fmt in (*claim.operand_formats, *claim.to):
        if not has_python_type(fmt):
            advice = "an adapter file passes bit patterns"
            raise Misuse(f"neither Python's float nor its int holds {fmt['name']}; {advice}")
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # some built-in functions have no signature
        return
    try:
        signature.bind(*claim.operands)
    except TypeError:
        raise Misuse(f"{claim.op} has {len(claim.operands)} operand(s), but it takes {signature}") from None


def _on_values(function: Callable[..., Any], claim: Claim) -> Implementation:
    readers = {
        fmt["name"]: [reader(slot, format_of(fmt, index)) for index, slot in enumerate(claim.operands)]
        for fmt in claim.formats
    }
    writers = {fmt["name"]: writer(claim.result, fmt) for fmt in claim.to or claim.operand_formats}
    watcher = FlagReader() if claim.fenv else None
    # A trip through a Python float may quiet a signalling NaN, which is no fault of the function's.
    signalling = any(fmt.get("nan") == "ieee" for fmt in claim.operand_formats) and claim.operands != (
        "text",
    )
    declaration = claim.declaration("scalar", *(["signalling-nan"] if signalling else []))

    def run(*operands: Any, format: FormatName, to: FormatName, rounding: str) -> Any:
        values = [read(operand) for read, operand in zip(readers[format], operands)]
        if not watcher:
            return writers[to](part_of(claim.op, function(*values)))
        if to.family == "decimal":
            result, flags = call_in_context(function, values, to, rounding)
        else:
            result, flags = watcher.call(function, values, rounding)
        bits = writers[to](part_of(claim.op, result))
        return (bits, flags) if declaration.flags else bits

    return Implementation(declaration, run, None)
