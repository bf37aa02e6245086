"""Adding atheris's tracing to functions that are loaded already.

Its import hook would miss an adapter, which is run and not imported, and would take in all of NumPy.
"""

from __future__ import annotations

import contextlib
import gc
import sys
import time
from collections.abc import Collection
from types import CodeType, FunctionType

import atheris

# Their arithmetic is native, and their Python would take minutes to instrument.
_FRAMEWORKS = {"numpy", "numba", "llvmlite", "scipy", "torch", "jax", "jaxlib", "tensorflow"}
_FRAMEWORKS |= {"cffi", "pycparser"}
_STANDARD_ARITHMETIC = {"fractions", "_pydecimal", "statistics"}
_OURS = ("atheris", "floatfuzz.core.protocol", "floatfuzz.search", "floatfuzz.targets")
_MOST_SECONDS = 15.0


def is_worth_tracing(module: str) -> bool:
    package = module.partition(".")[0]
    standard = package in sys.stdlib_module_names and package not in _STANDARD_ARITHMETIC
    is_ours = module.startswith(_OURS) and not module.startswith("floatfuzz.targets.builtin")
    return not (standard or package in _FRAMEWORKS or is_ours)


def instrument(modules: Collection[str]) -> None:
    """Trace these modules' functions, the user's own first, in case a package takes all the time."""
    files = {getattr(sys.modules.get(name), "__file__", None) for name in modules} - {None}
    if not files:
        return
    functions = [f for f in gc.get_objects() if type(f) is FunctionType and f.__code__.co_filename in files]
    functions.sort(key=lambda function: "site-packages" in function.__code__.co_filename)
    deadline, patched = time.monotonic() + _MOST_SECONDS, dict[CodeType, CodeType]()
    for function in functions:
        if time.monotonic() > deadline:
            return
        with contextlib.suppress(Exception):  # bytecode that atheris cannot rewrite runs untraced
            if (code := function.__code__) not in patched:
                patched[code] = atheris.patch_code(code, True, True)
            function.__code__ = patched[code]
