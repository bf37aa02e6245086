"""Calling a vector function so that each case is tried in every lane, with other values beside it.

The values beside a case are a function of its bits alone. Its answer therefore does not depend on its batch,
and it shrinks, replays and is compared with a baseline like any other. A case gets these calls:

- one for each lane, with values of its own sign and exponent in the other lanes, so that the function takes
  the path that it has for such operands;
- two more, beside ordinary, extreme and special values, so that it takes its path for mixed operands.

Where the calls give different results, the answer is the one furthest from the right one.
"""

from __future__ import annotations

import array
import ctypes
import math
import mmap
from collections.abc import Sequence
from functools import cache
from random import Random

from floatfuzz.core import protocol
from floatfuzz.core.check import OPERAND_CLASSES
from floatfuzz.targets.asm_loop import Body
from floatfuzz.targets.clib.c_types import CType
from floatfuzz.targets.clib.call_ir import Argument, Code
from floatfuzz.targets.clib.claims import FunctionClaim
from floatfuzz.targets.clib.signatures import Signature
from floatoracle.context import Context, Outcome
from floatoracle.encodings import class_of
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.operations import OPERAND_NAMES, OPERATIONS
from floatoracle.values import compare, number

MIXED_CALLS = 2
_WINDOWS = 256  # a mixed call takes its other lanes from one of this many windows on a table of values
_MOST_LANES = 64
_MULTIPLIER = 0x1E37_79B9_7F4A_7C15  # odd, and of mixed bits: the top bits of a product depend on all others
_TYPECODES = {8: "B", 16: "H", 32: "I", 64: "Q"}


def vector_body(claim: FunctionClaim, signature: Signature) -> Body:
    """All calls of one case. Each result goes to the scratch memory, and the mark says whether any differ."""
    code, lanes, result = Code(), signature.lanes, signature.result
    types, element = signature.operands, f"i{signature.operands[0].bits}"
    operands = [code.value(f"load {element}, ptr %{name}") for name in OPERAND_NAMES[: len(types)]]
    function, table = code.argument(Argument.FUNCTION), code.argument(Argument.NEIGHBOURS)
    results = []

    def call(vectors: Sequence[str], lane: str) -> None:
        arguments = [f"{ctype.ir} {vector}" for ctype, vector in zip(types, vectors, strict=True)]
        returned = code.value(f"call {result.ir} {function}({', '.join(arguments)})")
        results.append(code.value(f"extractelement {result.ir} {returned}, i64 {lane}"))

    copies = [_in_all_lanes(code, ctype, operand) for ctype, operand in zip(types, operands, strict=True)]
    for lane in range(lanes):
        masks = ", ".join(f"{element} {mask}" for mask in _near_masks(claim.format, types[0].lanes, lane))
        call([code.value(f"xor {types[0].ir} {vector}, <{masks}>") for vector in copies], str(lane))
    digest = "0"
    for name in OPERAND_NAMES[: len(types)]:
        digest = code.value(f"xor i64 {digest}, {code.value(f'load i64, ptr %{name}')}")
        digest = code.value(f"mul i64 {digest}, {_MULTIPLIER}")
    for mixed in range(MIXED_CALLS):
        place = code.value(f"and i64 {_digest_byte(code, digest, 4 * mixed)}, {lanes - 1}")
        vectors = []
        for index, (ctype, operand) in enumerate(zip(types, operands, strict=True)):
            start = _digest_byte(code, digest, 4 * mixed + 1 + index % 3)
            window = code.value(f"getelementptr {element}, ptr {table}, i64 {start}")
            others = code.value(f"load {ctype.ir}, ptr {window}, align 1")
            vectors.append(code.value(f"insertelement {ctype.ir} {others}, {element} {operand}, i64 {place}"))
        call(vectors, place)
    _store_results(code, results, result.bits)
    return Body(str(code), (1,) * len(types), 1, "all", resets_modes=True)


def _in_all_lanes(code: Code, ctype: CType, value: str) -> str:
    first = code.value(f"insertelement {ctype.ir} undef, i{ctype.bits} {value}, i64 0")
    return code.value(
        f"shufflevector {ctype.ir} {first}, {ctype.ir} undef, <{ctype.lanes} x i32> zeroinitializer"
    )


def _digest_byte(code: Code, digest: str, index: int) -> str:
    return code.value(f"and i64 {code.value(f'lshr i64 {digest}, {56 - 8 * index}')}, 255")


def _near_masks(fmt: Format, lanes: int, lane: int) -> list[int]:
    """For each lane, the bits in which it differs from the case: high ones of the fraction, or none."""
    shift = max(fmt.precision - 2 - lanes.bit_length(), 0)
    return [((other - lane) % lanes) << shift for other in range(lanes)]


