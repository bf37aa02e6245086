"""The float instructions of x86-64: SSE, with FMA and F16C where present, and the x87 unit."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from floatfuzz.targets.native.instruction import Instruction

# After a comparison of b with a, or of a with b if swapped: whether it is quiet, swapped, and the test. An
# unordered pair sets the zero, parity and carry flags together.
_EQUAL, _UNEQUAL = "sete %al; setnp %cl; andb %cl, %al", "setne %al; setp %cl; orb %cl, %al"
COMPARISONS = {
    "eq": (True, False, _EQUAL),
    "eq-signalling": (False, False, _EQUAL),
    "ne": (True, False, _UNEQUAL),
    "ne-signalling": (False, False, _UNEQUAL),
    "unordered": (True, False, "setp %al"),
    **{
        f"{name}{'-quiet' if quiet else ''}": (quiet, name[0] == "l", f"{test} %al")
        for name, test in {"lt": "seta", "le": "setae", "gt": "seta", "ge": "setae"}.items()
        for quiet in (False, True)
    },
}


def instructions(features: Collection[str]) -> Iterator[Instruction]:
    yield from _sse("binary32", "ss", features)
    yield from _sse("binary64", "sd", features)
    yield Instruction("convert", "binary32", "binary64", "cvtss2sd ($0), %xmm0; movsd %xmm0, ($3)", "sse")
    yield Instruction("convert", "binary64", "binary32", "cvtsd2ss ($0), %xmm0; movss %xmm0, ($3)", "sse")
    if "f16c" in features:  # the other lanes hold zeros, which raise nothing
        load, store = "movq ($0), %xmm0", "movq %xmm0, ($3)"
        narrow, widen = "vcvtps2ph $$4, %xmm0, %xmm0", "vcvtph2ps %xmm0, %xmm0"
        yield Instruction("convert", "binary32", "binary16", f"{load}; {narrow}; {store}", "sse")
        yield Instruction("convert", "binary16", "binary32", f"{load}; {widen}; {store}", "sse")
    yield from _x87()


def _sse(fmt: str, s: str, features: Collection[str]) -> Iterator[Instruction]:
    load, store = f"mov{s} ($0), %xmm0", f"mov{s} %xmm0, ($3)"
    middles = {op: f"{op}{s} ($1), %xmm0" for op in ("add", "sub", "mul", "div")}
    middles["sqrt"] = f"sqrt{s} %xmm0, %xmm0"
    if "fma" in features:
        middles["fma"] = f"mov{s} ($2), %xmm1; vfmadd132{s} ($1), %xmm1, %xmm0"
    if "sse4.1" in features:  # 4 takes the rounding from MXCSR; 8 keeps the inexact flag quiet
        middles["round-to-integral"] = f"round{s} $$12, %xmm0, %xmm0"
        middles["round-to-integral-exact"] = f"round{s} $$4, %xmm0, %xmm0"
    for op, middle in middles.items():
        yield Instruction(op, fmt, None, f"{load}; {middle}; {store}", "sse")
    for integer, register, size in (("int32", "%eax", "l"), ("int64", "%rax", "q")):
        yield Instruction("convert", fmt, integer, f"cvt{s}2si ($0), {register}; movq %rax, ($3)", "sse")
        convert = f"xorps %xmm0, %xmm0; cvtsi2{s}{size} ($0), %xmm0"
        yield Instruction("convert", integer, fmt, f"{convert}; {store}", "sse")
    for op, (quiet, swapped, test) in COMPARISONS.items():
        left, right = ("$1", "$0") if swapped else ("$0", "$1")
        compare = f"mov{s} ({left}), %xmm0; {'u' if quiet else ''}comi{s} ({right}), %xmm0"
        yield Instruction(op, fmt, None, f"{compare}; {test}; movb %al, ($3)", "sse")


def _x87() -> Iterator[Instruction]:
    one, two, store, drop = "fldt ($0)", "fldt ($1); fldt ($0)", "fstpt ($3)", "fstp %st(0)"
    for op in ("add", "sub", "mul", "div"):
        yield Instruction(op, "x87", None, f"{two}; f{op} %st(1), %st; {store}; {drop}", "x87")
    unary = {"sqrt": "fsqrt", "round-to-integral-exact": "frndint", "neg": "fchs", "abs": "fabs"}
    for op, name in unary.items():
        yield Instruction(op, "x87", None, f"{one}; {name}; {store}", "x87")
    for op, name in {"remainder": "fprem1", "fmod": "fprem"}.items():  # status bit 10 asks for another round
        loop = f"1: {name}; fnstsw %ax; testb $$4, %ah; jnz 1b"
        yield Instruction(op, "x87", None, f"{two}; {loop}; {store}; {drop}", "x87")
    yield Instruction("logb", "x87", None, f"{one}; fxtract; {drop}; {store}", "x87")
    for other, load, save in (
        ("binary32", "flds", "fstps"),
        ("binary64", "fldl", "fstpl"),
        ("int32", "fildl", "fistpl"),
        ("int64", "fildll", "fistpll"),
    ):
        yield Instruction("convert", "x87", other, f"{one}; {save} ($3)", "x87")
        yield Instruction("convert", other, "x87", f"{load} ($0); {store}", "x87")
    for op, (quiet, swapped, test) in COMPARISONS.items():
        compare = f"{'fldt ($0); fldt ($1)' if swapped else two}; f{'u' if quiet else ''}comip %st(1), %st"
        yield Instruction(op, "x87", None, f"{compare}; {drop}; {test}; movb %al, ($3)", "x87")
