"""The processor's float modes, which a target may leave changed."""

from __future__ import annotations

import ctypes
import ctypes.util
import platform
import sys

# Which bits of C's `fenv_t` are modes and not flags: x87's control word and MXCSR, or FPCR.
_MODE_BITS = {
    ("linux", "x86_64"): 0xFFFF | 0xFFC0 << 8 * 28,
    ("linux", "aarch64"): 0xFFFF_FFFF,
    ("darwin", "x86_64"): 0xFFFF | 0xFFC0 << 8 * 4,
    ("darwin", "arm64"): 0xFFFF_FFFF << 8 * 8,
}


class FloatModes:
    """The modes in force when this is made."""

    def __init__(self) -> None:
        self._libm = ctypes.CDLL(None)
        if not hasattr(self._libm, "fegetenv"):
            self._libm = ctypes.CDLL(ctypes.util.find_library("m"))
        self._mask = _MODE_BITS.get((sys.platform, platform.machine()), 0)
        self._saved, self._now = ctypes.create_string_buffer(512), ctypes.create_string_buffer(512)
        self._libm.fegetenv(self._saved)
        self._modes = self._read()

    def _read(self) -> tuple[int, int]:
        self._libm.fegetenv(self._now)
        return self._libm.fegetround(), int.from_bytes(self._now.raw[:32], "little") & self._mask

    def changed(self) -> bool:
        return self._read() != self._modes

    def restore(self) -> None:
        self._libm.fesetenv(self._saved)
