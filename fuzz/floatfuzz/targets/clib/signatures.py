"""A C function's signature, and the signatures that an operation may naturally have."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from itertools import cycle, product
from typing import NamedTuple

from floatfuzz.targets.clib import c_types
from floatfuzz.targets.clib.c_types import BOOL, INT, CType, number_types
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.operations import BOOLEAN, COUNT, NUMBER, RANDOM, TEXT, Operation

THREE_WAY = "/* three-way */"
# For each comparison, the relation of a three-way result to zero that makes it true, as LLVM names it.
THREE_WAY_TESTS = {
    **{f"{op}{manner}": f"s{op}" for op in ("lt", "le", "gt", "ge") for manner in ("", "-quiet")},
    **{f"{op}{manner}": op for op in ("eq", "ne") for manner in ("", "-signalling")},
    "total-order": "sle",
    "total-order-mag": "sle",
}
# C's frexp and modf return one part of a number and store the other. Each part is an operation.
RETURNED_PARTS = {"frexp": COUNT, "modf": NUMBER}  # with what is stored beside it
STORED_PARTS = ("frexp-exponent", "modf-integral")
LANE_BITS = (8, 16, 32, 64)


class Role(Enum):
    """What a parameter is for."""

    OPERAND = "operand"
    RESULT = "result"
    ROUNDING = "rounding"
    FLAGS = "flags"
    CONSTANT = "constant"
    UNUSED = "unused"  # the function stores something there that is not judged
    ARRAY = "array"  # the elements of an operand that is a vector or a block
    LENGTH = "n"
    SCALE = "scale"  # the code of a block's


class Parameter(NamedTuple):
    """A parameter of a function, or a variable of its library."""

    role: Role
    type: CType
    by_pointer: bool = False
    name: str = ""
    value: int = 0  # of a constant
    codes: tuple[tuple[str, int], ...] = ()  # the value for each rounding, or the mask of each flag

    def __str__(self) -> str:
        if self.role in (Role.OPERAND, Role.ARRAY):
            return f"const {self.type.name} *" if self.by_pointer else self.type.name
        if self.role is Role.CONSTANT:
            return f"{self.type.name} {'*' if self.by_pointer else ''}{self.name} = {self.value}"
        kind = "char" if self.type == c_types.TEXT else self.type.name
        return f"{kind} {'*' if self.by_pointer else ''}{self.role.value}"


# `strtod` and its kin take a pointer for the end of the number. It does no harm to a function without one.
END_OF_TEXT = Parameter(Role.CONSTANT, CType("char **", "i64", 64), name="end")


class Signature(NamedTuple):
    """What a function returns, and its parameters."""

    returns: CType | None
    parameters: tuple[Parameter, ...]
    three_way: bool = False  # a comparison returns a number below, at or above zero, and not a truth value
    conversion: str = (
        ""  # such as `Le`, if the function is `snprintf` and these parameters are to be put to it
    )

    def __str__(self) -> str:
        returns = self.returns.name if self.returns else "void"
        parameters = ", ".join(str(parameter) for parameter in self.parameters if parameter != END_OF_TEXT)
        return f"{returns}{f' {THREE_WAY}' if self.three_way else ''}({parameters})"

    def parameter(self, role: Role) -> Parameter | None:
        return next((parameter for parameter in self.parameters if parameter.role is role), None)

    @property
    def operands(self) -> list[CType]:
        return [parameter.type for parameter in self.parameters if parameter.role is Role.OPERAND]

    @property
    def result(self) -> CType:
        stored = self.parameter(Role.RESULT)
        result = stored.type if stored else self.returns
        assert result
        return result

    @property
    def lanes(self) -> int:
        """How many cases one call answers. A conversion between widths fills only its shorter vector."""
        return min(ctype.lanes for ctype in (self.result, *self.operands))

    @property
    def vector_bits(self) -> int:
        """The width of its widest vector, or 0."""
        return max(ctype.bits * ctype.lanes * (ctype.lanes > 1) for ctype in (self.result, *self.operands))


def natural_signatures(operation: Operation, context: Context) -> list[Signature]:
    """The scalar signatures that a function may have, the most usual first. A symbol does not say which."""
    found = []
    formats = list(dict.fromkeys(context.formats))
    for by_pointer, types in product((False, True), product(*map(number_types, formats))):
        # A format has one type throughout, but that a conversion may change a number's type and no more.
        type_of = dict(zip(formats, types, strict=True))
        numbers = [type_of[context.format_of(index)] for index in range(len(context.formats))]
        is_typed = context.to in type_of and not operation.converts
        results = {
            NUMBER: [type_of[context.to]] if is_typed else number_types(context.to),
            BOOLEAN: [INT, BOOL],
            TEXT: [c_types.TEXT],
        }.get(operation.result, [INT])
        found += [plain_signature(operation, numbers, result, by_pointer) for result in results]
        if THREE_WAY_TESTS.get(operation.name):
            orders = (INT, c_types.integer(8, True))  # the second is Rust's `Ordering`
            plain = (plain_signature(operation, numbers, order, by_pointer) for order in orders)
            found += [signature._replace(three_way=True) for signature in plain]
    return list(dict.fromkeys(found))


def plain_signature(
    operation: Operation, numbers: Sequence[CType], result: CType, by_pointer: bool = False
) -> Signature:
    """The signature with the operands in order, and nothing else that C's own function does not have.

    `numbers` has a type for each operand that is a number, or one for all.
    """
    number = numbers[0]
    types = {NUMBER: number, COUNT: INT, TEXT: c_types.TEXT, RANDOM: c_types.integer(64, False)}
    parameters = [
        Parameter(Role.OPERAND, own, by_pointer) if slot is NUMBER else Parameter(Role.OPERAND, types[slot])
        for slot, own in zip(operation.operands, cycle(numbers))
    ]
    if operation.name in STORED_PARTS:
        return Signature(number, (*parameters, Parameter(Role.RESULT, result, True)))
    if stored := RETURNED_PARTS.get(operation.name):
        parameters.append(Parameter(Role.UNUSED, types[stored], True))
    if operation.operands == (TEXT,):
        parameters.append(END_OF_TEXT)
    return Signature(result, tuple(parameters))


def snprintf_signature(operation: Operation, fmt: Format) -> Signature:
    """C's `snprintf`, as a printer of a `double` or a `long double` to a count of digits or of places."""
    parameters = (
        Parameter(Role.RESULT, c_types.TEXT, True),
        Parameter(Role.OPERAND, number_types(fmt)[0]),
        Parameter(Role.OPERAND, INT),
    )
    length, letter = "L" if fmt.bits > 64 else "", "e" if operation.counts == "digits" else "f"
    return Signature(None, parameters, conversion=length + letter)


def has_vector_form(operation: Operation) -> bool:
    """Whether floatfuzz can call the operation on vectors: numbers go in, and one number comes out."""
    has_parts = operation.name in (*RETURNED_PARTS, *STORED_PARTS)
    return {*operation.operands, operation.result} == {NUMBER} and not has_parts


def vector_signature(operation: Operation, fmt: Format, lanes: int) -> Signature:
    vector = c_types.vector(number_types(fmt)[0], lanes)
    return plain_signature(operation, [vector], vector)
