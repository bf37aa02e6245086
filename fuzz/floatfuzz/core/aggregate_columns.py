"""The elements in a column of vectors or blocks, in the forms that array code for numbers takes."""

from __future__ import annotations

import numpy as np

from floatfuzz.core.batch import Column, as_numbers, vector_elements
from floatfuzz.core.protocol import words_of
from floatoracle.formats import Format


def element_column(element: Format, column: Column) -> Column:
    """All the elements as one column of numbers, row after row, with the zeros that pad the rows."""
    elements = vector_elements(element, column).astype(np.uint64)
    return elements.reshape(-1) if element.bits <= 64 else elements.reshape(-1, words_of(element.bits))


def element_numbers(element: Format, column: Column) -> Column:
    """`as_numbers` of the elements, with a row for each vector."""
    return as_numbers(element_column(element, column)).reshape(vector_elements(element, column).shape[:2])
