"""Leaving cases out: for an operand of a class that the target does not claim to handle, for one outside the
check's domain, or for being beyond the oracle's reach.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregate_columns import element_column
from floatfuzz.core.aggregates import element_of, has_vectors
from floatfuzz.core.batch import (
    Column,
    select_rows,
    to_operands,
    vector_elements,
    vector_lengths,
    without_padding,
)
from floatfuzz.core.check import NON_JSON, OPERAND_CLASSES, VAST_EXPONENT, Check
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import COLUMN_WORDS
from floatfuzz.generators.domains import inside
from floatfuzz.generators.text.spelling_classes import has_no_vast_exponent, is_json
from floatfuzz.judge.oracle import AnyKernel, evaluate_batch, kernel_for
from floatoracle.context import Context
from floatoracle.elementary import LARGEST_ANGLE_EXPONENT
from floatoracle.encodings import class_of
from floatoracle.errors import OracleError
from floatoracle.formats import Format, as_float
from floatoracle.formulas import FormulaError, formula_of
from floatoracle.operations import NUMBER, OPERATIONS, TEXT
from floatoracle.refinement import Unsettled

_NON_CANONICAL = OPERAND_CLASSES["non-canonical"]
_NOT_FINITE = OPERAND_CLASSES["nan"] | OPERAND_CLASSES["infinity"]
# For each operation that reads text: which texts are kept when a class of spellings is excluded.
_SPELLINGS = {
    "parse": {NON_JSON: is_json, VAST_EXPONENT: has_no_vast_exponent},
    "parse-hex": {VAST_EXPONENT: has_no_vast_exponent},
}


def _class_kernels(fmt: Format) -> list[AnyKernel]:
    asked = ("class", "is-canonical") if OPERATIONS["class"].accepts(fmt) else ()
    return [*filter(None, (kernel_for(OPERATIONS[name], Context(fmt, fmt)) for name in asked))]


class Exclusions:
    """Drops the cases that a check leaves out.

    Text counts as the number that it stands for, and a vector or a block as each of its elements.
    """

    def __init__(self, check: Check) -> None:
        self._check = check
        self._mask = 0
        for name in check.exclude:
            self._mask |= OPERAND_CLASSES[name]
        # Text is read in the result's format.
        slots = zip(check.operation.operands, check.operand_formats, strict=True)
        given = [fmt for slot, fmt in slots if fmt and (slot is NUMBER or fmt.element)]
        self._formats = given or [check.context.to]
        if any(element_of(fmt).non_canonical == "illegal" for fmt in given):
            self._mask |= _NON_CANONICAL
        if all(element_of(fmt).all_canonical for fmt in self._formats):
            self._mask &= ~_NON_CANONICAL  # there is no such encoding
        spellings = _SPELLINGS.get(check.operation.name, {})
        self._text_filters = [is_kept for name, is_kept in spellings.items() if name in check.exclude]
        elementary = check.operation.elementary
        self._may_be_out_of_reach = elementary and as_float(self._formats[0]).emax > LARGEST_ANGLE_EXPONENT
        self._may_be_out_of_reach |= formula_of(check.operation) is not None
        self.unsettled: list[str] = []  # why the oracle has no answer, for such cases of the latest batch
        self._kernels = {fmt: _class_kernels(fmt) for fmt in map(element_of, self._formats) if self._mask}

    def __call__(self, columns: Sequence[Column]) -> Sequence[Column]:
        is_limited = self._check.domain or self._check.lengths
        if not (self._mask or is_limited or self._may_be_out_of_reach or self._text_filters):
            return columns
        kept = self.kept(columns)
        return columns if has_vectors(self._formats) and kept.all() else select_rows(columns, kept)

    def kept(self, columns: Sequence[Column]) -> NDArray[np.bool_]:
        check, operation = self._check, self._check.operation
        keep = np.ones(len(columns[0]), bool)
        for limits, fmt, column in zip(check.domain, check.number_formats, columns, strict=False):
            keep &= inside(fmt, limits, column)
        if check.lengths:  # a corpus may hold vectors that the target cannot take
            keep &= np.isin(vector_lengths(columns[0]), check.lengths)
        for is_kept in self._text_filters:
            keep &= is_kept(columns[0])
        for fmt, column in zip(self._formats, columns, strict=False) if self._mask else ():
            if operation.operands[0] is TEXT:
                column = evaluate_batch(operation, Context(fmt, fmt), [column])[0]
            keep &= ~(self._has_excluded(fmt, column) if fmt.element else self._is_excluded(fmt, column))
        if self._may_be_out_of_reach:
            self.unsettled, cases = [], zip(*map(to_operands, select_rows(columns, keep)), strict=True)
            keep[np.flatnonzero(keep)] = list(map(self._is_in_reach, cases))
        return keep

    def _is_excluded(self, fmt: Format, column: Column) -> NDArray[np.bool_]:
        return np.asarray((self._classes(fmt, column) & self._mask) != 0)

    def _has_excluded(self, fmt: Format, column: Column) -> NDArray[np.bool_]:
        """For each vector or block, whether an element is of an excluded class."""
        element = element_of(fmt)
        lengths = np.full(len(column), fmt.length) if fmt.length else vector_lengths(column)
        found, patterns = np.zeros(len(column), bool), vector_elements(element, column)
        suspects = np.arange(len(column))
        if not self._mask & ~_NOT_FINITE and element.nan in ("ieee", "all-ones") and element.bits <= 64:
            suspects = np.flatnonzero(element.magnitude(patterns).max(axis=1) > as_float(element).max_code)
        step = COLUMN_WORDS // patterns.shape[1] + 1  # rows whose classes stay in the cache
        for rows in (suspects[start : start + step] for start in range(0, len(suspects), step)):
            elements = element_column(element, without_padding(fmt, column[rows]))
            excluded = self._is_excluded(element, elements).reshape(len(rows), -1)
            found[rows] = excluded.any(axis=1) & (excluded.argmax(axis=1) < lengths[rows])
        if fmt.scale_format and "nan" in self._check.exclude:  # such a scale makes every element a NaN
            found |= fmt.scale_format.classify(column[:, 0]).nan
        return found

    def _is_in_reach(self, operands: Sequence[int]) -> bool:
        try:
            self._check.operation(operands, self._check.context)
        except FormulaError as error:
            raise UsageError(str(error)) from None
        except OracleError as error:
            self.unsettled += [str(error)] if isinstance(error, Unsettled) else []
            return False
        return True

    def _classes(self, fmt: Format, column: Column) -> NDArray[np.int64]:
        """For each operand, the bit of its class, and another if it is not canonical."""
        if kernels := self._kernels[fmt]:
            classify, is_canonical = kernels
            classes = 1 << classify([column])[0].view(np.int64)
            if self._mask & _NON_CANONICAL:
                classes |= _NON_CANONICAL * (1 - is_canonical([column])[0].view(np.int64))
            return np.asarray(classes)
        if self._mask == _NON_CANONICAL:
            return np.where(list(map(fmt.is_canonical, to_operands(column))), 0, _NON_CANONICAL)
        return np.array(
            [
                (1 << class_of(fmt, bits)) | (_NON_CANONICAL * (not fmt.is_canonical(bits)))
                for bits in to_operands(column)
            ],
            np.int64,
        )
