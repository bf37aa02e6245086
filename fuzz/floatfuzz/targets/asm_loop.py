"""Compiled loops over the shared columns, with the processor's rounding mode set and its flags read.

The loops are LLVM IR around inline assembly. No compiler may move an operation across a change of mode or a
read of the flags, because each is a block with side effects.
"""

from __future__ import annotations

import ctypes
import platform
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from floatfuzz.core import protocol
from floatfuzz.targets.child.fenv import AS_TESTFLOAT
from floatoracle.operations import OPERAND_NAMES

Modes = tuple[int, int]  # MXCSR and x87's control word, or FPCR and nothing


@dataclass(frozen=True)
class Processor:
    """An architecture's assembly for setting modes and reading flags.

    `$0` points at the wanted modes (bytes 0 and 8), the saved ones (16 and 24) and the flags (32).
    """

    enter: str
    leave: str
    reset_modes: str
    clear_flags: dict[str, str]  # by unit
    read_flags: dict[str, str]
    default_modes: Modes  # nearest-even, no traps, full precision, no flushing
    rounding_codes: Sequence[str]  # the roundings, by the value of their two-bit field
    rounding_shifts: tuple[int, ...]
    choice_bits: Modes  # the modes that change results: not the flags or the traps
    scratch: str  # the registers that assembly may use


_X86 = Processor(
    enter="stmxcsr 16($0); fnstcw 24($0); fnclex; ldmxcsr ($0); fldcw 8($0)",
    leave="fnclex; ldmxcsr 16($0); fldcw 24($0)",
    reset_modes="ldmxcsr ($0); fldcw 8($0)",
    clear_flags={"sse": "ldmxcsr ($0)", "x87": "fnclex", "all": "ldmxcsr ($0); fldcw 8($0)"},
    read_flags={
        "sse": "stmxcsr 32($0)",
        "x87": "fnstsw 32($0)",
        # `fnclex` is slow, so x87's flags are cleared here, and only if the code raised one.
        "all": "stmxcsr 32($0); fnstsw %ax; testb %al, %al; jz 1f; orb %al, 32($0); fnclex; 1:",
    },
    default_modes=(0x1F80, 0x037F),
    rounding_codes=("nearest-even", "down", "up", "toward-zero"),
    rounding_shifts=(13, 10),
    choice_bits=(0xE040, 0x0F00),
    scratch="~{rax},~{rcx},~{xmm0},~{xmm1},~{xmm2},~{st},~{st(1)},~{st(2)},~{fpsr},~{flags}",
)
_AARCH64 = Processor(
    enter="mrs x9, fpcr; str x9, [$0, #16]; ldr x9, [$0]; msr fpcr, x9",
    leave="ldr x9, [$0, #16]; msr fpcr, x9",
    reset_modes="ldr x9, [$0]; msr fpcr, x9",
    clear_flags={"simd": "msr fpsr, xzr", "all": "ldr x9, [$0]; msr fpcr, x9; msr fpsr, xzr"},
    read_flags=dict.fromkeys(["simd", "all"], "mrs x9, fpsr; str x9, [$0, #32]"),
    default_modes=(0, 0),
    rounding_codes=("nearest-even", "up", "down", "toward-zero"),
    rounding_shifts=(22,),
    choice_bits=(0x07C8_0000, 0),
    scratch="~{x9},~{v0},~{v1},~{v2},~{cc}",
)
ARCHITECTURE = {"amd64": "x86_64", "arm64": "aarch64"}.get(platform.machine().lower(), platform.machine())
_PROCESSORS = {"x86_64": _X86, "aarch64": _AARCH64}
VECTOR_FEATURES = {256: "avx", 512: "avx512f"}  # that registers of so many bits need


def processor() -> Processor:
    if ARCHITECTURE not in _PROCESSORS:
        raise RuntimeError(f"this needs an x86-64 or AArch64 processor, not {ARCHITECTURE}")
    return _PROCESSORS[ARCHITECTURE]


@cache
def _host_features() -> dict[str, bool]:
    return dict(llvm.get_host_cpu_features())


@cache
def features() -> frozenset[str]:
    return frozenset(name for name, present in _host_features().items() if present)


def missing_features(names: Sequence[str]) -> list[str]:
    """Those of the features that this architecture has in some processors, but not in this one."""
    return [name for name in names if not _host_features().get(name, True)]


def vector_widths() -> list[int]:
    """The bits of each kind of vector register that this processor has."""
    return [128, *(bits for bits, feature in VECTOR_FEATURES.items() if feature in features())]


def assembly(text: str, *pointers: str) -> str:
    """An IR statement that runs these instructions, with `$0`, `$1`, ... holding the pointers."""
    if not text:
        return ""
    lines = "\\0A".join(line.strip() for line in text.split(";"))
    constraints = ",".join([*"r" * len(pointers), processor().scratch, "~{memory}"])
    return f'call void asm sideeffect "{lines}", "{constraints}"({", ".join(f"ptr {p}" for p in pointers)})'


