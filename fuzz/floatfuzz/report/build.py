"""Filling in a report, and reading a recorded case back."""

import math
import shlex
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from floatfuzz.core.aggregates import parts_of
from floatfuzz.core.check import Case, Check, Placement
from floatfuzz.core.config import Definitions
from floatfuzz.core.config.functions import functions_among
from floatfuzz.core.config.reductions import write_lengths
from floatfuzz.core.errors import UsageError
from floatfuzz.core.format_value import is_worked_out, write_bits, write_exact, write_value
from floatfuzz.core.machine_info import Machine, this_machine
from floatfuzz.judge.error_summary import held_to, largest_error, points_of, verdict_of
from floatfuzz.judge.result_classes import result_classes
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.report.elements import brief
from floatfuzz.report.explain_eval import neighbours, right_range
from floatfuzz.report.model import (
    Accuracy,
    CheckResult,
    Datum,
    FindingRecord,
    PlacementRecord,
    RunRecord,
    SeenOn,
    WitnessCase,
    operands_of,
)
from floatfuzz.triage.bucket_key import BEYOND_BOUND
from floatfuzz.triage.findings import Finding
from floatfuzz.triage.ratchet.bias import rounded_up
from floatfuzz.triage.tally import Tally
from floatoracle.flags import ANY_FLAGS, INEXACT, flag_names
from floatoracle.formats import Format
from floatoracle.operations import OPERATIONS, Operand
from floatoracle.reductions import accumulation_of


def datum(fmt: Format | None, operand: Operand, flags: int | None = None) -> Datum:
    names = None if flags is None else flag_names(flags)
    if fmt is None:
        return Datum(text=str(operand), flags=names)
    value = brief(fmt, int(operand), write_value)
    if not fmt.element:
        return Datum(bits=write_bits(fmt, int(operand)), value=value, flags=names)
    scale, elements = parts_of(fmt, int(operand))
    return Datum(
        scale=write_bits(fmt.scale_format, scale or 0) if fmt.scale_format else None,
        bits=[write_bits(fmt.element, bits) for bits in elements],
        value=value,
        flags=names,
    )


def answer_datum(check: Check, case: Case) -> Datum:
    if case.result is None:
        return Datum(error=case.error)
    return datum(check.result_format, case.result, case.flags)


def recorded_operands(check: Check, recorded: Sequence[Datum]) -> list[Operand]:
    if any(operand.bits is None and operand.text is None for operand in recorded):
        raise UsageError(f"an operand of {check} has neither bits nor text")
    return list(operands_of(recorded, check))


def _named(check: Check) -> dict[str, Any]:
    return dict(zip(("target", "op", "format", "to", "rounding"), check.key, strict=True))


def _judged(check: Check) -> dict[str, Any]:
    accumulate = accumulation_of(check.context).name if check.operation.reduces else None
    return _named(check) | {"accumulate": accumulate, "length": write_lengths(check.lengths) or None}


def _operands(check: Check, case: Case) -> list[Datum]:
    return [datum(fmt, operand) for fmt, operand in zip(check.operand_formats, case.operands, strict=True)]


def check_record(
    check: Check,
    tally: Tally,
    findings: Iterable[Finding],
    seconds: float,
    exhaustive: bool = False,
    given_up: str = "",
) -> CheckResult:
    classes = result_classes(check) if tally.reached else []
    is_inaccurate = any(key.family == BEYOND_BOUND for key in tally.buckets)
    return CheckResult(
        **_judged(check),
        cases=tally.cases,
        skipped=tally.skipped,
        unsettled=tally.unsettled or None,
        unsettled_example=tally.unsettled_example or None,
        mismatches=sum(finding.count_ for finding in findings),
        seconds=round(seconds, 6),
        exhaustive=exhaustive and not tally.unsettled,
        path=check.usual_path,
        other_paths=_other_paths(tally) or None,
        flags=tally.flags_judged > 0,
        flagless=tally.flagless if tally.flags_judged and tally.flagless else None,
        max_ulps=None if check.max_ulps == math.inf else check.max_ulps,
        max_abs=check.max_abs,
        domain=[limits.text for limits in check.domain] or None,
        accuracy=_accuracy(check, tally.errors, is_inaccurate) if tally.errors else None,
        bias_at_most=rounded_up(max(tally.bias.values())) if tally.bias else None,
        reached=[name for name in classes if name in tally.reached] if classes else None,
        missed=[name for name in classes if name not in tally.reached] if classes else None,
        given_up=given_up or None,
    )


