"""The record of a check's sweep."""

from typing import Literal

from floatfuzz.campaign.records.base import Names, Pairs, Record, StoredOperands, restored
from floatfuzz.campaign.records.tallies import MachineRecord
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
    findings: Names
    evidence: Pairs[tuple[str, int], StoredOperands]
    machines: list[MachineRecord]

    def restored(self) -> Sweep:
        fields = {name: restored(part) for name, part in self if name not in ("version", "code_digest")}
        fields["machines"] = frozenset(fields["machines"])
        return Sweep(**fields)
