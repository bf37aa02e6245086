"""Berkeley TestFloat's names for types, functions and options, on a command line and in a file's name."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.errors import unknown_name

# All keys are in lower case. The catalogue of formats knows these type names as aliases.
FLOATS = ("f16", "bf16", "f32", "f64", "extf80", "f128")
INTEGERS = ("i32", "ui32", "i64", "ui64")
_LONG_TYPE = re.compile(r"(?:(ext)?(f)loat|(u?i)nt)(\d+)", re.IGNORECASE)  # float32 is f32, and uint32 ui32
ROUNDINGS = {
    "near_even": "nearest-even",
    "neareven": "nearest-even",
    "nearest_even": "nearest-even",
    "near_maxmag": "nearest-away",
    "nearmaxmag": "nearest-away",
    "nearest_maxmag": "nearest-away",
    "minmag": "toward-zero",
    "min": "down",
    "max": "up",
    "odd": "odd",
}
_OPERATIONS = (
    *("add", "sub", "mul", "muladd", "div", "rem", "sqrt", "roundtoint"),
    *("eq", "le", "lt", "eq_signaling", "le_quiet", "lt_quiet"),
)
FUNCTIONS = {f"{fmt}_{op}": VectorSpec(op, fmt) for fmt in FLOATS for op in _OPERATIONS} | {
    f"{fmt}_to_{to}": VectorSpec("convert", fmt, to)
    for fmt in FLOATS + INTEGERS
    for to in FLOATS + INTEGERS
    if fmt != to and (fmt in FLOATS or to in FLOATS)
}
_SETTINGS = {f"r{name}": VectorSpec(rounding=rounding) for name, rounding in ROUNDINGS.items()} | {
    "tininessbefore": VectorSpec(tininess="before"),
    "tininessafter": VectorSpec(tininess="after"),
    "exact": VectorSpec(exact=True),
    "notexact": VectorSpec(exact=False),
    "precision32": VectorSpec(x87_precision=24),
    "precision64": VectorSpec(x87_precision=53),
    "precision80": VectorSpec(x87_precision=64),
    "checknans": VectorSpec(check_nans=True),
    "checkinvints": VectorSpec(check_invalid_integers=True),
    "checkall": VectorSpec(check_nans=True, check_invalid_integers=True),
}
_IN_A_NAME = _SETTINGS | {
    name: VectorSpec(rounding=rounding)
    for spelling, rounding in ROUNDINGS.items()
    for name in (spelling, rounding)
}


class Words(NamedTuple):
    """A command line in TestFloat's spelling."""

    request: VectorSpec
    options: dict[str, str]  # the command's own; a switch has an empty value
    rest: list[str]

    def number(self, option: str) -> int | None:
        text = self.options.get(option)
        if text is not None and not re.fullmatch(r"[0-9]{1,18}", text):
            raise UsageError(f"-{option} takes a whole number, not {text!r}")
        return None if text is None else int(text)


def find_function(name: str) -> VectorSpec | None:
    return FUNCTIONS.get(name.lower())


def read_words(words: Sequence[str], valued: Collection[str], switches: Collection[str]) -> Words:
    """Parse TestFloat's arguments. Of two options that contradict each other, the later wins, as there."""
    request, options, rest, remaining = VectorSpec(), {}, [], iter(words)
    for word in remaining:
        name = word.lstrip("-").lower()
        if function := find_function(word):
            if request.op:
                raise UsageError(f"{word} is a second function; for a file of that name, write ./{word}")
            request = function.over(request)
        elif "level" in valued and name in ("level1", "level2"):
            options["level"] = name[-1]
        elif "level" in valued and (long_type := _LONG_TYPE.fullmatch(name)):
            rest.append("".join(long_type.groups("")))
        elif not word.startswith("-") or not name:
            rest.append(word)
        elif name in _SETTINGS:
            request = _SETTINGS[name].over(request)
        elif name in switches:
            options[name] = ""
        elif name in valued:
            if (value := next(remaining, None)) is None:
                raise UsageError(f"{word} needs a value")
            options[name] = value
        else:
            known = [f"-{option}" for option in (*_SETTINGS, *valued, *switches)]
            raise unknown_name("option", word, known, "see --help")
    return Words(request, options, rest)


def read_file_name(name: str) -> VectorSpec:
    """What a name such as `f32_mulAdd.minMag.tininessbefore.txt.gz` says; nothing, if it has no function."""
    if not (function := _any_word(FUNCTIONS).search(name := name.lower())):
        return VectorSpec()
    request = FUNCTIONS[function[0]]
    for word in _any_word(_IN_A_NAME).findall(name, function.end()):
        request = _IN_A_NAME[word].over(request)
    return request


def _any_word(words: Collection[str]) -> re.Pattern[str]:
    return re.compile(f"(?<![a-z0-9])(?:{'|'.join(sorted(words, key=len, reverse=True))})(?![a-z0-9])")
