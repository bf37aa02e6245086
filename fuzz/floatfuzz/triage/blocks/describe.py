"""What a finding says of wrong blocks, and which right answer it shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from floatfuzz.core.check import Case, Check
from floatfuzz.judge.compare import allowed_contexts
from floatfuzz.judge.compare_block import block_symptom
from floatfuzz.triage.blocks import causes
from floatfuzz.triage.blocks.causes import ELEMENTS, FAR, SCALE
from floatfuzz.triage.blocks.explanations import explanations_for
from floatfuzz.triage.bucket_key import HUGE, INFINITE_OPERAND, NAN_OPERAND, TINY, ZERO_OPERAND, BucketKey
from floatfuzz.triage.tally import Bucket, Tally
from floatoracle.blocks import APPROXIMATION_BITS, nearest_right
from floatoracle.context import Outcome
from floatoracle.formats import as_block
from floatoracle.formats.vector import HEADER_MASK

_NEARLY_ALL = 0.9  # of a finding's cases, which an explanation has to fit
_OF_SCALES = {
    causes.SPECIAL: "the scale is no NaN, and cannot stand for the block's values",
    FAR: "the scale is wrong",
    causes.NOT_FINITE: "the scale is a NaN",
    causes.NEIGHBOUR: "the scale is one step off",
    causes.NEAR_TIE: "the scale is one step off for a largest magnitude on or beside a rule's threshold",
}
_OF_CODES = {
    causes.SPECIAL: "a special value is lost",
    FAR: "elements are wrong for the block's own scale",
    causes.NOT_FINITE: "a finite element becomes a NaN or an infinity",
    causes.UNCLAMPED: "an element beyond the largest is not clamped to it",
    causes.SIGN: "elements have the wrong sign",
    causes.NEIGHBOUR: "elements are rounded to the wrong neighbour",
    causes.NEAR_TIE: f"elements are misrounded within 2^-{APPROXIMATION_BITS} of a rounding boundary",
    causes.TIE: "elements that are ties go the wrong way",
    causes.ZERO_SIGN: "zeros have the wrong sign",
}
_OF_RESULTS = _OF_CODES | {FAR: "values are wrong", causes.NEIGHBOUR: "values are 1 ulp off"}
_REGIONS = {
    TINY: "at the low end of the scale's range",
    HUGE: "at the high end of the scale's range",
    ZERO_OPERAND: "in a block of zeros",
    NAN_OPERAND: "in a block with a NaN",
    INFINITE_OPERAND: "in a block with an infinity",
    NAN_OPERAND | INFINITE_OPERAND: "in a block with both a NaN and an infinity",
}


def shown_answer(check: Check, tally: Tally, case: Case) -> tuple[Outcome, int]:
    """The nearest right answer, under the reading that the target follows most; and the symptom."""
    assert case.result is not None
    support, readings = Counter[int](), allowed_contexts(check)
    for (_, mask), bucket in tally.evidence.items():
        support.update({index: bucket.count_ for index in range(len(readings)) if mask >> index & 1})
    given, answers = int(case.result), []
    for index, reading in enumerate(readings):
        outcome = check.operation(case.operands, reading)
        nearest = nearest_right(outcome, reading, given)
        keeps_scale = (nearest ^ given) & HEADER_MASK == 0
        answers.append((not keeps_scale, -support[index], index, outcome._replace(result=nearest)))
    shown = min(answers)[-1]
    return shown, block_symptom(check, shown, given)


def describe_blocks(check: Check, cause: BucketKey, buckets: Mapping[BucketKey, Bucket]) -> tuple[str, str]:
    """The diagnosis, and the part of it that names a cause."""
    text = ", or ".join(_symptoms(check, cause, buckets))
    if cause.traits:
        text = f"{_REGIONS[cause.traits]}, {text}"
    if cause.family == SCALE and len(allowed_contexts(check)) > 1 and cause.traits in (0, TINY, HUGE):
        is_mx = as_block(check.context.to).scale_format.is_bare_powers
        text += ", whichever rule is meant" if is_mx else ""
    if {key.size for key in buckets} == {causes.ZERO_SIGN}:
        return f"{text}; `signed-zeros: false` declares that a library has one zero", ""
    if len(families := {key.family for key in buckets}) > 1:
        return text, ""
    total, leader = sum(bucket.count_ for bucket in buckets.values()), min(key.size for key in buckets)
    fitting = [
        (sum(bucket.count_ for key, bucket in buckets.items() if not key.flags >> bit & 1), -bit, explanation)
        for bit, explanation in enumerate(explanations_for(check, families.pop()))
        if leader in explanation.leaders
    ]
    count, _, best = max(fitting, default=(0, 0, None))
    if not best or count < _NEARLY_ALL * total:
        return text, ""
    share = "every case is" if count == total else "nearly every case is"
    advice = f", which `{best.setting}` declares" if best.setting else ""
    return f"{text}; {share} as if it {best.cause}{advice}", best.cause


def _symptoms(check: Check, cause: BucketKey, buckets: Mapping[BucketKey, Bucket]) -> list[str]:
    """Clauses of which one is true of each case."""
    of_elements = _OF_CODES if check.context.to.scale_format else _OF_RESULTS
    if not cause.traits:
        return [(_OF_SCALES if cause.family == SCALE else of_elements)[cause.size]]
    clauses = []
    for family, sentences in ((SCALE, _OF_SCALES), (ELEMENTS, of_elements)):
        if symptoms := {key.size for key in buckets if key.family == family}:
            clauses.append(sentences[symptoms.pop() if len(symptoms) == 1 else FAR])
    return clauses
