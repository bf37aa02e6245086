"""What a column's heading says that it holds, and which column is read for each role."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache

from floatfuzz.workflows.vectors.options import ReadOptions, plain
from floatfuzz.workflows.vectors.readers.fields import shown

_DEVICE = "actual|act|dut|uut|got|observed|obs|measured|rtl|hw|hardware|device"
_GOLDEN = "expected|expect|exp|golden|gold|reference|ref|wanted|want|correct|ideal|oracle|truth|softfloat"
_RESULT = "results?|res|output|out|value|val|answer|ans|sum|product|quotient|[oqryz]"
_FLAGS = "f?flags|exceptions"
_LETTERED = "(op|operand|in|input|src){0}|{0}(in|i)"
_NOTATION = "val|value|float|real|dec|decimal|hex|bin|bits|str|text"

# The headings that each role goes by, without case or punctuation. Of two that are both there, the earlier
# is read, and `unread` watches the other.
_HEADINGS = {
    "op": ("op", "operation", "function"),
    "format": ("format", "from"),
    "to": ("to",),
    "rounding": ("rounding", "roundingmode", "rm", "(round|rnd|r)mode", "rnd", "frm"),
    "a": ("a", "x", "operand", "operand1", "input", _LETTERED.format("a"), "lhs"),
    "b": ("b", "y", "operand2", _LETTERED.format("b"), "rhs"),
    "c": ("c", "operand3", _LETTERED.format("c")),
    "rbits": ("rbits", "rand(om)?bits", "srbits"),
    "result": (
        *("actual", "result", "output"),
        f"({_DEVICE})({_RESULT})?|({_RESULT})({_DEVICE})",
        *("res", "out", "expected"),
    ),
    "flags": (
        *("actualflags", "flags", "exceptions", "fflags"),
        f"({_DEVICE})({_FLAGS})|({_FLAGS})({_DEVICE})",
        "expectedflags",
    ),
}
_OPERAND = re.compile(r"(op|operand|in|input|src|rs|arg|x)[0-3abc]|[abc](in|i|bits|hex)|in|lhs|rhs")


class Topic(Enum):
    """What a heading seems to be about."""

    FLAGS = auto()
    ROUNDING = auto()
    STATUS = auto()  # flags, or only "pass" and "fail"
    MODE = auto()  # a rounding, or some other mode
    RESULT = auto()
    OPERAND = auto()
    REMARK = auto()  # a time, a serial number, a comment
    UNKNOWN = auto()


# Each is matched with every word of a heading. The first that matches gives the topic.
_TOPICS = (
    (
        Topic.FLAGS,
        r".*(flag|except|inexact|overflow|underflow|invalid).*|flgs?|fl|ff|f?exc[a-z]?|excpt|ex"
        r"|xcpt|exn|traps?|fenv|.*csr|fp?sr|fpscr|fsw|nx|uf|of|dz|nv|ixc|ufc|ofc|dzc|ioc"
        r"|ovf|unf|udf|inx|dbz|div(ide)?(by)?zero",
    ),
    (Topic.ROUNDING, r".*((?<![ag])round(?!ed|trip)|rnd).*|f?rm|rmode?|rmd|rc|fpcr"),
    (Topic.REMARK, r"valid|vld|ready|rdy|time|cycles?"),  # even of a result, as in out_valid
    (Topic.RESULT, r".*(result|output).*|res|out|answer"),
    (Topic.STATUS, r"status|stat|sts|sr|raised|signals?"),
    (Topic.MODE, r"mode|dir|direction|ctrl|control|cw"),
    (
        Topic.REMARK,
        r"timestamp|t|ns|ps|us|ms|date|rst|reset|en|clk|clock|ticks?|latency|step|id|idx|index|i|n|no|nr|num"
        r"|number|seq|count|row|line|case|iter|iteration|seed|pc|addr|address|notes?|comments?|remarks?"
        r"|desc|description|name|label|tag|kind|category|class|pass|passed|fail|failed|ok|match|mismatch"
        r"|verdict|ulps?|error|err|diff|delta|version|lane|unit|thread|run",
    ),
    (Topic.RESULT, f"{_DEVICE}|{_GOLDEN}|{_RESULT}"),
)


@lru_cache(1024)
def topic_of(heading: str) -> Topic:
    if _OPERAND.fullmatch(plain(heading)):
        return Topic.OPERAND
    words = _words(heading)
    if len(words) > 2:  # among so many, "of" is English and not the overflow flag
        words = [word for word in words if word != "of"]
    for topic, pattern in _TOPICS:
        if any(re.fullmatch(pattern, word) for word in words):
            return topic
    return Topic.UNKNOWN


@lru_cache(1024)
def role_of(heading: str) -> str | None:
    """The role in which a column of this heading is read, if no other column has a better claim."""
    for role, patterns in _HEADINGS.items():
        if any(re.fullmatch(pattern, plain(heading)) for pattern in patterns):
            return role
    return None


def is_device(heading: str) -> bool:
    """Whether the heading says that the column is from the device under test."""
    return any(re.fullmatch(f"({_DEVICE})({_RESULT}|{_FLAGS})?", word) for word in _words(heading))


def is_golden(heading: str) -> bool:
    """Whether the heading says that the column is from a reference model."""
    pattern = f"({_GOLDEN})({_RESULT}|{_FLAGS})?"
    return not is_device(heading) and any(re.fullmatch(pattern, word) for word in _words(heading))


def restates(heading: str, other: str) -> bool:
    """Whether the heading names the other's column in another notation, as `a_float` does for `a`."""
    return bool(plain(other) and re.fullmatch(f"{plain(other)}({_NOTATION})", plain(heading)))


