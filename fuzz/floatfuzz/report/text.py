"""Plain lines of text, made safe and lined up."""

import re
from collections import defaultdict
from collections.abc import Sequence

_LONGEST_TEXT = 300


def printable(text: str) -> str:
    """Text from a target or a file, with whatever could steer a terminal spelled out."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def inert(line: str) -> str:
    """A line of output that no CI runner takes for a command: GitHub's start with `::`, or hold `##[`."""
    return re.sub(r"^(\s*):(?=:)", r"\1\\:", line).replace("##[", "#\\#[").replace("##vso[", "#\\#vso[")


def quoted(text: str, longest: int = _LONGEST_TEXT) -> str:
    if len(text) <= longest:
        return f'"{text}"'
    return f'"{text[: longest // 2]}...{text[-longest // 2 :]}" ({len(text):,} characters)'


def aligned(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    """Rows of cells in columns. The last cell of a row does not widen its column."""
    widths: dict[int, int] = defaultdict(int)
    for row in rows:
        for column, cell in enumerate(row[:-1]):
            widths[column] = max(widths[column], len(cell))
    padded = ([cell.ljust(widths[column]) for column, cell in enumerate(row)] for row in rows)
    return [indent + "  ".join(filter(None, row)).rstrip() for row in padded]
