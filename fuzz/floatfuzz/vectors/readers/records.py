"""A case as named cells: a row of CSV, or an item of a YAML list."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from floatfuzz.host.layout import NO_FLAGS
from floatfuzz.operands import read_count
from floatfuzz.vectors import testfloat
from floatfuzz.vectors.ledger import NOT_SELECTED, Ledger
from floatfuzz.vectors.readers.fields import read_bits, read_flags, shown
from floatfuzz.vectors.request import Request
from floatfuzz.vectors.styles import OPERAND_NAMES
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import COUNT_FORMAT, Operand

# The headings that each cell goes by. Of two that are both there, the earlier is read.
_HEADINGS = {
    "op": ("op", "operation", "function"),
    "format": ("format", "from"),
    "to": ("to",),
    "rounding": ("rounding", "roundingmode"),
    "a": ("a", "x", "operand", "operand1", "input"),
    "b": ("b", "y", "operand2"),
    "c": ("c", "operand3"),
    "result": ("actual", "result", "output", "expected"),
    "flags": ("actualflags", "flags", "exceptions", "expectedflags"),
}
_BOOLEANS = {"false": "0", "true": "1"}


@lru_cache(64)
def places_of(headings: tuple[str, ...]) -> dict[str, int]:
    """Where each known cell is among these."""
    plain = [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]
    places = {}
    for key, names in _HEADINGS.items():
        if name := next((name for name in names if name in plain), None):
            if plain.count(name) > 1:
                raise ValueError(f"{name} is there twice")
            places[key] = plain.index(name)
    return places


def note_unread(headings: tuple[str, ...], ledger: Ledger) -> None:
    read = places_of(headings).values()
    if unread := [shown(name) for place, name in enumerate(headings) if name.strip() and place not in read]:
        ledger.notes.append(f"not read: {', '.join(unread)}")


def take(ledger: Ledger, line: int, places: Mapping[str, int], row: Sequence[str]) -> None:
    cells = {key: row[place].strip() for key, place in places.items()}
    stated = _request(*(cells.get(key) or None for key in ("op", "format", "to", "rounding")))
    if not (account := ledger.account(stated, flags=True)):
        ledger.skipped[NOT_SELECTED] += 1
        return
    check = account.check
    formats = dict(zip(OPERAND_NAMES, check.operand_formats, strict=False)) | {"result": check.result_format}
    for key in (*OPERAND_NAMES, "result"):
        if bool(cells.get(key)) != (key in formats):
            problem = "is missing" if key in formats else "is one too many"
            raise ValueError(
                f"{check.operation} takes {len(formats) - 1} operand(s) and gives a result: {key} {problem}"
            )
    *operands, result = (_operand(cells[key], fmt) for key, fmt in formats.items())
    ledger.add(
        account, line, operands, result, read_flags(cells["flags"]) if cells.get("flags") else NO_FLAGS
    )


@lru_cache(1024)
def _request(op: str | None, fmt: str | None, to: str | None, rounding: str | None) -> Request:
    """TestFloat's names for the function and the rounding will do too."""
    rounding = rounding and testfloat.ROUNDINGS.get(rounding.lower(), rounding)
    return Request(None, fmt, to, rounding).over(testfloat.find_function(op or "") or Request(op))


def _operand(text: str, fmt: Format | None) -> Operand:
    if fmt is None:
        if len(text) > MAX_TEXT:
            raise ValueError(f"a text of {len(text):,} characters is over the limit of {MAX_TEXT:,}")
        return text
    if fmt is COUNT_FORMAT and not text.lower().startswith("0x"):
        return read_count(text)
    return read_bits(_BOOLEANS.get(text.lower(), text) if fmt.name == "boolean" else text, fmt)