def find_column(name: str, headings: Sequence[str]) -> int | None:
    """The index of the column that an option names, by its heading or else by its number from 1."""
    for spelling in (str.strip, plain):
        spelled = [spelling(heading) for heading in headings]
        if spelling(name) and spelling(name) in spelled:
            if spelled.count(spelling(name)) > 1:
                raise ValueError(f"{name} is there twice; give --column the column's number, from 1")
            return spelled.index(spelling(name))
    if name.isdecimal() and 1 <= int(name) <= len(headings):
        return int(name) - 1
    return None


def ignored_columns(headings: Sequence[str], options: ReadOptions) -> set[int]:
    found = (find_column(name, headings) for name in options.ignored)
    return {index for index in found if index is not None}


def assign_roles(headings: Sequence[str], options: ReadOptions) -> dict[str, int]:
    """The index of the column that is read for each role."""
    indices: dict[str, int] = {}
    taken = ignored_columns(headings, options)
    for role, name in options.columns.items():
        index = find_column(name, headings)
        if index is None:
            raise ValueError(f"--column {role}={name}: there is no such column among {listed(headings)}")
        if index in taken:
            raise ValueError(f"--column gives {shown(name)} two roles")
        indices[role] = index
        taken.add(index)
    free = {index: plain(heading) for index, heading in enumerate(headings) if index not in taken}
    for role, patterns in _HEADINGS.items():
        for pattern in patterns:
            found = [index for index, heading in free.items() if re.fullmatch(pattern, heading)]
            if role in indices or not found:
                continue
            if len(found) > 1 and free[found[0]] == free[found[1]]:
                choices = " or ".join(f"--column {role}={index + 1}" for index in found)
                raise ValueError(f"{free[found[0]]} is there twice; give {choices}")
            indices[role] = found[0]
    if "flags" not in options.columns and _mixes_device_and_golden(headings, indices):
        del indices["flags"]
    return indices


def _mixes_device_and_golden(headings: Sequence[str], indices: Mapping[str, int]) -> bool:
    """Whether the result is the device's, and the flags are a reference model's."""
    if not {"result", "flags"} <= indices.keys():
        return False
    result, flags = headings[indices["result"]], headings[indices["flags"]]
    has_golden_result = any(is_golden(heading) and topic_of(heading) is Topic.RESULT for heading in headings)
    return is_golden(flags) and not is_golden(result) and (is_device(result) or has_golden_result)


def listed(headings: Sequence[str]) -> str:
    return ", ".join(shown(heading) for heading in headings if heading.strip())


def _words(heading: str) -> list[str]:
    """The words of `dut_out`, `dutOut` or `DUT out`."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", heading)]
