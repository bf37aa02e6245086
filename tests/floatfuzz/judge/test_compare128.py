"""The compiled judge of two-word results against the definition."""

import random

import numpy as np
import pytest

from floatfuzz.core.batch import Answers, to_column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import FAILED, NO_FLAGS, RAISED, SKIPPED
from floatfuzz.generators.generator import Generator
from floatfuzz.judge import batch, mismatch
from floatfuzz.judge.batch import Judge
from floatoracle import Context
from floatoracle.operations import OPERATIONS


def twisted(rng, fmt, bits):
    """The same, a neighbour, or with one bit flipped: the sign, the leading bit, the quiet bit or any."""
    step = rng.choice([-2, -1, 1, fmt.least_code, -fmt.least_code])
    neighbour = fmt.from_code(bool(bits & fmt.sign_bit), (fmt.to_code(bits) + step) & fmt.last_code)
    flips = [0, 0, 0, fmt.sign_bit, 1 << fmt.fraction_bits, fmt.quiet_bit, 1 << rng.randrange(fmt.bits)]
    return rng.choice(
        [neighbour, neighbour, (bits + step) % (1 << fmt.bits), *(bits ^ flip for flip in flips)]
    )


@pytest.mark.parametrize(
    ("op", "context"),
    [
        ("mul", Context.of("x87")),
        ("add", Context.of("x87", profile="x86")),
        ("mul", Context.of("binary128").settled(signalling_nans=False, signed_zeros=False)),
        ("mul", Context.of("binary128-nosub", rounding="up")),
        ("convert", Context.of("x87", "binary32")),
    ],
)
def test_the_sieve_agrees_with_the_definition(op, context, monkeypatch):
    check, rng = Check("any", OPERATIONS[op], context), random.Random(op)
    columns = Generator(check, 1, ["patterns"]).sample(0, 3000)
    outcomes = [check.operation(case, context) for case in zip(*map(to_operands, columns), strict=True)]
    results = to_column(context.to, [twisted(rng, context.to, each.result) for each in outcomes])
    others = [NO_FLAGS, SKIPPED, FAILED, RAISED]
    marks = [
        rng.choice([each.flags] * 8 + [each.flags ^ 2, rng.getrandbits(5), *others]) for each in outcomes
    ]
    answers = Answers(results, np.array(marks, np.uint8), {})
    fast = Judge(check)(columns, answers)
    monkeypatch.setattr(batch, "kernel_for", lambda *_: None)
    slow = Judge(check)(columns, answers)
    assert {mismatch.MISROUNDED, mismatch.WRONG_VALUE, mismatch.WRONG_SIGN, mismatch.WRONG_NAN} < set(
        slow.wrong
    )
    np.testing.assert_equal(fast.wrong, slow.wrong)
    np.testing.assert_equal(fast.evidence, slow.evidence)


def test_a_wrong_wide_kernel_is_an_internal_error():
    add, sub = (Check("any", OPERATIONS[op], Context.of("binary128")) for op in ("add", "sub"))
    one, mistaken = to_column(add.context.format, [0x3FFF << 112]), Judge(add)
    mistaken.cross_check([one, one])
    mistaken._kernels = Judge(sub)._kernels
    with pytest.raises(InternalError, match="two oracles disagree"):
        mistaken.cross_check([one, one])
