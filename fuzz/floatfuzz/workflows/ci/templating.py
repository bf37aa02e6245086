"""The files in `templates/`, filled in."""

import json
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from floatfuzz.core import storage


class Patterns(list[int]):
    """A vector's elements, which a reproducer spells in hex."""


class Block(NamedTuple):
    """A block, as an adapter takes and returns it."""

    scale: int
    codes: Patterns


def rendered(template: str, **facts: object) -> str:
    # Not Jinja's usual marks: C, Python and GitHub's workflows are all full of braces.
    environment = Environment(
        "<%",
        "%>",
        "<<",
        ">>",
        "<#",
        "#>",
        loader=PackageLoader("floatfuzz.workflows.ci"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"literal": _literal, "block": _block, "c_bytes": _c_bytes, "json": json.dumps}
    environment.filters["quoted"] = storage.quoted
    return environment.get_template(f"{template}.jinja").render(facts)


def _literal(value: object) -> str:
    if isinstance(value, Patterns):
        return f"[{', '.join(map(hex, value))}]"
    if isinstance(value, Block):
        return f"({value.scale:#x}, {_literal(value.codes)})"
    return hex(value) if type(value) is int else ascii(value)


def _block(code: str) -> str:
    """Python code as a string, line for line where that can be done."""
    return ascii(code) if "'''" in code or "\r" in code else f"r'''{code.rstrip()}\n'''"


def _c_bytes(bits: int, width: int) -> str:
    return '"' + "".join(f"\\x{byte:02x}" for byte in bits.to_bytes((width + 7) // 8, "little")) + '"'