@dataclass(frozen=True)
class Body:
    """IR for one case. It reads the operands at `%a`, `%b` and `%c`, and writes the result at `%r`.

    It may also read the words at `%arguments`, and write the case's mark at `%mark`.
    """

    code: str
    operand_words: tuple[int, ...]  # for each operand
    result_words: int
    unit: str  # whose flags to read
    resets_modes: bool = False  # the code may leave them changed, so each case starts by setting them


_LOOP = """
define void @run(ptr %memory, i64 %count, ptr %state, ptr %arguments) {{
entry:
  {enter}
  br label %next
next:
  %i = phi i64 [0, %entry], [%following, %next]
  store volatile i64 %i, ptr %memory
  %result = mul i64 %i, {result_size}
  %results = getelementptr i8, ptr %memory, i64 %result
  %marks = getelementptr i8, ptr %memory, i64 %i
  {operands}
  %r = getelementptr i8, ptr %results, i64 {results}
  %mark = getelementptr i8, ptr %marks, i64 {marks}
  store [{result_words} x i64] zeroinitializer, ptr %r
  {before}
  {code}
  {after}
  %following = add i64 %i, 1
  %more = icmp slt i64 %following, %count
  br i1 %more, label %next, label %done
done:
  {leave}
  ret void
}}
"""
_OPERAND = """
  %{name}.column = getelementptr i8, ptr %memory, i64 {column}
  %{name} = getelementptr [{words} x i64], ptr %{name}.column, i64 %i
"""
# The state's words are followed by a table from the status register to TestFloat's mask.
_STORE_FLAGS = """
  %status.at = getelementptr i8, ptr %state, i64 32
  %status = load i8, ptr %status.at
  %raised = and i8 %status, 63
  %table = getelementptr i8, ptr %state, i64 64
  %flags.at = getelementptr i8, ptr %table, i8 %raised
  %flags = load i8, ptr %flags.at
  store i8 %flags, ptr %mark
"""
_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)


def run_loop(
    body: Body, modes: Modes, memory: int, count: int, flags: bool, arguments: Sequence[int] = ()
) -> None:
    """Run the body over the columns at this address. With no case, only compile it."""
    loop = _compiled(body, flags)
    if count:
        ctypes.memset(memory + protocol.MARKS, 0, count)  # without flags, the loop is spared a store
        loop(memory, count, _state(modes), (ctypes.c_uint64 * len(arguments))(*arguments))


@cache
def with_rounding(modes: Modes, rounding: str) -> Modes:
    cpu, words = processor(), list(modes)
    for index, shift in enumerate(cpu.rounding_shifts):
        words[index] = (words[index] & ~(3 << shift)) | (cpu.rounding_codes.index(rounding) << shift)
    return words[0], words[1]


def present_modes() -> Modes:
    """This thread's rounding, flushing and precision, with no trap enabled."""
    cpu, memory = processor(), ctypes.create_string_buffer(protocol.RESULTS + 8)
    _compiled(Body("", (), 1, "all"), False)(memory, 1, state := _state(cpu.default_modes), None)
    saved = struct.unpack_from("<QQ", state, 16)
    first, second = (
        (usual & ~mask) | (now & mask)
        for usual, now, mask in zip(cpu.default_modes, saved, cpu.choice_bits, strict=True)
    )
    return first, second


def _state(modes: Modes) -> ctypes.Array[ctypes.c_char]:
    """Fresh memory for one run of a loop, which another thread may be running too."""
    words = struct.pack("<QQ", *modes).ljust(64, b"\0")
    return ctypes.create_string_buffer(words + bytes(AS_TESTFLOAT))


@cache
def _compiled(body: Body, flags: bool) -> Callable[..., None]:
    cpu = processor()
    reset_modes = cpu.reset_modes if body.resets_modes else ""
    source = _LOOP.format(
        enter=assembly(cpu.enter, "%state"),
        leave=assembly(cpu.leave, "%state"),
        before=assembly(cpu.clear_flags[body.unit] if flags else reset_modes, "%state"),
        code=body.code,
        after=assembly(cpu.read_flags[body.unit], "%state") + _STORE_FLAGS if flags else "",
        operands="".join(
            _OPERAND.format(name=name, column=column, words=words)
            for name, column, words in zip(OPERAND_NAMES, protocol.OPERANDS, body.operand_words, strict=False)
        ),
        result_size=8 * body.result_words,
        result_words=body.result_words,
        results=protocol.RESULTS,
        marks=protocol.MARKS,
    )
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(source), _target_machine())
    engine.finalize_object()
    function: Any = _SIGNATURE(engine.get_function_address("run"))
    function.engine = engine  # it owns the code
    return function  # type: ignore[no-any-return]


def _target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    llvm.initialize_native_asmparser()
    enabled = ",".join(f"+{name}" for name in sorted(features()))
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(features=enabled, opt=1, jit=True)
