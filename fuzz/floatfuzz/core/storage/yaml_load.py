"""Reading YAML as people save it, and saying where it is wrong."""

from __future__ import annotations

import codecs
import contextlib
import gc
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from floatfuzz.core.errors import UsageError
from floatfuzz.core.storage.yaml_parse import KeyPath, Layout, parse

Model = TypeVar("Model", bound=BaseModel)


def encoding_of(start: bytes) -> str:
    """The encoding, by a file's first four bytes: a byte-order mark, or UTF-16's zeros beside ASCII."""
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
        problem = f"this is not {error.encoding.upper()} text; save it as UTF-8"
        raise UsageError(f"{path}, line {line}: {problem}") from None


class Document:
    """A YAML file's text. Where each part of it stands is worked out only when someone asks."""

    def __init__(self, path: Path) -> None:
        self.path, self._text = path, read_text(path)

    def validated(self, model: type[Model], version: int) -> Model:
        """The content as a model. The file's `version` may be at most this one."""
        with _without_collection():
            data = parse(self._text, self.path)
            data = {} if data is None else data
            if not isinstance(data, dict):
                raise self.error((), "expected `key: value` lines")
            stated = str(data.get("version", version))
            if stated.isdecimal() and int(stated[:9]) > version:
                raise UsageError(
                    f"{self.path} has format version {stated}; this floatfuzz reads up to {version},"
                    " so upgrade it"
                )
            try:
                return model.model_validate(data)
            except ValidationError as error:
                raise self.error(*first_problem(error, model)) from None

    def error(self, key_path: KeyPath, problem: object) -> UsageError:
        lines = self._layout.lines
        known = next((key_path[:end] for end in range(len(key_path), 0, -1) if key_path[:end] in lines), ())
        return UsageError(f"{self.path}, line {lines.get(known, 1)}: {problem}")

    def comments(self, key: str) -> dict[int | None, list[str]]:
        """The comments in or above each item of the list at this key; under None, all the others."""
        return self._layout.comments(self._text, key) if "#" in self._text else {}

    @cached_property
    def _layout(self) -> Layout:
        with _without_collection():
            parse(self._text, self.path, layout := Layout())
        return layout


def load(path: Path, model: type[Model], version: int) -> Model:
    return Document(path).validated(model, version)


@contextlib.contextmanager
def _without_collection() -> Iterator[None]:
    """A large file makes millions of objects and no cycles; the collector would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def first_problem(error: ValidationError, model: type[BaseModel]) -> tuple[KeyPath, str]:
    """Where the data is wrong, and why. An unknown key goes first: it may explain a missing one."""
    problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    key_path, name = problem["loc"], ".".join(map(str, problem["loc"]))
    if problem["type"] == "extra_forbidden":
        schema = model.model_json_schema()
        parts = (schema, *schema.get("$defs", {}).values())
        keys = {key for part in parts for key in part.get("properties", ())}
        close = get_close_matches(str(key_path[-1]), keys - {key_path[-1]}, n=1)
        if key_path[-1] in keys:
            hint = "; it belongs at another level"
        else:
            hint = f"; did you mean {close[0]}?" if close else ""
        return key_path, f"unknown key {name}{hint}"
    message = problem["msg"].removeprefix("Value error, ")
    shown = f", not {problem['input']!r:.60}" if message.startswith("Input should") else ""
    prefix = f"{name}: " if name else ""
    return key_path, f"{prefix}{message[0].lower()}{message[1:]}{shown}"
