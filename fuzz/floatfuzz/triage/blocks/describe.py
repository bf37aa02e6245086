"""What a finding says of wrong blocks, and which right answer it shows."""

from __future__ import annotations

from collections.abc import Mapping

from floatfuzz.core.check import Case, Check
from floatfuzz.judge.compare import allowed_contexts
from floatfuzz.judge.compare_block import block_symptom
from floatfuzz.triage.blocks import causes
from floatfuzz.triage.blocks.causes import ELEMENTS, FAR, SCALE
from floatfuzz.triage.blocks.explanations import Explanation, explanations_for
from floatfuzz.triage.bucket_key import HUGE, INFINITE_OPERAND, NAN_OPERAND, TINY, ZERO_OPERAND, BucketKey
from floatfuzz.triage.tally import Bucket, Tally
from floatoracle.blocks import APPROXIMATION_BITS, element_codes, nearest_right, open_settings
from floatoracle.context import Outcome
from floatoracle.formats.vector import HEADER_MASK
from floatoracle.profiles import CHOICES
from floatoracle.values import NAN, Value

_NEARLY_ALL = 0.9  # of a finding's cases, which an explanation has to fit
_LEAST_SUPPORT = 4  # fewer cases fit many explanations by chance
_OF_SCALES = {
    causes.SPECIAL: "the scale is not a NaN, and cannot stand for the block's values",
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
    HUGE: "at the high end of the range",
    ZERO_OPERAND: "in a block of zeros",
    NAN_OPERAND: "in a block with a NaN",
    INFINITE_OPERAND: "in a block with an infinity",
    NAN_OPERAND | INFINITE_OPERAND: "in a block with both a NaN and an infinity",
}


def shown_answer(check: Check, tally: Tally, case: Case) -> tuple[Outcome, int]:
    """The nearest right answer, under the reading that the target follows most; and the symptom."""
    assert case.result is not None
    given, answers = int(case.result), []
    for index, reading in enumerate(allowed_contexts(check)):
        outcome = check.operation(case.operands, reading)
        nearest = nearest_right(outcome, reading, given)
        has_other_scale = (nearest ^ given) & HEADER_MASK != 0
        support = sum(bucket.count_ for (_, mask), bucket in tally.evidence.items() if mask >> index & 1)
        answers.append((has_other_scale, -support, index, outcome._replace(result=nearest)))
    shown = min(answers)[-1]
    return shown, block_symptom(check, shown, given)


def describe_blocks(
    check: Check, tally: Tally, cause: BucketKey, buckets: Mapping[BucketKey, Bucket]
) -> tuple[str, str]:
    """The diagnosis, and the part of it that names a cause."""
    context, text = check.context, ", or ".join(_symptoms(check, cause, buckets))
    if cause.traits:
        text = f"{_REGIONS[cause.traits]}, {text}"
    if cause.family == SCALE and open_settings(context) == ["scale_rule"] and not context.profile.scale_rule:
        text += ", whichever rule is meant" if cause.traits != ZERO_OPERAND else ""
    if {key.size for key in buckets} == {causes.ZERO_SIGN}:
        return f"{text}; `signed-zeros: false` declares that a library has one zero", ""
    if cause.traits == NAN_OPERAND and context.to.scale_format and not element_codes(Value(NAN), context):
        return f"{text}; the elements have no NaN, and `missing-nan` declares a stand-in", ""
    count, best = _best_explanation(check, tally, buckets)
    total = sum(bucket.count_ for bucket in buckets.values())
    if not best or count < max(_NEARLY_ALL * total, _LEAST_SUPPORT):
        return text, ""
    text += f"; {'every' if count == total else 'nearly every'} failing case is as if it {best.cause}"
    if best.declared and count == total:
        setting, value = best.declared
        text += f", which `{setting.replace('_', '-')}: {str(value).lower()}` declares"
    return text, best.cause


def _best_explanation(
    check: Check, tally: Tally, buckets: Mapping[BucketKey, Bucket]
) -> tuple[int, Explanation | None]:
    """The first of those that fit the most cases, and their number."""
    families, leader = {key.family for key in buckets}, min(key.size for key in buckets)
    explanations = explanations_for(check, families.pop()) if len(families) == 1 else []
    fitting = [
        (sum(bucket.count_ for key, bucket in buckets.items() if key.flags >> bit & 1), explanation)
        for bit, explanation in enumerate(explanations)
        if leader in explanation.leaders and not _is_refuted(explanation, tally)
    ]
    return max(fitting, key=lambda pair: pair[0], default=(0, None))


def _is_refuted(explanation: Explanation, tally: Tally) -> bool:
    """Whether the target has right scales that the explanation's rule would not give."""
    setting, value = explanation.declared or ("", None)
    masks = (mask for name, mask in tally.evidence if name == setting)
    return any(not mask >> CHOICES[setting].values.index(value) & 1 for mask in masks)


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
