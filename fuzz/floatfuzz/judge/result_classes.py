"""The classes of result that a check is looked at for."""

from __future__ import annotations

from floatfuzz.core.check import Check
from floatoracle.formats import FloatFormat, follows_p3109
from floatoracle.operations import BOOLEAN, NUMBER, TEXT
from floatoracle.rounding import Rounding

_HAVE_POLES = ("div", "logb", "log", "log2", "log10", "log1p", "pow", "rsqrt", "atanh", "tgamma", "lgamma")


def result_classes(check: Check) -> list[str]:
    """Some may be out of an operation's reach in a given format: no square root is a tie."""
    operation, fmt = check.operation, check.context.to
    if operation.result is BOOLEAN:
        return ["true", "false"]
    if operation.result is TEXT:
        return ["exact", "inexact", "tie"] if operation.rounds else []
    if operation.result is not NUMBER:
        return []
    rounds, is_float = operation.rounds, isinstance(fmt, FloatFormat)
    bounded = fmt.family != "precision"
    rounds_outward = check.context.rounding not in (Rounding.TOWARD_ZERO, Rounding.ODD)
    gives_nan_at_pole = follows_p3109(fmt) and operation.name in ("div", "rsqrt")
    applies = {
        "exact": True,
        "inexact": rounds,
        "tie": rounds and not operation.elementary,
        "carry": rounds and is_float and rounds_outward and not operation.elementary,
        "zero": getattr(fmt, "zero", True),
        "subnormal": bounded and getattr(fmt, "subnormals", False),
        "underflow": bounded and is_float and operation.underflows,
        "overflow": bounded and rounds,
        "infinity": getattr(fmt, "infinity", False),
        "nan": getattr(fmt, "nan", "none") != "none",
        "invalid": operation.takes != "bits",
        "divide-by-zero": operation.name in _HAVE_POLES and not gives_nan_at_pole,
    }
    return [name for name, holds in applies.items() if holds]
