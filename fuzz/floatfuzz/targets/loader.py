"""From a TARGET to the `Target` objects that it stands for."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from functools import reduce
from pathlib import Path
from types import ModuleType
from typing import Any, Iterable, NamedTuple

from floatfuzz.core.target import Declaration, Target
from floatfuzz.targets.child.errors import LoadError, explain, is_interrupt
from floatfuzz.targets.direct_call import call_directly

HELD: dict[str, list[Target]] = {}  # targets that are objects of this process, by their source's location


class TargetInfo(NamedTuple):
    """A `Target` without its functions."""

    name: str
    version: str | None
    promise: str | None
    declarations: list[Declaration]


def describe(targets: list[Target]) -> list[TargetInfo]:
    return [
        TargetInfo(t.name, t.version, t.promise, [function.declaration for function in t.implementations])
        for t in targets
    ]


def load(source: dict[str, Any], isolated: bool = False) -> list[Target]:
    """The targets of a source, which is given as the fields of a `spec.TargetSpec`."""
    try:
        return _LOADERS[source["kind"]](source)
    except LoadError:
        raise
    except BaseException as error:  # an adapter may even call `exit()` as it is imported
        if is_interrupt(error, isolated):
            raise
        raise LoadError(explain(error)) from None


def _targets_in(values: Iterable[object]) -> list[Target]:
    found: list[Target] = []
    for value in values:
        for item in value if isinstance(value, (list, tuple)) else [value]:
            if isinstance(item, Target) and item not in found:
                found.append(item)
    if not found:
        raise LoadError('it defines no Target; begin with `target = Target("mylib")`')
    return found


def _load_module(source: dict[str, Any]) -> list[Target]:
    needs = source["needs"]
    if needs and not importlib.util.find_spec(needs):
        advice = f"`pip install {needs}`, or see --python"
        raise LoadError(f"{needs} is not installed in this interpreter; {advice}")
    module = importlib.import_module(source["location"])
    if not source["symbol"]:
        targets = _targets_in(vars(module).values())
        if not source["python"]:
            call_directly(targets)
        return targets
    named = _attribute(module, source)  # by an entry point: some targets, or a function that makes them
    return _targets_in([named() if callable(named) else named])


def _load_file(source: dict[str, Any]) -> list[Target]:
    return _targets_in(vars(_run_file(Path(source["location"]))).values())


def _load_function(source: dict[str, Any]) -> list[Target]:
    from floatfuzz.targets.child.python_function import function_target

    if source["root"]:
        sys.path.insert(0, source["root"])
        module = importlib.import_module(source["location"])
        version = getattr(sys.modules[source["location"].partition(".")[0]], "__version__", None)
    else:
        module, version = _run_file(Path(source["location"])), None
    return [function_target(_attribute(module, source), source["claim"], version)]


def _load_library(source: dict[str, Any]) -> list[Target]:
    from floatfuzz.targets.clib.load import library_targets  # needs llvmlite, so it is our own interpreter

    return library_targets(source["location"], source["library"])


def _load_held(source: dict[str, Any]) -> list[Target]:
    return HELD[source["location"]]


def _attribute(module: ModuleType, source: dict[str, Any]) -> Any:
    try:
        return reduce(getattr, source["symbol"].split("."), module)
    except AttributeError:
        raise LoadError(f"{Path(source['location']).name} has no attribute {source['symbol']}") from None


def _run_file(path: Path) -> ModuleType:
    # As with `python adapter.py`, and `python -m`, its neighbours and the working folder can be imported.
    sys.path[:0] = [str(path.parent), str(Path.cwd())]
    name = "floatfuzz_adapter"
    sys.modules[name] = module = ModuleType(name)
    module.__file__ = str(path)
    # Compiled afresh: cached bytecode misses an edit made within a second that keeps the file's size.
    exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    return module


_LOADERS = {
    "module": _load_module,
    "file": _load_file,
    "function": _load_function,
    "library": _load_library,
    "held": _load_held,
}
