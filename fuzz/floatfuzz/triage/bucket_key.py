"""The fine groups into which the search sorts mismatches. `merge_buckets` joins them into findings."""

from __future__ import annotations

from typing import NamedTuple

# Families. A case that gave no answer has its kind of failure (crash, hang, bad-result) as its family.
EXPLAINED, VALUE, FLAGS, BEYOND_BOUND = "explained", "value", "flags", "inaccurate"
QUANTUM = "wrong-quantum"
WRONG_SUM = "wrong-sum"  # of a reduction, which no fault model explains
BIASED = "biased"  # each answer is a right one, but a stochastic rounding gives one of the two too often

# Traits: what is out of the ordinary in a case. The bits above them number the split that takes it, if any.
TINY, HUGE, ZERO_OPERAND, INFINITE_OPERAND, NO_RESULT, NAN_OPERAND = (1 << bit for bit in range(6))
SPECIAL = ZERO_OPERAND | INFINITE_OPERAND | NO_RESULT | NAN_OPERAND
FIRST_SPLIT = 1 << 6

# Sizes of an error: gross, up to SMALL_STEPS numbers away, two away, the next number, and the other zero.
# An error beyond a bound has one of the sizes of `ratchet.regions` instead.
FAR, SMALL, TWO, NEAR, ZERO_SIGN = range(5)
IN_ORDINARY_CASES = 1  # the size of wrong flags in cases that have no traits
RIGHT_VALUE = ZERO_SIGN + 1  # in place of a size, where only the flags are wrong
SMALL_STEPS = 16

# Symptoms: what an unexplained wrong value is, beside the right one. The first is for any other.
# A signalling NaN is passed on from an operand, or is new. The last four are for the shortest text: it has
# open ends if it is longer than needed where the shortest is a tie between two numbers.
SYMPTOMS = (
    *("", "nan", "infinity", "zero", "sign", "other zero", "scaled", "lost carry", "passed on", "signalling"),
    *("other end", "unreadable", "longer", "farther", "open ends"),
)
NAN, INFINITY, ZERO, SIGN, OTHER_ZERO, SCALED, LOST_CARRY, PASSED_ON, SIGNALLING, OTHER_END = SYMPTOMS[1:-4]
UNREADABLE, LONGER, FARTHER, OPEN_ENDS = SYMPTOMS[-4:]


class BucketKey(NamedTuple):
    """What names a bucket. Ids are hashes of keys, so a new field would change them all."""

    family: str
    cause: str = ""  # the fault model's diagnosis, the symptom, or how the target failed
    traits: int = 0
    size: int = 0
    flags: int = 0  # the judge's symptom for wrong flags, whether or not the value is wrong too
