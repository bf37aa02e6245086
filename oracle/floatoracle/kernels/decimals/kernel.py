"""Which decimal operations have a kernel, and running it over a batch."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.kernels.decimals import arithmetic
from floatoracle.kernels.decimals.rounding import settings_of
from floatoracle.kernels.jit import Words, sweep
from floatoracle.kernels.kernel import Bits, Case
from floatoracle.operations import Operation

_CASES: dict[str, Case] = {
    "add": arithmetic.add,
    "sub": arithmetic.add,
    "mul": arithmetic.mul,
    "div": arithmetic.div,
}


def fits_a_word(operation: Operation, fmt: Format) -> bool:
    """Whether it is one of the four basic operations, in one of IEEE 754's two narrow decimal formats."""
    return fmt.has_cohorts and fmt.bits <= 64 and fmt == FORMATS.get(fmt.name) and operation.name in _CASES


def has_decimal_kernel(operation: Operation, context: Context) -> bool:
    profile = context.profile
    departs = profile.flush_inputs or profile.flush_results or profile.saturate_infinity
    return fits_a_word(operation, context.format) and context.is_uniform and not departs


class DecimalKernel:
    """One operation in one context, for which `has_decimal_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        settings = settings_of(context)
        self._settings = settings._replace(negates=settings.fields.sign_bit * (operation.name == "sub"))
        self._run = sweep(_CASES[operation.name])

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """The results and their status words, as views of the first two rows of `scratch`."""
        a, b = (np.ascontiguousarray(operand).view(np.int64) for operand in operands)
        results, status = (np.empty((2, len(a)), np.int64) if scratch is None else scratch)[:2, : len(a)]
        self._run(a, b, a, self._settings, results, status)
        return results.view(np.uint64), status
