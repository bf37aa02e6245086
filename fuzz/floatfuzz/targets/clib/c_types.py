"""The C types in which numbers travel to a function and back."""

from __future__ import annotations

from typing import NamedTuple

from floatfuzz.core.protocol import words_of
from floatfuzz.targets.asm_loop import ARCHITECTURE
from floatoracle.formats import Format

IN_MEMORY = "struct"  # in place of an IR type, for a struct of more than two words


class CType(NamedTuple):
    """A C type, and its type in LLVM IR."""

    name: str
    ir: str
    bits: int  # those that mean something, in one lane; a register holds anything above them
    signed: bool = False
    lanes: int = 1

    @property
    def words(self) -> int:
        return words_of(self.bits)

    @property
    def is_integer(self) -> bool:
        return self.ir.startswith("i")

    @property
    def is_float(self) -> bool:
        return self.ir in ("float", "double", "fp128", "x86_fp80")


def integer(bits: int, signed: bool) -> CType:
    return CType(f"{'' if signed else 'u'}int{bits}_t", f"i{bits}", bits, signed)


def integer_struct(bits: int, name: str = "") -> CType:
    """A struct of integers, low part first. Both ABIs pass up to two words in integer registers."""
    words = words_of(bits)
    ir = f"i{integer_width(bits)}" if words == 1 else "[2 x i64]" if words == 2 else IN_MEMORY
    return CType(name or f"struct {{ uint64_t w[{words}]; }}", ir, bits)


def vector(element: CType, lanes: int) -> CType:
    """A vector. Its lanes are in the same registers whether they are floats or integers."""
    name = f"{element.name} __attribute__((vector_size({element.bits * lanes // 8})))"
    return CType(name, f"<{lanes} x i{element.bits}>", element.bits, lanes=lanes)


def integer_width(bits: int) -> int:
    """The width of the narrowest C integer with this many bits."""
    return max(1 << (bits - 1).bit_length(), 8)


INT = CType("int", "i32", 32, signed=True)
BOOL = CType("bool", "i8", 8)
SIZE = CType("size_t", "i64", 64)
VOID = CType("void", "void", 0)
TEXT = CType("const char *", "i64", 64)
LONG_DOUBLE_FORMAT = "x87" if ARCHITECTURE == "x86_64" else "binary128"
# C's own type for each format that has one.
FLOATS = {
    "binary16": CType("_Float16", "float", 16),  # the halves lie in the low part of where a float would
    "bfloat16": CType("__bf16", "float", 16),
    "binary32": CType("float", "float", 32),
    "binary64": CType("double", "double", 64),
    "binary128": CType("_Float128", "fp128", 128),
    # The decimal types travel in the registers of the binary floats of their widths.
    "decimal32": CType("_Decimal32", "float", 32),
    "decimal64": CType("_Decimal64", "double", 64),
    "decimal128": CType("_Decimal128", "fp128", 128),
    **({"x87": CType("long double", "x86_fp80", 80)} if ARCHITECTURE == "x86_64" else {}),
}
X87_STRUCT = integer_struct(80, "struct { uint64_t significand; uint16_t sign_exponent; }")


def is_twos_complement(fmt: Format) -> bool:
    return fmt.decimal_places is not None and fmt.signed


def number_types(fmt: Format) -> list[CType]:
    """The types in which a function may take this format, the most usual first."""
    if fmt.bits > 128:
        return [integer_struct(64 * words_of(fmt.bits))]
    width = integer_width(fmt.bits)
    unsigned, signed = integer(width, False), integer(width, True)
    if own := FLOATS.get(fmt.name.removesuffix("-nosub").removesuffix("-dpd")):
        bits = X87_STRUCT if fmt.bits == 80 else integer_struct(128) if width == 128 else unsigned
        return [bits, own] if width == 16 else [own, bits]
    if not is_twos_complement(fmt):
        return [X87_STRUCT if fmt.name == "x87" else unsigned]
    if fmt.bits < width:
        return [unsigned, signed]
    # Only an argument narrower than 32 bits is extended by its caller.
    return [signed] if fmt.is_integer or width >= 32 else [signed, unsigned]
