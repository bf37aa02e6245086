"""The files in `templates/`, filled in."""

import json

from jinja2 import Environment, PackageLoader, StrictUndefined

from floatfuzz.core import storage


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
    return hex(value) if type(value) is int else ascii(value)


def _block(code: str) -> str:
    """Python code as a string, line for line where that can be done."""
    return ascii(code) if "'''" in code or "\r" in code else f"r'''{code.rstrip()}\n'''"


def _c_bytes(bits: int, width: int) -> str:
    return '"' + "".join(f"\\x{byte:02x}" for byte in bits.to_bytes((width + 7) // 8, "little")) + '"'
