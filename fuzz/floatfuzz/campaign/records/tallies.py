"""Records of a tally and its parts."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field, PlainSerializer

from floatfuzz.campaign.records.base import Names, Pairs, Record, StoredOperand, StoredOperands
from floatfuzz.campaign.records.fault_models import FaultModelRecord
from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case
from floatfuzz.core.machine_info import Machine
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import Cell, Histogram
from floatfuzz.triage.splits import Split
from floatfuzz.triage.tally import Bucket, Diagnostics, Tally


class MachineRecord(Record):
    processor: str
    libc: str | None
    versions: dict[str, str]

    @classmethod
    def fields_of(cls, original: Machine) -> dict[str, Any]:
        return super().fields_of(original) | {"versions": dict(original.versions)}

    def restored(self) -> Machine:
        return Machine(self.processor, self.libc, tuple(self.versions.items()))


class CaseRecord(Record):
    stores = Case

    operands: StoredOperands
    result: StoredOperand | None
    flags: int | None
    error: str | None


class BucketKeyRecord(Record):
    stores = BucketKey

    family: str
    cause: str
    traits: int
    size: int
    flags: int


class BucketRecord(Record):
    stores = Bucket

    count_: int
    rank: StoredOperands
    example: CaseRecord
    sample: tuple[tuple[int, CaseRecord], ...]
    machine: MachineRecord | None
    note: str
    before: CaseRecord | None
    extent: dict[str, tuple[int, int]] = {}


class SplitRecord(Record):
    stores = Split

    is_near: bool
    quantity: str
    low: int
    high: int
    inside: bool


class DiagnosticsRecord(Record):
    stores = Diagnostics

    cases: int
    counts: tuple[tuple[BucketKeyRecord, int], ...]
    fault_models: tuple[FaultModelRecord, ...]
    splits: tuple[SplitRecord, ...] = ()


class ColumnRecord(Record):
    """One column of a batch."""

    is_text: bool
    values: list[Any]  # texts, words, or for a wide format lists of words

    @classmethod
    def fields_of(cls, original: Column) -> dict[str, Any]:
        return {"is_text": original.dtype == object, "values": original.tolist()}

    def restored(self) -> Column:
        return np.array(self.values, object if self.is_text else np.uint64)


class UlpStatsRecord(Record):
    cases: int
    misrounded: int
    grade: int
    sizes: list[float]
    columns: list[ColumnRecord]

    def restored(self) -> UlpStats:
        columns = tuple(column.restored() for column in self.columns)
        return UlpStats(self.cases, self.misrounded, self.grade, np.array(self.sizes, np.float64), columns)


class TallyRecord(Record):
    stores = Tally

    cases: int
    skipped: int
    unsettled: int = 0
    unsettled_example: str = ""
    flags_judged: int
    flagless: int
    sampled: int
    failures: int
    lost_seconds: float
    buckets: Pairs[BucketKeyRecord, BucketRecord]
    evidence: Pairs[tuple[str, int], BucketRecord]
    diagnostics: DiagnosticsRecord | None
    regional_models: Pairs[BucketKeyRecord, FaultModelRecord] = Field([], validate_default=True)
    reached: Names
    layouts: Annotated[frozenset[tuple[str, str]], PlainSerializer(sorted)] = frozenset()
    culprits: Pairs[BucketKeyRecord, list[StoredOperands]]
    errors: UlpStatsRecord | None
    bias: dict[str, float] = {}
    regions: Pairs[tuple[int, int, int, int], int]
    worse: Pairs[tuple[Basis, BucketKeyRecord], BucketRecord]

    def restored(self) -> Tally:
        tally: Tally = super().restored()
        tally.regions = Histogram({Cell(*cell): count for cell, count in self.regions})
        return tally
