"""The `native` target: the processor's own instructions, in its four roundings, with its real flags."""

from __future__ import annotations

from floatfuzz.core.protocol import HARDWARE_ROUNDINGS
from floatfuzz.core.target import Declaration, Implementation, Target
from floatfuzz.targets import asm_loop
from floatfuzz.targets.native import aarch64, x86
from floatfuzz.targets.native.instruction import Instruction

_USUAL = asm_loop.processor().default_modes  # says so if this is neither
target = Target("native", version=asm_loop.ARCHITECTURE, promise="the processor's manual")


def _implementation(instruction: Instruction) -> Implementation:
    op, fmt, to, text, unit, roundings = instruction
    result = to or ("" if op in x86.COMPARISONS else fmt)
    code = asm_loop.assembly(text, "%a", "%b", "%c", "%r")
    body = asm_loop.Body(code, (2 if fmt == "x87" else 1,) * 3, 2 if result == "x87" else 1, unit)

    def run(memory: int, count: int, flags: bool, rounding: str) -> None:
        # An instruction with a rounding of its own does not care which mode is set.
        mode = rounding if rounding in HARDWARE_ROUNDINGS else "nearest-even"
        asm_loop.run_loop(body, asm_loop.with_rounding(_USUAL, mode), memory, count, flags)

    declaration = Declaration(op, (fmt,), (to,) if to else (), roundings, True, "compiled", {}, (), None)
    return Implementation(declaration, run, None)


_INSTRUCTIONS = (
    x86.instructions(asm_loop.features()) if asm_loop.ARCHITECTURE == "x86_64" else aarch64.instructions()
)
target.implementations += map(_implementation, _INSTRUCTIONS)
