"""The in-house decfixed, held to nearest with ties away from zero. Overflow raises."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from floatfuzz.backends.decfixed import DecFixed, Format
from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import from_integer, to_integer
from floatfuzz.targets.builtin._operators import OPERATORS, declare


@lru_cache(maxsize=None)
def _format(fmt: FormatName) -> Format:
    """Up to 64 bits a signed format is held in a machine integer, and any other in the bignum."""
    return Format(fmt.places, fmt.bits if fmt.bits <= 64 and fmt.signed else None)


def target_for(name: str, number: type[DecFixed], formats: tuple[str, ...]) -> Target:
    made = Target(name, promise="docs/backends.md")
    declared: dict[str, Any] = {"format": formats, "rounding": "nearest-away"}

    def read(fmt: FormatName, bits: int) -> DecFixed:
        return number(_format(fmt), to_integer(fmt, bits))

    def write(fmt: FormatName, x: DecFixed) -> int:
        return from_integer(fmt, int(x.raw))

    for op, compute in OPERATORS.items():
        declare(made, op, compute, read, write, **declared)

    @made.implements("convert", to=formats, **declared)
    def convert(a: int, format: FormatName, to: FormatName) -> int:
        return write(to, read(format, a).convert(_format(to)))

    @made.implements("convert", format=("int64", "any-integer"), to=formats, rounding="nearest-away")
    def from_int(a: int, format: FormatName, to: FormatName) -> int:
        return write(to, number.from_int(_format(to), to_integer(format, a)))

    @made.implements("convert", format=formats, to=("int64", "any-integer"), rounding="toward-zero")
    def to_int(a: int, format: FormatName, to: FormatName) -> int:
        return from_integer(to, int(read(format, a)))

    @made.implements("parse", **declared)
    def parse(text: str, format: FormatName) -> int:
        return write(format, number.parse(_format(format), text))

    @made.implements("print-places", **declared)
    def print_places(a: int, places: int, format: FormatName) -> str:
        """In the bignum where it pads, for more places may not fit the machine integer."""
        x = read(format, a)
        return str(x.rescale(places) if places <= format.places else x.convert(Format(places)))

    return made


target = target_for("decfixed", DecFixed, ("decfixed64.2", "decfixed64.9", "decfixed128.20", "any-decfixed"))
