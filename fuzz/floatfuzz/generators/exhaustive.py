"""Every case in turn: the bits of the case's number are its operands, the last operand lowest."""

from __future__ import annotations

from floatoracle.kernels.jit import Words, compiled


@compiled
def _fill(out: Words, at: int, bits: int, operands: int, start: int, stop: int) -> None:
    for operand in range(operands):
        shift, target = bits * (operands - 1 - operand), out[operand, 0, at:]
        for i in range(stop - start):
            target[i] = start + i >> shift & (1 << bits) - 1


def fill_exhaustive(out: Words, bits: int, operands: int, start: int, stop: int) -> None:
    _fill(out, 0, bits, operands, start, stop)
