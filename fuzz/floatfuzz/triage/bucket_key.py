"""The fine groups into which the search sorts mismatches. `merge_buckets` joins them into findings."""

from __future__ import annotations

from typing import NamedTuple

# Families. A case that gave no answer has its kind of failure (crash, hang, bad-result) as its family.
EXPLAINED, VALUE, FLAGS = "explained", "value", "flags"

# Traits: what is out of the ordinary in a case.
TINY, HUGE, ZERO_OPERAND, INFINITE_OPERAND, NO_RESULT, NAN_OPERAND = (1 << bit for bit in range(6))
SPECIAL = ZERO_OPERAND | INFINITE_OPERAND | NO_RESULT | NAN_OPERAND

# Sizes of an error: gross, up to SMALL_STEPS numbers away, two away, the next number, and the other zero.
FAR, SMALL, TWO, NEAR, ZERO_SIGN = range(5)
SMALL_STEPS = 16


class BucketKey(NamedTuple):
    """What names a bucket. Keys sort with the most ordinary and grossest first: a finding's best example."""

    family: str
    cause: str = ""  # the explanation, or how the target failed
    traits: int = 0
    size: int = 0
    flags: int = 0  # the judge's symptom for wrong flags, whether or not the value is wrong too
