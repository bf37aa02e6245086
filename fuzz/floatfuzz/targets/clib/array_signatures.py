"""The signatures of C functions that take vectors or blocks: pointers to elements, a length and a scale."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.targets.clib import c_types
from floatfuzz.targets.clib.c_types import VOID, CType, number_types
from floatfuzz.targets.clib.parse_signature import (
    Declared,
    SignatureError,
    declarations,
    holds,
    parameter_for,
    stated_role,
)
from floatfuzz.targets.clib.signatures import Parameter, Role, Signature
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.formats.vector import MAX_LENGTH, stride_of
from floatoracle.operations import NUMBER, Operation

_NAMED_ROLES = {
    Role.LENGTH: re.compile(r"([abxy]_?)?(n|k|len|length|count|size|dim|block_?size)(_?[abxy])?"),
    Role.CONSTANT: re.compile(r"([abxy]_?)?(inc|stride)(_?[abxy])?"),
    Role.SCALE: re.compile(r"scale"),
    Role.OPERAND: re.compile(r"c|acc|addend"),
}


class Shape(NamedTuple):
    """The formats of a function's operands and result, and the lengths that the run pins."""

    context: Context
    operands: tuple[Format, ...]
    result: Format
    lengths: tuple[int, ...]

    @classmethod
    def of(cls, operation: Operation, context: Context, lengths: tuple[int, ...] = ()) -> Shape | None:
        """None if the operation takes no vector and no block in this context."""
        operation = operation.for_context(context)
        operands, result = operation.operand_formats(context), operation.result_format(context)
        if not has_vectors(operands) or not result:
            return None
        return cls(context, tuple(filter(None, operands)), result, lengths)

    @property
    def arrays(self) -> list[Format]:
        return [fmt for fmt in self.operands if fmt.element]

    @property
    def numbers(self) -> list[Format]:
        return [fmt for fmt in self.operands if not fmt.element]

    @property
    def scale_format(self) -> Format | None:
        return self.result.scale_format or self.operands[0].scale_format

    @property
    def possible_lengths(self) -> Sequence[int]:
        fixed = self.operands[0].length
        return (fixed,) if fixed else self.lengths or (1, MAX_LENGTH)


def parse_array_signature(text: str, shape: Shape) -> list[Signature]:
    """The readings of a signature that is written in C."""
    readings = []
    for returns, declared in declarations(text, shape.context):
        if returns.stars:
            raise SignatureError("it cannot return a pointer; let it write through one")
        is_void = returns.type == VOID
        roles = _Roles(declared, shape, is_void).assigned()
        parameters = tuple(_parameter(one, role) for one, role in zip(declared, roles, strict=True))
        readings.append(Signature(None if is_void else returns.type, parameters))
        _require_fit(readings[-1], shape)
    return list(dict.fromkeys(readings))


def natural_array_signatures(shape: Shape) -> list[Signature]:
    """The signatures that a function may have, the most usual first."""
    texts = _block_texts(shape) if shape.scale_format else _reduction_texts(shape)
    return list(dict.fromkeys(one for text in texts for one in parse_array_signature(text, shape)))


def _reduction_texts(shape: Shape) -> Iterator[str]:
    arrays = [f"const {_element_type(fmt).name} *" for fmt in shape.arrays]
    orders = [
        [*arrays, "size_t n"],
        ["size_t n", *arrays],
        ["size_t n", *(part for array in arrays for part in (array, "size_t inc"))],  # BLAS
        [part for array in arrays for part in (array, "size_t n")],  # two slices
        ["const long *n", *(part for array in arrays for part in (array, "const long *inc"))],  # Fortran
    ]
    for order, result in product(orders, number_types(shape.result)):
        addend = [f"{result.name} c"] * len(shape.numbers)
        before_length = [*order[:-1], *addend, order[-1]]
        for parameters in ([*order, *addend], before_length, [*addend, *order]):
            yield f"{result.name}({', '.join(parameters)})"
    result = number_types(shape.result)[0]
    parameters = [*orders[0], *[f"{result.name} c"] * len(shape.numbers)]
    yield f"void({', '.join(parameters)}, {result.name} *result)"
    yield f"void({result.name} *result, {', '.join(parameters)})"


