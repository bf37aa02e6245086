"""The C types in which a function takes an operation's operands, and the IR that calls it so."""

from __future__ import annotations

from typing import Any, NamedTuple

from floatfuzz.core.protocol import words_of
from floatfuzz.targets.asm_loop import ARCHITECTURE, Body
from floatfuzz.targets.child.signature import Claim
from floatoracle.operations import OPERAND_NAMES


class CType(NamedTuple):
    """A C type, and its type in LLVM IR."""

    name: str
    ir: str  # `struct` for words that are passed by value
    bits: int  # those of a result that mean something; a register holds anything above them
    signed: bool = False

    @property
    def words(self) -> int:
        return words_of(self.bits)


class Signature(NamedTuple):
    """The C types of a function's result and operands."""

    result: CType
    operands: tuple[CType, ...]

    def __str__(self) -> str:
        return f"{self.result.name}({', '.join(operand.name for operand in self.operands)})"


_INT, _TEXT = CType("int", "i32", 32, signed=True), CType("const char *", "i64", 64)
_TRUTHS = (_INT, CType("bool", "i8", 8))
_FLOATS = {
    "binary32": CType("float", "float", 32),
    "binary64": CType("double", "double", 64),
    "binary128": CType("_Float128", "fp128", 128),
    **({"x87": CType("long double", "x86_fp80", 80)} if ARCHITECTURE == "x86_64" else {}),
}
# These lie in the low half of where a float would.
_HALVES = {"binary16": CType("_Float16", "float", 16), "bfloat16": CType("__bf16", "float", 16)}


def candidates(claim: Claim) -> list[Signature]:
    """The natural signatures, the most usual first. A symbol does not say which it has."""
    fmt, found = claim.formats[0], []
    to = claim.to[0] if claim.to else fmt
    for number in _number_types(fmt):
        operands = tuple({"number": number, "count": _INT, "text": _TEXT}[slot] for slot in claim.operands)
        results = {
            "number": _number_types(to) if claim.to else (number,),
            "boolean": _TRUTHS,
            "class": (_INT,),
            "count": (_INT,),
            "text": (_TEXT,),
        }
        found += [Signature(result, operands) for result in results[claim.result]]
    return found


def _number_types(fmt: dict[str, Any]) -> tuple[CType, ...]:
    name, bits = fmt["name"].removesuffix("-nosub"), fmt["bits"]
    if name in _FLOATS:
        return (_FLOATS[name],)
    if bits > 128:
        return (CType(f"struct {{ uint64_t w[{words_of(bits)}]; }}", "struct", 64 * words_of(bits)),)
    width = max(1 << (bits - 1).bit_length(), 8)
    signed = fmt["family"] == "integer" and fmt["signed"] and bits == width
    integer = CType(f"{'' if signed else 'u'}int{width}_t", f"i{width}", width, signed)
    return (integer, _HALVES[name]) if name in _HALVES else (integer,)


def calling_body(signature: Signature, address: int, truth: bool) -> Body:
    """The IR that calls the function on one case. With `truth`, any result but zero is stored as 1."""
    result, code = signature.result, list[str]()
    named = zip(OPERAND_NAMES, signature.operands, strict=False)
    arguments = [_argument(operand, f"%{name}", code) for name, operand in named]
    if signature.operands == (_TEXT,):
        arguments.append("ptr null")  # `strtod` and its kin take a pointer for the end of the number
    function = f"inttoptr (i64 {address} to ptr)"
    if result.ir == "struct":
        destination = f"ptr sret([{result.words} x i64]) %r"
        code.append(f"call void {function}({', '.join([destination, *arguments])})")
    else:
        code.append(f"%result.value = call {result.ir} {function}({', '.join(arguments)})")
        code += _store(result, truth)
    words = tuple(operand.words for operand in signature.operands)
    return Body("\n  ".join(code), words, result.words, "all", resets_modes=True)


def _argument(ctype: CType, at: str, code: list[str]) -> str:
    if ctype.ir == "struct":  # AArch64 passes the address of a copy, which the column is
        return f"ptr byval([{ctype.words} x i64]) align 8 {at}" if ARCHITECTURE == "x86_64" else f"ptr {at}"
    code.append(f"{at}.value = load {ctype.ir}, ptr {at}, align 8")
    if not ctype.ir.startswith("i") or ctype.bits >= 64:
        return f"{ctype.ir} {at}.value"
    # Compilers differ on who extends a narrow argument, so it is extended all the way here.
    code.append(f"{at}.wide = {'sext' if ctype.signed else 'zext'} {ctype.ir} {at}.value to i64")
    return f"i64 {at}.wide"


def _store(ctype: CType, truth: bool) -> list[str]:
    if truth:
        return [
            f"%result.true = icmp ne {ctype.ir} %result.value, 0",
            "%result.word = zext i1 %result.true to i64",
            "store i64 %result.word, ptr %r, align 8",
        ]
    if ctype in _HALVES.values():
        return [
            "%result.bits = bitcast float %result.value to i32",
            "%result.half = trunc i32 %result.bits to i16",
            "store i16 %result.half, ptr %r, align 8",
        ]
    return [f"store {ctype.ir} %result.value, ptr %r, align 8"]
