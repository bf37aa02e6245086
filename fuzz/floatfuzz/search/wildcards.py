"""The names in a declaration that stand for many formats, such as `any-ieee` or `any-ieee-up-to-e30m61`."""

from __future__ import annotations

import re

from floatoracle.formats import DECIMAL_FAMILIES, FAMILIES, Format, as_float

_FAMILIES_OF: dict[str, tuple[str, ...]] = {
    **{f"any-{family}": (family,) for family in (*FAMILIES, *DECIMAL_FAMILIES)},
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
    return bool(families_of(name))


def wildcard_takes(name: str, fmt: Format) -> bool:
    """Whether the name is a wildcard that stands for this format."""
    if fmt.family not in families_of(name):
        return False
    if not (bounded := _BOUNDED.fullmatch(name)):
        return True
    fields, fraction_bits = as_float(fmt), bounded[3]
    has_fraction = fraction_bits is None or fields.fraction_bits <= int(fraction_bits)
    return has_fraction and fields.exponent_bits <= int(bounded[2])
