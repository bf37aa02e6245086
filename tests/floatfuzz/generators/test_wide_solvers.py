"""The solvers compiled for two words give what they give in Python's integers, where nothing can wrap."""

import numpy as np
import pytest

from floatfuzz.generators.boundaries.engine import Boundaries
from floatoracle import Context
from floatoracle.operations import OPERATIONS

CASES = 600
WORD = (1 << 64) - 1


def splitmix(key, counter):
    word = key + counter * 0x9E37_79B9_7F4A_7C15 & WORD
    word = (word ^ word >> 30) * 0xBF58_476D_1CE4_E5B9 & WORD
    word = (word ^ word >> 27) * 0x94D0_49BB_1331_11EB & WORD
    return word ^ word >> 31


class SameDice:
    """Throws what the compiled dice throw."""

    def __init__(self, key, case):
        self.counter = splitmix(key, case)

    def getrandbits(self, count):
        self.counter += 2
        return (splitmix(0, self.counter) | splitmix(0, self.counter + 1) << 64) % (1 << count)


@pytest.mark.parametrize("op", ["add", "mul", "div", "sqrt", "fma"])
@pytest.mark.parametrize("fmt", ["x87", "binary128", "ieee-e3m58", "ieee-e32m95"])
def test_two_words_are_room_enough(op, fmt):
    context = Context.of(fmt)
    engine, out = (
        Boundaries(OPERATIONS[op], context, 7),
        np.zeros((3, -(-context.format.bits // 64), CASES), np.int64),
    )
    engine.fill(out, 0, 0, CASES)
    for case in range(CASES):
        found = [int.from_bytes(words.tobytes(), "little") for words in out[:, :, case]]
        assert found == list(engine._solver(SameDice(7, case), engine._operands, engine._to)), case