def _store_results(code: Code, results: Sequence[str], bits: int) -> None:
    scratch, differ = code.argument(Argument.SCRATCH), "false"
    for index, result in enumerate(results):
        at = code.value(f"getelementptr [{len(results)} x i{bits}], ptr {scratch}, i64 %i, i64 {index}")
        code.do(f"store i{bits} {result}, ptr {at}")
        differ = code.value(f"or i1 {differ}, {code.value(f'icmp ne i{bits} {result}, {results[0]}')}")
    code.do(f"store i{bits} {results[0]}, ptr %r")
    code.do(f"store i8 {code.resized(differ, 1, 8)}, ptr %mark")


@cache
def neighbours(fmt: Format, exclude: tuple[str, ...]) -> array.array[int]:
    """The table of values beside a case in its mixed calls. It has none of a class that is left out."""
    rng, specials, values = Random(0), fmt.special_values(fmt), list[int]()
    left_out = 0
    for name in exclude if OPERATIONS["class"].accepts(fmt) else ():
        left_out |= OPERAND_CLASSES[name]
    while len(values) < _WINDOWS + _MOST_LANES:
        ordinary = fmt.nearest(number(rng.random() < 0.3, rng.getrandbits(20) + 1, rng.randint(-24, -14)))[0]
        extreme = rng.choice([rng.choice(fmt.core_values()), rng.choice(specials), rng.getrandbits(fmt.bits)])
        bits = extreme if rng.random() < 0.4 else ordinary
        is_left_out = left_out and left_out >> class_of(fmt, bits) & 1
        values.append(fmt.nearest(number(False, 1))[0] if is_left_out else bits)
    return array.array(_TYPECODES[fmt.bits], values)


def calls_of(
    fmt: Format, signature: Signature, table: Sequence[int], operands: Sequence[int]
) -> list[tuple[int, list[list[int]]]]:
    """The calls that `vector_body` makes for a case: the lane that holds it, and each operand's lanes."""
    width, digest = signature.operands[0].lanes, 0
    calls = [
        (lane, [[bits ^ mask for mask in _near_masks(fmt, width, lane)] for bits in operands])
        for lane in range(signature.lanes)
    ]
    for bits in operands:
        digest = (digest ^ bits) * _MULTIPLIER % (1 << 64)
    for mixed in range(MIXED_CALLS):
        lane, *starts = digest.to_bytes(8, "big")[4 * mixed : 4 * mixed + 4]
        lane %= signature.lanes
        vectors = [list(table[starts[index % 3] :][:width]) for index in range(len(operands))]
        for vector, bits in zip(vectors, operands, strict=True):
            vector[lane] = bits
        calls.append((lane, vectors))
    return calls


def keep_worst_results(
    claim: FunctionClaim, signature: Signature, rounding: str, memory: int, count: int, scratch: mmap.mmap
) -> None:
    """For each marked case, store the worst of its results, and clear the mark."""
    marks = ctypes.string_at(memory + protocol.MARKS, count)
    if (index := marks.find(1)) < 0:
        return
    words = (ctypes.c_uint64 * (protocol.SIZE // 8)).from_address(memory)
    results = memoryview(scratch).cast(_TYPECODES[signature.result.bits])  # type: ignore[call-overload]
    context, calls = claim.context(rounding), signature.lanes + MIXED_CALLS
    while index >= 0:
        words[protocol.PROGRESS] = count + index  # shows the watchdog that this is no hang
        operands = [words[start // 8 + index] for start in protocol.OPERANDS[: len(signature.operands)]]
        different = list(dict.fromkeys(results[index * calls : (index + 1) * calls]))
        words[protocol.RESULTS // 8 + index] = _worst(claim, context, operands, different)
        index = marks.find(1, index + 1)
    ctypes.memset(memory + protocol.MARKS, 0, count)


def _worst(claim: FunctionClaim, context: Context, operands: Sequence[int], results: Sequence[int]) -> int:
    """Where hidden random bits make several right, it is the first, so that the choice adds no bias."""
    hides_bits = context.rounding.hides_bits
    readings = [context, context.settled(stochastic_away=True)] if hides_bits else [context]
    results = results if hides_bits else sorted(results)
    try:
        outcomes = [claim.operation(operands, reading) for reading in readings]
    except OracleError:  # a case beyond the oracle's reach is not judged
        return results[0]
    return max(results, key=lambda result: min(_distance(context.to, result, right) for right in outcomes))


def _distance(fmt: Format, result: int, expected: Outcome) -> float:
    """How wrong a result is, in an order that puts every wrong one after every right one."""
    right = int(expected.result)
    value, right_value = fmt.decode(result), fmt.decode(right)
    if value.is_nan and right_value.is_nan:
        return (result != right) + 2 * (result & fmt.quiet_bit != fmt.quiet_bit)
    if value.is_nan or right_value.is_nan:
        return math.inf
    steps = int(fmt.to_index(result) - fmt.to_index(right))
    if not steps:
        return 0
    if fmt.sign_of(result) != fmt.sign_of(right) or (fmt.infinity and result in fmt.extremes()):
        return abs(steps) + (1 << fmt.bits)  # no bound in ulps excuses these
    # Of two results that are as many steps from the right one, the worse is not on the exact value's side.
    side = compare(expected.exact, right_value) if expected.exact else 0
    return abs(steps) + 0.5 * (steps * side < 0)
