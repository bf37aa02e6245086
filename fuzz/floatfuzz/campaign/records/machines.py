"""The record of a machine on which cases ran."""

from __future__ import annotations

from typing import Self

from floatfuzz.campaign.records.base import Record
from floatfuzz.core.machine_info import Machine


class MachineRecord(Record):
    """A `Machine`."""

    processor: str
    libc: str | None
    versions: dict[str, str]

    @classmethod
    def of(cls, machine: Machine) -> Self:
        return cls(processor=machine.processor, libc=machine.libc, versions=dict(machine.versions))

    def restored(self) -> Machine:
        return Machine(processor=self.processor, libc=self.libc, versions=tuple(self.versions.items()))
