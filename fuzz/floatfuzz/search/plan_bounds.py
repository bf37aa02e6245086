"""A check's error bound and domain, from the options and from what the target declares."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import cycle

from floatfuzz.core.check import Check, Range
from floatfuzz.core.config import RunOptions
from floatfuzz.core.config.bounds import Bound, base_of, can_be_bounded, read_ranges, require_fit, setting_for
from floatfuzz.core.errors import UsageError
from floatfuzz.core.target import FAITHFUL
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, OPERATIONS
from floatoracle.rounding import Rounding
from floatoracle.values import compare

# Few libraries round an elementary function correctly, and none is assumed to.
ELEMENTARY_ULPS = 1.0


def with_bound(
    check: Check, options: RunOptions, declared: float | str | None = None, declared_abs: float | None = None
) -> Check:
    """The check with its bound in ulps and its absolute one. The options override what is declared."""
    operation, asked_abs = check.operation, setting_for(check.operation, options.max_abs)
    max_abs = declared_abs if asked_abs is None else asked_abs
    if not max_abs or operation.result is not NUMBER or check.context.to.element:
        return _with_ulps(check, options, declared)
    # To ask for a bound is to ask for a verdict, even of a target that promises none.
    check = _with_ulps(check, options, None if asked_abs and declared == math.inf else declared)
    max_ulps = 0.0 if check.max_ulps is None and can_be_bounded(operation) else check.max_ulps
    return replace(check, flags=check.flags and operation.elementary, max_ulps=max_ulps, max_abs=max_abs)


def _with_ulps(check: Check, options: RunOptions, declared: float | str | None) -> Check:
    operation = check.operation
    if not can_be_bounded(operation):
        return check
    asked: Bound | None = setting_for(operation, options.max_ulps)
    bound = math.inf if options.measure else declared if asked is None else asked
    if bound is None and operation.elementary:
        return replace(check, max_ulps=ELEMENTARY_ULPS, bound_assumed=True)
    if not bound:  # a bound of 0 asks for correct rounding
        return check
    if check.is_stochastic:
        raise UsageError(f"{check}: stochastic rounding is judged by its own rule, and takes no bound")
    flags, faithful = check.flags and operation.elementary, bound == FAITHFUL
    return replace(check, flags=flags, max_ulps=1.0 if faithful else float(bound), faithful=faithful)


def with_domain(check: Check, options: RunOptions, declared: str | None = None) -> Check:
    operation, formats = check.operation, check.number_formats
    domain = setting_for(operation, options.domain) or declared
    if domain is None or not formats or operation.reduces:
        return check
    try:
        require_fit(operation, domain)
    except ValueError as error:
        raise UsageError(f"--domain: {error}; say which operation it is for, as in pow={domain}") from None
    ranges = (_range(fmt, *ends) for fmt, ends in zip(formats, cycle(read_ranges(domain))))
    return replace(check, domain=tuple(ranges))


def _range(fmt: Format, low: str, high: str) -> Range:
    first, last = _end(fmt, low, Rounding.UP), _end(fmt, high, Rounding.DOWN)
    if first is None or last is None or first > last:
        raise UsageError(f"--domain: no {fmt} number lies from {low} to {high}")
    return Range(first, last, f"{low}..{high}")


def _end(fmt: Format, text: str, inward: Rounding) -> int | None:
    """The ordinal of the first number from this end, or None if the end is past them all."""
    read = OPERATIONS["parse-hex" if base_of(text) == 16 else "parse"]([text], Context(fmt, fmt, inward))
    assert read.exact
    lowest, highest = fmt.extremes()
    if compare(read.exact, fmt.decode(lowest)) < 0:
        return int(fmt.to_index(lowest)) if inward is Rounding.UP else None
    if compare(read.exact, fmt.decode(highest)) > 0:
        return int(fmt.to_index(highest)) if inward is Rounding.DOWN else None
    return int(fmt.to_index(read.result))
