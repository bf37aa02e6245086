"""The float instructions that every AArch64 processor has."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from floatfuzz.targets.native.instruction import Instruction

_REGISTERS = {"binary16": "h", "binary32": "s", "binary64": "d"}
_INTEGERS = {"int32": ("s", "w"), "int64": ("s", "x"), "uint32": ("u", "w"), "uint64": ("u", "x")}
_TO_INTEGER = {"nearest-even": "n", "nearest-away": "a", "toward-zero": "z", "up": "p", "down": "m"}
_ARITHMETIC = {  # the instruction, and how many operands it takes
    "add": ("fadd", 2),
    "sub": ("fsub", 2),
    "mul": ("fmul", 2),
    "div": ("fdiv", 2),
    "sqrt": ("fsqrt", 1),
    "fma": ("fmadd", 3),
    "round-to-integral": ("frinti", 1),
    "round-to-integral-exact": ("frintx", 1),
    "minimum": ("fmin", 2),
    "maximum": ("fmax", 2),
    "min-num": ("fminnm", 2),
    "max-num": ("fmaxnm", 2),
    "neg": ("fneg", 1),
    "abs": ("fabs", 1),
}
_COMPARISONS = {  # `fcmpe` signals on a quiet NaN too
    "eq": ("fcmp", "eq"),
    "eq-signalling": ("fcmpe", "eq"),
    "ne": ("fcmp", "ne"),
    "ne-signalling": ("fcmpe", "ne"),
    "unordered": ("fcmp", "vs"),
    **{
        name + ending: (compare, condition)
        for name, condition in {"lt": "mi", "le": "ls", "gt": "gt", "ge": "ge"}.items()
        for ending, compare in {"": "fcmpe", "-quiet": "fcmp"}.items()
    },
}


def instructions() -> Iterator[Instruction]:
    for fmt in ("binary32", "binary64"):
        yield from _in_format(fmt, _REGISTERS[fmt])
    for (fmt, r), (to, t) in permutations(_REGISTERS.items(), 2):
        yield Instruction("convert", fmt, to, f"ldr {r}0, [$0]; fcvt {t}0, {r}0; str {t}0, [$3]", "simd")


def _in_format(fmt: str, r: str) -> Iterator[Instruction]:
    def load(count: int) -> str:
        return "; ".join(f"ldr {r}{index}, [${index}]" for index in range(count))

    store = f"str {r}0, [$3]"
    for op, (name, count) in _ARITHMETIC.items():
        sources = ", ".join(f"{r}{index}" for index in range(count))
        yield Instruction(op, fmt, None, f"{load(count)}; {name} {r}0, {sources}; {store}", "simd")
    for op, (compare, condition) in _COMPARISONS.items():
        text = f"{load(2)}; {compare} {r}0, {r}1; cset w9, {condition}; str w9, [$3]"
        yield Instruction(op, fmt, None, text, "simd")
    for integer, (sign, w) in _INTEGERS.items():
        yield Instruction("convert", integer, fmt, f"ldr {w}9, [$0]; {sign}cvtf {r}0, {w}9; {store}", "simd")
        for rounding, letter in _TO_INTEGER.items():
            text = f"{load(1)}; fcvt{letter}{sign} {w}9, {r}0; str {w}9, [$3]"
            yield Instruction("convert", fmt, integer, text, "simd", (rounding,))
