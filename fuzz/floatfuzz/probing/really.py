"""Holding a target to the rounding that a probe found, where it declares nearest-even."""

from __future__ import annotations

from dataclasses import replace

from floatfuzz.checks import Check
from floatoracle.rounding import Rounding, find_rounding


def as_it_really_rounds(declared: list[Check], rounding: str | None) -> list[Check]:
    """A function that declares the other rounding too keeps both its checks as they are."""
    if rounding is None:
        return declared
    real, keys, checks = find_rounding(rounding), {check.key for check in declared}, []
    for check in declared:
        held = replace(check, context=replace(check.context, rounding=real))
        is_default = check.operation.rounds and check.context.rounding is Rounding.NEAREST_EVEN
        checks.append(held if is_default and held.key not in keys else check)
    return checks
