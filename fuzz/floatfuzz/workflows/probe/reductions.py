"""Inferring how a sum or a dot product adds: its accumulator's precision, or the matrix unit that it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.batch import Judge, JudgedBatch
from floatfuzz.report.terminal import counted
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.reduction_sample import answered_sample
from floatfuzz.targets.connection import Host, Limits
from floatfuzz.targets.runner import TargetRunner
from floatfuzz.triage.reductions.diagnose import accumulators_of
from floatfuzz.triage.reductions.fit_adder import AdderFit, named_units, with_adder
from floatfuzz.triage.reductions.measure import Accumulator, Precision
from floatfuzz.workflows.probe.output import comment, config_name
from floatoracle.accumulation import EXACT, Adder, any_order
from floatoracle.context import Context
from floatoracle.rounding import Rounding

_CASES = 3072
_ALWAYS_STATED = ("block_length", "alignment_bits", "rounding")


class ProbedSum(NamedTuple):
    """What a probe learnt of one check."""

    check: Check
    remarks: list[str]
    accumulate: str | None = None  # the name under which every answer is right
    adder: Adder | None = None  # if it is a matrix unit


def probe_reduction(check: Check, host: Host, limits: Limits) -> ProbedSum:
    ask = TargetRunner(check, host, limits)
    host.start()
    accumulator = Accumulator(check, ask)
    measured = accumulator.adder()
    # The cases are aimed at the last bit of the adder that was measured, or else at all depths.
    context = with_adder(check.context, measured) if measured else replace(check.context, accumulation=EXACT)
    evidence = answered_sample(replace(check, context=context), ask, Exclusions(check), _CASES)
    if not (answered := sum(int(np.count_nonzero(judged.answers.marks < SKIPPED)) for judged in evidence)):
        raise CannotTest(f"{check} answered no case; `floatfuzz run` shows how it fails")
    answers = counted(answered, "answer")
    remarks = []
    if measured:
        fit = AdderFit(check, evidence)
        adder = fit.best([measured, *named_units(check.context).values()])
        if not fit.misses(adder):
            return _as_unit(check, fit, fit.nearest_to(measured, adder), evidence, answers)
        remarks.append(
            f"It loses a small term as a matrix unit with blocks of {measured.block_length} and"
            f" {measured.alignment_bits} alignment bits would, but no unit was found that gives its answers."
        )
    found = _as_accumulator(check, accumulator.precision(), evidence, answers)
    return found._replace(remarks=remarks + found.remarks)


def _wrong_answers(evidence: Sequence[JudgedBatch], context: Context) -> int:
    judge = Judge(replace(evidence[0].check, context=context))
    verdicts = (judge(judged.columns, judged.answers) for judged in evidence)
    return sum(len(indices) for verdict in verdicts for indices in verdict.wrong.values())


def _as_unit(
    check: Check, fit: AdderFit, adder: Adder, evidence: Sequence[JudgedBatch], answers: str
) -> ProbedSum:
    names = [name for name, unit in named_units(check.context).items() if not fit.misses(unit)]
    findings = []
    for name in _ALWAYS_STATED:
        found = getattr(adder, name)
        others = (
            replace(adder, **{name: value}) for value in fit.alternatives(adder)[name] if value != found
        )
        shown = found if all(map(fit.misses, others)) else f"not shown, though {found} fits"
        findings.append(f"{name.replace('_', ' ')} {shown}")
    remarks = [f"It is a matrix unit: {'; '.join(findings)}."]
    remarks.append(
        f"It matches the built-in {', '.join(names)}." if names else "It matches no built-in unit."
    )
    if wrong := _wrong_answers(evidence, with_adder(check.context, adder)):
        remarks.append(f"This unit does not give {wrong:,} of its {answers}, as at an overflow or a NaN.")
    else:
        remarks.append(f"This unit gives all its {answers}.")
    return ProbedSum(check, remarks, None, adder)


def _as_accumulator(
    check: Check, found: Precision | None, evidence: Sequence[JudgedBatch], answers: str
) -> ProbedSum:
    context = check.context
    if not _wrong_answers(evidence, replace(context, accumulation=EXACT)):
        return ProbedSum(check, [f"All its {answers} are the exact sum, rounded once."], EXACT.name)
    if not found:
        why = "2 + 1 − 2 is wrong, or its vectors are too short for that"
        return ProbedSum(check, [f"Its accumulator's precision is not shown: {why}."])
    if not found.is_limit:
        why = "these formats show no more, yet not every answer is the exact sum"
        return ProbedSum(check, [f"Its accumulator has at least {found.bits} bits of precision; {why}."])
    shown = f"2^{found.bits} + 1 − 2^{found.bits} is wrong in a vector of {found.length}"
    remarks = [f"Its accumulator has {found.bits} bits of precision: {shown}."]
    for rounding in (context.rounding, Rounding.TOWARD_ZERO):
        for fmt in accumulators_of(found.bits):
            if not _wrong_answers(evidence, replace(context, rounding=rounding, accumulation=any_order(fmt))):
                remarks.append(f"All its {answers} fit some order of additions in {fmt}, rounded {rounding}.")
                return ProbedSum(check, remarks, fmt.name if rounding is context.rounding else None)
    return ProbedSum(check, [*remarks, "That does not account for all its answers. See `floatfuzz run`."])


def write_reductions(probed: Sequence[ProbedSum], may_add_run: bool) -> str:
    """Comments on each check; then the config's `units`, and its `run` block if one name serves all."""
    lines: list[str] = []
    units: dict[str, dict[tuple[str, ...], None]] = {}
    names = set[str | None]()
    for check, remarks, accumulate, adder in probed:
        lines += comment(f"{check}: {' '.join(remarks)}", "")
        if adder:
            accumulate = config_name(check.target)
            units.setdefault(accumulate, {})[tuple(_mode_lines(check.context, adder))] = None
        names.add(accumulate)
    lines += ["units:"] if units else []
    for name, modes in units.items():
        lines += [f"  {name}:", *(line for mode in modes for line in mode)]
    if may_add_run and len(names) == 1 and None not in names:
        lines += ["run:", f"  accumulate: {names.pop()}"]
    return "".join(f"{line}\n" for line in lines)


def _mode_lines(context: Context, adder: Adder) -> Iterator[str]:
    yield f"    - format: [{', '.join(map(str, context.formats))}]"
    yield f"      to: {context.to}"
    for field in fields(Adder):
        if (value := getattr(adder, field.name)) != field.default or field.name in _ALWAYS_STATED:
            yield f"      {field.name.replace('_', '-')}: {str(value).lower()}"
