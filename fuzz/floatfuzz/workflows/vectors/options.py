"""What the command line says about how files are written: `--column`, `--radix` and `--rounding-codes`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.rounding_names import ROUNDING_CODES
from floatoracle.errors import unknown_name
from floatoracle.rounding import find_rounding

# What a column can hold.
NUMERIC_ROLES = ("a", "b", "c", "rbits", "result", "flags")
ROLES = ("op", "format", "to", "rounding", *NUMERIC_ROLES)


class Radix(StrEnum):
    """How a number is written: its bit pattern in one of three bases, or its value."""

    HEX = "hex"
    DECIMAL = "decimal"
    BINARY = "binary"
    VALUE = "value"


@dataclass(frozen=True)
class ReadOptions:
    """How the inputs are written, where they do not say."""

    columns: Mapping[str, str] = field(default_factory=dict)  # the heading for each role
    ignored: Sequence[str] = ()  # headings
    radix: Radix | None = None  # of every column that has none of its own
    radices: Mapping[str, Radix] = field(default_factory=dict)  # by role or plain heading
    rounding_codes: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, columns: Sequence[str], radices: Sequence[str], codes: Sequence[str] = ()) -> ReadOptions:
        """The options as typed. Each may be repeated, and may hold several items between commas."""
        headings, ignored = _parse_columns(columns)
        by_column = _parse_radices(radices)
        radix = by_column.pop("", None)
        return cls(headings, ignored, radix, by_column, _parse_codes(codes))

    @property
    def named_headings(self) -> list[str]:
        return [*self.columns.values(), *self.ignored]

    def own_radix(self, role: str, heading: str) -> Radix | None:
        """The radix that was given for this column alone."""
        return self.radices.get(role) or self.radices.get(plain(heading))


def plain(heading: str) -> str:
    """A heading without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", heading.lower())


def column_option(role: str, *headings: str) -> str:
    """The option that gives these columns the role, as a user would type it."""
    names = [name if re.fullmatch(r"[\w.-]+", name, re.ASCII) else plain(name) for name in headings]
    return "--column " + ",".join(f"{role}={name}" for name in names)


def _items(options: Sequence[str]) -> Iterator[str]:
    return (item.strip() for option in options for item in option.split(","))


def _parse_columns(options: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    headings: dict[str, str] = {}
    ignored = []
    for item in _items(options):
        role, _, heading = (part.strip() for part in item.partition("="))
        role = role.lower()
        if not heading:
            raise UsageError(f"--column takes ROLE=HEADING, such as result=dut, not {item!r}")
        if role == "ignore":
            ignored.append(heading)
        elif role not in ROLES:
            raise unknown_name("role for --column", role, (*ROLES, "ignore"))
        elif headings.setdefault(role, heading) != heading:
            raise UsageError(f"--column gives {role} two headings, {headings[role]} and {heading}")
    return headings, ignored


def _parse_radices(options: Sequence[str]) -> dict[str, Radix]:
    """The radix of each column. That of all other columns is under the empty name."""
    radices: dict[str, Radix] = {}
    for item in _items(options):
        column, _, name = item.rpartition("=")
        try:
            radix = Radix(name.strip().lower())
        except ValueError:
            raise unknown_name("radix", name, map(str, Radix)) from None
        if plain(column) == "flags" and radix is Radix.VALUE:
            raise UsageError("flags are a mask, in hex, decimal or binary; they have no value")
        if radices.setdefault(plain(column), radix) is not radix:
            raise UsageError(f"--radix gives {column or 'the file'} two radices")
    return radices


def _parse_codes(options: Sequence[str]) -> dict[str, str]:
    codes: dict[str, str] = {}
    for item in _items(options):
        code, _, rounding = item.lower().rpartition("=")
        if code:
            codes[code.strip()] = str(find_rounding(rounding))
        elif rounding in ROUNDING_CODES:
            codes |= {str(number): name for number, name in enumerate(ROUNDING_CODES[rounding])}
        else:
            raise UsageError(
                f"--rounding-codes takes one of {', '.join(ROUNDING_CODES)},"
                f" or CODE=ROUNDING such as 1=toward-zero, not {item!r}"
            )
    return codes
