"""Telling zeros, subnormals, infinities and NaNs apart in a column, for a format of any width."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers
from floatoracle.formats import Format
from floatoracle.formats.base import Classes

Mask = NDArray[np.bool_]


def classes_of(fmt: Format, column: Column) -> Classes:
    return fmt.classify(as_numbers(column))
