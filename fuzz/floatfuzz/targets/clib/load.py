"""Loading a library's functions as targets. This runs in the target's process."""

from __future__ import annotations

import contextlib
import ctypes
import os
from pathlib import Path

from floatfuzz.core.target import Declaration, Implementation, Target
from floatfuzz.targets.asm_loop import present_modes
from floatfuzz.targets.child.errors import LoadError, Misuse
from floatfuzz.targets.clib import decimal_mode
from floatfuzz.targets.clib.claims import FunctionClaim, Library
from floatfuzz.targets.clib.detect_abi import choose_signatures
from floatfuzz.targets.clib.function import CFunction
from floatfuzz.targets.clib.signatures import natural_signatures, snprintf_signature
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.operations import TEXT, find_operation


class _Addresses(dict[str, int]):
    """The addresses of a library's symbols. A variable's is not kept: each thread may have its own."""

    def __init__(self, loaded: ctypes.CDLL) -> None:
        self._loaded = loaded

    def __missing__(self, variable: str) -> int:
        return ctypes.addressof(ctypes.c_char.in_dll(self._loaded, variable))


def library_targets(location: str, library: Library) -> list[Target]:
    """A target for each symbol."""
    addresses, modes = _addresses(location, library), present_modes()
    for claim in library.functions:
        if lacking := claim.lacking():
            raise LoadError(f"{claim.symbol} needs {' and '.join(lacking)}, which this processor lacks")
    candidates = [
        [CFunction(claim, one, addresses, modes) for one in claim.signatures] for claim in library.functions
    ]
    targets: dict[str, Target] = {}
    for claim, function in zip(library.functions, choose_signatures(candidates), strict=True):
        declaration = claim.declaration._replace(signature=str(function.signature))
        declaration = declaration._replace(flags=declaration.flags and not function.signature.vector_bits)
        if len(library.functions) == 1:  # compiled now, so that the fork after each crash has the loops
            for flags in {False, declaration.flags}:
                function.on_columns(0, 0, flags, declaration.roundings[0])
        target = Target(library.target_name(claim), version=f"as {function.signature}", promise=claim.promise)
        targets.setdefault(claim.symbol, target).implementations.append(
            Implementation(declaration, function.on_columns, None)
        )
    return list(targets.values())


def c_float_function(address: int, declaration: Declaration) -> CFunction:
    """A function on a C float type, which rounds as the processor is set to. A printer is `snprintf`."""
    operation, fmt = find_operation(declaration.op), find_format(declaration.formats[0])
    if operation.result is TEXT:
        signature = snprintf_signature(operation, fmt)
    else:
        signature = natural_signatures(operation, Context(fmt, fmt))[0]
    claim = FunctionClaim(operation.name, declaration, fmt, fmt, (signature,), sets_mode=True)
    return CFunction(claim, signature, {claim.symbol: address}, present_modes())


def _addresses(location: str, library: Library) -> dict[str, int]:
    """The addresses of the functions, and of the variables that they use."""
    try:
        loaded = ctypes.CDLL(location)
    except OSError as error:
        raise LoadError(str(error)) from None
    addresses = _Addresses(loaded)
    for claim in library.functions:
        addresses[claim.symbol] = _address(loaded, location, claim.symbol)
    if any(claim.sets_decimal_mode for claim in library.functions):
        addresses.update(_decimal_mode_setters(loaded))
    return addresses


def _decimal_mode_setters(loaded: ctypes.CDLL) -> dict[str, int]:
    """The addresses of the library's own setters, or of those of a library that it needs, such as libdfp."""
    setters = {}
    for name in decimal_mode.SETTERS:
        with contextlib.suppress(AttributeError):
            setters[name] = ctypes.cast(loaded[name], ctypes.c_void_p).value or 0
    if not setters:
        raise Misuse(
            "the processor's mode does not round decimals, and the library has no"
            f" {' or '.join(decimal_mode.SETTERS)}; leave out --fenv or --rounding"
        )
    return setters


def _address(loaded: ctypes.CDLL, location: str, symbol: str) -> int:
    missing = f"{Path(location).name} exports no symbol {symbol}"
    try:
        address = ctypes.cast(loaded[symbol], ctypes.c_void_p).value or 0
    except AttributeError:
        raise LoadError(f'{missing}; C++ needs extern "C", and Rust #[no_mangle]') from None
    # The loader searches a library's dependencies too, and would have libm's `fma` tested for a missing one.
    if "/" in location and (owner := _owner(address)) and owner.exists() and not owner.samefile(location):
        raise LoadError(f"{missing}; the one that it sees is in {owner.name}")
    return address


def _owner(address: int) -> Path | None:
    info = (ctypes.c_void_p * 4)()  # a `Dl_info`, which starts with the file's name
    if not ctypes.CDLL(None).dladdr(ctypes.c_void_p(address), info) or not info[0]:
        return None
    return Path(os.fsdecode(ctypes.string_at(info[0])))
