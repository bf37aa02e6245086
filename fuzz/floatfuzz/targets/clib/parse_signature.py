"""Reading a signature that is written in C, and checking that it can be that of an operation."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from floatfuzz.core.protocol import words_of
from floatfuzz.targets.clib import c_types
from floatfuzz.targets.clib.c_types import BOOL, FLOATS, INT, SIZE, VOID, CType
from floatfuzz.targets.clib.signatures import (
    END_OF_TEXT,
    LANE_BITS,
    RETURNED_PARTS,
    STORED_PARTS,
    THREE_WAY,
    THREE_WAY_TESTS,
    Parameter,
    Role,
    Signature,
    has_vector_form,
)
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import FLAG_NAMES
from floatoracle.formats import Format
from floatoracle.operations import BOOLEAN, NUMBER, TEXT, Operation, Slot
from floatoracle.rounding import find_rounding

Codes = tuple[tuple[str, int], ...]

# Without an enum, a rounding is numbered as in SoftFloat and RISC-V, and flags are TestFloat's mask.
_USUAL_ROUNDINGS = (("nearest-even", 0), ("toward-zero", 1), ("down", 2), ("up", 3), ("nearest-away", 4))
_USUAL_FLAGS = tuple((name, bit) for bit, name in FLAG_NAMES.items())
_ROLES = {
    **dict.fromkeys(("rounding", "rounding_mode", "mode", "rnd_mode", "rnd", "rm"), Role.ROUNDING),
    **dict.fromkeys(("flags", "fflags", "exceptions"), Role.FLAGS),
    **dict.fromkeys(("result", "out", "res", "r"), Role.RESULT),
    "unused": Role.UNUSED,
}
_CHAR = CType("char", "i8", 8)
_NAMED = {
    **{ctype.name: ctype for ctype in (*FLOATS.values(), INT, BOOL, SIZE, _CHAR, VOID)},
    **dict.fromkeys(("ssize_t", "ptrdiff_t", "intptr_t"), c_types.integer(64, True)),
    "uintptr_t": SIZE,
    "long double": FLOATS[c_types.LONG_DOUBLE_FORMAT],
    "_Float64x": FLOATS[c_types.LONG_DOUBLE_FORMAT],
    "_Float32": FLOATS["binary32"],
    "_Float32x": FLOATS["binary64"],
    "_Float64": FLOATS["binary64"],
    "__float128": FLOATS["binary128"],
    "_Bool": BOOL,
    "extFloat80_t": c_types.X87_STRUCT,
}
_INTEGER_WORDS = {
    "char": 8,
    "short": 16,
    "long": 64,
    "__int128": 128,
    "int": 32,
    "signed": 32,
    "unsigned": 32,
}
# `float32_t` and its kin are structs of integers in SoftFloat, and floats in Arm's headers and in C++.
_TYPEDEFS = {f"float{bits}_t": f"binary{bits}" for bits in (16, 32, 64, 128)} | {"bfloat16_t": "bfloat16"}
_AS_STRUCTS = {
    name: c_types.integer_struct(128) if name == "float128_t" else c_types.integer(FLOATS[fmt].bits, False)
    for name, fmt in _TYPEDEFS.items()
}
_AS_FLOATS = {name: FLOATS[fmt] for name, fmt in _TYPEDEFS.items()}
_X86_LANES = {"": "binary32", "d": "binary64", "h": "binary16", "bh": "bfloat16"}
_VECTOR_SIZE = re.compile(r"__attribute__\s*\(\(\s*(?:__)?vector_size(?:__)?\s*\(\s*(\d{1,4})\s*\)\s*\)\)")
_IGNORED = re.compile(r'/\*.*?\*/|\bextern\b(\s*"C")?|\b(volatile|(__)?restrict)\b|;\s*$', re.DOTALL)
_BRACKETS = re.compile(r"(\w*)\s*\[[\w\s]*\]$")  # a parameter that is declared as an array is a pointer
_NUMBER = r"-?(?:0[xX][0-9a-fA-F]{1,16}|0|[1-9]\d{0,18})"


class SignatureError(ValueError):
    """A signature cannot be read, or cannot be that of its operation. The message is for the user."""


class Declared(NamedTuple):
    """One declaration: a type with its stars, and perhaps a name and a value."""

    type: CType
    stars: int
    is_const: bool
    name: str
    value: int | None
    enumerators: Codes


def parse_signature(text: str, operation: Operation, context: Context) -> list[Signature]:
    """The readings of a signature. There are several where C leaves open what only a trial can tell."""
    readings = []
    for returns, parameters in declarations(text, context):
        signature = _with_roles(returns, parameters, operation)._replace(three_way=THREE_WAY in text)
        _require_fit(signature, operation, context)
        readings.append(signature)
        if operation.name in THREE_WAY_TESTS and signature.result.signed:
            readings.append(signature._replace(three_way=True))
    return list(dict.fromkeys(readings))


def declarations(text: str, context: Context) -> Iterator[tuple[Declared, list[Declared]]]:
    """What a signature returns, and its parameters, for each meaning of a name such as `float32_t`."""
    plain = _VECTOR_SIZE.sub(r" @\1 ", _IGNORED.sub(" ", text))
    if not (match := re.fullmatch(r"([^()]+)\(([^()]*)\)\s*", plain)):
        raise SignatureError("write it as in C, like 'uint32_t(uint32_t, uint32_t)'")
    parts = [_BRACKETS.sub(r" *\1", part) for part in _split(match[2]) if part != "void"]
    for typedefs in (_AS_STRUCTS, _AS_FLOATS):
        returns = _declared(match[1], typedefs, context.to.bits)
        yield returns, [_declared(part, typedefs, context.format.bits) for part in parts]


def parse_variable(text: str, role: Role) -> Parameter:
    """The declaration of a library's variable for the rounding or the flags."""
    declared = _declared(_IGNORED.sub(" ", text), {}, 0)
    if not declared.name or declared.stars:
        raise SignatureError("write a type and a name, like 'uint8_t my_flags'")
    return _control(declared, role)


