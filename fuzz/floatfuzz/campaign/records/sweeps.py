"""The record of a check's sweep."""

from __future__ import annotations

from typing import Literal, Self

from floatfuzz.campaign.records.base import Record, StoredOperands
from floatfuzz.campaign.records.machines import MachineRecord
from floatfuzz.campaign.sweeps import Sweep


class SweepSummary(Record):
    """What a sweep was made under. A change to these fields needs a new version and a migration."""

    version: Literal[2] = 2
    fingerprint: str
    code_digest: str | None  # None if the floatfuzz that wrote it had none


class StoredSweep(SweepSummary):
    """A whole sweep, which only the same code continues. A new field needs a default or a migration."""

    first_night: int
    last_night: int
    reached: int
    gaps: list[tuple[int, int]]
    judged: int
    flags_judged: int
    mismatches: int
    largest_error: float
    has_holes: bool
    findings: list[str]
    evidence: list[tuple[tuple[str, int], StoredOperands]]
    machines: list[MachineRecord]

    @classmethod
    def of(cls, sweep: Sweep, code_digest: str) -> Self:
        return cls(
            fingerprint=sweep.fingerprint,
            code_digest=code_digest,
            first_night=sweep.first_night,
            last_night=sweep.last_night,
            reached=sweep.reached,
            gaps=sweep.gaps,
            judged=sweep.judged,
            flags_judged=sweep.flags_judged,
            mismatches=sweep.mismatches,
            largest_error=sweep.largest_error,
            has_holes=sweep.has_holes,
            findings=sorted(sweep.findings),
            evidence=list(sweep.evidence.items()),
            machines=[MachineRecord.of(machine) for machine in sweep.machines],
        )

    def restored(self) -> Sweep:
        return Sweep(
            fingerprint=self.fingerprint,
            first_night=self.first_night,
            last_night=self.last_night,
            reached=self.reached,
            gaps=list(self.gaps),
            judged=self.judged,
            flags_judged=self.flags_judged,
            mismatches=self.mismatches,
            largest_error=self.largest_error,
            has_holes=self.has_holes,
            findings=frozenset(self.findings),
            evidence=dict(self.evidence),
            machines=frozenset(machine.restored() for machine in self.machines),
        )
