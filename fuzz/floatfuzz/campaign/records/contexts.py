"""Records of formats and contexts. They hold every parameter, since a name alone may be defined anew."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any, Self

from floatfuzz.campaign.records.base import Record
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding

_FORMAT_TYPES: dict[str, Any] = {"float": FloatFormat, "fixed": FixedFormat}
_FORMAT_KINDS = {format_type: kind for kind, format_type in _FORMAT_TYPES.items()}


class FormatRecord(Record):
    """A format: its kind and its parameters."""

    kind: str
    parameters: dict[str, Any]

    @classmethod
    def of(cls, fmt: Format) -> Self:
        kind = _FORMAT_KINDS.get(type(fmt), "installed")
        return cls(kind=kind, parameters=fmt.parameters() if kind in _FORMAT_TYPES else {"name": fmt.name})

    def restored(self) -> Format:
        fmt: Format = _FORMAT_TYPES.get(self.kind, find_format)(**self.parameters)
        return fmt


class ContextRecord(Record):
    """A `Context`."""

    format: FormatRecord
    to: FormatRecord
    rounding: str
    profile: dict[str, Any]

    @classmethod
    def of(cls, context: Context) -> Self:
        return cls(
            format=FormatRecord.of(context.format),
            to=FormatRecord.of(context.to),
            rounding=context.rounding.value,
            profile=asdict(context.profile),
        )

    def restored(self) -> Context:
        return Context(
            format=self.format.restored(),
            to=self.to.restored(),
            rounding=Rounding(self.rounding),
            profile=Profile(**self.profile),
        )
