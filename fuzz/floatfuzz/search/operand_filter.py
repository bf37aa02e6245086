"""Leaving cases out: for an operand of a class that the target does not claim to handle, for one outside the
check's domain, or for being beyond the oracle's reach.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, select_rows, to_column, to_operands
from floatfuzz.core.check import OPERAND_CLASSES, Check
from floatfuzz.generators.domains import inside
from floatfuzz.judge.oracle import kernel_for
from floatoracle.context import Context
from floatoracle.elementary import LARGEST_ANGLE_EXPONENT
from floatoracle.encodings import class_of
from floatoracle.errors import OracleError
from floatoracle.formats import as_float
from floatoracle.operations import NUMBER, OPERATIONS, TEXT

_NON_CANONICAL = OPERAND_CLASSES["non-canonical"]


class Exclusions:
    """Drops the cases that a check leaves out. Text counts as the number that it stands for."""

    def __init__(self, check: Check) -> None:
        self._check = check
        self._mask = 0
        for name in check.exclude:
            self._mask |= OPERAND_CLASSES[name]
        fmt = check.context.format
        if fmt.all_canonical:
            self._mask &= ~_NON_CANONICAL  # there is no such encoding
        self._context = Context(fmt, fmt)
        self._may_be_out_of_reach = check.operation.elementary and as_float(fmt).emax > LARGEST_ANGLE_EXPONENT
        asked = ("class", "is-canonical") if self._mask and OPERATIONS["class"].accepts(fmt) else ()
        self._kernels = [*filter(None, (kernel_for(OPERATIONS[name], self._context) for name in asked))]

    def __call__(self, columns: Sequence[Column]) -> Sequence[Column]:
        if not (self._mask or self._check.domain or self._may_be_out_of_reach):
            return columns
        return select_rows(columns, self.kept(columns))

    def kept(self, columns: Sequence[Column]) -> NDArray[np.bool_]:
        check, operation = self._check, self._check.operation
        keep = np.ones(len(columns[0]), bool)
        for limits, fmt, column in zip(check.domain, check.number_formats, columns, strict=False):
            keep &= inside(fmt, limits, column)
        if self._may_be_out_of_reach:
            keep &= np.fromiter(map(self._is_in_reach, zip(*map(to_operands, columns), strict=True)), bool)
        for slot, column in zip(operation.operands, columns, strict=True) if self._mask else ():
            if slot is TEXT:
                parsed = [operation([text], self._context).result for text in column]
                column = to_column(self._context.format, parsed)
            if slot in (NUMBER, TEXT):
                keep &= (self._classes(column) & self._mask) == 0
        return keep

    def _is_in_reach(self, operands: Sequence[int]) -> bool:
        try:
            self._check.operation(operands, self._check.context)
        except OracleError:
            return False
        return True

    def _classes(self, column: Column) -> NDArray[np.int64]:
        """For each operand, the bit of its class, and another if it is not canonical."""
        if self._kernels:
            index, canonical = (kernel([column])[0].view(np.int64) for kernel in self._kernels)
            return np.asarray((1 << index) | (_NON_CANONICAL * (1 - canonical)))
        fmt = self._context.format
        return np.array(
            [
                (1 << class_of(fmt, bits)) | (_NON_CANONICAL * (not fmt.is_canonical(bits)))
                for bits in to_operands(column)
            ],
            np.int64,
        )