def _split(text: str) -> list[str]:
    """The parts between the commas that are not inside braces."""
    return [part.strip() for part in re.split(r",(?![^{]*\})", text)] if text.strip() else []


def _declared(text: str, typedefs: Mapping[str, CType], lane_bits: int) -> Declared:
    """`lane_bits` is for `__m128i` and its kin, which do not say how wide a lane is."""
    value, enumerators = None, Codes()
    if constant := re.fullmatch(rf"(.*)=\s*({_NUMBER}|true|false|NULL)\s*", text, re.DOTALL):
        text, value = (
            constant[1],
            int({"true": "1", "false": "0", "NULL": "0"}.get(constant[2], constant[2]), 0),
        )
    is_const, stars = bool(re.search(r"\bconst\b", text)), text.count("*")
    text = re.sub(r"\bconst\b|\*", " ", text).strip()
    if size := re.search(r"@(\d+)", text):
        text = text.replace(size[0], " ").strip()
    if struct := re.fullmatch(r"struct\s*\w*\s*\{([^{}]*)\}\s*(\w*)", text):
        ctype, name = _struct(struct[1], typedefs), struct[2]
    elif enum := re.fullmatch(r"enum\s*\w*\s*(?::([\w\s]+))?\{([^{}]*)\}\s*(\w*)", text):
        ctype, name = _declared(enum[1], {}, 0).type if enum[1] else INT, enum[3]
        enumerators = _enumerators(enum[2])
    else:
        ctype, name = _type_and_name(text, typedefs, lane_bits)
    if size:
        ctype = _vector(ctype, 8 * int(size[1]))
    return Declared(ctype, stars, is_const, name, value, enumerators)


def _type_and_name(text: str, typedefs: Mapping[str, CType], lane_bits: int) -> tuple[CType, str]:
    words = text.split()
    if not words:
        raise SignatureError("a type is missing")
    if ctype := _type(words, typedefs, lane_bits):
        return ctype, ""
    if words[1:] and words[-1].isidentifier() and (ctype := _type(words[:-1], typedefs, lane_bits)):
        return ctype, words[-1]
    raise SignatureError(
        f"{text!r:.60} is not a type that floatfuzz knows; in place of a typedef, write what it stands for"
    )


