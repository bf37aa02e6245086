"""The LLVM IR that calls a C function on one case.

The function's address is not in the IR, so all functions of one signature share a compiled loop. The loop
finds it, and all else that varies, among the words at `%arguments`.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

from floatfuzz.core.protocol import ALIGNMENT, VECTOR_CELL_BITS, words_of
from floatfuzz.targets.asm_loop import ARCHITECTURE, Body
from floatfuzz.targets.child import texts
from floatfuzz.targets.clib import c_types
from floatfuzz.targets.clib.c_types import IN_MEMORY, CType
from floatfuzz.targets.clib.claims import FunctionClaim
from floatfuzz.targets.clib.signatures import THREE_WAY_TESTS, Parameter, Role, Signature
from floatoracle.flags import FLAG_NAMES
from floatoracle.formats import Format
from floatoracle.formats.vector import stride_of
from floatoracle.operations import BOOLEAN, OPERAND_NAMES, TEXT

# Where things are in the scratch memory: a word for each parameter, and then the elements of a result or
# the text of an operand.
_SCRATCH_WORDS, _SCRATCH_ELEMENTS = ALIGNMENT, 16 * ALIGNMENT
# A function on arrays also gets these, so that one which expects a further pointer overwrites nothing.
_NULL_ARGUMENTS = ["i64 0"] * 3


class Argument(IntEnum):
    """The words at `%arguments`."""

    FUNCTION = 0
    ROUNDING = 1  # the code of the rounding parameter
    ROUNDING_VARIABLE = 2  # its address
    ROUNDING_VARIABLE_CODE = 3
    FLAGS = 4  # the address of the library's variable, or of a word for the function to store them in
    SCRATCH = 5  # the address of room for a text operand, for what is unused, or for the results of lanes
    NEIGHBOURS = 6  # the address of the values that fill a vector's other lanes
    BUFFER = 7  # the address of room for printed text
    TEXT_END = 8  # the offset in the shared memory at which the texts printed so far end
    # The addresses of these functions of the C library.
    STRCPY = 9
    STRCSPN = 10
    MEMCPY = 11
    MEMSET = 12


C_FUNCTIONS = (Argument.STRCPY, Argument.STRCSPN, Argument.MEMCPY, Argument.MEMSET)


class Code:
    """IR in the making. Each value gets a fresh name."""

    def __init__(self) -> None:
        self._lines: list[str] = []

    def __str__(self) -> str:
        return "\n  ".join(self._lines)

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def value(self, instruction: str) -> str:
        name = f"%v{len(self._lines)}"
        self.do(f"{name} = {instruction}")
        return name

    def address_of(self, argument: Argument) -> str:
        return self.value(f"getelementptr i64, ptr %arguments, i64 {argument.value}")

    def argument(self, argument: Argument, ir: str = "ptr") -> str:
        return self.value(f"load {ir}, ptr {self.address_of(argument)}")

    def in_scratch(self, offset: int) -> str:
        return self.value(f"getelementptr i8, ptr {self.argument(Argument.SCRATCH)}, i64 {offset}")

    def in_memory(self, offset: str) -> str:
        return self.value(f"getelementptr i8, ptr %memory, i64 {offset}")

    def string(self, text: bytes) -> str:
        """The address of a C string of up to seven bytes. It lasts until the next one is made."""
        self.do(f"store i64 {int.from_bytes(text, 'little')}, ptr {(address := self.in_scratch(0))}")
        return address

    def word_at(self, pointer: str, index: int) -> str:
        return self.value(f"getelementptr i64, ptr {pointer}, i64 {index}")

    def resized(self, value: str, bits: int, to_bits: int, signed: bool = False) -> str:
        if bits == to_bits:
            return value
        change = "trunc" if to_bits < bits else "sext" if signed else "zext"
        return self.value(f"{change} i{bits} {value} to i{to_bits}")


def scalar_body(claim: FunctionClaim, signature: Signature, with_flags: bool) -> Body:
    """One call. `with_flags` stores the flags that the function gives through a pointer or a variable."""
    code, context = Code(), claim.context("nearest-even")
    formats = claim.operation.operand_formats(context)
    if variable := claim.rounding_variable:
        rounding = code.argument(Argument.ROUNDING_VARIABLE_CODE, variable.type.ir)
        code.do(f"store {variable.type.ir} {rounding}, ptr {code.argument(Argument.ROUNDING_VARIABLE)}")
    if flags := signature.parameter(Role.FLAGS) or claim.flags_variable:
        code.do(f"store {flags.type.ir} 0, ptr {code.argument(Argument.FLAGS)}")
    result_format = claim.operation.result_format(context)
    arguments = _arguments(code, signature, formats, result_format)
    if result_format and result_format.element:
        _call_for_elements(code, signature, arguments, result_format)
    elif signature.conversion:
        _call_snprintf(code, signature.conversion, *arguments)
    else:
        _call(code, signature, arguments, signature.parameter(Role.RESULT) is not None)
    if claim.operation.result is BOOLEAN:
        _store_truth(
            code, signature.result, THREE_WAY_TESTS[claim.operation.name] if signature.three_way else "ne"
        )
    elif result_format and not result_format.element:
        _store_pattern(code, signature.result, result_format)
    elif claim.operation.result is TEXT:
        _store_text(code, signature)
    if flags and with_flags:
        _store_flags(code, flags)
    return Body(str(code), *column_words(claim, signature), "all", resets_modes=True)


def column_words(claim: FunctionClaim, signature: Signature) -> tuple[tuple[int, ...], int]:
    """The words that a case has in each operand's column, and in the result's. Vectors come first."""
    arrays = [words_of(VECTOR_CELL_BITS) for one in signature.parameters if one.role is Role.ARRAY]
    fmt = claim.operation.result_format(claim.context())
    result = words_of(fmt.bits) if fmt and fmt.element else signature.result.words
    return (*arrays, *(operand.words for operand in signature.operands)), result


def _arguments(
    code: Code, signature: Signature, formats: Sequence[Format | None], result: Format | None
) -> list[str]:
    named = list(zip(OPERAND_NAMES, formats, strict=False))
    arrays = [name for name, fmt in named if fmt and fmt.element]
    next_array, next_number = iter(arrays).__next__, iter(named[len(arrays) :]).__next__
    length = formats[0] and formats[0].length
    arguments = []
    for index, parameter in enumerate(signature.parameters):
        match parameter.role:
            case Role.OPERAND:
                argument = _operand(code, parameter, *next_number())
            case Role.ARRAY:
                offset = code.value(f"load i64, ptr {code.word_at(f'%{next_array()}', 1)}")
                argument = f"ptr {code.in_memory(offset)}"
            case Role.SCALE if result and result.scale_format:
                argument = "ptr %r"
            case Role.LENGTH if length:
                argument = _integer(code, parameter, index, str(length))
            case Role.LENGTH | Role.SCALE:  # the first operand's header
                argument = _integer(code, parameter, index, code.value("load i64, ptr %a"))
            case Role.CONSTANT:
                argument = _integer(code, parameter, index, str(parameter.value))
            case Role.RESULT if result and result.element:
                argument = f"ptr {code.in_scratch(_SCRATCH_ELEMENTS)}"
            case _:
                argument = _other(code, parameter)
        arguments.append(argument)
    return arguments + _NULL_ARGUMENTS if arrays else arguments


def _integer(code: Code, parameter: Parameter, index: int, value: str) -> str:
    """An integer as a whole word, which serves any narrower type too, in a register or in memory."""
    if not parameter.by_pointer:
        return f"i64 {value}"
    code.do(f"store i64 {value}, ptr {(word := code.in_scratch(_SCRATCH_WORDS + 8 * index))}")
    return f"ptr {word}"


def _call_for_elements(code: Code, signature: Signature, arguments: list[str], fmt: Format) -> None:
    """Call a function that writes a vector or a block. An element that it does not write is all ones."""
    assert fmt.element
    assert fmt.length
    size, elements = fmt.length * stride_of(fmt.element), code.in_scratch(_SCRATCH_ELEMENTS)
    masks = [(1 << min(64, 8 * (size - start))) - 1 for start in range(0, size, 8)]
    words = [code.word_at(elements, index) for index in range(len(masks))]
    for word in words:
        code.do(f"store i64 -1, ptr {word}")
    _call(code, signature, arguments, not fmt.scale_format or signature.parameter(Role.SCALE) is not None)
    if not fmt.scale_format:
        code.do(f"store i64 {fmt.length}, ptr %r")
    for index, (word, mask) in enumerate(zip(words, masks, strict=True), 1):
        kept = code.value(f"and i64 {code.value(f'load i64, ptr {word}')}, {mask}")
        code.do(f"store i64 {kept}, ptr {code.word_at('%r', index)}")


def _operand(code: Code, parameter: Parameter, name: str, fmt: Format | None) -> str:
    ctype = parameter.type
    if ctype == c_types.TEXT:  # a copy, which the function may write to
        copy, text = code.in_scratch(_SCRATCH_ELEMENTS), code.in_memory(code.value(f"load i64, ptr %{name}"))
        code.value(f"call ptr {code.argument(Argument.STRCPY)}(ptr {copy}, ptr {text})")
        return f"ptr {copy}"
    if ctype.ir == IN_MEMORY and ARCHITECTURE == "x86_64" and not parameter.by_pointer:
        return f"ptr byval([{ctype.words} x i64]) align 8 %{name}"
    if (
        ctype.ir == IN_MEMORY or parameter.by_pointer
    ):  # AArch64 passes the address of a copy, as the column is
        return f"ptr %{name}"
    if not ctype.is_integer:
        return f"{ctype.ir} {code.value(f'load {ctype.ir}, ptr %{name}, align 8')}"
    # Compilers differ on who extends a narrow argument, so it is extended all the way here.
    width = 64 * ctype.words
    bits = min(fmt.bits, ctype.bits) if fmt and c_types.is_twos_complement(fmt) else ctype.bits
    value = code.resized(code.value(f"load i{width}, ptr %{name}, align 8"), width, bits)
    return f"i{width} {code.resized(value, bits, width, ctype.signed)}"


def _other(code: Code, parameter: Parameter) -> str:
    match parameter.role:
        case Role.ROUNDING if parameter.by_pointer:
            return f"ptr {code.address_of(Argument.ROUNDING)}"
        case Role.ROUNDING:
            return f"i64 {code.argument(Argument.ROUNDING, 'i64')}"
        case Role.FLAGS:
            return f"ptr {code.argument(Argument.FLAGS)}"
        case Role.RESULT if parameter.type == c_types.TEXT:
            return f"ptr {code.argument(Argument.BUFFER)}"
        case Role.RESULT:
            return "ptr %r"
        case _:
            return f"ptr {code.argument(Argument.SCRATCH)}"


def _call(code: Code, signature: Signature, arguments: list[str], is_stored: bool) -> None:
    """Call the function, and leave what it returns at `%r`, unless it has stored its result itself."""
    function, returns = code.argument(Argument.FUNCTION), signature.returns
    if returns and returns.ir == IN_MEMORY:
        destination = code.argument(Argument.SCRATCH) if is_stored else "%r"
        arguments = [f"ptr sret([{returns.words} x i64]) {destination}", *arguments]
    if not returns or returns.ir == IN_MEMORY:
        code.do(f"call void {function}({', '.join(arguments)})")
        return
    result = code.value(f"call {returns.ir} {function}({', '.join(arguments)})")
    if not is_stored:
        code.do(f"store {returns.ir} {result}, ptr %r, align 8")


def _call_snprintf(code: Code, conversion: str, buffer: str, number: str, count: str) -> None:
    """The precision of `%e` leaves out the digit before the point."""
    precision = code.value(f"sub {count}, {int(conversion.endswith('e'))}")
    template = code.string(f"%.*{conversion}".encode())
    arguments = [buffer, f"i64 {texts.BUFFER_BYTES}", f"ptr {template}", f"i64 {precision}", number]
    code.value(f"call i32 (ptr, i64, ptr, ...) {code.argument(Argument.FUNCTION)}({', '.join(arguments)})")


def _store_text(code: Code, signature: Signature) -> None:
    """Copy the printed text to the shared memory if it fits, and leave its length at `%r`."""
    is_buffered = signature.parameter(Role.RESULT) is not None
    printed = code.argument(Argument.BUFFER) if is_buffered else code.value("load ptr, ptr %r")
    is_null = code.value(f"icmp eq ptr {printed}, null")
    stops = code.string(bytes([texts.FILLER] if is_buffered else []))
    text = code.value(f"select i1 {is_null}, ptr {stops}, ptr {printed}")
    length = code.value(f"call i64 {code.argument(Argument.STRCSPN)}(ptr {text}, ptr {stops})")
    length = code.value(f"select i1 {is_null}, i64 {texts.NULL_LENGTH}, i64 {length}")
    code.do(f"store i64 {length}, ptr %r")
    size, start = code.value(f"add i64 {length}, 1"), code.argument(Argument.TEXT_END, "i64")
    end = code.value(f"add i64 {start}, {size}")
    code.do(f"store i64 {end}, ptr {code.address_of(Argument.TEXT_END)}")
    copied = code.value(f"select i1 {code.value(f'icmp ule i64 {end}, {texts.END}')}, i64 {size}, i64 0")
    destination = code.in_memory(start)
    code.value(f"call ptr {code.argument(Argument.MEMCPY)}(ptr {destination}, ptr {text}, i64 {copied})")
    if is_buffered:
        code.value(f"call ptr {code.argument(Argument.MEMSET)}(ptr {text}, i32 {texts.FILLER}, i64 {size})")


def _store_truth(code: Code, ctype: CType, relation: str) -> None:
    result = code.value(f"load {ctype.ir}, ptr %r")
    is_true = code.value(f"icmp {relation} {ctype.ir} {result}, 0")
    code.do(f"store i64 {code.resized(is_true, 1, 64)}, ptr %r")


def _store_pattern(code: Code, ctype: CType, fmt: Format) -> None:
    """Clear the bits at `%r` above the format's, where they are padding or a copy of the sign."""
    width = 64 * words_of(fmt.bits)
    if fmt.bits == width or ctype.ir == f"i{fmt.bits}" or ctype == c_types.FLOATS["binary32"]:
        return
    result = code.value(f"load i{ctype.bits}, ptr %r, align 8")
    pattern = code.resized(result, ctype.bits, fmt.bits)
    kept = code.resized(pattern, fmt.bits, width)
    # A format that fills no C type has spare bits. Any that is wrong stays, for the caller to refuse.
    if fmt.bits not in (ctype.bits, c_types.integer_width(fmt.bits)):
        is_signed = ctype.signed and c_types.is_twos_complement(fmt)
        extended = code.resized(pattern, fmt.bits, ctype.bits, is_signed)
        fits = code.value(f"icmp eq i{ctype.bits} {extended}, {result}")
        whole = code.resized(result, ctype.bits, width)
        kept = code.value(f"select i1 {fits}, i{width} {kept}, i{width} {whole}")
    code.do(f"store i{width} {kept}, ptr %r, align 8")


def _store_flags(code: Code, flags: Parameter) -> None:
    """Store the function's flags as TestFloat's mask."""
    ir, masks, mark = flags.type.ir, dict(flags.codes), "0"
    raised = code.value(f"load {ir}, ptr {code.argument(Argument.FLAGS)}")
    for bit, name in FLAG_NAMES.items():
        masked = code.value(f"and {ir} {raised}, {masks[name]}")
        is_set = code.value(f"icmp ne {ir} {masked}, 0")
        flag = code.value(f"select i1 {is_set}, i8 {bit}, i8 0")
        mark = code.value(f"or i8 {mark}, {flag}")
    code.do(f"store i8 {mark}, ptr %mark")
