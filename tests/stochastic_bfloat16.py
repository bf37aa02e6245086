"""Stochastic roundings from binary32 to bfloat16, right and wrong, as hardware does them: add, then cut."""

import numpy as np

from floatfuzz.core.batch import Answers
from floatfuzz.core.check import Check, Entry
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.stochastic.bias import BiasTest
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.operations import OPERATIONS


def nearest(a):
    return 0x7FFF + ((a >> 16) & 1)


# What each adds to the 16 bits that it discards, given the operands and 16 random bits for each.
RIGHT = {
    "all 16 bits": lambda a, r: r,
    "8 bits": lambda a, r: r & 0xFF00,
    "8 bits, centred": lambda a, r: r & 0xFF00 | 0x80,
    "one draw for all lanes": lambda a, r: r[0] + 0 * r,
}
WRONG = {
    "nearest": lambda a, r: nearest(a),
    "truncates": lambda a, r: 0 * r,
    "fifty-fifty": lambda a, r: (r & 1) * 0xFFFF,
    "subnormals truncate": lambda a, r: np.where((a & 0x7F800000 == 0) & (a & 0x7F0000 != 0), 0, r),
    "negatives go to nearest": lambda a, r: np.where(a >> 31, nearest(a), r),
    "no carry into the exponent": lambda a, r: np.where(a & 0x7F0000 == 0x7F0000, 0, r),
    "2 bits": lambda a, r: r & 0xC000,
}


def add_and_cut(a, addend):
    return np.where(a & 0x7FFFFFFF > 0x7F800000, 0x7FC0, (a + addend) >> 16).astype(np.uint64)


def check_of(rounding, convention="batch", **settings):
    context = Context.of("binary32", "bfloat16", rounding).settled(**settings)
    return Check("cast", OPERATIONS["convert"], context, entry=Entry(0, 0, convention))


class Hidden:
    """One of the above, called in this process as a `TargetRunner` would call it."""

    lost_seconds = 0.0

    def __init__(self, addend, seed):
        self._addend, self._rng = addend, np.random.default_rng(seed)

    def __call__(self, columns):
        a = columns[0].astype(np.int64)
        results = add_and_cut(a, self._addend(a, self._rng.integers(1 << 16, size=len(a))))
        return Answers(results, np.zeros(len(a), np.uint8), {})


def tally_of_bias_test(addend, seed=0, convention="batch", guard=None, **settings):
    check, tally = check_of("stochastic", convention, **settings), Tally()
    BiasTest(check, lambda: Hidden(addend, seed), Exclusions(check), guard, None).on_shard(None, tally)
    return tally
