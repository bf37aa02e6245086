"""The diagnosis of results that are beyond their bound: by how much, and for which inputs."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from floatfuzz.core.check import Check
from floatfuzz.core.format_value import write_value
from floatfuzz.judge.error_summary import held_to, largest_error
from floatfuzz.judge.ulp.absolute import distance_clause
from floatfuzz.judge.ulp.error import LARGEST_ERROR_EXPONENT, error_of
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.triage.bucket_key import FLAGS, BucketKey
from floatfuzz.triage.quantities import SIZE_OF_A, is_negative, joined, size_shift
from floatfuzz.triage.tally import Bucket
from floatoracle.context import Context, Outcome
from floatoracle.formats import Format
from floatoracle.rounding import Rounding
from floatoracle.text import print_digits
from floatoracle.values import FINITE, Value

_LEAST_BINS = 16  # with fewer, the cases are too few to say where the errors are
_LEAST_FAILURES = 8
_MOST_COVERED = 0.9  # a range that holds more of the bins says nothing
_VAST = f"at least 2^{LARGEST_ERROR_EXPONENT} ulps"  # no larger error is measured


def describe_inaccuracy(
    check: Check,
    buckets: Mapping[BucketKey, Bucket],
    expected: Outcome,
    errors: UlpStats | None,
    has_all: bool,
) -> str:
    """`has_all` says that these buckets hold every error of the check that is beyond its bound."""
    case = next(iter(buckets.values())).example
    ulp_error = error_of(check.context, expected, int(case.result or 0), False)
    assert ulp_error
    size = _write_error(ulp_error.ulps, check.max_ulps or 0)
    size += distance_clause(check, expected, int(case.result or 0))
    text = f"{size} from the exact value; it is held to {held_to(check)}"
    if errors and has_all:
        largest, operands, _ = largest_error(check, errors)
        if operands != case.operands and largest > ulp_error.ulps:
            pairs = zip(check.operand_formats, operands, strict=True)
            at = ", ".join(write_value(fmt, int(given)) if fmt else f"{given!r:.60}" for fmt, given in pairs)
            size = _VAST if largest >= 1 << LARGEST_ERROR_EXPONENT else f"{largest:.6g} ulps"
            text += f"; the largest error is {size}, at {at}"
    return text + where_in_a(check, buckets, errors)


def _write_error(ulps: Fraction, bound: float) -> str:
    """An error to four digits, since the exact value is known to few more. An excess always shows."""
    if ulps >= 1 << LARGEST_ERROR_EXPONENT:
        return _VAST
    shown = f"{float(ulps):.4g}"
    if float(shown) <= bound < ulps:
        return f"just over {bound:g} {'ulp' if bound == 1 else 'ulps'}"
    return "1 ulp" if shown == "1" else f"{shown} ulps"


def where_in_a(check: Check, buckets: Mapping[BucketKey, Bucket], errors: UlpStats | None) -> str:
    """A clause for the range of the first operand that holds every failing case, if it leaves some out."""
    values = [bucket for key, bucket in buckets.items() if key.family != FLAGS]
    extent, fmt = joined(bucket.extent for bucket in values), check.operand_formats[0]
    if not (fmt and errors and SIZE_OF_A in extent) or sum(one.count_ for one in values) < _LEAST_FAILURES:
        return ""
    (low, high), signs, shift = extent[SIZE_OF_A], set(extent[is_negative("a")]), size_shift(fmt)
    tried = [int(errors.case_in(index)[0][0]) for index in errors.worst_first()]
    covered = sum(low <= fmt.magnitude(a) >> shift <= high and fmt.sign_of(a) in signs for a in tried)
    if low == high or len(tried) < _LEAST_BINS or covered > _MOST_COVERED * len(tried):
        return ""
    largest = fmt.extremes()[1]
    inner, outer = (fmt.decode(min(bits, largest)) for bits in (low << shift, ((high + 1) << shift) - 1))
    if high > fmt.magnitude(largest) >> shift:  # the lowest of two's complement
        return ""
    ends = _outward(fmt, inner, Rounding.TOWARD_ZERO), _outward(fmt, outer, Rounding.AWAY)
    if signs == {1}:
        return f"; seen only for a from -{ends[1]} to -{ends[0]}"
    return f"; seen only for {'a' if signs == {0} else '|a|'} from {ends[0]} to {ends[1]}"


def _outward(fmt: Format, value: Value, rounding: Rounding) -> str:
    if value.kind is FINITE and abs(value.top) > 1 << 20:
        return f"2^{value.top + (rounding is Rounding.AWAY)}"
    text = str(print_digits(Context(fmt, fmt, rounding), value, 3).result)
    return f"{float(text):g}" if value.kind is not FINITE or abs(value.top) < 1000 else text
