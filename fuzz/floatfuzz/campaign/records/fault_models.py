"""Records of the fault models that explain a target's wrong answers."""

from __future__ import annotations

from typing import Self

from floatfuzz.campaign.records.base import Record
from floatfuzz.campaign.records.contexts import ContextRecord
from floatfuzz.core.errors import InternalError
from floatfuzz.triage.fault_models import FaultModel, ShortAligner, Stage, with_short_aligner
from floatoracle.operations import OPERATIONS, Operation


class OperationRecord(Record):
    """An operation of the table, or a faulty variant of one."""

    name: str
    aligner_bits: int | None  # the width of the register, if it is an addition that loses its sticky bit

    @classmethod
    def of(cls, operation: Operation) -> Self:
        definition = operation.definition
        aligner_bits = definition.bits if isinstance(definition, ShortAligner) else None
        record = cls(name=operation.name, aligner_bits=aligner_bits)
        if record.restored() != operation:
            raise InternalError(f"a fault model has a variant of {operation} that no record can store")
        return record

    def restored(self) -> Operation:
        operation = OPERATIONS[self.name]
        if self.aligner_bits is None:
            return operation
        return with_short_aligner(operation, self.aligner_bits)


class StageRecord(Record):
    """One `Stage` of a fault model."""

    operation: OperationRecord
    context: ContextRecord
    operands: tuple[int, ...]

    @classmethod
    def of(cls, stage: Stage) -> Self:
        return cls(
            operation=OperationRecord.of(stage.operation),
            context=ContextRecord.of(stage.context),
            operands=stage.operands,
        )

    def restored(self) -> Stage:
        operation, context = self.operation.restored(), self.context.restored()
        return Stage(operation=operation, context=context, operands=self.operands)


class FaultModelRecord(Record):
    """A `FaultModel`."""

    diagnosis: str
    stages: list[StageRecord]
    family: str
    flags_only: bool

    @classmethod
    def of(cls, fault_model: FaultModel) -> Self:
        return cls(
            diagnosis=fault_model.diagnosis,
            stages=[StageRecord.of(stage) for stage in fault_model.stages],
            family=fault_model.family,
            flags_only=fault_model.flags_only,
        )

    def restored(self) -> FaultModel:
        return FaultModel(
            diagnosis=self.diagnosis,
            stages=tuple(stage.restored() for stage in self.stages),
            family=self.family,
            flags_only=self.flags_only,
        )
