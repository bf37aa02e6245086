"""Matching a symbol's name against the built-in naming conventions and the config's."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence, Set
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions
from floatfuzz.core.config.conventions import PLACEHOLDER, Convention, Facts, NamePattern
from floatfuzz.core.errors import UsageError
from floatoracle.catalog import ALIASES, FORMATS
from floatoracle.errors import unknown_name
from floatoracle.operations import OPERATIONS
from floatoracle.rounding import Rounding

_PREFIX = "prefix"  # a placeholder for where `--prefix` goes, if not at the start
Stated = dict[str, Any]  # facts by name


class Match(NamedTuple):
    """What a convention says of a symbol."""

    convention: str
    facts: Facts
    prefix: str  # the one that the symbol has


class _Pattern(NamedTuple):
    """A name pattern, compiled. Its groups are the prefix and then the parts, in the order of `tables`."""

    regex: re.Pattern[str]
    facts: Stated  # the convention's
    tables: list[Mapping[str, Stated]]
    own_facts: Stated


class Conventions:
    """The conventions that hold for one library. The last that fits decides, so the config's go first."""

    def __init__(
        self, definitions: Definitions, file: str, prefixes: Sequence[str], variables: Set[str] = frozenset()
    ) -> None:
        self._patterns: dict[str, list[_Pattern]] = {}
        resolved: dict[str, tuple[Stated, dict[str, dict[str, Stated]]]] = {}
        for name in definitions.conventions.keys() & _built_in().keys():
            raise UsageError(f"the convention {name} is built in; choose another name, with `base: {name}`")
        every = _built_in() | definitions.conventions
        for name, convention in every.items():
            if convention.base and convention.base not in resolved:
                raise unknown_name(f"base for the convention {name},", convention.base, resolved)
            facts, parts = resolved.get(convention.base or "", ({}, {}))
            parts = parts | {
                placeholder: parts.get(placeholder, {}) | {word: one.stated() for word, one in table.items()}
                for placeholder, table in convention.parts.items()
            }
            resolved[name] = facts | convention.stated(), parts
        usual = _usual_parts(definitions)
        for name in reversed(every):
            is_ruled_out = not variables.isdisjoint(every[name].unless_exports)
            if fnmatchcase(file, every[name].library or "*") and not is_ruled_out:
                facts, parts = resolved[name]
                self._patterns[name] = [
                    _compiled(name, pattern, facts, usual | parts, prefixes) for pattern in every[name].names
                ]

    def matches(self, symbol: str) -> list[Match]:
        """One match for each pattern that fits, in the last convention that has any."""
        for name, patterns in self._patterns.items():
            fits = [(pattern, found) for pattern in patterns if (found := pattern.regex.fullmatch(symbol))]
            if fits:
                return [Match(name, _facts(pattern, found), found[_PREFIX]) for pattern, found in fits]
        return []


@cache
def _built_in() -> dict[str, Convention]:
    return storage.load(Path(__file__).with_suffix(".yaml"), Definitions, 1).conventions


def _usual_parts(definitions: Definitions) -> dict[str, dict[str, Stated]]:
    """The spellings for a placeholder that has no table: floatfuzz's own names, with underscores."""
    formats = [*FORMATS, *ALIASES, *definitions.formats]
    return {
        "op": {name.replace("-", "_"): {"op": [name]} for name in OPERATIONS},
        "format": {name.replace("-", "_"): {"format": name} for name in formats},
        "to": {name.replace("-", "_"): {"to": name} for name in formats},
        "rounding": {mode.value.replace("-", "_"): {"rounding": mode.value} for mode in Rounding},
    }


def _compiled(
    convention: str,
    pattern: NamePattern,
    facts: Stated,
    parts: Mapping[str, Mapping[str, Stated]],
    prefixes: Sequence[str],
) -> _Pattern:
    name = pattern.name if f"{{{_PREFIX}}}" in pattern.name else f"{{{_PREFIX}}}{pattern.name}"
    regex, tables = "", list[Mapping[str, Stated]]()
    for index, piece in enumerate(PLACEHOLDER.split(name)):
        if index % 2 == 0:
            regex += re.escape(piece)
        elif piece == _PREFIX and f"<{_PREFIX}>" not in regex:
            regex += f"(?P<{_PREFIX}>{_any_of([*prefixes, ''])})"
        elif piece in parts:
            regex += f"(?P<part{len(tables)}>{_any_of(list(parts[piece]))})"
            tables.append(parts[piece])
        else:
            raise unknown_name(
                f"placeholder in the convention {convention},", piece, parts, "list it under `parts`"
            )
    return _Pattern(re.compile(regex), facts, tables, pattern.stated())


def _any_of(words: Sequence[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


def _facts(pattern: _Pattern, found: re.Match[str]) -> Facts:
    """The convention's facts, then the pattern's, then each part's from left to right; the last one holds."""
    facts = pattern.facts | pattern.own_facts
    for index, table in enumerate(pattern.tables):
        facts |= table[found[f"part{index}"]]
    return Facts.model_construct(**facts)
