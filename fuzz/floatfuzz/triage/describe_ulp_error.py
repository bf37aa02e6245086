"""The finding of a check whose results are beyond its bound: by how much, and for which inputs."""

from __future__ import annotations

from itertools import groupby

from floatfuzz.core.check import Case, Check
from floatfuzz.core.format_value import write_value
from floatfuzz.judge.error_summary import held_to, largest_error
from floatfuzz.judge.ulp.error import error_of
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.triage.bucket_key import BucketKey
from floatoracle.context import Context, Outcome
from floatoracle.formats import Format
from floatoracle.text import print_digits
from floatoracle.values import FINITE

# One for the whole check. How far out a result is depends on the input, and so tells no two causes apart.
BEYOND_BOUND = BucketKey("inaccurate")
_MOST_RANGES = 3
_LEAST_BINS = 16  # with fewer, the cases are too few to say where the errors are
_BRIDGED = 2  # a rare error can be missed in so many bins between two that show it


def describe_inaccuracy(check: Check, case: Case, expected: Outcome, errors: UlpStats | None) -> str:
    ulp_error = error_of(check.context, expected, int(case.result or 0), False)
    assert ulp_error
    here = float(ulp_error.ulps)
    # However little the excess is, the figure must show that there is one.
    size = f"{here:.4g}" if float(f"{here:.4g}") > (check.max_ulps or 0) else f"{here:.12g}"
    parts = [f"{size} ulps from the exact value; it is held to {held_to(check)}"]
    if errors:
        largest, operands, _ = largest_error(check, errors)
        if operands != case.operands and largest > here:
            pairs = zip(check.operand_formats, operands, strict=True)
            at = ", ".join(write_value(fmt, int(given)) if fmt else f"{given!r:.60}" for fmt, given in pairs)
            parts.append(f"the largest error is {largest:.6g} ulps, at {at}")
        if where := _where(check, errors):
            parts.append(f"seen only for a {where}")
    return "; ".join(parts)


def _where(check: Check, errors: UlpStats) -> str:
    """The ranges of the first operand in which the bound is exceeded, if they are few and leave some out."""
    fmt, bins = check.operand_formats[0], sorted(errors.worst_first())
    if not fmt or len(bins) < _LEAST_BINS:
        return ""
    bound = max(check.max_ulps or 0, 0.5 if "nearest" in check.context.rounding.value else 1.0)
    beyond = [index for index, bin_index in enumerate(bins) if errors.sizes[bin_index] > bound]
    if not beyond or 10 * len(beyond) > 9 * len(bins):
        return ""
    covered = sorted({index + step for index in beyond for step in range(_BRIDGED + 1)})
    runs = [
        [index for _, index in run] for _, run in groupby(enumerate(covered), lambda pair: pair[1] - pair[0])
    ]
    if len(runs) > _MOST_RANGES:
        return ""
    ends = [
        [_roughly(fmt, int(errors.case_in(bins[index])[0][0])) for index in (run[0], run[-1] - _BRIDGED)]
        for run in runs
    ]
    return " and ".join(f"near {low}" if low == high else f"from about {low} to {high}" for low, high in ends)


def _roughly(fmt: Format, bits: int) -> str:
    value = fmt.decode(bits)
    if value.kind is not FINITE or abs(value.top) > 1 << 20:
        return write_value(fmt, bits)
    text = str(print_digits(Context(fmt, fmt), value, 3).result)
    return f"{float(text):g}" if abs(value.top) < 1000 else text
