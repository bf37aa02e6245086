"""Reading YAML as people save it, and writing files so that a crash never leaves half of one."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import secrets
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import IO, Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from floatfuzz.errors import UsageError

Model = TypeVar("Model", bound=BaseModel)
Place = tuple[str | int, ...]

_MAX_DEPTH = 40
_MAX_ALIASED_NODES = 100_000  # how much aliases may add to a document
_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def encoding_of(start: bytes) -> str:
    """By a file's first four bytes: its byte-order mark, or the zeros that UTF-16 puts beside ASCII."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(start) > 1 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def read_text(path: Path) -> str:
    try:
        raw = path.read_bytes()
        return raw.decode(encoding_of(raw[:4]))
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise UsageError(
            f"{path}, line {line}: this is not {error.encoding.upper()} text; save it as UTF-8"
        ) from None


def load(path: Path, model: type[Model], version: int) -> Model:
    """Read and validate a YAML file whose `version` may be at most this one."""
    text, lines = read_text(path), dict[Place, int]()
    try:
        data = _Builder(path, lines).document(yaml.parse(text, _LOADER))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
        problem = getattr(error, "problem", None) or getattr(error, "reason", "it is not YAML")
        hint = (
            " (indent with spaces, not tabs)" if "\t" in "".join(text.splitlines()[line : line + 1]) else ""
        )
        raise UsageError(f"{path}, line {line + 1}: {problem}{hint}") from None
    data = {} if data is None else data
    if not isinstance(data, dict):
        raise UsageError(f"{path}, line 1: expected `key: value` lines")
    stated = str(data.get("version", version))
    if stated.isdecimal() and int(stated[:9]) > version:
        raise UsageError(
            f"{path} has format version {stated}; this floatfuzz reads up to {version}, so upgrade it"
        )
    try:
        return model.model_validate(data)
    except ValidationError as error:
        place, problem = first_problem(error, model)
        known = next((place[:end] for end in range(len(place), 0, -1) if place[:end] in lines), ())
        raise UsageError(f"{path}, line {lines.get(known, 1)}: {problem}") from None


def first_problem(error: ValidationError, model: type[BaseModel]) -> tuple[Place, str]:
    """Where the data is wrong, and why. An unknown key goes first: it may explain a missing one."""
    problem = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
    place, name = problem["loc"], ".".join(map(str, problem["loc"]))
    if problem["type"] == "extra_forbidden":
        schema = model.model_json_schema()
        keys = {
            key for part in (schema, *schema.get("$defs", {}).values()) for key in part.get("properties", ())
        }
        close = get_close_matches(str(place[-1]), keys - {place[-1]}, n=1)
        hint = (
            "; it belongs at another level"
            if place[-1] in keys
            else f"; did you mean {close[0]}?"
            if close
            else ""
        )
        return place, f"unknown key {name}{hint}"
    message = problem["msg"].removeprefix("Value error, ")
    shown = f", not {problem['input']!r:.60}" if message.startswith("Input should") else ""
    return place, f"{name}{': ' * bool(name)}{message[0].lower()}{message[1:]}{shown}"


class _Builder:
    """Makes data of YAML events, and notes the line of each key.

    Every scalar stays text, for the model to convert: YAML's own guesses would turn the bits `0x3c00`, the
    text `1e5` and the id `01234567` into something else.
    """

    def __init__(self, path: Path, lines: dict[Place, int]) -> None:
        self._path, self._lines = path, lines
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._nodes = self._aliased = 0

    def document(self, events: Iterator[Any]) -> Any:
        documents = []
        for event in events:
            if isinstance(event, yaml.DocumentStartEvent):
                if (document := self._node(next(events), events, ())) is not None:
                    documents.append(document)
                if len(documents) > 1:
                    raise self._error(event, "a second document starts here; only one is read")
        return documents[0] if documents else None

    def _node(self, event: Any, events: Iterator[Any], place: Place) -> Any:
        if len(place) > _MAX_DEPTH:
            raise self._error(event, f"nested more than {_MAX_DEPTH} deep")
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before, self._nodes = self._nodes, self._nodes + 1
        node: Any
        if isinstance(event, yaml.ScalarEvent):
            node = (
                None if not event.style and event.value in ("", "~", "null", "Null", "NULL") else event.value
            )
        elif isinstance(event, yaml.SequenceStartEvent):
            node = []
            while not isinstance(item := next(events), yaml.SequenceEndEvent):
                self._lines[*place, len(node)] = _line(item)
                node.append(self._node(item, events, (*place, len(node))))
        else:
            node = self._mapping(events, place)
        if event.anchor:
            self._anchors[event.anchor] = node, self._nodes - before
        return node

    def _mapping(self, events: Iterator[Any], place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while not isinstance(key := next(events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error(key, "a key must be plain text")
            if key.value in mapping:
                raise self._error(
                    key, f"{key.value} is given twice, first on line {self._lines[*place, key.value]}"
                )
            self._lines[*place, key.value] = _line(key)
            mapping[key.value] = self._node(next(events), events, (*place, key.value))
        merged = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else {}
        return {**merged, **mapping}

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"*{event.anchor} refers to nothing before it")
        node, size = self._anchors[event.anchor]
        self._nodes, self._aliased = self._nodes + size, self._aliased + size
        if self._aliased > _MAX_ALIASED_NODES:
            raise self._error(event, f"aliases expand to more than {_MAX_ALIASED_NODES:,} values")
        return node

    def _error(self, event: Any, problem: str) -> UsageError:
        return UsageError(f"{self._path}, line {_line(event)}: {problem}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Quotes all text that any YAML reader, of 1.1 or 1.2, might take for a number."""

    def ignore_aliases(self, data: object) -> bool:
        return True


class OneLine(dict[str, Any]):
    """A mapping that is written in braces."""


def _represent_text(dumper: Any, text: str) -> Any:
    text = text.encode(errors="backslashreplace").decode()  # a target's text may hold lone surrogates
    numeric = re.fullmatch(r"[-+.]?\d\S*|[\da-f]{8}", text)
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style='"' if numeric else None)


Dumper.add_representer(str, _represent_text)
Dumper.add_representer(
    OneLine, lambda dumper, data: dumper.represent_mapping("tag:yaml.org,2002:map", data, True)
)


def dump(data: object, file: IO[str]) -> None:
    yaml.dump(data, file, Dumper, sort_keys=False, default_flow_style=None, allow_unicode=True, width=1 << 20)


def check_writable(path: Path) -> None:
    """Say now, and not after an hour's search, that a file cannot be written. Creates its folder."""
    if path.is_dir():
        raise UsageError(f"cannot write {path}: it is a folder")
    if not _is_stream(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            (probe := _beside(path.resolve())).touch()
            probe.unlink()
        except OSError as error:
            raise UsageError(f"cannot write {path}: {error.strerror}") from None


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[IO[str]]:
    """A file that takes the place of `path` once it is whole and on disk."""
    if _is_stream(path):  # such as /dev/stdout, which must not be replaced
        with path.open("w", encoding="utf-8") as stream:
            yield stream
        return
    draft = _beside(path := path.resolve())
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:200]}.{secrets.token_hex(4)}.tmp")
