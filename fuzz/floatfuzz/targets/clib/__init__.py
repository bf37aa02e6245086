"""A function in a shared library as a target: `./lib.so:symbol`. This runs in the target's process."""

from __future__ import annotations

import ctypes
import os
from pathlib import Path

from floatfuzz.core.protocol import HARDWARE_ROUNDINGS
from floatfuzz.core.target import Implementation, Target
from floatfuzz.targets.child.errors import LoadError
from floatfuzz.targets.child.signature import Claim
from floatfuzz.targets.clib.detect_abi import best_of
from floatfuzz.targets.clib.function import CFunction
from floatfuzz.targets.clib.signatures import candidates
from floatoracle.catalog import find_format
from floatoracle.operations import OPERATIONS


def library_target(library: str, symbol: str, claim: Claim) -> Target:
    address = _address(library, symbol)
    function = best_of([CFunction(address, signature, claim) for signature in candidates(claim)], claim)
    declaration = claim.declaration("scalar" if claim.is_text else "compiled")
    for flags in {False, declaration.flags}:  # compiled now, so that each fork has the loops
        function.on_columns(0, 0, flags, claim.roundings[0])
    target = Target(claim.name, version=f"as {function.signature}")
    run = function.on_case if claim.is_text else function.on_columns
    target.implementations.append(Implementation(declaration, run, None))
    return target


def c_float_function(address: int, op: str, format_name: str) -> CFunction:
    """A function on a C float type, which rounds as the processor is set to."""
    slots = tuple(slot.value for slot in OPERATIONS[op].operands)
    formats = ({"name": format_name, "bits": find_format(format_name).bits},)
    claim = Claim(op, op, slots, "number", formats, (), HARDWARE_ROUNDINGS, fenv=True)
    return CFunction(address, candidates(claim)[0], claim)


def _address(library: str, symbol: str) -> int:
    try:
        loaded = ctypes.CDLL(library)
    except OSError as error:
        raise LoadError(str(error)) from None
    missing = f"{Path(library).name} exports no symbol {symbol}"
    try:
        address = ctypes.cast(loaded[symbol], ctypes.c_void_p).value or 0
    except AttributeError:
        raise LoadError(f'{missing}; C++ needs extern "C", and Rust #[no_mangle]') from None
    # The loader searches a library's dependencies too, and would have libm's `fma` tested for a missing one.
    if "/" in library and (owner := _owner(address)) and owner.exists() and not owner.samefile(library):
        raise LoadError(f"{missing}; the one that it sees is in {owner.name}")
    return address


def _owner(address: int) -> Path | None:
    info = (ctypes.c_void_p * 4)()  # a `Dl_info`, which starts with the file's name
    if not ctypes.CDLL(None).dladdr(ctypes.c_void_p(address), info) or not info[0]:
        return None
    return Path(os.fsdecode(ctypes.string_at(info[0])))
