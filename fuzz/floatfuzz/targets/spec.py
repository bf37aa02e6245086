"""What a TARGET on the command line names."""

from __future__ import annotations

import re
import shlex
import shutil
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import entry_points
from itertools import product
from pathlib import Path

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, FloatfuzzError, UsageError
from floatfuzz.targets.builtin import BUILT_IN
from floatfuzz.targets.child.errors import LoadError, Misuse
from floatfuzz.targets.child.signature import Claim, format_of
from floatfuzz.targets.clib.claims import Library
from floatfuzz.targets.interpreter import entry_points_in, find_interpreter
from floatfuzz.targets.placeholders import fill, placeholders_in
from floatfuzz.targets.signature import make_claim, program_claims
from floatoracle.errors import unknown_name
from floatoracle.formats import Format
from floatoracle.mixed import Formats
from floatoracle.operations import Operation

ENTRY_POINT_GROUP = "floatfuzz.targets"
NAMESAKE = " #"  # and a number, after the name of a second function of that name

_LIBRARY = re.compile(r".*\.(so(\.\d+)*|dylib)")
_DOTTED = re.compile(r"(?!\d)\w+(\.(?!\d)\w+)*")
_LONGEST_NAME = 80


@dataclass(frozen=True)
class TargetSpec:
    """Where some targets come from, and all that is needed to load them again in another process."""

    label: str  # as the user wrote it, but that it starts with `./` if it is found by the working folder
    kind: str  # a key of `loader._LOADERS`, or `command`
    location: str
    python: str | None = None
    needs: str = ""  # the package that a built-in target tests
    symbol: str = ""  # what to take from the module or library
    root: str = ""  # the folder to import a function's module from
    folder: str | None = None  # for a command to run in, if not the working folder
    claim: Claim | None = field(default=None, hash=False)
    program_claims: tuple[Claim, ...] = field(default=(), hash=False)  # a command's, one for each operation
    library: Library | None = field(default=None, hash=False)

    @property
    def is_whole_library(self) -> bool:
        return self.kind == "library" and not self.symbol

    @property
    def in_process(self) -> bool:
        """Only the processor itself is trusted inside a worker. A held target cannot leave its process."""
        return self.kind == "held" or (self.kind == "module" and self.location == BUILT_IN["native"].module)

    @property
    def takes_threads(self) -> bool:
        """Whether a race among threads would be the target's own, and none of the code that calls it."""
        built_in = [one for one in BUILT_IN.values() if one.module == self.location]
        return self.kind != "command" and all(one.takes_threads for one in built_in)

    @property
    def command_lines(self) -> list[str]:
        """Every line that a command's placeholders can make of it."""
        lines = [
            fill(self.location, claim.op, fmt["name"], to["name"], rounding)
            for claim in self.program_claims
            for fmt in claim.formats
            for to, rounding in product(claim.to or [format_of(fmt, 0)], claim.roundings)
        ]
        return list(dict.fromkeys(lines)) or [self.location]

    @property
    def command_words(self) -> list[str]:
        """The words of all the command's lines, among which are its files."""
        return list(dict.fromkeys(word for line in self.command_lines for word in command_words(line)))

    def refusal(self, error: LoadError) -> FloatfuzzError:
        if isinstance(error, Misuse):
            return UsageError(f"{self.label}: {error}")
        return CannotTest(f"{self.label} did not load: {error}")


def installed_targets() -> dict[str, str]:
    """Where each target with a name is: ours, and other packages' by their entry points."""
    added = {entry.name.lower(): entry.value for entry in entry_points(group=ENTRY_POINT_GROUP)}
    others = {name: location for name, location in added.items() if name not in BUILT_IN}
    return {name: built_in.module for name, built_in in BUILT_IN.items()} | others


class TargetNames:
    """The names of a run's bare functions and programs. Those with the same name are numbered in order."""

    def __init__(self) -> None:
        self._labels: defaultdict[str, list[str]] = defaultdict(list)

    def of(self, source: TargetSpec) -> str:
        labels = self._labels[name := _name(source)]
        if source.label not in labels:
            labels.append(source.label)
        number = labels.index(source.label) + 1
        return name if number == 1 else f"{name}{NAMESAKE}{number}"


