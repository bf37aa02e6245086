"""A program written against a release keeps working: `interface.txt` only grows.

`python tests/compatibility/test_interface.py >> tests/compatibility/interface.txt` adds what is new.
"""

import enum
import importlib
import inspect
import re
from pathlib import Path

import typer

from floatfuzz.cli.main import app
from floatfuzz.service import api, monitoring

PROMISED = set(Path(__file__).with_name("interface.txt").read_text().splitlines())
PAGE = Path(__file__).parents[2] / "docs" / "api.md"
LISTED = {
    module: re.findall(r"`(\w+)`", names)
    for module, names in re.findall(r"^\| `(float[\w.]+)` \|(.*?)\|", PAGE.read_text(), re.MULTILINE)
}


def parameters(name, function):
    """A line for each, so that a new one with a default breaks nothing."""
    listed = inspect.signature(function).parameters.values()
    yield f"{name} needs ({', '.join(each.name for each in listed if each.default is each.empty)})"
    for place, each in enumerate(listed):
        yield f"{name} takes {each.name}" + f" at {place}" * (each.kind is not each.KEYWORD_ONLY)


def python_names():
    for module, names in LISTED.items():
        for name in names:
            yield (full := f"{module}.{name}")
            if inspect.isfunction(thing := getattr(importlib.import_module(module), name)):
                yield from parameters(full, thing)
            elif isinstance(thing, enum.EnumMeta):
                yield from (f"{full}.{member}" for member in thing.__members__)
    floatfuzz, oracle = map(importlib.import_module, ("floatfuzz", "floatoracle"))
    for function in (floatfuzz.Target, floatfuzz.Target.implements, oracle.Context, oracle.Context.of):
        yield from parameters(function.__qualname__, function)


def commands(command, name):
    for parameter in command.params:
        yield from (
            f"{name} {each}" for each in (*parameter.opts, *parameter.secondary_opts) if each[0] == "-"
        )
    for word, inner in getattr(command, "commands", {}).items():
        yield f"{name} {word}"
        yield from commands(inner, f"{name} {word}")


def interface():
    routes = [
        f"{method} {route.path}"
        for each in (api, monitoring)
        for route in each.router.routes
        for method in route.methods
    ]
    return {*python_names(), *commands(typer.main.get_command(app), "floatfuzz"), *routes}


def test_all_that_was_promised_is_there():
    assert PROMISED - interface() == set()


def test_all_that_is_there_is_promised():
    assert interface() - PROMISED == set()


def test_the_page_lists_each_modules_names():
    assert {name: sorted(importlib.import_module(name).__all__) for name in LISTED} == {
        name: sorted(names) for name, names in LISTED.items()
    }


if __name__ == "__main__":
    print(*sorted(interface() - PROMISED), sep="\n")
