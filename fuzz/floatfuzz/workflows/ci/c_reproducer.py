"""A C program that shows a finding in a library's function."""

import json
import os
import shlex
from collections.abc import Sequence
from typing import Any

from floatfuzz.core.check import Check
from floatfuzz.core.protocol import ALIGNMENT
from floatfuzz.targets.clib import c_types, lanes
from floatfuzz.targets.clib.c_types import CType
from floatfuzz.targets.clib.claims import FunctionClaim
from floatfuzz.targets.clib.signatures import END_OF_TEXT, THREE_WAY_TESTS, Parameter, Role
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.workflows.ci.templating import Block, Patterns, rendered
from floatoracle.flags import FLAG_NAMES
from floatoracle.formats import Format
from floatoracle.formats.vector import stride_of
from floatoracle.operations import NUMBER

_MODES = {
    "nearest-even": "FE_TONEAREST",
    "toward-zero": "FE_TOWARDZERO",
    "up": "FE_UPWARD",
    "down": "FE_DOWNWARD",
}
_RELATIONS = {"slt": "<", "sle": "<=", "sgt": ">", "sge": ">=", "eq": "==", "ne": "!="}


def c_reproducer(source: TargetSpec, check: Check, facts: dict[str, Any]) -> tuple[str, str]:
    """How to build the program, and its source. `facts` are those that every reproducer has."""
    assert source.library
    claim = source.library.functions[check.entry.index_]
    signature, rounding = claim.signatures[0], check.context.rounding.value

    def parameters_for(case: list[Any]) -> list[dict[str, Any]]:
        named = list(zip(check.operation.operand_names, facts["slots"], case, strict=True))
        count = facts["holds_vectors"].count(True)
        arrays, operands = iter(named[:count]), iter(named[count:])

        def described(index: int, parameter: Parameter) -> dict[str, Any]:
            match parameter.role:
                case Role.OPERAND:
                    return _operand(parameter, *next(operands))
                case Role.ARRAY:
                    name, (_, fmt), given = next(arrays)
                    return _array(
                        name, fmt, [*_elements(given), *[-1] * (ALIGNMENT // stride_of(fmt.element))]
                    )
                case Role.RESULT if facts["gives_elements"]:
                    return _array("got", check.result_format, [-1] * facts["gives_elements"].length)
                case Role.LENGTH:
                    return _other(parameter, index, rounding) | {
                        "name": f"n{index}",
                        "value": len(_elements(case[0])),
                    }
                case Role.SCALE if isinstance(case[0], Block):
                    return _other(parameter, index, rounding) | {"value": case[0].scale}
            return _other(parameter, index, rounding)

        return [described(*numbered) for numbered in enumerate(signature.parameters)]

    own_flags = signature.parameter(Role.FLAGS) or claim.flags_variable
    variable = claim.rounding_variable
    more = {
        "claim": claim,
        "signature": signature,
        "parameters": parameters_for(facts["operands"]),
        "others": list(map(parameters_for, facts["others"])),
        "returns_scale": isinstance(facts["expected"], Block) and not signature.parameter(Role.SCALE),
        "stores_result": signature.parameter(Role.RESULT) is not None,
        "mode": _MODES[rounding] if claim.sets_mode else None,
        "rounding_code": variable and dict(variable.codes)[rounding] if claim.sets_variable else None,
        "flag_masks": own_flags and [(dict(own_flags.codes)[name], bit) for bit, name in FLAG_NAMES.items()],
        "relation": _RELATIONS[THREE_WAY_TESTS[check.operation.name] if signature.three_way else "ne"],
        "calls": _vector_calls(claim, facts["operands"]) if signature.vector_bits else None,
    }
    for answer in ("expected", "wrong"):
        if check.result_format and isinstance(facts[answer], int):
            more[answer] = _as_held(
                facts[answer], signature.result, check.result_format, check.result_format.bits
            )
    library = f"./{os.path.relpath(source.location)}" if "/" in source.location else f"-l:{source.location}"
    target = " -march=native" if signature.vector_bits > 128 else ""
    loader = " -ldl" if variable or claim.flags_variable else ""
    loader += " -pthread" if facts["threads"] else ""
    build = (
        f"cc -fno-builtin{target} reproduce.c {shlex.quote(library)} -lm{loader} -o reproduce && ./reproduce"
    )
    return f"Save this as `reproduce.c`, and run `{build}`.", rendered("library.c", **facts | more)


def _as_held(bits: int, ctype: CType, fmt: Format, width: int) -> int:
    """A pattern as this many bits of a C type hold it, in whole bytes: a signed type repeats the sign."""
    if ctype.signed and c_types.is_twos_complement(fmt) and bits >> (fmt.bits - 1):
        bits -= 1 << fmt.bits
    return bits % (1 << 8 * ((width + 7) // 8))


def _operand(parameter: Parameter, name: str, slot: tuple[Any, Any], operand: Any) -> dict[str, Any]:
    kind, fmt = slot
    described = {"name": name, "type": parameter.type, "by_pointer": parameter.by_pointer}
    if kind is NUMBER:
        return described | {
            "bits": _as_held(operand, parameter.type, fmt, parameter.type.bits),
            "value": None,
        }
    return described | {"bits": None, "value": json.dumps(operand)}


def _elements(given: Patterns | Block) -> Patterns:
    return given.codes if isinstance(given, Block) else given


def _array(name: str, fmt: Any, elements: Sequence[int]) -> dict[str, Any]:
    """An array of bit patterns, in words where they are wider. -1 stands for all ones."""
    stride = stride_of(fmt.element)
    width = 8 * min(stride, 8)
    words = [(bits >> shift) % (1 << width) for bits in elements for shift in range(0, 8 * stride, width)]
    described = {"name": name, "type": c_types.integer(width, False), "by_pointer": True, "bits": None}
    return described | {"count": len(words), "value": ", ".join(map(hex, words))}


def _other(parameter: Parameter, index: int, rounding: str) -> dict[str, Any]:
    name = {Role.RESULT: "got", Role.CONSTANT: f"constant{index}"}.get(parameter.role, parameter.role.value)
    value = dict(parameter.codes)[rounding] if parameter.role is Role.ROUNDING else parameter.value
    has_value = parameter.role in (Role.ROUNDING, Role.CONSTANT) and parameter != END_OF_TEXT
    described = {"name": name, "type": parameter.type, "by_pointer": parameter.by_pointer}
    return described | {"bits": None, "value": value if has_value else None}


def _vector_calls(claim: FunctionClaim, operands: list[int]) -> list[tuple[int, list[int]]]:
    """Each call that the case got: the lane that held it, and each operand's lanes as one number."""
    fmt, table = claim.format, lanes.neighbours(claim.format, claim.declaration.exclude)
    return [
        (lane, [sum(bits << fmt.bits * index for index, bits in enumerate(vector)) for vector in vectors])
        for lane, vectors in lanes.calls_of(fmt, claim.signatures[0], table, operands)
    ]
