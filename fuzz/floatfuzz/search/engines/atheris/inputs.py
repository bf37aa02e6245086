"""A case as libFuzzer's bytes: text as it is, and each number in whole words, low byte first.

libFuzzer looks for a compared integer as eight bytes of the input, so a narrow operand is padded to that.
"""

from __future__ import annotations

from collections.abc import Sequence

from floatfuzz.core.check import Check
from floatfuzz.core.protocol import words_of
from floatfuzz.generators import operand_limits
from floatoracle.operations import TEXT, Operand


class Inputs:
    """Converts between one check's cases and libFuzzer's bytes."""

    def __init__(self, check: Check) -> None:
        self._operation, self._context = check.operation, check.context
        self.is_text = check.operation.operands[0] is TEXT
        self._widths = [fmt.bits for fmt in check.operand_formats if fmt]
        self._stride = 8 * words_of(max(self._widths, default=0))
        self.size = operand_limits.LONGEST_TEXT if self.is_text else self._stride * len(self._widths)

    def read(self, data: bytes) -> tuple[Operand, ...] | None:
        """The case that these bytes stand for, or None for text that is not a fair case."""
        if self.is_text:
            text = data.decode("ascii", "replace")
            base = self._operation.text_base
            return (text,) if operand_limits.is_fair_text(text, self._context.format, base) else None
        numbers = [
            int.from_bytes(data[index * self._stride : (index + 1) * self._stride], "little") % (1 << width)
            for index, width in enumerate(self._widths)
        ]
        return operand_limits.made_fair(self._operation, self._context, numbers)

    def write(self, operands: Sequence[Operand]) -> bytes:
        if self.is_text:
            return str(operands[0]).encode("ascii", "replace")
        return b"".join(int(bits).to_bytes(self._stride, "little") for bits in operands)