def _block_texts(shape: Shape) -> list[str]:
    assert shape.scale_format
    scale = number_types(shape.scale_format)[0].name
    given = f"const {_element_type(shape.operands[0]).name} *"
    result = f"{_element_type(shape.result).name} *result"
    if shape.result.scale_format:
        forms = [f"void({given}, {scale} *scale, {result}", f"void({given}, {result}, {scale} *scale"]
        forms.append(f"{scale}({given}, {result}")
        forms += [f"void({given}, size_t n, {scale} *scale, {result}", f"{scale}({given}, size_t n, {result}"]
    else:
        forms = [f"void({scale} scale, {given}, {result}", f"void({given}, {scale} scale, {result}"]
        forms += [f"void(const {scale} *scale, {given}, {result}"]
        forms += [f"void({given}, const {scale} *scale, {result}"]
    # A function that takes no length is not harmed by one at the end.
    return [form + (")" if "size_t n" in form else ", size_t n)") for form in forms]


def _element_type(fmt: Format) -> CType:
    assert fmt.element
    return number_types(fmt.element)[0]


class _Roles:
    """Works out what each parameter is for: by its name, and otherwise by its type and its place."""

    def __init__(self, declared: Sequence[Declared], shape: Shape, is_void: bool) -> None:
        self._declared, self._shape, self._is_void = declared, shape, is_void
        self._roles = list(map(self._by_name, declared))

    def assigned(self) -> list[Role]:
        self._assign_outputs()
        shape, pointers = self._shape, self._open(stars=1)
        if shape.operands[0].scale_format and Role.SCALE not in self._roles:
            by_value = self._open(stars=0)
            self._assign(by_value[:1] if len(pointers) == 1 else pointers[:1], Role.SCALE)
        self._assign(self._open(stars=1), Role.ARRAY)
        floats = [index for index in self._open(stars=0) if self._declared[index].type.is_float]
        self._assign(floats, Role.OPERAND)
        self._assign_integers()
        return [role for role in self._roles if role]

    def _by_name(self, declared: Declared) -> Role | None:
        if role := stated_role(declared):
            return role
        named = (role for role, names in _NAMED_ROLES.items() if names.fullmatch(declared.name.lower()))
        role = next(named, None)
        if role is Role.OPERAND:
            return role if self._shape.numbers else None
        return role if declared.type.is_integer else None

    def _open(self, stars: int) -> list[int]:
        """The indices of the parameters with so many stars that have no role yet."""
        pairs = enumerate(zip(self._declared, self._roles, strict=True))
        return [index for index, (declared, role) in pairs if not role and declared.stars == stars]

    def _assign(self, indices: Sequence[int], role: Role) -> None:
        for index in indices:
            self._roles[index] = role

    def _assign_outputs(self) -> None:
        """The last pointer that is not const takes the result, and the one before it a block's scale."""
        result = self._shape.result
        wanted = [Role.RESULT] * bool(self._is_void or result.element)
        wanted += [Role.SCALE] * bool(self._is_void and result.scale_format)
        for role in (role for role in wanted if role not in self._roles):
            outputs = [index for index in self._open(stars=1) if not self._declared[index].is_const]
            if not outputs:
                raise SignatureError(f"it has no pointer through which to give its {role.value}")
            self._assign(outputs[-1:], role)

    def _assign_integers(self) -> None:
        """An integer just after each vector is its increment, unless no other integer can be the length."""
        integers = self._open(stars=0)
        if integers and self._roles.count(Role.OPERAND) < len(self._shape.numbers):
            raise SignatureError("name the addend `c`, to tell it from the length")
        following = [index for index in integers if index and self._roles[index - 1] is Role.ARRAY]
        others = [index for index in integers if index not in following]
        lengths = len(others) + self._roles.count(Role.LENGTH)
        # In `sum(const float *, int, int)`, either may be the length.
        is_ambiguous = len(following) == 1 and following[0] + 1 in others
        has_increments = len(following) == len(self._shape.arrays) and not is_ambiguous
        if not lengths:
            self._assign(following, Role.LENGTH)
        elif not integers or (lengths == 1 and (has_increments or not following)):
            self._assign(following, Role.CONSTANT)
            self._assign(others, Role.LENGTH)
        else:
            raise SignatureError(
                "it does not say which integer is the length; name that `n` and an increment `inc`,"
                " and give any other a value: `int mode = 0`"
            )


