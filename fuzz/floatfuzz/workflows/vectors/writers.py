"""How a case is spelled: as a TestFloat line, a row of CSV, or an item of a YAML list."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from floatfuzz.core.aggregates import has_vectors, write_joined
from floatfuzz.core.batch import Column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.errors import UsageError
from floatfuzz.core.hex_io import FLAG_BITS, HexTemplate, spaced
from floatoracle.errors import unknown_name
from floatoracle.formats import Format
from floatoracle.operations import COUNT_FORMAT, OPERATIONS, Operand, Operation

STYLES = ("testfloat", "csv", "yaml")
OPERAND_NAMES = tuple(sorted({name for operation in OPERATIONS.values() for name in operation.operand_names}))
RANDOM_BITS = "rbits"  # the role of the operand that decides a stochastic rounding
_SUFFIXES = {".csv": "csv", ".yaml": "yaml", ".yml": "yaml"}


def operand_roles(operation: Operation) -> list[str]:
    return [*operation.row.operand_names, *([RANDOM_BITS] if operation.random_format else [])]


def choose_style(asked: str | None, output: Path | None, check: Check) -> str:
    """The style: as asked, or by the file's suffix, or else TestFloat lines if they can hold the cases."""
    suffix = Path(output.name.lower().removesuffix(".gz")).suffix if output else ""
    style = (asked or _SUFFIXES.get(suffix) or ("csv" if check.operation.is_text else "testfloat")).lower()
    if style not in STYLES:
        raise unknown_name("style", style, STYLES)
    if style == "testfloat" and check.operation.is_text:
        raise UsageError(f"TestFloat lines cannot hold the text of {check.operation}; use --as csv or yaml")
    return style


def spelled(
    style: str, check: Check, batches: Iterable[Sequence[Column]], answers: bool = True
) -> Iterator[bytes | memoryview]:
    """The text of the batches. Without `answers`, they are operands alone, and name no operation."""
    formats = dict(zip(operand_roles(check.operation), check.operand_formats, strict=True))
    formats |= {"result": check.result_format} if answers else {}
    names = dict(zip(("op", "format", "to", "rounding"), check.key[1:], strict=True))
    labels = {key: name for key, name in names.items() if name and answers}
    keys = [*formats, "flags"] if answers else [*formats]
    if style == "csv":
        yield f"{','.join([*labels, *keys])}\n".encode()

    def line(cells: Sequence[str]) -> str:
        if style == "testfloat":
            return spaced([cell.replace("0x", "") for cell in cells])
        if style == "csv":  # no number's text has a comma or a quote
            return ",".join([*labels.values(), *cells]) + "\n"
        pairs = [*labels.items(), *zip(keys, cells, strict=True)]
        return "- {" + ", ".join(f"{key}: {json.dumps(cell)}" for key, cell in pairs) + "}\n"

    widths = [
        fmt.bits for fmt in formats.values() if fmt and (fmt is not COUNT_FORMAT or style == "testfloat")
    ]
    if len(widths) == len(formats) and not has_vectors(formats.values()):
        widths += [FLAG_BITS] if answers else []
        template = HexTemplate.of(lambda fields: line([f"0x{digits}" for digits in fields]), widths)
        yield from map(template.write, batches)
        return
    for *columns, flags in batches:
        cells = [
            [_cell(fmt, operand) for operand in to_operands(column)]
            for fmt, column in zip(formats.values(), columns, strict=True)
        ]
        cells.append([f"0x{mask:02X}" for mask in flags.tolist()])
        yield "".join(map(line, zip(*cells, strict=True))).encode()


def _cell(fmt: Format | None, operand: Operand) -> str:
    if fmt is None:
        return str(operand)
    if fmt is COUNT_FORMAT:
        return str(COUNT_FORMAT.to_count(int(operand)))
    return "0x" + write_joined(fmt, int(operand)).replace(" ", " 0x")
