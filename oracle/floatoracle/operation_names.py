"""What an unknown name of an operation may stand for.

Names of different functions are often one letter apart (`log1p` and `log1m`, `tanh` and `tanpi`), so the
nearest spelling is no guide. A suggestion is a known synonym, a C name with its suffix, or a plain slip.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

_TO_INTEGRAL = {
    "floor": "down",
    "ceil": "up",
    "trunc": "toward-zero",
    "roundeven": "nearest-even",
    "round": "nearest-away (C) or nearest-even (Python)",
}
_SYNONYMS = {
    **{name: f"round-to-integral, with the rounding {mode}" for name, mode in _TO_INTEGRAL.items()},
    **dict.fromkeys(("lrint", "llrint", "lround", "llround", "astype"), "convert"),
    **dict.fromkeys(("strtod", "strtof", "strtold", "atof", "fromchars"), "parse"),
    **dict.fromkeys(("dtoa", "repr", "tochars"), "print-shortest"),
    **dict.fromkeys(("print", "printf"), "print-shortest, print-digits or print-places"),
    **dict.fromkeys(("mod", "modulo"), "floor-mod (Python's %) or fmod (C's)"),
    **{stem: f"{stem}imum (a NaN wins) or {stem}-num (C's f{stem})" for stem in ("min", "max")},
    **{f"f{stem}imum": f"{stem}imum" for stem in ("min", "max")},
    **{"divmod": "floor-div and floor-mod", "truediv": "div", "truedivide": "div", "drem": "remainder"},
    **{"ln": "log", "absolute": "abs", "negative": "neg", "squareroot": "sqrt", "fusedmultiplyadd": "fma"},
    **{"llogb": "ilogb", "scalbln": "scaleb", "nexttoward": "nextafter", "isunordered": "unordered"},
    **{"equal": "eq", "notequal": "ne", "less": "lt", "lessequal": "le", "greater": "gt"},
    **{"greaterequal": "ge", "isless": "lt-quiet", "islessequal": "le-quiet", "isgreater": "gt-quiet"},
    **{"isgreaterequal": "ge-quiet", "gammaln": "lgamma"},
}
_C_SUFFIX = re.compile(r"(.{3,}?)(?:f|l|q|f(?:16|32|64|128)x?)")
_LONG_NAME = 8  # letters, from which no other function's name is a known one less a letter


def what_is_meant(name: str, known: Mapping[str, str]) -> str | None:
    """The operation that a name stands for, if any. `known` maps spellings, without hyphens, to names."""
    meanings = {**_SYNONYMS, **known}
    if name in meanings:
        return meanings[name]
    if (suffixed := _C_SUFFIX.fullmatch(name)) and suffixed[1] in meanings:
        return meanings[suffixed[1]]
    meant = {operation for spelling, operation in known.items() if name in _slips(spelling)}
    return meant.pop() if len(meant) == 1 else None


def _slips(spelling: str) -> Iterator[str]:
    """The spelling with two neighbours exchanged, or with a letter doubled or left out."""
    for index, letter in enumerate(spelling):
        before, after = spelling[:index], spelling[index + 1 :]
        yield before + after[:1] + letter + after[1:]
        if letter.isalpha():
            yield before + 2 * letter + after
        if after.startswith(letter) or len(spelling) >= _LONG_NAME:
            yield before + after
