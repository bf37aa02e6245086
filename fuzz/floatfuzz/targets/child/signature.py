"""What the options say that a bare function or a program is. It has no adapter to say so itself."""

from __future__ import annotations

from typing import Any, NamedTuple

from floatfuzz.core.target import Declaration


def format_of(formats: dict[str, Any], operand: int) -> dict[str, Any]:
    """The description of one operand's format, from that of all: `binary32`, or `binary16+binary32`."""
    each: list[dict[str, Any]] = formats.get("operands") or [formats]
    return each[min(operand, len(each) - 1)]


class Claim(NamedTuple):
    """The operation, formats and roundings that a bare function or a program is said to implement."""

    name: str  # of the target
    op: str
    operands: tuple[str, ...]  # each `number`, `vector`, `count` or `text`
    result: str  # `number`, `vector`, `text`, `boolean` or `class`
    formats: tuple[dict[str, Any], ...]  # as a `FormatName` describes them
    to: tuple[dict[str, Any], ...]  # empty if the result has the operands' format
    roundings: tuple[str, ...]
    fenv: bool
    radix: str = "hex"  # a program's numbers are bit patterns in `hex`, or each its `value` in decimal

    @property
    def is_text(self) -> bool:
        return "text" in (*self.operands, self.result)

    @property
    def operand_formats(self) -> list[dict[str, Any]]:
        """Every format that an operand may have."""
        return [one for formats in self.formats for one in formats.get("operands", [formats])]

    def formats_for(self, formats: dict[str, Any], to: dict[str, Any]) -> list[dict[str, Any]]:
        """The format of each operand in one check. What is added to a dot product has the result's."""
        return [
            to if slot == "number" and "vector" in self.operands else format_of(formats, index)
            for index, slot in enumerate(self.operands)
        ]

    def declaration(self, convention: str, *exclude: str) -> Declaration:
        """The claim as an adapter would declare it. C promises no flags from its text conversions."""
        formats, to = (tuple(fmt["name"] for fmt in side) for side in (self.formats, self.to))
        # What the processor makes of x87's unnormals binds no software.
        if self.op != "is-canonical" and any(fmt.get("stored_leading_bit") for fmt in self.operand_formats):
            exclude += ("non-canonical",)
        flags = self.fenv and not self.is_text
        return Declaration(self.op, formats, to, self.roundings, flags, convention, {}, exclude, None)
