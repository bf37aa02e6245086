"""Lines of `name=value` or `name: value`, as a test bench prints them."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.options import plain
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import at_line, is_blank, shown, with_sample
from floatfuzz.workflows.vectors.readers.headings import Topic, role_of, topic_of
from floatfuzz.workflows.vectors.readers.messages import names_an_operation
from floatfuzz.workflows.vectors.readers.numbers import NUMBER_LIKE
from floatfuzz.workflows.vectors.readers.records import RecordReader
from floatfuzz.workflows.vectors.rounding_names import rounding_named

_PAIRS = [
    re.compile(rf"""(?<![\w.])([A-Za-z_]\w*) *{mark} *+"?([^\s,;=:()\[\]{{}}"]++)"?(?! *{mark})""")
    for mark in "=:"
]


class _Line(NamedTuple):
    """A line's names and values, and the words before and among them."""

    names: tuple[str, ...]
    values: list[str]
    before: list[str]
    among: list[str]


def resembles(line: str, accumulator: Accumulator) -> bool:
    return _split(line, accumulator) is not None


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    sample, lines = with_sample(_case_lines(blocks, accumulator))

    @lru_cache(64)
    def reader_for(names: tuple[str, ...]) -> RecordReader:
        return RecordReader(names, accumulator, [line.values for line in sample if line.names == names])

    has_flags = False
    for number, line in lines:
        with at_line(number):
            if stray := next((word for word in line.among if NUMBER_LIKE.fullmatch(word)), None):
                raise ValueError(f"{shown(stray)} has no name")
            reader = reader_for(line.names)
            if has_flags and "flags" not in reader.indices:
                raise ValueError("the flags are missing, which the lines above have")
            has_flags = "flags" in reader.indices
            reader.take(number, line.values)


def _case_lines(blocks: Iterable[Block], accumulator: Accumulator) -> Iterator[tuple[int, _Line]]:
    messages, case = accumulator.messages, ""
    for block in blocks:
        for number, text in block.lines():
            if is_blank(text):
                messages.pass_comment(number, text)
            elif line := _split(text, accumulator):
                case = text
                yield number, _with_labels(line)
            elif messages.is_message(text, case):
                messages.pass_over(number, text)
            else:
                with at_line(number):
                    raise ValueError(f"{shown(text)} seems to be a case that lacks an operand or its result")


def _split(text: str, accumulator: Accumulator) -> _Line | None:
    """The line's parts, if it names an operand and a result."""
    columns = accumulator.options.columns
    for pattern in _PAIRS:
        before, *parts = pattern.split(text)
        names = tuple(parts[::3])
        given = {role for role, heading in columns.items() if plain(heading) in map(plain, names)}
        roles = given | set(map(role_of, names))
        if "a" in roles and ("result" in roles or Topic.RESULT in map(topic_of, names)):
            words = (re.findall(r"[\w.'-]+", part) for part in (before, " ".join(parts[2::3])))
            return _Line(names, parts[1::3], *words)
    return None


def _with_labels(line: _Line) -> _Line:
    """The line, with an operation or a rounding that stands in it without a name."""
    labels = {}
    for word in map(str.lower, line.before + line.among):
        if names_an_operation(word):
            labels["op"] = word
        elif rounding_named(word):
            labels["rounding"] = word
    labels = {role: word for role, word in labels.items() if role not in map(role_of, line.names)}
    return line._replace(names=(*labels, *line.names), values=[*labels.values(), *line.values])
