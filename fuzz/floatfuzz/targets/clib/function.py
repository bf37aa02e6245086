"""A C function, called by a compiled loop."""

from __future__ import annotations

import ctypes
import mmap
from collections.abc import Sequence

from floatfuzz.core import protocol
from floatfuzz.targets import asm_loop
from floatfuzz.targets.child.errors import BadResult
from floatfuzz.targets.child.signature import Claim
from floatfuzz.targets.clib.signatures import Signature, calling_body


class CFunction:
    """A C function with one signature. Each case starts in the modes that loading the library left."""

    def __init__(self, address: int, signature: Signature, claim: Claim) -> None:
        self.signature, self._claim = signature, claim
        self._body = calling_body(signature, address, claim.result == "boolean")
        self._loaded_modes = asm_loop.present_modes()
        self._memory = mmap.mmap(-1, protocol.SIZE, flags=mmap.MAP_PRIVATE)
        self._address = ctypes.addressof(ctypes.c_char.from_buffer(self._memory))

    def on_columns(self, memory: int, count: int, flags: bool, rounding: str) -> None:
        modes = self._loaded_modes
        if self._claim.fenv:
            modes = asm_loop.with_rounding(modes, rounding)
        asm_loop.run_loop(self._body, modes, memory, count, flags)

    def on_case(self, *operands: int | str, rounding: str) -> int | str:
        """The result of one case. Text is passed by address; a text result is copied, and never freed."""
        texts = [ctypes.create_string_buffer(text.encode()) for text in operands if isinstance(text, str)]
        words: Sequence[int | str] = [ctypes.addressof(text) for text in texts] or operands
        for start, ctype, bits in zip(protocol.OPERANDS, self.signature.operands, words, strict=False):
            size = 8 * ctype.words
            self._memory[start : start + size] = (int(bits) % (1 << (8 * size))).to_bytes(size, "little")
        self.on_columns(self._address, 1, False, rounding)
        raw = self._memory[protocol.RESULTS : protocol.RESULTS + 8 * self.signature.result.words]
        result = int.from_bytes(raw, "little")
        if self._claim.result != "text":
            return result
        if not result:
            raise BadResult("type", "returned a null pointer where text is needed")
        return ctypes.string_at(result).decode(errors="replace")
