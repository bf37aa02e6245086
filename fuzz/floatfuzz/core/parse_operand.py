"""Operands as people type them."""

from __future__ import annotations

import re

from floatfuzz.core.errors import UsageError
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_RESULT, INEXACT, INVALID, OVERFLOW
from floatoracle.formats import Format
from floatoracle.operations import COUNT, COUNT_FORMAT, OPERATIONS, TEXT, Operand, Slot


def read_count(text: str) -> int:
    """Its bit pattern."""
    if (
        not re.fullmatch(r"[-+]?[0-9]{1,10}", text)
        or not COUNT_FORMAT.lowest <= int(text) <= COUNT_FORMAT.highest
    ):
        raise OracleError(f"{text!r:.60} is not a count: a whole number within ±2^31")
    return COUNT_FORMAT.from_count(int(text))


def read_operand(text: str, slot: Slot, fmt: Format) -> tuple[Operand, str]:
    """The operand, and a note if it is not quite what was typed."""
    if slot is TEXT:
        return text, ""
    if slot is COUNT:
        return read_count(text), ""
    lower = text.lower()
    if re.fullmatch(r"0x[\da-f][\da-f_]*", lower):
        return int(lower[2:].replace("_", ""), 16), ""
    if re.fullmatch(r"[-+]0x[\da-f]+", lower):
        raise UsageError(f"bits have no sign: write {text[1:]} for bits, or {text}p0 for the value")
    if re.fullmatch(r"[-+]?snan", lower) and not fmt.has_cohorts:
        if fmt.quiet_bit < 2:
            raise UsageError(f"{fmt} has no signalling NaN")
        return int(OPERATIONS["parse"]([lower.replace("snan", "inf")], Context(fmt, fmt)).result) | 1, ""
    try:
        read = OPERATIONS["parse-hex" if "0x" in lower else "parse"]([text], Context(fmt, fmt))
    except OracleError as error:
        hint = f"; for bits, write 0x{text}" if re.fullmatch(r"[\da-f]+", lower) else ""
        raise UsageError(f"{error}{hint}") from None
    if read.status & (OVERFLOW | INVALID | ANY_RESULT) or (
        read.exact and read.exact.is_nan != fmt.decode(int(read.result)).is_nan
    ):
        raise UsageError(f"{text:.60} is outside the range of {fmt}")
    return (
        read.result,
        f"The operand {text:.60} is not exact in {fmt}; the nearest number stands in."
        if read.status & INEXACT
        else "",
    )
