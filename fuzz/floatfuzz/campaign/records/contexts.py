"""Records of formats and contexts. They hold every parameter, since a name alone may be defined anew."""

from dataclasses import asdict
from typing import Any

from pydantic import TypeAdapter

from floatfuzz.campaign.records.base import Record
from floatoracle.accumulation import Accumulation, Adder, UnitMode
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.formats import DecimalFormat, FixedFormat, FloatFormat, Format, NumericFormat
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding

_FORMAT_TYPES: dict[str, Any] = {
    "float": FloatFormat,
    "fixed": FixedFormat,
    "decimal": DecimalFormat,
    "numeric": NumericFormat,
}
_ADDER = TypeAdapter(Adder)
_FORMAT_KINDS = {format_type: kind for kind, format_type in _FORMAT_TYPES.items()}


class FormatRecord(Record):
    """A format: its kind and its parameters."""

    kind: str
    parameters: dict[str, Any]

    @classmethod
    def fields_of(cls, original: Format) -> dict[str, Any]:
        if kind := _FORMAT_KINDS.get(type(original)):
            return {"kind": kind, "parameters": original.parameters()}
        return {"kind": "installed", "parameters": {"name": original.name}}

    def restored(self) -> Format:
        fmt: Format = _FORMAT_TYPES.get(self.kind, find_format)(**self.parameters)
        return fmt


class AccumulationRecord(Record):
    name: str
    format: FormatRecord | None
    modes: list[
        tuple[tuple[str, ...], tuple[str, ...], dict[str, Any]]
    ]  # a unit's inputs, results and adders

    @classmethod
    def fields_of(cls, original: Accumulation) -> dict[str, Any]:
        modes = [
            (mode.inputs, mode.to, _ADDER.dump_python(mode.adder, mode="json")) for mode in original.modes
        ]
        return super().fields_of(original) | {"modes": modes}

    def restored(self) -> Accumulation:
        modes = tuple(UnitMode(inputs, to, _ADDER.validate_python(adder)) for inputs, to, adder in self.modes)
        return Accumulation(self.name, self.format.restored() if self.format else None, modes)


class ContextRecord(Record):
    format: FormatRecord
    to: FormatRecord
    rounding: str
    profile: dict[str, Any]
    accumulation: AccumulationRecord | None = None
    others: list[FormatRecord] = []

    @classmethod
    def fields_of(cls, original: Context) -> dict[str, Any]:
        plain = {"rounding": original.rounding.value, "profile": asdict(original.profile)}
        return super().fields_of(original) | plain

    def restored(self) -> Context:
        formats = self.format.restored(), self.to.restored()
        accumulation = self.accumulation.restored() if self.accumulation else None
        rules, others = (
            (Rounding(self.rounding), Profile(**self.profile)),
            tuple(fmt.restored() for fmt in self.others),
        )
        return Context(*formats, *rules, others=others, accumulation=accumulation)
