"""A YAML list of cases, read as a stream of events so that its length does not matter."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import yaml

from floatfuzz.workflows.vectors.input import Block, Malformed
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import at_line
from floatfuzz.workflows.vectors.readers.records import RecordReader
from floatoracle.formats.vector import MAX_LENGTH

_START = re.compile(r"""\s*(-\s*$|-\s+(\{|(?!Verilator:)["']?\w+["']?:)|\[\s*(\{|$))""")
_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MOST_CELLS = 100


def resembles(line: str) -> bool:
    return bool(_START.match(line))


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    text = _Text(iter(blocks))
    events: Iterator[Any] = yaml.parse(text, _LOADER)
    reader_for = lru_cache(64)(partial(RecordReader, accumulator=accumulator))
    try:
        for event in events:
            line = text.first + event.start_mark.line
            with at_line(line):
                if isinstance(event, yaml.MappingStartEvent):
                    cells = _cells(events)
                    reader_for(tuple(cells[::2])).take(line, [cell.strip() for cell in cells[1::2]])
                elif isinstance(event, yaml.AliasEvent) or (
                    isinstance(event, yaml.ScalarEvent) and event.value
                ):
                    raise ValueError("expected a case, such as {a: ..., b: ..., result: ...}")
    except yaml.YAMLError as error:
        mark = getattr(error, "context_mark", None) or getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "it is not YAML")
        raise Malformed(text.first + mark.line if mark else text.latest, problem) from None


def _cells(events: Iterator[Any]) -> list[str]:
    """The keys and values of a mapping, in turn. A list of flags' names or of elements becomes one value."""
    cells: list[str] = []
    while not isinstance(event := next(events), yaml.MappingEndEvent):
        if isinstance(event, yaml.SequenceStartEvent):
            names: list[str] = []
            while isinstance(event := next(events), yaml.ScalarEvent) and len(names) <= MAX_LENGTH:
                names.append(event.value)
            cell = (" ".join(names) or "none") if isinstance(event, yaml.SequenceEndEvent) else None
        else:
            cell = event.value if isinstance(event, yaml.ScalarEvent) else None
        if cell is None or len(cells) > _MOST_CELLS:
            raise ValueError("a case is a few keys with plain values, and no aliases")
        cells.append(cell)
    return cells


class _Text:
    """The blocks, as a file for the parser to read."""

    def __init__(self, blocks: Iterator[Block]) -> None:
        start = next(blocks)
        self.first = self.latest = start.first
        self._blocks = chain([start], blocks)

    def read(self, size: int = -1) -> str:
        self.latest, data, _ = next(self._blocks, Block(self.latest, b""))
        return data.decode(errors="replace").replace("\x1a", "")
