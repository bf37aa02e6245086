"""The names and numeric codes that processors and test benches give the roundings."""

import re
from collections.abc import Mapping

from floatfuzz.workflows.vectors import testfloat
from floatoracle.rounding import Rounding, find_rounding

# The rounding of code 0, 1, 2 and so on.
ROUNDING_CODES = {
    "riscv": ("nearest-even", "toward-zero", "down", "up", "nearest-away"),
    "x86": ("nearest-even", "down", "up", "toward-zero"),
    "arm": ("nearest-even", "up", "down", "toward-zero"),
}
# RTN and RM are left out, since they mean "down" to some and "to nearest" to others.
_OTHER_NAMES = {
    "nearest-even": ("rne", "rte", "rtne", "rn", "fetonearest", "tiestoeven", "halfeven", "nearest"),
    "nearest-away": ("rmm", "rna", "tiestoaway"),
    "toward-zero": ("rtz", "rz", "fetowardzero", "trunc", "truncate"),
    "up": ("rup", "ru", "rp", "rtp", "feupward", "upward", "towardpositive", "ceil", "ceiling"),
    "down": ("rdn", "rd", "fedownward", "downward", "towardnegative", "floor"),
    "odd": ("rod", "rto"),
}
_SEPARATORS = re.compile(r"[-_ ]")
_BY_NAME = {
    _SEPARATORS.sub("", name): rounding
    for name, rounding in (
        *((str(rounding), str(rounding)) for rounding in Rounding),
        *testfloat.ROUNDINGS.items(),
        *((name, rounding) for rounding, names in _OTHER_NAMES.items() for name in names),
    )
}
_PREFIX = re.compile(r"^(softfloat)?round(?!up$|down$)")
_CODE = re.compile(r"(?:0x|0b|\d'[bdh])?0*(\d{1,3})")


def rounding_named(text: str) -> str | None:
    """The rounding of this name. ROUND_UP and ROUND_DOWN have none: to some they are about magnitude."""
    return _BY_NAME.get(_PREFIX.sub("", _SEPARATORS.sub("", text.lower())))


def read_rounding(text: str, codes: Mapping[str, str]) -> str | None:
    """The rounding that a cell stands for, if that is known. Code 0 is nearest-even on every processor."""
    text = text.lower()
    if text in codes:
        return codes[text]
    if text.startswith("stochastic"):
        return find_rounding(text).value
    if match := _CODE.fullmatch(text):
        # A code has three bits at most, so 10 and 100 are binary.
        is_binary = set(match[1]) <= {"0", "1"}
        code = int(match[1], 2 if is_binary else 10)
        return codes.get(str(code), "nearest-even" if code == 0 else None)
    return rounding_named(text)
