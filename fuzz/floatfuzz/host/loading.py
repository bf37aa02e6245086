"""From a TARGET to the `Target` objects that it stands for."""

from __future__ import annotations

import importlib
import importlib.util
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from floatfuzz.target import Declaration, Target


class LoadError(Exception):
    """A target did not load. The message is for the user."""


class Described(NamedTuple):
    """A `Target` without its functions."""

    name: str
    version: str | None
    promise: str | None
    declarations: list[Declaration]


def describe(targets: list[Target]) -> list[Described]:
    return [
        Described(
            target.name, target.version, target.promise, [each.declaration for each in target.implementations]
        )
        for target in targets
    ]


def load(source: dict[str, Any]) -> list[Target]:
    """`source` is the fields of an `adapters.sources.Source`."""
    try:
        return _LOADERS[source["kind"]](source)
    except LoadError:
        raise
    except BaseException as error:  # an adapter may even call `exit()` as it is imported
        raise LoadError(explain(error)) from None


def explain(error: BaseException) -> str:
    """An exception in one line, with the last place in code that is not ours or Python's importer."""
    if isinstance(error, SyntaxError):
        return f"SyntaxError: {error.msg} ({Path(error.filename or '').name}, line {error.lineno})"
    try:
        text = f"{type(error).__name__}: {error}".rstrip(": ")[:500]
    except Exception:
        text = type(error).__name__
    ours = (
        str(Path(__file__).parent),
        str(Path(__file__).parents[1] / "target.py"),
        "<frozen",
        importlib.__file__,
    )
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    theirs = [(file, line) for file, line in places if not file.startswith(ours)]
    return f"{text} ({Path(theirs[-1][0]).name}, line {theirs[-1][1]})" if theirs else text


def _targets_in(module: ModuleType) -> list[Target]:
    found: list[Target] = []
    for value in vars(module).values():
        for each in value if isinstance(value, (list, tuple)) else [value]:
            if isinstance(each, Target) and each not in found:
                found.append(each)
    if not found:
        raise LoadError('it defines no Target; begin with `target = Target("mylib")`')
    return found


def _load_module(source: dict[str, Any]) -> list[Target]:
    needs = source["needs"]
    if needs and not importlib.util.find_spec(needs):
        raise LoadError(
            f"{needs} is not installed in this interpreter; `pip install {needs}`, or see --python"
        )
    return _targets_in(importlib.import_module(source["location"]))


def _load_file(source: dict[str, Any]) -> list[Target]:
    path = Path(source["location"])
    # As with `python adapter.py`, and `python -m`, its neighbours and the working folder can be imported.
    sys.path[:0] = [str(path.parent), str(Path.cwd())]
    name = "floatfuzz_adapter"
    sys.modules[name] = module = ModuleType(name)
    module.__file__ = str(path)
    # Compiled afresh: cached bytecode misses an edit made within a second that keeps the file's size.
    exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    return _targets_in(module)


_LOADERS = {"module": _load_module, "file": _load_file}
