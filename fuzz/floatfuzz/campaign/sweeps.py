"""Trying every case of a check, a part each night, and saying at the end what that showed."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from floatfuzz.core.check import Check
from floatfuzz.core.machine_info import Machine
from floatfuzz.judge.ulp.stats import UNMEASURED
from floatfuzz.report.terminal import counted
from floatfuzz.search.progress import CaseRange, Progress
from floatfuzz.workflows.corpus.entries import Operands

# A library can change under an adapter and keep its version, so a swept check is never left wholly alone.
SPOT_CASES = 4096
# A sweep that judged a smaller share of its cases proves nothing. A square root that takes no negative number
# judges half.
_LEAST_JUDGED_SHARE = 0.1


@dataclass(frozen=True)
class Sweep:
    """An enumeration of one check over several nights. It has tried all below `reached` but `gaps`."""

    fingerprint: str
    first_night: int
    last_night: int = 0
    reached: int = 0
    gaps: list[tuple[int, int]] = field(default_factory=list)
    judged: int = 0  # the others were left out
    flags_judged: int = 0  # those of the judged cases whose flags were judged too
    mismatches: int = 0
    largest_error: float = UNMEASURED  # in ulps
    has_holes: bool = False  # after a target dies, some cases of its batch may have been left out
    findings: frozenset[str] = frozenset()
    evidence: dict[tuple[str, int], Operands] = field(default_factory=dict)  # see `choice_cases`
    machines: frozenset[Machine] = frozenset()

    @property
    def swept(self) -> int:
        return self.reached - sum(stop - start for start, stop in self.gaps)

    @property
    def choice_cases(self) -> list[Operands]:
        """Cases that showed how the target makes an open choice. It must choose alike on later nights."""
        return list(self.evidence.values())

    def is_over(self, check: Check) -> bool:
        return self.swept == check.space

    def versions(self, check: Check) -> set[str | None]:
        return {dict(machine.versions).get(check.target) for machine in self.machines}

    def prepare(self, progress: Progress, cases: int | None) -> None:
        """Give a night's fresh progress the next `cases` of the sweep, or all that are left."""
        space = progress.check.space or 0
        if self.is_over(progress.check):
            progress.cases = min(cases or SPOT_CASES, SPOT_CASES)
            progress.sampled = CaseRange(progress.cases)
            progress.enumerated = CaseRange(space) if space <= progress.cases else None
        else:
            limit = min(max(self.swept + cases, self.reached), space) if cases else space
            progress.enumerated = CaseRange(limit, self.reached, returned=list(self.gaps))

    def after(self, night: int, cases: CaseRange, findings: Iterable[str], here: Machine) -> Sweep:
        cases, tally = cases.at_rest(), cases.tally
        largest_error = float(tally.errors.sizes.max()) if tally.errors else UNMEASURED
        return replace(
            self,
            last_night=night,
            reached=cases.handed_out,
            gaps=cases.returned,
            judged=self.judged + tally.cases,
            flags_judged=self.flags_judged + tally.flags_judged,
            mismatches=self.mismatches + sum(bucket.count_ for bucket in tally.buckets.values()),
            largest_error=max(self.largest_error, largest_error),
            has_holes=self.has_holes or bool(tally.lost_seconds),
            findings=self.findings.union(findings),
            evidence={key: bucket.example.operands for key, bucket in tally.evidence.items()} | self.evidence,
            machines=self.machines | (cases.machines or {here}),
        )

    def statement(self, check: Check) -> str | None:
        """What it showed, once it is over."""
        if not self.is_over(check):
            return None
        first, last = self.first_night, self.last_night
        version = "".join(f" version {name}," for name in self.versions(check) if name)
        scope = (
            f"({f'night {last}' if first == last else f'nights {first} to {last}'},{version}"
            f" on {' and '.join(sorted({machine.processor for machine in self.machines}))})"
        )
        ids, left_out = ", ".join(sorted(self.findings)), self.swept - self.judged
        whole = f"all {self.judged:,} cases"
        if check.domain:
            whole += f" in {' and '.join(limits.text for limits in check.domain)}"
        if check.usual_path:
            whole += f" (as {check.usual_path})"
        if left_out:
            whole += f" that it accepts; it left out {counted(left_out, 'other')}"
        if self.largest_error != UNMEASURED:
            whole += f"; the largest error is about {self.largest_error:.4g} ulp"
        if self.has_holes:
            return f"Not proved: {check} crashed or hung, so some cases went untried; see {ids} {scope}."
        if self.mismatches:
            return f"Refuted: {check} is wrong in {self.mismatches:,} of {whole}; see {ids} {scope}."
        if self.findings:
            return f"Not proved: {check} was right in each case of the sweep, but see {ids} {scope}."
        if not self.judged:
            return f"Not proved: {check} left out every case {scope}."
        if check.max_ulps == math.inf:
            return f"Measured, against no bound: {check} in {whole} {scope}."
        bound = "faithful" if check.faithful else f"within {check.max_ulps or 0:g} ulp"
        near = f" or within {check.max_abs!r} of the exact value" if check.max_abs else ""
        claim = (
            f"is {bound if check.max_ulps else 'right'}{near}, {self._flags_clause()}, in {whole} {scope}."
        )
        if self.judged < _LEAST_JUDGED_SHARE * self.swept:
            return f"Not proved: {check} left out nearly every case. It {claim}"
        if left_out:
            return f"Proved in part: {check} {claim}"
        return f"Proved: {check} {claim}"

    def _flags_clause(self) -> str:
        if not self.flags_judged:
            return "flags not judged"
        if self.flags_judged < self.judged:
            return f"flags judged in only {counted(self.flags_judged, 'case')}"
        return "flags included"
