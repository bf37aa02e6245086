"""Calling a built-in target's C functions from a compiled loop, in place of their wrappers in Python.

The loop needs llvmlite, so this is only for floatfuzz's own interpreter.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from floatfuzz.core.target import C_FUNCTION, Declaration, Implementation, Target


def call_directly(targets: list[Target]) -> None:
    for target in targets:
        for index, (declaration, function, domain) in enumerate(target.implementations):
            if (address := getattr(function, C_FUNCTION, None)) and not domain:
                target.implementations[index] = _direct(declaration, address)


def _direct(declaration: Declaration, address: int) -> Implementation:
    @lru_cache(None)
    def compiled() -> Any:
        from floatfuzz.targets.clib.load import c_float_function

        return c_float_function(address, declaration)

    def run(memory: int, count: int, flags: bool, rounding: str) -> None:
        compiled().on_columns(memory, count, flags, rounding)

    return Implementation(declaration._replace(convention="compiled"), run, None)
