"""A Python function on values as a target: `module:function`."""

from __future__ import annotations

import inspect
from typing import Any, Callable

from floatfuzz.core.target import FormatName, Implementation, Target
from floatfuzz.targets.child.decimal_values import call_in_context
from floatfuzz.targets.child.errors import Misuse
from floatfuzz.targets.child.fenv import FlagReader
from floatfuzz.targets.child.python_values import has_python_type, is_block, reader, writer
from floatfuzz.targets.child.results import part_of
from floatfuzz.targets.child.signature import Claim, format_of


def function_target(function: Any, claim: Claim, version: str | None) -> Target:
    target = Target(claim.name, version=version)
    target.implementations.append(_implementation(function, claim))
    return target


def _implementation(function: Any, claim: Claim) -> Implementation:
    if any(map(is_block, (*claim.operand_formats, *claim.to))):
        if _is_ufunc(function) or not any(
            all(map(is_block, side)) for side in (claim.operand_formats, claim.to)
        ):
            raise Misuse("a function converts either single numbers or blocks")
        claim = claim._replace(operands=("vector",), result="vector")
    elif "vector" in claim.operands and _takes_arrays(function, claim):
        from floatfuzz.targets.child.ufuncs import reduction_implementation  # NumPy is needed only here

        _check_parameters(function, claim)
        return reduction_implementation(function, claim)
    elif _is_ufunc(function):
        from floatfuzz.targets.child.ufuncs import ufunc_implementation

        return ufunc_implementation(function, claim)
    _check_parameters(function, claim)
    _check_formats(claim)
    return _on_values(function, claim)


def _takes_arrays(function: Any, claim: Claim) -> bool:
    """Whether a function on vectors is NumPy's or SciPy's, or has a parameter that is typed as an array."""
    modules = (claim.name.partition(":")[0], str(getattr(function, "__module__", "")))
    if _is_ufunc(function) or any(module.partition(".")[0] in ("numpy", "scipy") for module in modules):
        return True
    annotations = getattr(function, "__annotations__", {})
    return any("ndarray" in str(kind).lower() for name, kind in annotations.items() if name != "return")


def _is_ufunc(function: Any) -> bool:
    """Numba's are of a class of their own. One from `frompyfunc` takes only Python objects."""
    if not all(hasattr(function, name) for name in ("nin", "nout", "types")):
        return False
    return not function.types or any("O" not in types for types in function.types)


def _check_formats(claim: Claim) -> None:
    for fmt in (*claim.operand_formats, *claim.to):
        if not has_python_type(fmt):
            advice = "an adapter file passes bit patterns"
            raise Misuse(f"neither Python's float nor its int holds {fmt['name']}; {advice}")


def _check_parameters(function: Any, claim: Claim) -> None:
    if not callable(function):
        raise Misuse(f"it is a {type(function).__name__}, not a function")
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
        (fmt["name"], to["name"]): list(map(reader, claim.operands, claim.formats_for(fmt, to)))
        for fmt in claim.formats
        for to in claim.to or [format_of(fmt, 0)]
    }
    writers = {fmt["name"]: writer(claim.result, fmt) for fmt in claim.to or claim.operand_formats}
    watcher = FlagReader() if claim.fenv else None
    # A trip through a Python float may quiet a signalling NaN, which is no fault of the function's.
    signalling = any(fmt.get("nan") == "ieee" for fmt in claim.operand_formats) and claim.operands != (
        "text",
    )
    declaration = claim.declaration("scalar", *(["signalling-nan"] if signalling else []))

    def run(*operands: Any, format: FormatName, to: FormatName, rounding: str) -> Any:
        values = [read(operand) for read, operand in zip(readers[format, to], operands)]
        if not watcher:
            return writers[to](part_of(claim.op, function(*values)))
        if to.family == "decimal":
            result, flags = call_in_context(function, values, to, rounding)
        else:
            result, flags = watcher.call(function, values, rounding)
        bits = writers[to](part_of(claim.op, result))
        return (bits, flags) if declaration.flags else bits

    return Implementation(declaration, run, None)
