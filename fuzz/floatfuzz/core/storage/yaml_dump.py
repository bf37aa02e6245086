"""Writing YAML that every reader takes as it was meant."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import IO, Any

import yaml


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


@lru_cache(4096)
def quoted(text: str) -> str:
    """Any text as a scalar on one line. Python's escapes are YAML's too."""
    text = text.encode(errors="backslashreplace").decode().replace("\\", "\\\\").replace('"', '\\"')
    if not text.isprintable():
        text = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return f'"{text}"'
