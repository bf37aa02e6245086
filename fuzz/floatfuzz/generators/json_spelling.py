"""The spellings of a number that JSON allows (RFC 8259, section 6)."""

from __future__ import annotations

import re

_JSON = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?", re.ASCII)
_DECIMAL = re.compile(r"\+?(-?)0*(\d*)\.?(\d*)([eE][+-]?\d+)?", re.ASCII)


def is_json(text: str) -> bool:
    return bool(_JSON.fullmatch(text))


def as_json(text: str) -> str:
    """The same number without a plus, leading zeros or a bare point. Other text is left as it is."""
    if not (match := _DECIMAL.fullmatch(text)):
        return text
    sign, whole, fraction, exponent = match.groups("")
    return sign + (whole or "0") + (f".{fraction}" if fraction else "") + exponent
