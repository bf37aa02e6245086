"""From YAML text to lists, mappings and text.

Every scalar stays text, for a model to convert: YAML's own guesses would turn the bits `0x3c00`, the text
`1e5` and the id `01234567` into something else.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from pathlib import Path
from typing import Any

import yaml
from yaml import AliasEvent, MappingEndEvent, ScalarEvent, SequenceEndEvent, SequenceStartEvent

from floatfuzz.core.errors import UsageError

KeyPath = tuple[str | int, ...]

_MAX_DEPTH = 40
_MAX_ALIASED_NODES = 100_000  # how much aliases may add to a document
_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NOTHING = frozenset(("", "~", "null", "Null", "NULL"))


class Layout:
    """Where the parts of a document stand in its text."""

    def __init__(self) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._hashes: list[tuple[int, int]] = []  # the spans of the scalars that hold a `#`
        self._last_lines: dict[KeyPath, int] = {}  # of the items of lists at the top

    def note_scalar(self, event: Any, key_path: KeyPath) -> None:
        if "#" in event.value:
            self._hashes.append((event.start_mark.index, event.end_mark.index))
        self._last_lines[key_path[:2]] = event.end_mark.line + bool(event.end_mark.column)

    def comments(self, text: str, key: str) -> dict[int | None, list[str]]:
        ends = [
            end for key_path, end in self._last_lines.items() if key_path[:1] == (key,) and len(key_path) == 2
        ]
        found, line, counted, first = defaultdict(list), 1, 0, self.lines.get((key,), 0)
        for match in re.finditer(r"(?<!\S)#(?=([^\r\n]*))", text):
            before = bisect_right(self._hashes, (match.start(), len(text))) - 1
            if match.start() < counted or (before >= 0 and match.start() < self._hashes[before][1]):
                continue
            line, counted = line + text.count("\n", counted, match.start()), match.end(1)
            item = bisect_right(ends, line - 1)
            found[item if line > first and item < len(ends) else None].append(f"#{match[1]}".rstrip())
        return dict(found)


def parse(text: str, path: Path, layout: Layout | None = None) -> Any:
    """The one document in the text, or None. `layout` is filled in, which takes twice as long."""
    try:
        return _Builder(text, path, layout).document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
        problem = getattr(error, "problem", None) or getattr(error, "reason", "it is not YAML")
        stated = "".join(text.splitlines()[line : line + 1])
        hint = " (indent with spaces, not tabs)" if "\t" in stated else ""
        if marker := re.search(r"^<{7} ", text, re.MULTILINE):
            line, problem, hint = text.count("\n", 0, marker.start()), "a merge conflict starts here", ""
        elif (opened := getattr(error, "context_mark", None)) and opened.line < line:
            hint += f" ({error.context} from line {opened.line + 1})"  # type: ignore[attr-defined]
        raise UsageError(f"{path}, line {line + 1}: {problem}{hint}") from None


class _Builder:
    """Builds a document from the parser's events, with limits on its depth and on aliases."""

    def __init__(self, text: str, path: Path, layout: Layout | None) -> None:
        self._text, self._path, self._layout = text, path, layout
        self._next = _LOADER(text).get_event
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._nodes = self._aliased = 0

    def document(self) -> Any:
        documents = []
        while event := self._next():
            if isinstance(event, yaml.DocumentStartEvent):
                if (document := self._node(self._next(), ())) is not None:
                    documents.append(document)
                if len(documents) > 1:
                    raise self._error(event, "a second document starts here; only one is read")
        return documents[0] if documents else None

    def _node(self, event: Any, key_path: KeyPath) -> Any:
        kind, before = type(event), self._nodes
        if kind is AliasEvent:
            return self._alias(event)
        self._nodes += 1
        if kind is ScalarEvent:
            node = None if event.value in _NOTHING and not event.style else event.value
            if self._layout:
                self._layout.note_scalar(event, key_path)
        elif len(key_path) >= _MAX_DEPTH:
            raise self._error(event, f"nested more than {_MAX_DEPTH} deep")
        else:
            node = self._sequence(key_path) if kind is SequenceStartEvent else self._mapping(key_path)
        if event.anchor:
            self._anchors[event.anchor] = node, self._nodes - before
        return node

    def _sequence(self, key_path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while type(event := self._next()) is not SequenceEndEvent:
            inner = (*key_path, len(items))
            if self._layout:
                self._layout.lines[inner] = _line(event)
            items.append(self._node(event, inner))
        return items

    def _mapping(self, key_path: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while type(key := self._next()) is not MappingEndEvent:
            if type(key) is not ScalarEvent:
                raise self._error(key, "a key must be plain text")
            inner = (*key_path, key.value)
            if key.value in mapping:
                if not self._layout:
                    return dict(parse(self._text, self._path, Layout()))  # raises, with both lines
                first = self._layout.lines[inner]
                raise self._error(key, f"{key.value} is given twice, first on line {first}")
            if self._layout:
                self._layout.lines[inner] = _line(key)
            mapping[key.value] = self._node(self._next(), inner)
        return {**mapping.pop("<<"), **mapping} if isinstance(mapping.get("<<"), dict) else mapping

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"*{event.anchor} refers to nothing before it")
        node, size = self._anchors[event.anchor]
        self._nodes, self._aliased = self._nodes + size, self._aliased + size - 1
        if self._aliased > _MAX_ALIASED_NODES:
            raise self._error(event, f"aliases expand to more than {_MAX_ALIASED_NODES:,} values")
        return node

    def _error(self, event: Any, problem: str) -> UsageError:
        return UsageError(f"{self._path}, line {_line(event)}: {problem}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
