"""For hand-written tests: `assert_conforms`, `oracle`, and Hypothesis strategies in `.strategies`.

pytest imports this package for the plugin, so nothing is loaded until it is used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floatfuzz.testing.assertions import assert_conforms, oracle

__all__ = ["assert_conforms", "oracle"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.assertions"), name)
