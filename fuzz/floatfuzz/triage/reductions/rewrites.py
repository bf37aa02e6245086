"""Faults that amount to a right sum of other terms: some dropped, flushed or rounded."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, vector_column, vector_elements, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.judge.oracle import evaluate_batch
from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.formats.base import Classes
from floatoracle.operations import OPERATIONS
from floatoracle.rounding import Rounding
from floatoracle.values import number

# What operands are quietly narrowed to. Campaigns store an index in this, so it grows only at its end.
NARROWINGS = [
    (FORMATS[name], rounding)
    for name in ("binary32", "tf32", "binary16", "bfloat16")
    for rounding in (Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO)
]


class Cases(NamedTuple):
    """A batch taken apart: each vector operand as an array of elements, a row for each case."""

    formats: list[Format]
    vectors: list[Column]
    lengths: Column  # as a column of one element a row
    addends: list[Column]  # c, if there is one

    @classmethod
    def of(cls, check: Check, columns: Sequence[Column]) -> Cases:
        formats = [fmt.element for fmt in check.operand_formats if fmt and fmt.element]
        lengths = vector_lengths(columns[0])
        vectors = [
            vector_elements(fmt, column)[:, : lengths.max(initial=1)]
            for fmt, column in zip(formats, columns, strict=False)
        ]
        return cls(formats, vectors, lengths[:, None], list(columns[len(formats) :]))

    def columns(self) -> list[Column]:
        pairs = zip(self.formats, self.vectors, strict=True)
        return [*(vector_column(fmt, vector, self.lengths[:, 0]) for fmt, vector in pairs), *self.addends]

    @property
    def positions(self) -> Column:
        return np.arange(self.vectors[0].shape[1])

    def flat(self, operand: int) -> Column:
        """A vector operand's elements as one column."""
        vector = self.vectors[operand]
        return vector.reshape(-1, *vector.shape[2:]).astype(np.uint64)

    def where(self, operand: int, kind: Callable[[Classes], Mask]) -> Mask:
        """For each element of a vector operand, whether it is of this kind."""
        return kind(classes_of(self.formats[operand], self.flat(operand))).reshape(len(self.lengths), -1)

    def anywhere(self, kind: Callable[[Classes], Mask]) -> Mask:
        """For each term, whether an element of it is of this kind."""
        return np.asarray(np.any([self.where(operand, kind) for operand in range(len(self.vectors))], axis=0))

    def without(self, dropped: Mask) -> Cases:
        vectors = [vector.copy() for vector in self.vectors]
        for vector in vectors:
            vector[np.broadcast_to(dropped, vector.shape[:2])] = 0
        return self._replace(vectors=vectors)

    def with_elements(self, columns: Sequence[Column]) -> Cases:
        """The inverse of `flat`."""
        pairs = zip(columns, self.vectors, strict=True)
        changed = self._replace(vectors=[column.reshape(vector.shape) for column, vector in pairs])
        return changed.without(self.positions >= self.lengths)


def _without_addend(cases: Cases, _: int) -> Cases:
    return cases._replace(addends=[np.zeros_like(addend) for addend in cases.addends])


def _flushed(cases: Cases, _: int) -> Cases:
    masks = (cases.where(operand, lambda numbers: numbers.subnormal) for operand in range(len(cases.vectors)))
    return cases._replace(
        vectors=[cases.without(mask).vectors[operand] for operand, mask in enumerate(masks)]
    )


def _narrowed(cases: Cases, index: int) -> Cases:
    (narrow, rounding), convert, columns = NARROWINGS[index], OPERATIONS["convert"], []
    for operand, fmt in enumerate(cases.formats):
        short, _ = evaluate_batch(convert, Context(fmt, narrow, rounding), [cases.flat(operand)])
        columns.append(evaluate_batch(convert, Context(narrow, fmt), [short])[0])
    return cases.with_elements(columns)


def _rounded_products(cases: Cases, _: int) -> Cases:
    """For operands of one format, of up to 64 bits."""
    fmt = cases.formats[0]
    products, _status = evaluate_batch(OPERATIONS["mul"], Context(fmt, fmt), [cases.flat(0), cases.flat(1)])
    return cases.with_elements([products, np.full_like(products, fmt.nearest(number(False, 1))[0])])


TAIL, LAST, FIRST, BEYOND, ADDEND = "tail", "last", "first", "beyond", "addend"
NANS, SUBNORMALS, NARROWED, PRODUCTS = "nans", "subnormals", "narrowed", "products"
_REWRITES: dict[str, Callable[[Cases, int], Cases]] = {
    TAIL: lambda cases, lanes: cases.without(cases.positions >= cases.lengths // lanes * lanes),
    LAST: lambda cases, _: cases.without(cases.positions == cases.lengths - 1),
    FIRST: lambda cases, _: cases.without(cases.positions == 0),
    BEYOND: lambda cases, most: cases.without(cases.positions >= most),
    ADDEND: _without_addend,
    NANS: lambda cases, _: cases.without(cases.anywhere(lambda numbers: numbers.nan)),
    SUBNORMALS: _flushed,
    NARROWED: _narrowed,
    PRODUCTS: _rounded_products,
}


def rewritten(check: Check, columns: Sequence[Column], name: str, parameter: int) -> list[Column]:
    return _REWRITES[name](Cases.of(check, columns), parameter).columns()
