"""The classes of result that a check is looked at for."""

from __future__ import annotations

from floatfuzz.core.check import Check
from floatoracle.operations import BOOLEAN, NUMBER, TEXT
from floatoracle.rounding import Rounding


def result_classes(check: Check) -> list[str]:
    """The names of the classes. Some may be out of reach in a given format: no square root is a tie."""
    operation, fmt = check.operation, check.context.to
    if operation.result is BOOLEAN:
        return ["true", "false"]
    if operation.result is TEXT:
        return ["exact", "inexact", "tie"] if operation.rounds else []
    if operation.result is not NUMBER:
        return []
    rounds, has_binades = operation.rounds, fmt.radix == 2 and (fmt.underflows or fmt.unbounded)
    bounded = not fmt.unbounded
    rounds_outward = check.context.rounding not in (Rounding.TOWARD_ZERO, Rounding.ODD)
    gives_nan_at_pole = fmt.follows_p3109 and operation.p3109_pole_is_nan
    applies = {
        "exact": True,
        "inexact": rounds,
        "tie": rounds and not operation.elementary,
        "carry": rounds and has_binades and rounds_outward and not operation.elementary,
        "zero": fmt.zero,
        "subnormal": bounded and fmt.subnormals,
        "underflow": fmt.underflows and operation.can_underflow(check.context),
        "overflow": bounded and rounds,
        "infinity": fmt.infinity,
        "nan": fmt.nan != "none",
        "invalid": operation.takes != "bits",
        "divide-by-zero": operation.has_pole and not gives_nan_at_pole,
    }
    if operation.reduces:  # the others are told by flags, which a sum leaves open
        applies = {name: applies[name] for name in ("zero", "subnormal", "infinity", "nan")}
    return [name for name, holds in applies.items() if holds]
