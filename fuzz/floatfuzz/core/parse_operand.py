"""Operands as people type them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from floatfuzz.core.aggregates import digits_of, element_of, from_parts, has_vectors, read_joined
from floatfuzz.core.errors import UsageError
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_RESULT, INEXACT, INVALID, OVERFLOW
from floatoracle.formats import Format
from floatoracle.operations import COUNT, COUNT_FORMAT, OPERATIONS, TEXT, Operand, Operation, Slot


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
    return _read_aggregate(text, fmt) if fmt.element else _read_number(text, fmt)


def read_operands(
    texts: Sequence[str], operation: Operation, context: Context
) -> tuple[list[Operand], list[str]]:
    """The operands of a command line, and the notes on them. A block may be two of its arguments."""
    if unknown := [text for text in texts if text.startswith("--")]:
        raise UsageError(f"no such option: {unknown[0]}")
    formats = [fmt or context.format for fmt in operation.operand_formats(context)]
    if formats[0].scale_format and len(texts) == len(formats) + 1:
        texts = [" ".join(texts[:2]), *texts[2:]]
    if len(texts) != len(formats):
        hint = "; a vector is one argument, such as 1,2,3" if has_vectors(formats) else ""
        hint = "; the last is the random bits" if operation.random_format else hint
        raise UsageError(f"{operation} takes {len(formats)} operand(s), not {len(texts)}{hint}")
    read = list(map(read_operand, texts, operation.operands, formats))
    return [operand for operand, _ in read], [note for _, note in read if note]


def _read_aggregate(text: str, fmt: Format) -> tuple[int, str]:
    """Numbers between commas, or joined hex. A block starts with its scale's code and a space."""
    element, scale, listed = element_of(fmt), None, text.strip()
    if fmt.scale_format:
        if not (match := re.fullmatch(r"(?:0[xX])?([\da-fA-F]+)\s+(\S.*)", listed)):
            raise UsageError(f"a block of {fmt} is its scale's code in hex, a space, and its elements")
        scale, listed = int(match[1], 16), match[2]
    if _is_joined(listed, fmt):
        return read_joined(fmt, text), ""
    items = listed.removeprefix("[").removesuffix("]").strip().removesuffix(",").split(",")
    read = []
    for index, item in enumerate(item.strip() for item in items):
        if not item:
            raise UsageError(f"element {index} of {listed!r:.60} is missing")
        read.append(_read_number(item, element))
    notes = [note for _, note in read if note]
    more = f" So it does for {len(notes) - 1:,} more." if len(notes) > 1 else ""
    return from_parts(fmt, scale, [bits for bits, _ in read]), notes[0] + more if notes else ""


def _is_joined(text: str, fmt: Format) -> bool:
    """Whether the text is joined hex, and not one value. Raises if it could be either."""
    if not re.fullmatch(r"(0[xX])?[\da-fA-F]+", text):
        return False
    if (fmt.length or 1) > 1 or not re.fullmatch(r"\d+([eE]\d+)?", text):
        return True
    if len(text) % digits_of(element_of(fmt).bits) == 0:
        raise UsageError(
            f"{text:.60} may be joined hex or one value; write 0x before it, or a comma after it"
        )
    return False


def _read_number(text: str, fmt: Format) -> tuple[int, str]:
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
        int(read.result),
        f"The operand {text:.60} is not exact in {fmt}; the nearest number stands in."
        if read.status & INEXACT
        else "",
    )
