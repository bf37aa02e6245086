"""A C function, called by a compiled loop."""

from __future__ import annotations

import ctypes
import mmap
from collections.abc import Sequence

from floatfuzz.adapters import machine
from floatfuzz.adapters.library.signatures import Signature, calling_body
from floatfuzz.host import layout
from floatfuzz.host.calling import BadResult
from floatfuzz.host.claims import Claim


class CFunction:
    """Each case starts in the modes that loading the library left, as in a program that links it."""

    def __init__(self, address: int, signature: Signature, claim: Claim) -> None:
        self.signature, self._claim = signature, claim
        self._body = calling_body(signature, address, claim.result == "boolean")
        self._loaded_modes = machine.present_modes()
        self._memory = mmap.mmap(-1, layout.SIZE, flags=mmap.MAP_PRIVATE)
        self._address = ctypes.addressof(ctypes.c_char.from_buffer(self._memory))

    def on_columns(self, memory: int, count: int, flags: bool, rounding: str) -> None:
        modes = self._loaded_modes
        if self._claim.fenv:
            modes = machine.with_rounding(modes, rounding)
        machine.run_loop(self._body, modes, memory, count, flags)

    def on_case(self, *operands: int | str, rounding: str) -> int | str:
        """Text travels as its address. A text result is copied at once, and never freed."""
        texts = [ctypes.create_string_buffer(each.encode()) for each in operands if isinstance(each, str)]
        words: Sequence[int | str] = [ctypes.addressof(text) for text in texts] or operands
        for start, ctype, bits in zip(layout.OPERANDS, self.signature.operands, words, strict=False):
            size = 8 * ctype.words
            self._memory[start : start + size] = (int(bits) % (1 << 8 * size)).to_bytes(size, "little")
        self.on_columns(self._address, 1, False, rounding)
        raw = self._memory[layout.RESULTS : layout.RESULTS + 8 * self.signature.result.words]
        result = int.from_bytes(raw, "little")
        if self._claim.result != "text":
            return result
        if not result:
            raise BadResult("type", "returned a null pointer where text is needed")
        return ctypes.string_at(result).decode(errors="replace")
