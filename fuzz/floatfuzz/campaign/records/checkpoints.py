"""The record of how far one check's search has come in an unfinished night."""

from dataclasses import replace
from typing import Any, Literal

from floatfuzz.campaign.records.base import Record, StoredOperands
from floatfuzz.campaign.records.tallies import MachineRecord, TallyRecord
from floatfuzz.search.progress import CaseRange, Progress
from floatfuzz.workflows.corpus.entries import Operands


class CaseRangeRecord(Record):
    """A `CaseRange` at rest: the shards that were under way are still to do."""

    stores = CaseRange

    limit: int | None
    handed_out: int
    done: int
    returned: list[tuple[int, int]]
    tally: TallyRecord
    machines: list[MachineRecord]
    seconds: float

    @classmethod
    def fields_of(cls, original: CaseRange) -> dict[str, Any]:
        return super().fields_of(original.at_rest())

    def restored(self) -> CaseRange:
        case_range: CaseRange = super().restored()
        return replace(case_range, machines=frozenset(case_range.machines))


class CheckpointSummary(Record):
    """The part of a checkpoint that outlasts a change to the target or to floatfuzz.

    A change to these fields needs a new version and a migration.
    """

    version: Literal[2] = 2
    spent: float  # seconds, summed over the workers
    failing: list[StoredOperands]  # the failing cases that the search has kept
    outdated: list[StoredOperands]  # those that failed earlier in the night, before the check started over


class CheckpointRecord(CheckpointSummary):
    """A whole checkpoint. A new field, here or in a part, needs a default or a migration.

    Given cases are not kept: the corpus may have grown by the time that the night is resumed.
    """

    sampled: CaseRangeRecord
    enumerated: CaseRangeRecord | None
    given_up: str
    rate: float
    quickest: float

    @classmethod
    def fields_of(cls, original: Progress) -> dict[str, Any]:
        return super().fields_of(original) | {"failing": _failing_cases(original)}

    def restore(self, progress: Progress) -> None:
        """Bring a check's fresh progress to this point."""
        progress.spent = self.spent
        progress.sampled = self.sampled.restored()
        progress.enumerated = self.enumerated.restored() if self.enumerated else None
        progress.given_up = self.given_up
        progress.rate = self.rate
        progress.quickest = self.quickest


def _failing_cases(progress: Progress) -> list[Operands]:
    cases = []
    for case_range in filter(None, (progress.sampled, progress.enumerated)):
        for bucket in case_range.tally.buckets.values():
            cases.append(bucket.example.operands)
            cases += [case.operands for _, case in bucket.sample]
    return cases
