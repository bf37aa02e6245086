"""What a TARGET on the command line names."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path

from floatfuzz.config import RunOptions
from floatfuzz.errors import UsageError
from floatfuzz.targets import BUILT_IN
from floatoracle.errors import unknown_name
from floatoracle.formats import Format
from floatoracle.operations import Operation

ENTRY_POINT_GROUP = "floatfuzz.targets"


@dataclass(frozen=True)
class Source:
    """Where some targets come from, and all that is needed to load them again in another process."""

    label: str  # as the user wrote it
    kind: str  # a key of `host.loading._LOADERS`
    location: str
    python: str | None = None
    needs: str = ""  # the package that a built-in target tests

    @property
    def in_process(self) -> bool:
        """Only the processor itself is trusted inside a worker."""
        return self.location == BUILT_IN["native"].module


def installed_targets() -> dict[str, str]:
    """The module of each target that has a name: ours, and other packages' by their entry points."""
    added = {entry.name.lower(): entry.module for entry in entry_points(group=ENTRY_POINT_GROUP)}
    return {name: built_in.module for name, built_in in BUILT_IN.items()} | {
        name: module for name, module in added.items() if name not in BUILT_IN
    }


def find_sources(
    options: RunOptions, operations: Sequence[Operation], formats: Sequence[Format], to: Sequence[Format]
) -> list[Source]:
    python = options.python and _interpreter(options.python)
    labels = options.targets or [name for name, built_in in BUILT_IN.items() if built_in.by_default]
    return [_source(label, python) for label in dict.fromkeys(labels)]


def _source(label: str, python: str | None) -> Source:
    if label.endswith(".py"):
        if not Path(label).is_file():
            raise UsageError(f"there is no adapter file {label}")
        return Source(label, "file", str(Path(label).absolute()), python)
    return named_source(label, python)


def named_source(name: str, python: str | None = None) -> Source:
    if built_in := BUILT_IN.get(name.lower()):
        return Source(name, "module", built_in.module, python, built_in.needs)
    installed = installed_targets()
    if name.lower() in installed:
        return Source(name, "module", installed[name.lower()], python)
    if Path(f"{name}.py").is_file():
        raise UsageError(f"unknown target {name!r}; did you mean {name}.py?")
    raise unknown_name("target", name, installed, "give an adapter file, or see `floatfuzz list targets`")


def _interpreter(python: str) -> str:
    """A program, or the one in a virtual environment. Links are kept, for they pick the environment."""
    found = shutil.which(str(Path(python) / "bin" / "python") if Path(python).is_dir() else python)
    if not found:
        raise UsageError(f"--python {python}: no such program or virtual environment")
    return str(Path(found).absolute())
