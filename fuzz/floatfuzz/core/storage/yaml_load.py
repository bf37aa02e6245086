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
from floatfuzz.core.storage.yaml_parse import Layout, Place, parse

Model = TypeVar("Model", bound=BaseModel)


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


class Document:
    """A YAML file's text. Where each part of it stands is worked out only when someone asks."""

    def __init__(self, path: Path) -> None:
        self.path, self._text = path, read_text(path)

    def validated(self, model: type[Model], version: int) -> Model:
        """Its `version` may be at most this one."""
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

    def error(self, place: Place, problem: object) -> UsageError:
        lines = self._layout.lines
        known = next((place[:end] for end in range(len(place), 0, -1) if place[:end] in lines), ())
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
