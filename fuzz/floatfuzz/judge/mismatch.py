"""The ways in which an answer can be wrong, as small integers that a kernel can compute."""

from __future__ import annotations

from typing import Any

from floatoracle.flags import flag_names

RIGHT, MISROUNDED, WRONG_VALUE, WRONG_SIGN, WRONG_NAN, WRONG_FLAGS, NEEDLESS_ERROR, INACCURATE = range(8)
KIND_MASK = 7
# Above the kind, wrong flags keep which are missing and which should not be there.
MISSING_SHIFT, SPURIOUS_SHIFT = 3, 8
# The right decimal value in another member of its cohort. Campaigns store symptoms, so it has a new bit.
WRONG_QUANTUM = WRONG_VALUE | 1 << 13
WRONG_SCALE = WRONG_QUANTUM + 1  # of a block
SYMPTOM_MASK = (1 << 14) - 1
# Beside a symptom: the right answer may rest on an open choice, so the case needs a second look.
UNDECIDED = 1 << 14

_KINDS = ("", "misrounded", "wrong-value", "wrong-sign", "wrong-nan", "wrong-flags", "crash", "inaccurate")
_LATER_KINDS = {WRONG_QUANTUM: "wrong-quantum", WRONG_SCALE: "wrong-scale"}


def flags_symptom(status: Any, wrong_flags: Any) -> Any:
    """The symptom for this mask of wrong flags, or RIGHT if it is empty. It takes integers or arrays."""
    missing, spurious = wrong_flags & status, wrong_flags & ~status
    return (WRONG_FLAGS * (wrong_flags != 0)) | (missing << MISSING_SHIFT) | (spurious << SPURIOUS_SHIFT)


def kind_of(symptom: int) -> str:
    return _LATER_KINDS.get(symptom) or _KINDS[symptom & KIND_MASK]


def cause_of(symptom: int) -> str:
    """What tells two findings of one kind apart."""
    missing, spurious = flag_names(symptom >> MISSING_SHIFT), flag_names(symptom >> SPURIOUS_SHIFT)
    parts = [f"fails to raise {' and '.join(missing)}"] * bool(missing)
    return "; ".join(parts + [f"wrongly raises {' and '.join(spurious)}"] * bool(spurious))