def find_sources(
    options: RunOptions,
    operations: Sequence[Operation],
    formats: Sequence[Formats],
    to: Sequence[Format],
    names: TargetNames,
    definitions: Definitions,
) -> list[TargetSpec]:
    python = options.python and find_interpreter(options.python)
    labels = options.labels
    if not labels and not options.command:
        labels = [name for name, built_in in BUILT_IN.items() if built_in.by_default]
    if options.fenv and not labels:
        raise UsageError("--fenv cannot reach into a program; it sets its own mode, and may write its flags")
    sources = list(dict.fromkeys(_source(label, python) for label in labels))
    for index, source in enumerate(sources):
        if source.kind == "function":
            claim = make_claim(names.of(source), source.kind, options, operations, formats, to)
            sources[index] = replace(source, claim=claim)
        elif source.kind == "library":
            from floatfuzz.targets.clib.recognise import Recogniser  # the ELF reader is slow to import

            suffix = names.of(source).removeprefix(_name(source))
            recogniser = Recogniser(source.location, suffix, options, definitions, (operations, formats, to))
            try:
                library = (
                    recogniser.one_function(source.symbol) if source.symbol else recogniser.whole_library()
                )
            except LoadError as error:
                raise source.refusal(error) from None
            sources[index] = replace(source, library=library)
    for command in dict.fromkeys(options.command):
        source = TargetSpec(command, "command", command)
        claims = program_claims(names.of(source), placeholders_in(command), options, operations, formats, to)
        sources.append(replace(source, program_claims=claims))
    return sources


def named_source(name: str, python: str | None = None) -> TargetSpec:
    if built_in := BUILT_IN.get(name.lower()):
        return TargetSpec(name, "module", built_in.module, python, built_in.needs)
    installed = installed_targets() | (entry_points_in(python, ENTRY_POINT_GROUP) if python else {})
    if location := installed.get(name.lower()):
        module, _, symbol = (part.strip() for part in location.partition("[")[0].partition(":"))
        return TargetSpec(name, "module", module, python, symbol=symbol)
    if Path(f"{name}.py").is_file():
        raise UsageError(f"unknown target {name!r}; did you mean {name}.py?")
    raise unknown_name("target", name, installed, "give an adapter file, or see `floatfuzz list targets`")


def is_program(label: str, likely: bool) -> bool:
    """Whether a label that may be either is a command line and no TARGET. `likely` decides for `./old.py`."""
    if label.lower() in installed_targets() or (_LIBRARY.fullmatch(label) and " " not in label):
        return False
    if not (words := command_words(label)) or not shutil.which(words[0]):
        return False
    return len(words) > 1 or likely or not label.endswith(".py")


def command_name(command: str) -> str:
    """The command without its folders."""
    name = " ".join(re.sub(r"[^=]*/", "", word) for word in command_words(command))
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."


def command_words(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise UsageError(f"--command: {str(error).lower()}") from None
    if not words:
        raise UsageError("--command names no program")
    return words


def _source(label: str, python: str | None) -> TargetSpec:
    if label.endswith(".py"):
        return TargetSpec(label, "file", _python_file(label), python)
    location, colon, symbol = label.rpartition(":")
    if _LIBRARY.fullmatch(label):
        return _library(label, label, "")
    if not colon:
        return named_source(label, python)
    if not location or not symbol:
        raise UsageError(f"{label!r} is neither module:function nor ./lib.so:symbol")
    if location.endswith(".py"):
        return TargetSpec(label, "function", _python_file(location), python, symbol=symbol)
    path = Path(location)
    if _LIBRARY.fullmatch(location) or ("/" in location and path.is_file()):
        return _library(label, location, symbol)
    if not _DOTTED.fullmatch(path.name):
        raise UsageError(f"{label}: {location} is neither a library nor the name of a module")
    top = path.with_name(path.name.partition(".")[0])
    local = any(path.parent.glob(f"{top.name}.*")) or top.is_dir()
    root = str(path.parent.absolute())
    label = _anchored(label) if local else label
    return TargetSpec(label, "function", path.name, python, symbol=symbol, root=root)


def _library(label: str, location: str, symbol: str) -> TargetSpec:
    if "/" not in location and not Path(location).is_file():  # the system's loader finds it
        return TargetSpec(label, "library", location, symbol=symbol)
    return TargetSpec(_anchored(label), "library", str(Path(location).absolute()), symbol=symbol)


def _anchored(label: str) -> str:
    """The label as a path, which a report keeps relative to itself, so that it replays from any folder."""
    return label if "/" in label else f"./{label}"


def _python_file(path: str) -> str:
    if not Path(path).is_file():
        raise UsageError(f"there is no adapter file {path}")
    return str(Path(path).absolute())


def _name(source: TargetSpec) -> str:
    if source.kind == "command":
        return command_name(source.location)
    return f"{Path(source.location).name.removesuffix('.py')}:{source.symbol}"
