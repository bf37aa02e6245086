"""Kernels for the text operations, in binary floats within binary64."""

from __future__ import annotations

from floatoracle.context import Context
from floatoracle.formats import as_float
from floatoracle.kernels import has_kernel
from floatoracle.kernels.text.parsing import ParseKernel
from floatoracle.kernels.text.printing import UNRECOGNISED, PrintKernel
from floatoracle.kernels.text.scanning import Texts
from floatoracle.kernels.widening import widens_to_binary64
from floatoracle.operations import OPERATIONS, Operation

__all__ = ["UNRECOGNISED", "ParseKernel", "PrintKernel", "Texts", "has_text_kernel"]


def has_text_kernel(operation: Operation, context: Context) -> bool:
    if not (operation.is_text and operation == OPERATIONS.get(operation.name) and context.is_uniform):
        return False
    if not (context.format.underflows and has_kernel(OPERATIONS["convert"], context)):
        return False
    fmt = as_float(context.format)
    # The kernel of `print-shortest` takes it that the least numbers are evenly spaced, down to zero.
    return widens_to_binary64(fmt) and (operation.rounds or (fmt.zero and fmt.subnormals))
