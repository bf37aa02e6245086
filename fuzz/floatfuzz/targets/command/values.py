"""The line protocol under `--radix value`, in which numbers are decimal text and not bit patterns."""

from __future__ import annotations

import re
from decimal import Decimal, InvalidOperation
from typing import Any

from floatfuzz.core.protocol import OPERANDS, RESULTS, Reply, Request, words_of
from floatfuzz.targets.child.errors import BadResult, failure
from floatfuzz.targets.child.python_values import reader, writer
from floatfuzz.targets.child.results import checked_result
from floatfuzz.targets.child.signature import Claim
from floatfuzz.targets.child.vectors import read_vectors
from floatfuzz.targets.command import protocol
from floatoracle.operations import COUNT_FORMAT

ERROR = "error"  # in place of a result, where the library raised one
_TRUTHS = {"false": "0", "true": "1"}
_NUMBER = re.compile(r"[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|inf|infinity|s?nan\d*)", re.ASCII)


def as_text(slot: str, fmt: dict[str, Any], bits: Any) -> str:
    """An operand as a program is given it. SQL's decimals have all their places, and no exponent."""
    if slot == "vector":
        return ",".join(as_text("number", fmt, element) for element in bits)
    if slot == "count":
        return str(COUNT_FORMAT.to_count(bits))
    if slot == "random":
        return str(bits)
    value = reader(slot, fmt)(bits)
    if isinstance(value, float):
        value = Decimal(repr(value))  # for the spelling of infinities and NaNs
    return format(value, "f") if fmt["family"] == "numeric" else str(value)


class ValueLines:
    """Writes and reads the lines of one operation, as the module `protocol` does those in hex."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim

    def write_cases(self, request: Request, memory: memoryview) -> bytes:
        if request.texts is not None:
            return protocol.write_cases(request, memory)
        columns, formats = [], self._claim.formats_for(request.format, request.to)
        for slot, fmt, start, (bits, held) in zip(
            self._claim.operands, formats, OPERANDS, request.operands, strict=False
        ):
            size = 8 * words_of(bits)
            cells = (memory[at : at + size] for at in range(start, start + size * request.cases, size))
            numbers = (int.from_bytes(cell, "little") for cell in cells)
            operands = read_vectors(memory, start, request.cases, held) if held else numbers
            columns.append([as_text(slot, fmt, operand) for operand in operands])
        return "".join(" ".join(operands) + "\n" for operands in zip(*columns, strict=True)).encode()

    def read_answers(self, output: bytearray, request: Request, memory: memoryview) -> Reply:
        texts, errors = protocol.read_answers(output, request._replace(result_bits=0), memory)
        assert texts is not None
        write, size = writer(self._claim.result, request.to), 8 * words_of(request.result_bits)
        for index, text in enumerate(texts):
            try:
                if text == ERROR:
                    raise ValueError("the program answered `error`")
                if request.result_bits and index not in errors:
                    bits = int(checked_result(write(_value(text, self._claim.result, request.to)), request))
                    at = RESULTS + index * size
                    memory[at : at + size] = bits.to_bytes(size, "little")
            except (BadResult, ValueError, OverflowError) as error:
                errors[index] = failure(error)
        return Reply(None if request.result_bits else texts, errors)


def _value(text: str, slot: str, fmt: dict[str, Any]) -> Decimal | float | bool:
    word = text.lower()
    if slot == "boolean" and _TRUTHS.get(word, word) in _TRUTHS.values():
        return _TRUTHS.get(word, word) == "1"
    if slot != "boolean" and _NUMBER.fullmatch(word):
        try:
            number = Decimal(word)
        except InvalidOperation:  # an exponent beyond those of any format
            raise BadResult("width", f"wrote {text!r:.80}, which {fmt['name']} does not hold") from None
        return float(number) if slot == "number" and fmt["name"] == "binary64" else number
    wanted = "true, false, 1 or 0" if slot == "boolean" else "a number in decimal"
    raise BadResult("line", f"wrote {text!r:.80}, where {wanted} belongs")
