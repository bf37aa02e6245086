"""A `TextColumn` acts as the array of `str` objects that it stands for."""

import pickle

import numpy as np
import pytest

from floatfuzz.core.batch import Answers, as_numbers, join_columns, operand_at, to_operands
from floatfuzz.core.text_column import TextColumn

TEXTS = ["1.5", "", "-0x1p-3", "\N{MINUS SIGN}1", "a\0b", "\ud800", "9" * 800]


def test_each_text_is_its_bytes_and_a_zero():
    data, starts, lengths = TextColumn.of(["1.5", "", "\N{MINUS SIGN}1"]).arrays
    assert data.tobytes() == b"1.5\0\0\xe2\x88\x921\0"
    assert (starts.tolist(), lengths.tolist()) == ([0, 4, 5], [3, 0, 4])


@pytest.mark.parametrize(
    "where", [slice(None), slice(1, None, 2), slice(0), np.array([6, 0, 0, -2]), np.arange(7) % 3 == 0]
)
def test_a_selection_is_that_of_an_array_and_copies_no_bytes(where):
    column = TextColumn.of(TEXTS)
    selected = column[where]
    assert to_operands(selected) == list(selected) == np.array(TEXTS, object)[where].tolist()
    assert selected.data is column.data
    assert all(array.flags.c_contiguous and array.flags.writeable for array in selected.arrays)


def test_it_serves_the_functions_of_a_batch():
    column, array = TextColumn.of(TEXTS), np.array(TEXTS, object)
    assert [column[-1], column[np.intp(3)], operand_at(column, 4)] == [TEXTS[-1], TEXTS[3], TEXTS[4]]
    assert join_columns([column, array]).tolist() == TEXTS * 2
    assert TextColumn.joined([column[4:], TextColumn.of([]), column[:2]]).tolist() == TEXTS[4:] + TEXTS[:2]
    assert np.repeat(column[:1], 2, axis=0).tolist() == ["1.5", "1.5"]
    assert as_numbers(column).min() == ""
    marks, rows = np.zeros(7, np.uint8), np.arange(7)
    for other in (column[::-1], array[::-1]):
        agree = Answers(column, marks, {}).agree(Answers(other, marks, {}), rows)
        assert np.flatnonzero(agree).tolist() == [3]
        assert np.flatnonzero(other != column).tolist() == [0, 1, 2, 4, 5, 6]


def test_a_change_to_a_copy_leaves_the_original():
    column = TextColumn.of(TEXTS)
    copy = column.copy()
    copy[np.array([0, 1])] = column[5:]
    assert (copy.tolist(), column.tolist()) == (TEXTS[5:] + TEXTS[2:], TEXTS)


def test_a_pickled_selection_leaves_the_rest_of_its_batch_behind():
    pickled = pickle.dumps(TextColumn.of(TEXTS)[:6])
    assert pickle.loads(pickled).tolist() == TEXTS[:6]
    assert len(pickled) < 300
