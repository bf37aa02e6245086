"""What a run does about formats so wide that floatfuzz itself takes milliseconds or more for a case."""

from __future__ import annotations

import math

from floatfuzz.core.check import Check
from floatfuzz.core.errors import UsageError
from floatoracle.formats import as_float
from floatoracle.values import MAX_DECIMAL_EXPONENT

_WIDE_BITS = 1024
# MPFR, which cannot be interrupted, can take a second for one value of these at 4,096 bits.
_SLOW_FUNCTIONS, _SLOW_FUNCTIONS_BITS = ("erf", "erfc", "gelu", "tgamma", "lgamma"), 2048


def slowdown(check: Check) -> float:
    """About how many times longer a case takes than at 1,024 bits, since division is quadratic; or else 1."""
    precision = max(fmt.precision for fmt in (*check.context.formats, check.context.to))
    return max(precision / _WIDE_BITS, 1.0) ** 2


def require_affordable(check: Check) -> None:
    """Refuse a check of which even one case could take longer than a whole run."""
    operation, fmt = (
        check.operation,
        max(check.context.format, check.context.to, key=lambda one: one.precision),
    )
    if operation.name in _SLOW_FUNCTIONS and fmt.precision > _SLOW_FUNCTIONS_BITS:
        raise UsageError(
            f"{fmt} is too wide for {', '.join(_SLOW_FUNCTIONS)}: beyond {_SLOW_FUNCTIONS_BITS:,} bits of"
            " precision the oracle can take minutes for a case; choose other operations with --op"
        )
    if (
        operation.elementary
        and check.context.to.unbounded
        and not all(one.unbounded for one in check.context.formats)
    ):
        raise UsageError(
            f"{operation} of a large {check.context.format_name} number can be beyond all that"
            f" {check.context.to} carries; give the result a format with an exponent range"
        )
    if operation.is_text and operation.text_base == 10 and fmt.radix == 2 and fmt.underflows:
        reach = max(as_float(fmt).emax, fmt.precision - as_float(fmt).emin)
        if reach * math.log10(2) > MAX_DECIMAL_EXPONENT:
            raise UsageError(
                f"{fmt} is too wide for {operation.name}: its numbers have decimal exponents beyond"
                f" ±{MAX_DECIMAL_EXPONENT:,}, the oracle's limit; choose other operations with --op"
            )
