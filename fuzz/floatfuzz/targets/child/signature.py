"""What the options say that a bare function or a program is. It has no adapter to say so itself."""

from __future__ import annotations

from typing import Any, NamedTuple

from floatfuzz.core.target import Declaration


class Claim(NamedTuple):
    """The operation, formats and roundings that a bare function or a program is said to implement."""

    name: str  # of the target
    op: str
    operands: tuple[str, ...]  # each `number`, `count` or `text`
    result: str  # `number`, `text`, `boolean` or `class`
    formats: tuple[dict[str, Any], ...]  # as a `FormatName` describes them
    to: tuple[dict[str, Any], ...]  # empty unless it converts
    roundings: tuple[str, ...]
    fenv: bool
    radix: str = "hex"  # a program's numbers are bit patterns in `hex`, or each its `value` in decimal

    @property
    def is_text(self) -> bool:
        return "text" in (*self.operands, self.result)

    def declaration(self, convention: str, *exclude: str) -> Declaration:
        """The claim as an adapter would declare it. C promises no flags from its text conversions."""
        formats, to = (tuple(fmt["name"] for fmt in side) for side in (self.formats, self.to))
        # What the processor makes of x87's unnormals binds no software.
        if self.op != "is-canonical" and any(fmt.get("stored_leading_bit") for fmt in self.formats):
            exclude += ("non-canonical",)
        flags = self.fenv and not self.is_text
        return Declaration(self.op, formats, to, self.roundings, flags, convention, {}, exclude, None)
