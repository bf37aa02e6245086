"""The cells of a column of vectors or blocks: joined hex, or elements with separators between them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from floatfuzz.core.aggregates import digits_of, element_of, from_parts, parts_of, read_joined
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.digits import NumberColumn
from floatfuzz.workflows.vectors.readers.fields import HEX, read_bits, shown
from floatfuzz.workflows.vectors.readers.numbers import UNKNOWN, is_prefixed_hex, plain_number
from floatoracle.catalog import FORMATS
from floatoracle.errors import OracleError
from floatoracle.formats import Format, VectorFormat

_ITEM = re.compile(r"[^\s,;\[\]()]+")
_PARTLY_UNKNOWN = re.compile(r"(0x)?[\da-fxz]+", re.IGNORECASE)
_SAMPLE_ELEMENTS = 2000
# Hardware keeps a tf32 in the top bits of a binary32, and records it so.
_CONTAINERS = {FORMATS["tf32"]: FORMATS["binary32"]}


@dataclass(eq=False)
class AggregateColumn(NumberColumn):
    """A column of vectors or blocks. `format` is that of the elements, and `whole` that of a cell."""

    whole: Format = field(kw_only=True)
    container: Format | None = field(default=None, kw_only=True)  # of each element, in joined hex

    def read(self, line: int, text: str) -> int:
        items = _ITEM.findall(text)
        if not self._is_joined(items):
            return self._read_separated(line, items)
        self.has_letters |= not (items[-1].isdigit() or is_prefixed_hex(items[-1][:3]))
        if self.container:
            return _from_containers(self.whole, self.container, items[0])
        return read_joined(self.whole, " ".join(items))

    def has_unknown_bits(self, text: str) -> bool:
        items = _ITEM.findall(text)
        unknown = [item for item in items if not HEX.fullmatch(item)]
        is_whole = bool(items) and (
            len(items[-1].removeprefix("0x")) % self.width == 0 or UNKNOWN.fullmatch(text)
        )
        return bool(unknown and is_whole) and all(map(_PARTLY_UNKNOWN.fullmatch, unknown))

    def short_text(self, bits: int) -> str | None:
        return None

    def _is_joined(self, items: Sequence[str]) -> bool:
        is_one_field = len(items) == (2 if self.whole.scale_format else 1)
        return is_one_field and (self.radix in (None, Radix.HEX) or is_prefixed_hex(items[-1]))

    def _read_separated(self, line: int, items: Sequence[str]) -> int:
        scale = None
        if (scale_format := self.whole.scale_format) and len(items) > (self.whole.length or 0):
            scale, items = read_bits(items[0], scale_format), items[1:]
        read = super().read
        return from_parts(self.whole, scale, [read(line, plain_number(item)) for item in items])


def separate_elements(fmt: Format, cells: Sequence[str]) -> list[str]:
    """The first elements of these cells that stand apart, and so are spelled like the cells of numbers."""
    elements: list[str] = []
    for cell in cells:
        items = _ITEM.findall(cell)[bool(fmt.scale_format) :]
        if len(items) > 1 or not all(map(HEX.fullmatch, items)):
            elements += items
        if len(elements) >= _SAMPLE_ELEMENTS:
            break
    return elements[:_SAMPLE_ELEMENTS]


def container_of(fmt: Format, cells: Sequence[str]) -> Format | None:
    """The wider format in which these cells of joined hex hold their elements, if they fit only that."""
    container = _CONTAINERS.get(element_of(fmt))
    if not container or not cells:
        return None
    try:
        for cell in cells:
            read_joined(fmt, cell)
    except OracleError:
        digits = (match[1] if (match := HEX.fullmatch(cell)) else "" for cell in cells)
        fitting = sum(bool(text) and len(text) % digits_of(container.bits) == 0 for text in digits)
        return container if 2 * fitting > len(cells) else None
    return None


def _from_containers(fmt: Format, container: Format, text: str) -> int:
    held, spare = VectorFormat(container), container.bits - element_of(fmt).bits
    elements = parts_of(held, read_joined(held, text)).elements
    if any(bits % (1 << spare) for bits in elements):
        raise ValueError(
            f"{shown(text)} is read as {fmt.element} in the layout of {container}, but not all its elements"
            f" end in {spare} zero bits; give --format {container}"
        )
    return from_parts(fmt, None, [bits >> spare for bits in elements])
