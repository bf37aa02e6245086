"""Learning whether a parser can be asked for numbers such as 1e-2147483649.

One that computes exactly, as with `Fraction(text)`, is right on every text that it finishes, and would need
minutes or gigabytes for these. So it is spared them. A compiled library has no such excuse.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import Layout
from floatfuzz.targets.connection import Host, Limits
from floatfuzz.targets.runner import TargetRunner
from floatfuzz.targets.spec import TargetSpec
from floatoracle.operations import TEXT

_LIMITS = Limits(timeout=1.0, memory=128)
_EXPONENTS = ("9" * 25, str((1 << 31) + 1))
_known: WeakKeyDictionary[Host, dict[tuple[int, str], bool]] = WeakKeyDictionary()


def is_spared_vast_exponents(check: Check, source: TargetSpec, host: Host, limits: Limits) -> bool:
    """Each function is asked once for a format. One in this process could not be stopped, so it is spared."""
    fmt = check.context.to
    if (
        check.operation.operands[0] is not TEXT
        or not fmt.infinity
        or fmt.unbounded
        or source.kind == "library"
    ):
        return False
    if source.in_process:
        return True
    known, key = _known.setdefault(host, {}), (check.entry.index_, fmt.name)
    if key not in known:
        known[key] = _gives_up(check, host, limits)
    return known[key]


def _gives_up(check: Check, host: Host, limits: Limits) -> bool:
    """Whether it answers an ordinary text, and then does not answer one with a vast exponent."""
    one, zero = ("1e", "0e") if check.operation.text_base == 10 else ("0x1p", "0x0p")
    if not _answers(TargetRunner(check, host, limits), f"{one}0"):
        return False
    call = TargetRunner(check, host, _LIMITS)
    _answers(call, f"{one}0")  # a runner's first call has more time
    starts = (f"{one}-", zero, one)
    return not all(
        _answers(call, start + exponent, start == one) for exponent in _EXPONENTS for start in starts
    )


def _answers(call: TargetRunner, text: str, may_overflow: bool = False) -> bool:
    """Python's OverflowError is an answer where the number is too large."""
    answers = call.attempt([to_column(None, [text])], Layout())
    excused = {("raised", "OverflowError")} if may_overflow else set()
    return answers is not None and {error[:2] for error in answers.errors.values()} <= excused
