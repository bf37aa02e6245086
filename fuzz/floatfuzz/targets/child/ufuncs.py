"""A NumPy ufunc, or a function on NumPy's vectors, as a target: arrays in the format's own dtype."""

from __future__ import annotations

import importlib
from typing import Any

import numpy as np

from floatfuzz.core.target import FormatName, Implementation
from floatfuzz.targets.child.errors import BadResult, Misuse
from floatfuzz.targets.child.results import PART_OF_PAIR, part_of
from floatfuzz.targets.child.signature import Claim
from floatfuzz.targets.child.views import FLOATS, as_values


def ufunc_implementation(ufunc: Any, claim: Claim) -> Implementation:
    if claim.fenv:
        raise Misuse("--fenv cannot watch a ufunc: NumPy clears the flags, and keeps none for each element")
    outputs = 2 if claim.op in PART_OF_PAIR else 1
    if claim.is_text or ufunc.nin != len(claim.operands) or ufunc.nout != outputs:
        raise Misuse(f"a ufunc with {ufunc.nin} input(s) and {ufunc.nout} output(s) cannot be {claim.op}")
    dtypes = {fmt["name"]: _dtype(fmt) for fmt in (*claim.operand_formats, *claim.to)}

    def run(*operands: Any, format: FormatName, to: FormatName) -> Any:
        values = (
            as_values(bits, dtypes[format.operand(index)]) if slot == "number" else bits
            for index, (slot, bits) in enumerate(zip(claim.operands, operands))
        )
        results = np.ascontiguousarray(part_of(claim.op, ufunc(*values)))
        if claim.result != "number":
            if results.dtype.kind not in "biu":
                message = f"returned an array of {results.dtype} where a {claim.result} is needed"
                raise BadResult("type", message)
            return results
        if results.dtype != dtypes[to]:
            raise BadResult("type", f"returned an array of {results.dtype} where {dtypes[to]} is needed")
        return _bits(results, to.bits)

    return Implementation(claim.declaration("batch")._replace(views=True), run, None)


def reduction_implementation(function: Any, claim: Claim) -> Implementation:
    """A sum or a dot product that takes one-dimensional arrays."""
    if claim.fenv:
        raise Misuse("--fenv cannot watch a function on NumPy's arrays, since NumPy clears the flags")
    if getattr(function, "nin", None) and not getattr(function, "signature", None):
        raise Misuse(f"a ufunc that works element by element cannot be {claim.op}; its `reduce` may be a sum")
    dtypes = {fmt["name"]: _dtype(fmt) for fmt in (*claim.operand_formats, *claim.to)}

    def run(*operands: Any, format: FormatName, to: FormatName) -> Any:
        values = (
            as_values(bits, dtypes[format.operand(index) if slot == "vector" else to], slot == "vector")
            for index, (slot, bits) in enumerate(zip(claim.operands, operands))
        )
        returned = np.array(list(map(function, *values)))
        if returned.ndim != 1 or returned.dtype.kind not in "fV":
            what = "an array" if returned.ndim != 1 else returned.dtype
            raise BadResult("type", f"returned {what} where one float is needed")
        results = returned.astype(dtypes[to])
        if len(unheld := returned[(results.astype(returned.dtype) != returned) & ~np.isnan(returned)]):
            advice = "the function must round its own result"
            raise BadResult("width", f"returned {unheld[0]!r}, which {to} does not hold; {advice}")
        return _bits(results, to.bits)

    return Implementation(claim.declaration("batch")._replace(views=True), run, None)


def _dtype(fmt: dict[str, Any]) -> Any:
    name = fmt["name"].partition("-nosub")[0]
    if fmt["family"] == "integer":
        name = f"{'' if fmt['signed'] else 'u'}int{fmt['bits']}"
    if name in FLOATS or (fmt["family"] == "integer" and hasattr(np, name)):
        return np.dtype(FLOATS.get(name, name))
    try:
        return np.dtype(getattr(importlib.import_module("ml_dtypes"), name))
    except (ImportError, AttributeError, TypeError):
        raise Misuse(f"neither NumPy nor an installed ml_dtypes has a dtype for {fmt['name']}") from None


def _bits(results: Any, bits: int) -> Any:
    """The results' bit patterns, without spare bits such as a long double's padding, which hold anything."""
    if bits <= 64:
        words = results.view(f"u{results.itemsize}")
        return words if bits == 8 * results.itemsize else words & words.dtype.type((1 << bits) - 1)
    return results.view(np.uint64).reshape(-1, 2) & np.array(
        [(1 << 64) - 1, (1 << (bits - 64)) - 1], np.uint64
    )
