"""A column of text in the form that compiled code reads and writes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

_ENCODING = "utf-8", "surrogatepass"  # this carries any `str`, whatever a target returns


class TextColumn:
    """Texts as bytes: text `i` is `data[starts[i] : starts[i] + lengths[i]]`, and a zero byte follows it.

    The texts may lie in any order, with gaps between them. `data` never changes once the column is made, so
    selections and copies share it, and it must not be memory that is used again. All three arrays are
    contiguous, so a kernel is compiled for one kind of array only.

    It stands in for an array of `str` objects, and NumPy's functions turn it into one.
    """

    dtype = np.dtype(object)
    ndim = 1

    def __init__(
        self, data: NDArray[np.uint8], starts: NDArray[np.int64], lengths: NDArray[np.int64]
    ) -> None:
        self.data = data
        self.starts, self.lengths = np.ascontiguousarray(starts), np.ascontiguousarray(lengths)

    @classmethod
    def of(cls, texts: TextColumn | NDArray[Any] | Sequence[str]) -> TextColumn:
        """Any column of text in this form. One that has it already is returned as it is."""
        if isinstance(texts, TextColumn):
            return texts
        listed = texts.tolist() if isinstance(texts, np.ndarray) else texts
        joined = "\0".join(listed) + "\0"
        measured = listed if joined.isascii() else [text.encode(*_ENCODING) for text in listed]
        lengths = np.fromiter(map(len, measured), np.int64, len(listed))
        starts = np.cumsum(lengths + 1) - (lengths + 1)
        return cls(np.frombuffer(bytearray(joined, *_ENCODING), np.uint8), starts, lengths)

    @classmethod
    def joined(cls, columns: Sequence[TextColumn]) -> TextColumn:
        """The columns end to end."""
        offsets = np.cumsum([0, *(len(column.data) for column in columns)])
        return cls(
            np.concatenate([column.data for column in columns]),
            np.concatenate([column.starts + offsets[index] for index, column in enumerate(columns)]),
            np.concatenate([column.lengths for column in columns]),
        )

    @property
    def arrays(self) -> tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[np.int64]]:
        """`data`, `starts` and `lengths`, as a kernel takes them."""
        return self.data, self.starts, self.lengths

    @property
    def shape(self) -> tuple[int]:
        return (len(self),)

    def as_column(self) -> NDArray[Any]:
        """Itself, under the type of a batch's columns."""
        return cast("NDArray[Any]", self)

    def tolist(self) -> list[str]:
        data = self.data.data
        spans = zip(self.starts.tolist(), (self.starts + self.lengths).tolist(), strict=True)
        return [str(data[start:stop], *_ENCODING) for start, stop in spans]

    def copy(self) -> TextColumn:
        return TextColumn(*self.arrays)

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[str]:
        return iter(self.tolist())

    def __getitem__(self, where: Any) -> Any:
        """One `str` for an index, and a column for a slice, a mask or an array of indices."""
        if isinstance(where, int | np.integer):
            return self[[where]].tolist()[0]
        return TextColumn(self.data, self.starts[where], self.lengths[where])

    def __setitem__(self, where: Any, texts: Any) -> None:
        """Replace some texts. The column gets new arrays, so no selection or copy of it changes."""
        changed = np.asarray(self)
        changed[where] = texts
        self.data, self.starts, self.lengths = TextColumn.of(changed).arrays

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.tolist(), dtype or object)

    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other

    def __ne__(self, other: object) -> Any:
        return np.asarray(self) != other

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the column's own texts are pickled, and not the whole batch that it was selected from."""
        return TextColumn.of, (self.tolist(),)
