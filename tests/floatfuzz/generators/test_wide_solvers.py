"""The solvers compiled for two words give what they give in Python's integers, where nothing can wrap."""

import numpy as np
import pytest

from floatfuzz.generators.boundaries.engine import Boundaries
from floatoracle import Context
from floatoracle.operations import OPERATIONS
from support import splitmix

CASES = 600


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