def _parameter(declared: Declared, role: Role) -> Parameter:
    if role is Role.CONSTANT and declared.value is None and declared.stars <= 1:
        return Parameter(role, declared.type, bool(declared.stars), declared.name or "inc", value=1)
    if role in (Role.ROUNDING, Role.FLAGS, Role.CONSTANT):
        return parameter_for(declared, role)
    return Parameter(role, declared.type, bool(declared.stars))


def _require_fit(signature: Signature, shape: Shape) -> None:
    def having(role: Role) -> list[Parameter]:
        return [parameter for parameter in signature.parameters if parameter.role is role]

    for role, formats, noun in (
        (Role.ARRAY, shape.arrays, "vector"),
        (Role.OPERAND, shape.numbers, "number"),
    ):
        if len(having(role)) != len(formats):
            raise SignatureError(f"the operation takes {len(formats)} {noun}(s), not {len(having(role))}")
        for parameter, fmt in zip(having(role), formats, strict=True):
            _require_holds(parameter.type, fmt)
    if any(len(having(role)) > 1 for role in (Role.RESULT, Role.SCALE, Role.ROUNDING, Role.FLAGS)):
        raise SignatureError("it can have only one result, one scale, one rounding and one pointer to flags")
    _require_holds(signature.result, shape.result)
    _require_scale(signature, shape)
    longest = max(shape.possible_lengths)
    for length in having(Role.LENGTH):
        if (
            not length.type.is_integer
            or length.type.bits > 64
            or longest >> (length.type.bits - length.type.signed)
        ):
            raise SignatureError(f"{length.type.name} is no type for a length of {longest:,}; see --length")
    if not having(Role.LENGTH) and len(set(shape.possible_lengths)) > 1:
        raise SignatureError("it takes no length; add `size_t n`, or give its one length with --length")


def _require_scale(signature: Signature, shape: Shape) -> None:
    parameter = signature.parameter(Role.SCALE)
    if not shape.scale_format:
        if parameter:
            raise SignatureError("only the conversion of a block has a scale")
        return
    if shape.result.scale_format and parameter and not parameter.by_pointer:
        raise SignatureError("the scale needs a pointer, like `uint8_t *scale`")
    ctype = parameter.type if parameter else signature.returns if shape.result.scale_format else None
    if not ctype or not ctype.is_integer or not shape.scale_format.bits <= ctype.bits <= 64:
        raise SignatureError("a block's scale is a code, in an integer like `uint8_t scale`")


def _require_holds(ctype: CType, fmt: Format) -> None:
    """An element has its own whole bytes, which the type must match; `void *` stands for any."""
    if not fmt.element:
        if ctype.lanes > 1 or not holds(ctype, NUMBER, fmt):
            raise SignatureError(f"{ctype.name} is no type for the bit patterns of {fmt}")
    elif ctype != VOID:
        size = 8 * ctype.words if ctype.bits > 64 else c_types.integer_width(ctype.bits) // 8
        if size != stride_of(fmt.element) or not holds(ctype, NUMBER, fmt.element):
            raise SignatureError(
                f"{ctype.name} is no type for the elements of {fmt.element},"
                f" which take {stride_of(fmt.element)} byte(s) each"
            )
