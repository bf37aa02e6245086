"""OFP8 gives E5M2 three NaNs of each sign, S.11111.{01, 10, 11}, and calls none of them signalling."""

import numpy as np
import pytest

from floatfuzz.core.batch import Answers
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import symptom_of
from floatoracle import Context
from floatoracle.operations import OPERATIONS

QUIET = {0x7E, 0x7F, 0xFE, 0xFF}


@pytest.mark.parametrize(("to", "right"), [("float8_e5m2", QUIET | {0x7D, 0xFD}), ("ieee-e5m2", QUIET)])
def test_the_results_that_are_right_for_a_converted_nan(to, right):
    check = Check("mylib", OPERATIONS["convert"], Context.of("binary32", to), False, frozenset())
    expected = check.operation([0x7FC00000], check.context)
    assert {bits for bits in range(256) if not symptom_of(check, expected, bits, NO_FLAGS)} == right

    answers = Answers(np.arange(256, dtype=np.uint64), np.full(256, NO_FLAGS, np.uint8), {})
    wrong = Judge(check)([np.full(256, 0x7FC00000, np.uint64)], answers).wrong
    assert set(range(256)).difference(*(indices.tolist() for indices in wrong.values())) == right
