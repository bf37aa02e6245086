"""A C function, called by a compiled loop."""

from __future__ import annotations

import ctypes
import mmap
from collections.abc import Mapping, Sequence

from floatfuzz.core import protocol
from floatfuzz.core.aggregates import length_of
from floatfuzz.targets import asm_loop
from floatfuzz.targets.asm_loop import Body, Modes
from floatfuzz.targets.child import texts
from floatfuzz.targets.child.threads import cache_per_thread
from floatfuzz.targets.clib import lanes
from floatfuzz.targets.clib.call_ir import C_FUNCTIONS, Argument, column_words, scalar_body
from floatfuzz.targets.clib.claims import FunctionClaim
from floatfuzz.targets.clib.signatures import Role, Signature
from floatoracle.formats.vector import HEADER_BITS, HEADER_MASK, stride_of
from floatoracle.operations import TEXT

_SCRATCH_BYTES = 128 * protocol.LONG_BATCH  # enough for all results of the widest vector function
_LIBC = ctypes.CDLL(None)
_NO_ACCESS = 0  # PROT_NONE


class CFunction:
    """A C function with one signature. Each case starts in the modes that loading the library left."""

    def __init__(
        self, claim: FunctionClaim, signature: Signature, addresses: Mapping[str, int], loaded_modes: Modes
    ) -> None:
        """`addresses` has those of the function and of its library's variables."""
        self.claim, self.signature = claim, signature
        self._addresses, self._loaded_modes = addresses, loaded_modes
        self._has_own_flags = bool(signature.parameter(Role.FLAGS) or claim.flags_variable)
        self._operand_words, self._result_words = column_words(claim, signature)
        self._bodies: dict[bool, Body] = {}

    def with_claim(self, claim: FunctionClaim) -> CFunction:
        return CFunction(claim, self.signature, self._addresses, self._loaded_modes)

    def compile(self, rounding: str) -> None:
        """Compile the loop of `on_case`."""
        self.on_columns(0, 0, self._has_own_flags, rounding)

    def on_columns(self, memory: int, count: int, flags: bool, rounding: str) -> None:
        modes, own_flags = self._loaded_modes, ctypes.c_uint64()
        if self.claim.sets_mode:
            modes = asm_loop.with_rounding(modes, rounding)
        for setter, code in self.claim.decimal_mode_codes(rounding).items():
            if setter in self._addresses:  # even if only to undo another function's mode
                ctypes.CFUNCTYPE(None, ctypes.c_int)(self._addresses[setter])(code)
        arguments = self._arguments(rounding, ctypes.addressof(own_flags))
        asm_loop.run_loop(
            self._body(flags), modes, memory, count, flags and not self._has_own_flags, arguments
        )
        if self.signature.vector_bits:
            lanes.keep_worst_results(
                self.claim, self.signature, rounding, memory, count, _buffer(_SCRATCH_BYTES)
            )

    def on_case(self, *operands: int | str, rounding: str) -> int | str:
        """The result of one case."""
        memory = _buffer(protocol.SIZE_WITH_VECTORS)
        words: Sequence[int | str] = operands
        if isinstance(operands[0], str):
            text, words = operands[0].encode() + b"\0", [texts.START]
            memory[texts.START : texts.START + len(text)] = text
        elif self.signature.parameter(Role.ARRAY):
            words = self._with_elements_written(memory, operands)
        for start, count, bits in zip(protocol.OPERANDS, self._operand_words, words, strict=False):
            memory[start : start + 8 * count] = (int(bits) % (1 << (64 * count))).to_bytes(
                8 * count, "little"
            )
        self.on_columns(_address_of(memory), 1, self._has_own_flags, rounding)
        raw = memory[protocol.RESULTS : protocol.RESULTS + 8 * self._result_words]
        result = int.from_bytes(raw, "little")
        if self.claim.operation.result is not TEXT:
            return result
        length = result if result < texts.BUFFER_BYTES else 0
        return memory[texts.START : texts.START + length].decode(errors="replace")

    def in_lane(self, lane: int) -> int:
        """What a vector function gave in this lane for the case that it had last."""
        size = self.signature.result.bits // 8
        return int.from_bytes(_buffer(_SCRATCH_BYTES)[lane * size : (lane + 1) * size], "little")

    def _with_elements_written(self, memory: mmap.mmap, operands: Sequence[int | str]) -> list[int]:
        """The operands as their columns hold them, once the elements of each are in the memory."""
        cells = list(map(int, operands))
        for index, fmt in enumerate(self.claim.operation.operand_formats(self.claim.context())):
            if fmt and fmt.element:
                size = stride_of(fmt.element) * length_of(fmt, cells[index])
                offset = protocol.SIZE + index * (protocol.VECTOR_BYTES // protocol.MOST_OPERANDS)
                memory[offset : offset + size] = (cells[index] >> HEADER_BITS).to_bytes(size, "little")
                cells[index] = (cells[index] & HEADER_MASK) | (offset << HEADER_BITS)
        return cells

    def _body(self, flags: bool) -> Body:
        if flags not in self._bodies:
            if self.signature.vector_bits:
                self._bodies[flags] = lanes.vector_body(self.claim, self.signature)
            else:
                self._bodies[flags] = scalar_body(self.claim, self.signature, flags)
        return self._bodies[flags]

    def _arguments(self, rounding: str, own_flags: int) -> list[int]:
        claim, words = self.claim, [0] * len(Argument)
        words[Argument.FUNCTION] = self._addresses[claim.symbol]
        words[Argument.SCRATCH] = _address_of(_buffer(_SCRATCH_BYTES))
        words[Argument.FLAGS] = (
            self._addresses[claim.flags_variable.name] if claim.flags_variable else own_flags
        )
        if parameter := self.signature.parameter(Role.ROUNDING):
            words[Argument.ROUNDING] = dict(parameter.codes)[rounding]
        if variable := claim.rounding_variable:
            words[Argument.ROUNDING_VARIABLE] = self._addresses[variable.name]
            mode = rounding if claim.sets_variable else "nearest-even"
            words[Argument.ROUNDING_VARIABLE_CODE] = dict(variable.codes).get(mode, variable.codes[0][1])
        if self.signature.vector_bits:
            words[Argument.NEIGHBOURS] = lanes.neighbours(
                claim.format, claim.declaration.exclude
            ).buffer_info()[0]
        if claim.operation.is_text:
            words[Argument.BUFFER] = _address_of(_text_buffer(texts.BUFFER_BYTES))
            words[Argument.TEXT_END] = texts.START
            for argument in C_FUNCTIONS:
                words[argument] = (
                    ctypes.cast(getattr(_LIBC, argument.name.lower()), ctypes.c_void_p).value or 0
                )
        return words


@cache_per_thread
def _buffer(size: int) -> mmap.mmap:
    """Memory of this size that all functions share in one thread. A fork gets its own copy."""
    return mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)


@cache_per_thread
def _text_buffer(size: int) -> mmap.mmap:
    """A printer's buffer, full of the filler. A printer that overruns it crashes on the next page."""
    buffer = mmap.mmap(-1, size + mmap.PAGESIZE, flags=mmap.MAP_PRIVATE)
    ctypes.memset(_address_of(buffer), texts.FILLER, size)
    _LIBC.mprotect(ctypes.c_void_p(_address_of(buffer) + size), ctypes.c_size_t(mmap.PAGESIZE), _NO_ACCESS)
    return buffer


def _address_of(buffer: mmap.mmap) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(buffer))
