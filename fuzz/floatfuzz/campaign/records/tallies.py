"""Records of a tally and its parts. A mapping whose keys are not texts is a list of pairs."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from floatfuzz.campaign.records.base import Record, StoredOperand, StoredOperands
from floatfuzz.campaign.records.explanations import ExplanationRecord
from floatfuzz.campaign.records.machines import MachineRecord
from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case
from floatfuzz.judge.ulp.stats import Errors
from floatfuzz.triage.bucket_key import Trouble
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import Cell, Histogram
from floatfuzz.triage.tally import Group, Survey, Tally


class CaseRecord(Record):
    operands: StoredOperands
    result: StoredOperand | None
    flags: int | None
    error: str | None

    @classmethod
    def of(cls, case: Case) -> Self:
        return cls(operands=case.operands, result=case.result, flags=case.flags, error=case.error)

    def restored(self) -> Case:
        return Case(operands=self.operands, result=self.result, flags=self.flags, error=self.error)


class TroubleRecord(Record):
    family: str
    cause: str
    traits: int
    size: int
    flags: int

    @classmethod
    def of(cls, trouble: Trouble) -> Self:
        return cls(
            family=trouble.family,
            cause=trouble.cause,
            traits=trouble.traits,
            size=trouble.size,
            flags=trouble.flags,
        )

    def restored(self) -> Trouble:
        return Trouble(
            family=self.family, cause=self.cause, traits=self.traits, size=self.size, flags=self.flags
        )


class GroupRecord(Record):
    count: int
    rank: StoredOperands
    example: CaseRecord
    sample: list[tuple[int, CaseRecord]]
    machine: MachineRecord | None
    note: str
    before: CaseRecord | None

    @classmethod
    def of(cls, group: Group) -> Self:
        return cls(
            count=group.count_,
            rank=group.rank,
            example=CaseRecord.of(group.example),
            sample=[(case_hash, CaseRecord.of(case)) for case_hash, case in group.sample],
            machine=MachineRecord.of(group.machine) if group.machine else None,
            note=group.note,
            before=CaseRecord.of(group.before) if group.before else None,
        )

    def restored(self) -> Group:
        return Group(
            count_=self.count,
            rank=self.rank,
            example=self.example.restored(),
            sample=tuple((case_hash, case.restored()) for case_hash, case in self.sample),
            machine=self.machine.restored() if self.machine else None,
            note=self.note,
            before=self.before.restored() if self.before else None,
        )


class SurveyRecord(Record):
    cases: int
    counts: list[tuple[TroubleRecord, int]]
    explanations: list[ExplanationRecord]

    @classmethod
    def of(cls, survey: Survey) -> Self:
        return cls(
            cases=survey.cases,
            counts=[(TroubleRecord.of(trouble), count) for trouble, count in survey.counts],
            explanations=[ExplanationRecord.of(explanation) for explanation in survey.explanations],
        )

    def restored(self) -> Survey:
        return Survey(
            cases=self.cases,
            counts=tuple((trouble.restored(), count) for trouble, count in self.counts),
            explanations=tuple(explanation.restored() for explanation in self.explanations),
        )


class ColumnRecord(Record):
    is_text: bool
    values: list[Any]  # texts, words, or for a wide format lists of words

    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(is_text=column.dtype == object, values=column.tolist())

    def restored(self) -> Column:
        return np.array(self.values, object if self.is_text else np.uint64)


class ErrorsRecord(Record):
    cases: int
    misrounded: int
    grade: int
    sizes: list[float]
    columns: list[ColumnRecord]

    @classmethod
    def of(cls, errors: Errors) -> Self:
        return cls(
            cases=errors.cases,
            misrounded=errors.misrounded,
            grade=errors.grade,
            sizes=errors.sizes.tolist(),
            columns=[ColumnRecord.of(column) for column in errors.columns],
        )

    def restored(self) -> Errors:
        return Errors(
            cases=self.cases,
            misrounded=self.misrounded,
            grade=self.grade,
            sizes=np.array(self.sizes, np.float64),
            columns=tuple(column.restored() for column in self.columns),
        )


class TallyRecord(Record):
    cases: int
    skipped: int
    flags_judged: int
    flagless: int
    sampled: int
    failures: int
    lost_seconds: float
    troubles: list[tuple[TroubleRecord, GroupRecord]]
    evidence: list[tuple[tuple[str, int], GroupRecord]]
    survey: SurveyRecord | None
    reached: list[str]
    culprits: list[tuple[TroubleRecord, list[StoredOperands]]]
    errors: ErrorsRecord | None
    regions: list[tuple[tuple[int, int, int, int], int]]
    worse: list[tuple[Basis, TroubleRecord, GroupRecord]]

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
            troubles=[
                (TroubleRecord.of(trouble), GroupRecord.of(group))
                for trouble, group in tally.troubles.items()
            ],
            evidence=[(choice, GroupRecord.of(group)) for choice, group in tally.evidence.items()],
            survey=SurveyRecord.of(tally.survey) if tally.survey else None,
            reached=sorted(tally.reached),
            culprits=[(TroubleRecord.of(trouble), cases) for trouble, cases in tally.culprits.items()],
            errors=ErrorsRecord.of(tally.errors) if tally.errors else None,
            regions=[*tally.regions.items()],
            worse=[
                (basis, TroubleRecord.of(trouble), GroupRecord.of(group))
                for (basis, trouble), group in tally.worse.items()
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
            troubles={trouble.restored(): group.restored() for trouble, group in self.troubles},
            evidence={choice: group.restored() for choice, group in self.evidence},
            survey=self.survey.restored() if self.survey else None,
            reached=frozenset(self.reached),
            culprits={trouble.restored(): list(cases) for trouble, cases in self.culprits},
            errors=self.errors.restored() if self.errors else None,
            regions=Histogram({Cell(*cell): count for cell, count in self.regions}),
            worse={(basis, trouble.restored()): group.restored() for basis, trouble, group in self.worse},
        )