def _other_paths(tally: Tally) -> dict[str, str]:
    differing = {name: outcome for name, outcome in tally.layouts if outcome == "different"}
    return dict(sorted(tally.layouts)) | differing


def _placement(check: Check, placement: Placement | None) -> PlacementRecord | None:
    if not placement:
        return None
    neighbour = placement.neighbour and _operands(check, Case(placement.neighbour, None))
    return PlacementRecord.model_validate(placement._asdict() | {"neighbour": neighbour})


def _accuracy(check: Check, errors: UlpStats, inaccurate: bool) -> Accuracy:
    largest, operands, result = largest_error(check, errors)
    return Accuracy(
        held_to=held_to(check),
        verdict=verdict_of(check, errors, inaccurate),
        max_error=largest,
        operands=_operands(check, Case(operands, result)),
        actual=datum(check.result_format, result),
        cases=errors.cases,
        not_correctly_rounded=errors.misrounded,
        share_not_correctly_rounded=float(f"{errors.misrounded / errors.cases:.6g}"),
        points=points_of(check, errors),
    )


def finding_record(finding: Finding, report: Path | None) -> FindingRecord:
    check, expected, witness = finding.check, finding.expected, finding.witness
    exact, fmt = expected.exact, check.result_format
    rounded = fmt and exact and is_worked_out(exact) and expected.status & INEXACT
    ends = right_range(expected)
    between = (
        neighbours(check.operation, finding.case.operands, check.context) if rounded and not ends else []
    )
    return FindingRecord(
        **_judged(check),
        id=finding.id,
        group=finding.group,
        kind=finding.kind,
        count=finding.count_,
        operands=_operands(check, finding.case),
        expected=datum(fmt, expected.result, None if expected.status & ANY_FLAGS else expected.flags),
        actual=answer_datum(check, finding.case),
        exact=write_exact(fmt, exact) if fmt and exact and rounded else None,
        between=[datum(fmt, bits) for bits in between] or None,
        right_range=[datum(fmt, bits) for bits in ends] or None,
        diagnosis=finding.diagnosis or None,
        cause=finding.named or None,
        depends_on=finding.depends_on,
        wrong_at=_placement(check, finding.dependence.wrong_at if finding.dependence else None),
        other_at=_placement(check, finding.dependence.other_at if finding.dependence else None),
        before=answer_datum(check, finding.before) if finding.before else None,
        note=_note(finding),
        witness=witness
        and WitnessCase(**_named(witness.check), operands=_operands(*witness), actual=answer_datum(*witness)),
        replay=shlex.join(["floatfuzz", "replay", str(report), finding.id]) if report else None,
    )


def _note(finding: Finding) -> str | None:
    if finding.check.max_abs and " ulp" in finding.note:
        return f"{finding.note} (where an ulp is at least {finding.check.max_abs!r})"
    return finding.note or None


def run_record(started: datetime, seconds: float, definitions: Definitions, **others: Any) -> RunRecord:
    """The record of a run on this machine. Of a config, it keeps only the definitions."""
    return RunRecord(
        seconds=round(seconds, 2),
        start=started.isoformat(timespec="seconds"),
        definitions=Definitions(**{name: getattr(definitions, name) for name in Definitions.model_fields}),
        functions=functions_among(OPERATIONS) or None,
        **environment(),
        **others,
    )


def environment() -> dict[str, Any]:
    """The fields of a report that say what it was made with."""
    return machine_record(this_machine()).model_dump()


def machine_record(machine: Machine) -> SeenOn:
    return SeenOn(processor=machine.processor, libc=machine.libc, versions=dict(machine.versions))


def recorded_machine(seen: SeenOn) -> Machine:
    return Machine(seen.processor or "", seen.libc, tuple(seen.versions.items()))


def seen_on(finding: Finding, tally: Tally) -> SeenOn | None:
    """The worker of a cluster that gave the finding's answer."""
    buckets = (*tally.buckets.values(), *tally.evidence.values(), *tally.worse.values())
    machines = (bucket.machine for bucket in buckets if bucket.example == finding.case)
    return next((machine_record(machine) for machine in machines if machine), None)