def _type(words: Sequence[str], typedefs: Mapping[str, CType], lane_bits: int) -> CType | None:
    name = " ".join(words)
    if known := _NAMED.get(name) or typedefs.get(name):
        return known
    if set(words) <= _INTEGER_WORDS.keys():
        bits = next(bits for word, bits in _INTEGER_WORDS.items() if word in words)
        return c_types.integer(bits, "unsigned" not in words)
    if sized := re.fullmatch(r"(?:__)?(u?)int(_fast|_least)?(8|16|32|64|128)_t", name):
        is_word = sized[2] == "_fast" and sized[3] != "8"  # as glibc has them
        return c_types.integer(64 if is_word else int(sized[3]), not sized[1])
    if x86 := re.fullmatch(r"__m(128|256|512)(|d|h|bh|i)", name):
        lane = c_types.integer(c_types.integer_width(lane_bits), False)
        return _vector(lane if x86[2] == "i" else FLOATS[_X86_LANES[x86[2]]], int(x86[1]))
    if neon := re.fullmatch(r"([a-z]+\d+)x(\d\d?)_t", name):
        element = _type([f"{neon[1]}_t"], _AS_FLOATS, 0)
        return element and _vector(element, element.bits * int(neon[2]))
    return None


def _vector(element: CType, bits: int) -> CType:
    if bits not in (64, 128, 256, 512) or element.bits not in LANE_BITS or bits == element.bits:
        raise SignatureError(f"no vector register holds {bits} bits of {element.name}")
    return c_types.vector(element, bits // element.bits)


def _struct(body: str, typedefs: Mapping[str, CType]) -> CType:
    """A struct of one number, which travels as that number does, or of integers with no gap between."""
    fields = []
    for member in filter(str.strip, body.split(";")):
        first, *others = member.split(",")
        ctype = _declared(re.sub(r"\[.*", "", first), typedefs, 0).type
        for declarator in (first, *others):
            length = re.search(r"\[\s*(\d{1,4})\s*\]", declarator)
            fields += [ctype] * (int(length[1]) if length else 1)
    if len(fields) == 1 and "*" not in body:
        return fields[0]
    bits = 0
    for ctype in fields:
        if not ctype.is_integer or bits % ctype.bits:
            break
        bits += ctype.bits
    if not bits or bits < sum(ctype.bits for ctype in fields) or "*" in body:
        raise SignatureError("a struct must hold one number, or integers with no padding between them")
    return c_types.integer_struct(bits, f"struct {{ {' '.join(body.split())} }}")


def _enumerators(body: str) -> Codes:
    codes, value = [], -1
    for part in filter(None, _split(body)):
        if not (match := re.fullmatch(rf"([\w-]+)(?:\s*=\s*({_NUMBER}))?", part)):
            raise SignatureError(f"{part!r:.60} is not a name with a number")
        value = int(match[2], 0) if match[2] else value + 1
        codes.append((match[1].lower().replace("_", "-"), value))
    return tuple(codes)


def _with_roles(returns: Declared, declared: Sequence[Declared], operation: Operation) -> Signature:
    """The signature. A parameter with a value or a telling name has that role, and the rest are operands."""
    roles = [stated_role(parameter) for parameter in declared]
    unnamed = [index for index, role in enumerate(roles) if role is None]
    is_void = returns.type == VOID and not returns.stars
    stores = is_void or operation.name in STORED_PARTS
    outputs = [index for index in unnamed if declared[index].stars and not declared[index].is_const]
    if outputs and len(unnamed) > len(operation.operands):
        if stores and Role.RESULT not in roles:
            roles[outputs[-1]] = Role.RESULT
        elif operation.name in RETURNED_PARTS:
            roles[outputs[-1]] = Role.UNUSED
    if (count := roles.count(None)) != len(operation.operands):
        advice = (
            "; name another parameter `rounding`, `*flags` or `*result`, or give it a value: `bool exact = 1`"
        )
        raise SignatureError(
            f"{operation} takes {len(operation.operands)} operand(s), not {count}"
            + (advice if count > len(operation.operands) else "")
        )
    if stores and Role.RESULT not in roles:
        raise SignatureError("it has no pointer through which to give its result")
    if any(roles.count(role) > 1 for role in (Role.RESULT, Role.ROUNDING, Role.FLAGS)):
        raise SignatureError("it can have only one result, one rounding and one pointer to flags")
    parameters = [parameter_for(parameter, role) for parameter, role in zip(declared, roles, strict=True)]
    if operation.operands == (TEXT,) and len(parameters) == 1:
        parameters.append(END_OF_TEXT)
    if returns.stars and not _is_text(returns):
        raise SignatureError("the only pointer that it can return is text")
    return Signature(None if is_void else c_types.TEXT if returns.stars else returns.type, tuple(parameters))


def stated_role(declared: Declared) -> Role | None:
    if declared.value is not None or declared.stars > 1:
        return Role.CONSTANT
    role = _ROLES.get(declared.name.lower())
    return role if declared.stars or role in (Role.ROUNDING, Role.FLAGS) else None


def _is_text(declared: Declared) -> bool:
    return declared.type == _CHAR and declared.stars == 1


def parameter_for(declared: Declared, role: Role | None) -> Parameter:
    if role in (Role.ROUNDING, Role.FLAGS):
        if role is Role.FLAGS and not declared.stars:
            raise SignatureError("the flags need a pointer, like `unsigned *flags`")
        return _control(declared, role)
    if role is Role.CONSTANT:
        if declared.stars and not declared.value:
            return END_OF_TEXT
        if declared.stars > declared.is_const or not declared.type.is_integer or declared.type.bits > 64:
            raise SignatureError("only an integer or a null pointer can be given a value")
        return Parameter(role, declared.type, bool(declared.stars), declared.name, declared.value or 0)
    if _is_text(declared):
        return Parameter(role or Role.OPERAND, c_types.TEXT, by_pointer=role is not None)
    return Parameter(role or Role.OPERAND, declared.type, bool(declared.stars))


def _control(declared: Declared, role: Role) -> Parameter:
    """A parameter or a variable for the rounding or the flags."""
    if not declared.type.is_integer or declared.type.bits > 64:
        raise SignatureError(f"the {role.value} must be an integer or an enum")
    codes = declared.enumerators or (_USUAL_ROUNDINGS if role is Role.ROUNDING else _USUAL_FLAGS)
    if role is Role.ROUNDING:
        try:
            codes = tuple((find_rounding(name).value, code) for name, code in codes)
        except OracleError as error:
            raise SignatureError(str(error)) from None
    elif sorted(name for name, _ in codes) != sorted(FLAG_NAMES.values()):
        names = ", ".join(FLAG_NAMES.values()).replace("-", "_")
        raise SignatureError(f"an enum of flags gives the mask of each of {names}")
    return Parameter(role, declared.type, bool(declared.stars), declared.name, codes=codes)


def _require_fit(signature: Signature, operation: Operation, context: Context) -> None:
    types = [*signature.operands, signature.result]
    formats = [*(fmt or context.format for fmt in operation.operand_formats(context)), context.to]
    for ctype, slot, own in zip(types, (*operation.operands, operation.result), formats, strict=True):
        if not holds(ctype, slot, own):
            what = {NUMBER: f"the bit patterns of {own}", BOOLEAN: "a truth value"}.get(
                slot, f"the {slot.value}"
            )
            raise SignatureError(f"{ctype.name} is no type for {what}")
    if signature.three_way and not (operation.name in THREE_WAY_TESTS and signature.result.signed):
        raise SignatureError("only a comparison that returns a signed integer can be three-way")
    if signature.vector_bits:
        is_plain = all(one.role is Role.OPERAND and not one.by_pointer for one in signature.parameters)
        if signature.lanes == 1 or not is_plain or not has_vector_form(operation):
            raise SignatureError("a vector function must take only vectors of numbers, and return one")
        if context.others:
            raise SignatureError("the operands of a vector function must have one format")


def holds(ctype: CType, slot: Slot, fmt: Format) -> bool:
    if slot is TEXT or ctype == c_types.TEXT:
        return slot is TEXT and ctype == c_types.TEXT
    if slot is not NUMBER:
        return ctype.is_integer and ctype.bits <= 64
    if ctype.is_float or ctype.lanes > 1:
        return ctype.bits == fmt.bits
    return ctype.bits >= fmt.bits and ctype.words == words_of(fmt.bits)
