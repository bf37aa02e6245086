"""Vectors and blocks in a few words, however long they are."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

from floatfuzz.core.aggregates import element_of, parts_of
from floatfuzz.core.format_value import write_bits, write_decimal, write_value
from floatoracle.formats import Format
from floatoracle.values import ZERO

Item = TypeVar("Item")
_FIRST_RUNS, _LAST_RUNS = 6, 3
_LEAST_RUN = 4  # fewer equal elements are written out
_MOST_DIFFERENCES = 4


class Stretch(NamedTuple, Generic[Item]):
    """Consecutive elements that are all the same."""

    first: int
    length: int
    item: Item


def stretches(items: Sequence[Item]) -> list[Stretch[Item]]:
    found, first = [], 0
    for item, equal in groupby(items):
        length = sum(1 for _ in equal)
        if length < _LEAST_RUN:
            found += [Stretch(first + index, 1, item) for index in range(length)]
        else:
            found.append(Stretch(first, length, item))
        first += length
    return found


def brief_list(items: Sequence[Item], write: Callable[[Item], str]) -> str:
    """Such as `[1, 0 (998 times), 2]`. The middle of a long list is left out."""

    def written(stretch: Stretch[Item]) -> str:
        return write(stretch.item) + (f" ({stretch.length:,} times)" if stretch.length > 1 else "")

    runs = stretches(items)
    if len(runs) <= _FIRST_RUNS + _LAST_RUNS + 1:
        return f"[{', '.join(map(written, runs))}]"
    shown = [*map(written, runs[:_FIRST_RUNS]), "...", *map(written, runs[-_LAST_RUNS:])]
    return f"[{', '.join(shown)}] ({len(items):,} elements)"


def write_short(fmt: Format, bits: int) -> str:
    """A number in decimal, where its format has one to show."""
    if not fmt.has_cohorts and (value := fmt.decode(bits)).kind is ZERO:
        return "-0" if value.negative else "0"
    return write_decimal(fmt, bits) or write_value(fmt, bits)


def brief(fmt: Format, bits: int, write: Callable[[Format, int], str]) -> str:
    """A number, a vector or a block, with each number written by `write`."""
    if not (element := fmt.element):
        return write(fmt, bits)
    scale, elements = parts_of(fmt, bits)
    listed = brief_list(elements, lambda one: write(element, one))
    return (
        f"{write(fmt.scale_format, scale)} * {listed}" if fmt.scale_format and scale is not None else listed
    )


def element_rows(label: str, fmt: Format, bits: int) -> list[list[str]]:
    """A vector or a block as two rows of a table: its bit patterns, and its values."""
    return [[label, brief(fmt, bits, write_bits)], ["", brief(fmt, bits, write_short)]]


def differences(fmt: Format, expected: int, actual: int) -> Iterator[str]:
    """A sentence for each of the first few places in which two blocks or vectors differ."""

    def versus(name: str, part: Format, right: int, given: int) -> str:
        wrong, wanted = (f"{write_bits(part, bits)} ({write_short(part, bits)})" for bits in (given, right))
        return f"{name} is {wrong}, not {wanted}"

    right, given = parts_of(fmt, expected), parts_of(fmt, actual)
    if fmt.scale_format and right.scale != given.scale:
        yield versus("the scale", fmt.scale_format, right.scale or 0, given.scale or 0)
    pairs = enumerate(zip(right.elements, given.elements, strict=False))
    differing = [(index, one, other) for index, (one, other) in pairs if one != other]
    for index, one, other in differing[:_MOST_DIFFERENCES]:
        yield versus(f"element {index:,}", element_of(fmt), one, other)
    if len(differing) > _MOST_DIFFERENCES:
        yield f"{len(differing):,} elements differ in all"
