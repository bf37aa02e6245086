"""Comparing the guards of two reports by the rule that a run applies, with no target to ask."""

from collections.abc import Iterator

import numpy as np

from floatfuzz.core.batch import operand_at
from floatfuzz.core.check import Check
from floatfuzz.core.format_value import write_bits
from floatfuzz.generators.pinned import pinned_cases
from floatfuzz.judge.severity import (
    RIGHT,
    UNJUDGED,
    Grades,
    beyond_chance,
    describe_grade,
    is_markedly_better,
    is_markedly_worse,
)
from floatfuzz.report.elements import brief
from floatfuzz.report.text import quoted
from floatfuzz.triage.ratchet.guard import limits_of, sample_name
from floatfuzz.triage.ratchet.limits import RegionLimits, graver_kinds, write_size
from floatfuzz.triage.ratchet.packing import CorpusResults, unpack_sample, unpack_seen
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.ratchet.regions import FIRST_FLAG, KINDS, VALUE, Cell


def what_got_worse(check: Check, old: Guard, new: Guard) -> Iterator[str]:
    """A sentence for each way in which `new` is worse. Raises ValueError for a guard that is damaged."""
    now, then = _common_sample(old, new)
    worse = np.flatnonzero(is_markedly_worse(now, then))
    if beyond_chance(len(worse), old.varying):
        index = int(worse[0])
        case = _operands(check, index) if new.sample == sample_name(check) else f"case {index:,}"
        yield (
            f"{len(worse):,} of {len(now):,} pinned cases got worse: {case} was"
            f" {describe_grade(then[index])}, and now it is {describe_grade(now[index])}"
        )
    is_improved = beyond_chance(int(np.count_nonzero(is_markedly_better(now, then))), old.varying)

    entries = int(np.count_nonzero(is_markedly_worse(*_failing_entries(old, new))))
    if beyond_chance(entries, old.varying):
        yield f"{entries:,} of the cases from the corpus and the findings got worse"

    # Limits of a bias are upper bounds with a margin for chance, so only a doubling says anything.
    biases = (new.bias or {}).items()
    if biases and not old.bias:
        yield "its stochastic rounding is biased, and was not"
    elif old.bias and (grown := [name for name, bias in biases if bias > 2 * old.bias.get(name, 1)]):
        yield f"the bias has more than doubled in these results: {', '.join(grown)}"

    limits, seen = limits_of(check, old), unpack_seen(new.seen) if new.seen else []
    if cell := next((cell for cell in seen if not _is_allowed(limits, cell, is_improved)), None):
        size = f" of up to {write_size(cell.size)}" if KINDS[cell.kind] == VALUE else ""
        yield f"there is a failure{size} beyond the earlier limits: {limits.describe(cell)}"


def _common_sample(old: Guard, new: Guard) -> tuple[Grades, Grades]:
    now, then = unpack_sample(new.results), unpack_sample(old.results)
    common = min(len(now), len(then)) if old.sample == new.sample else 0
    return now[:common], then[:common]


def _failing_entries(old: Guard, new: Guard) -> tuple[Grades, Grades]:
    """The grades, now and then, of the entries that fail now."""
    before, after = CorpusResults.unpacked(old.corpus), CorpusResults.unpacked(new.corpus)
    is_same_corpus = before.sums == after.sums
    then = [
        before.failing.get(key, RIGHT if is_same_corpus or key in before.sums else UNJUDGED)
        for key in after.failing
    ]
    return np.array([*after.failing.values()], np.uint8), np.array(then, np.uint8)


def _is_allowed(limits: RegionLimits, cell: Cell, is_improved: bool) -> bool:
    """A graver failure hides a lesser one until it is fixed, and a wrong value may have any flags."""
    hiding = graver_kinds(cell.kind) if is_improved or cell.kind >= FIRST_FLAG else ()
    return limits.allows(cell) or any(limits.allows(cell._replace(kind=kind, size=1)) for kind in hiding)


def _operands(check: Check, index: int) -> str:
    pairs = zip(check.operand_formats, pinned_cases(check, index, index + 1), strict=True)
    operands = [(fmt, operand_at(column, 0)) for fmt, column in pairs]
    return " ".join(
        brief(fmt, int(value), write_bits) if fmt else quoted(str(value)) for fmt, value in operands
    )
