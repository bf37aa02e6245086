"""Records of the fault models that explain a target's wrong answers."""

from typing import Any

from floatfuzz.campaign.records.base import Record
from floatfuzz.campaign.records.contexts import ContextRecord
from floatfuzz.core.errors import InternalError
from floatfuzz.triage.fault_models import FaultModel, ShortAligner, Stage, with_short_aligner
from floatoracle.operations import OPERATIONS, Operation


class OperationRecord(Record):
    """An operation of the table, or a faulty variant of one."""

    name: str
    aligner_bits: int | None  # the width of the register, if it is an addition that loses its sticky bit
    random_bits: int = 0

    @classmethod
    def fields_of(cls, original: Operation) -> dict[str, Any]:
        definition = original.definition
        aligner_bits = definition.bits if isinstance(definition, ShortAligner) else None
        random_bits = original.random_format.bits if original.random_format else 0
        record = cls(name=original.name, aligner_bits=aligner_bits, random_bits=random_bits)
        if record.restored() != original:
            raise InternalError(f"a fault model has a variant of {original} that no record can store")
        return dict(record)

    def restored(self) -> Operation:
        operation = OPERATIONS[self.name].with_random_bits(self.random_bits)
        if self.aligner_bits is None:
            return operation
        return with_short_aligner(operation, self.aligner_bits)


class StageRecord(Record):
    stores = Stage

    operation: OperationRecord
    context: ContextRecord
    operands: tuple[int, ...]


class FaultModelRecord(Record):
    stores = FaultModel

    diagnosis: str
    stages: tuple[StageRecord, ...]
    family: str
    flags_only: bool
    rewrite: tuple[str, int] | None = None
    region: str = ""
