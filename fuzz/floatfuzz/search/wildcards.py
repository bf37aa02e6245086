"""The names in a declaration that stand for many formats, such as `any-ieee` or `any-ieee-up-to-e30m61`."""

from __future__ import annotations

import re

from floatfuzz.core.config import Definitions
from floatoracle.formats import DECIMAL_FAMILIES, FAMILIES, Format, as_float
from floatoracle.mixed import Formats

_FAMILIES_OF: dict[str, tuple[str, ...]] = {
    **{f"any-{family}": (family,) for family in (*FAMILIES, *DECIMAL_FAMILIES, "block")},
    "any-float": ("ieee", "float"),
    "any": FAMILIES,  # released adapters say this, and cannot read a decimal
}
# The widest exponent field that the library has, and optionally the widest fraction.
_BOUNDED = re.compile(r"(any-ieee|any-float)-up-to-e([0-9]{1,9})(?:m([0-9]{1,9}))?")


def families_of(name: str) -> tuple[str, ...]:
    """The families that a wildcard draws on. A format's own name has none."""
    bounded = _BOUNDED.fullmatch(name)
    return _FAMILIES_OF.get(bounded[1] if bounded else name, ())


def is_wildcard(name: str) -> bool:
    """Whether the name is a wildcard, or has one for any operand, as `any-ieee+binary32` has."""
    return any(families_of(part.strip()) for part in name.split("+"))


def stands_for(name: str, formats: Formats, definitions: Definitions) -> bool:
    """Whether a declared name, with or without wildcards, covers these formats of the operands."""
    parts = [part.strip() for part in name.split("+")]
    each = formats * len(parts) if len(formats) == 1 else formats
    return len(each) == len(parts) and all(
        wildcard_takes(part, fmt) if is_wildcard(part) else definitions.format(part) == fmt
        for part, fmt in zip(parts, each, strict=True)
    )


def wildcard_takes(name: str, fmt: Format) -> bool:
    """Whether the name is a wildcard that stands for this format."""
    if fmt.family not in families_of(name):
        return False
    if not (bounded := _BOUNDED.fullmatch(name)):
        return True
    fields, fraction_bits = as_float(fmt), bounded[3]
    has_fraction = fraction_bits is None or fields.fraction_bits <= int(fraction_bits)
    return has_fraction and fields.exponent_bits <= int(bounded[2])
