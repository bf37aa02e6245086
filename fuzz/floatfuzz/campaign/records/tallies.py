"""Records of a tally and its parts. A mapping whose keys are not texts is a list of pairs."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from floatfuzz.campaign.records.base import Record, StoredOperand, StoredOperands
from floatfuzz.campaign.records.fault_models import FaultModelRecord
from floatfuzz.campaign.records.machines import MachineRecord
from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import Cell, Histogram
from floatfuzz.triage.tally import Bucket, Diagnostics, Tally


class CaseRecord(Record):
    """A `Case`."""

    operands: StoredOperands
    result: StoredOperand | None
    flags: int | None
    error: str | None

    @classmethod
    def of(cls, case: Case) -> Self:
        return cls(operands=case.operands, result=case.result, flags=case.flags, error=case.error)

    def restored(self) -> Case:
        return Case(operands=self.operands, result=self.result, flags=self.flags, error=self.error)


class BucketKeyRecord(Record):
    """A `BucketKey`."""

    family: str
    cause: str
    traits: int
    size: int
    flags: int

    @classmethod
    def of(cls, key: BucketKey) -> Self:
        return cls(family=key.family, cause=key.cause, traits=key.traits, size=key.size, flags=key.flags)

    def restored(self) -> BucketKey:
        return BucketKey(
            family=self.family, cause=self.cause, traits=self.traits, size=self.size, flags=self.flags
        )


class BucketRecord(Record):
    """A `Bucket`."""

    count: int
    rank: StoredOperands
    example: CaseRecord
    sample: list[tuple[int, CaseRecord]]
    machine: MachineRecord | None
    note: str
    before: CaseRecord | None

    @classmethod
    def of(cls, bucket: Bucket) -> Self:
        return cls(
            count=bucket.count_,
            rank=bucket.rank,
            example=CaseRecord.of(bucket.example),
            sample=[(case_hash, CaseRecord.of(case)) for case_hash, case in bucket.sample],
            machine=MachineRecord.of(bucket.machine) if bucket.machine else None,
            note=bucket.note,
            before=CaseRecord.of(bucket.before) if bucket.before else None,
        )

    def restored(self) -> Bucket:
        return Bucket(
            count_=self.count,
            rank=self.rank,
            example=self.example.restored(),
            sample=tuple((case_hash, case.restored()) for case_hash, case in self.sample),
            machine=self.machine.restored() if self.machine else None,
            note=self.note,
            before=self.before.restored() if self.before else None,
        )


class DiagnosticsRecord(Record):
    """A target's `Diagnostics`."""

    cases: int
    counts: list[tuple[BucketKeyRecord, int]]
    fault_models: list[FaultModelRecord]

    @classmethod
    def of(cls, diagnostics: Diagnostics) -> Self:
        return cls(
            cases=diagnostics.cases,
            counts=[(BucketKeyRecord.of(bucket_key), count) for bucket_key, count in diagnostics.counts],
            fault_models=[FaultModelRecord.of(fault_model) for fault_model in diagnostics.fault_models],
        )

    def restored(self) -> Diagnostics:
        return Diagnostics(
            cases=self.cases,
            counts=tuple((bucket_key.restored(), count) for bucket_key, count in self.counts),
            fault_models=tuple(fault_model.restored() for fault_model in self.fault_models),
        )


class ColumnRecord(Record):
    """One column of a batch."""

    is_text: bool
    values: list[Any]  # texts, words, or for a wide format lists of words

    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(is_text=column.dtype == object, values=column.tolist())

    def restored(self) -> Column:
        return np.array(self.values, object if self.is_text else np.uint64)


class UlpStatsRecord(Record):
    """A check's `UlpStats`."""

    cases: int
    misrounded: int
    grade: int
    sizes: list[float]
    columns: list[ColumnRecord]

    @classmethod
    def of(cls, errors: UlpStats) -> Self:
        return cls(
            cases=errors.cases,
            misrounded=errors.misrounded,
            grade=errors.grade,
            sizes=errors.sizes.tolist(),
            columns=[ColumnRecord.of(column) for column in errors.columns],
        )

    def restored(self) -> UlpStats:
        return UlpStats(
            cases=self.cases,
            misrounded=self.misrounded,
            grade=self.grade,
            sizes=np.array(self.sizes, np.float64),
            columns=tuple(column.restored() for column in self.columns),
        )


class TallyRecord(Record):
    """A `Tally`."""

    cases: int
    skipped: int
    flags_judged: int
    flagless: int
    sampled: int
    failures: int
    lost_seconds: float
    buckets: list[tuple[BucketKeyRecord, BucketRecord]]
    evidence: list[tuple[tuple[str, int], BucketRecord]]
    diagnostics: DiagnosticsRecord | None
    reached: list[str]
    culprits: list[tuple[BucketKeyRecord, list[StoredOperands]]]
    errors: UlpStatsRecord | None
    regions: list[tuple[tuple[int, int, int, int], int]]
    worse: list[tuple[Basis, BucketKeyRecord, BucketRecord]]

    @classmethod
    def of(cls, tally: Tally) -> Self:
        return cls(
            cases=tally.cases,
            skipped=tally.skipped,
            flags_judged=tally.flags_judged,
            flagless=tally.flagless,
            sampled=tally.sampled,
            failures=tally.failures,
            lost_seconds=tally.lost_seconds,
            buckets=[(BucketKeyRecord.of(key), BucketRecord.of(one)) for key, one in tally.buckets.items()],
            evidence=[(choice, BucketRecord.of(bucket)) for choice, bucket in tally.evidence.items()],
            diagnostics=DiagnosticsRecord.of(tally.diagnostics) if tally.diagnostics else None,
            reached=sorted(tally.reached),
            culprits=[(BucketKeyRecord.of(key), cases) for key, cases in tally.culprits.items()],
            errors=UlpStatsRecord.of(tally.errors) if tally.errors else None,
            regions=[*tally.regions.items()],
            worse=[
                (basis, BucketKeyRecord.of(bucket_key), BucketRecord.of(bucket))
                for (basis, bucket_key), bucket in tally.worse.items()
            ],
        )

    def restored(self) -> Tally:
        return Tally(
            cases=self.cases,
            skipped=self.skipped,
            flags_judged=self.flags_judged,
            flagless=self.flagless,
            sampled=self.sampled,
            failures=self.failures,
            lost_seconds=self.lost_seconds,
            buckets={bucket_key.restored(): bucket.restored() for bucket_key, bucket in self.buckets},
            evidence={choice: bucket.restored() for choice, bucket in self.evidence},
            diagnostics=self.diagnostics.restored() if self.diagnostics else None,
            reached=frozenset(self.reached),
            culprits={bucket_key.restored(): list(cases) for bucket_key, cases in self.culprits},
            errors=self.errors.restored() if self.errors else None,
            regions=Histogram({Cell(*cell): count for cell, count in self.regions}),
            worse={(basis, key.restored()): bucket.restored() for basis, key, bucket in self.worse},
        )
