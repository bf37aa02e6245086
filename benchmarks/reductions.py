"""How fast dot products are judged, against a plain loop over Python's exact integers. One core.

    python benchmarks/reductions.py

Both start from the same bit patterns of normally distributed numbers. The loop only makes each exact sum.
floatfuzz also rounds it, works out the bound or the unit's result, and compares a target's answer.
"""

import resource
from dataclasses import replace

import numpy as np
from common import least_seconds, pin_to_one_core, run_floatfuzz

from floatfuzz.core.batch import Answers, vector_column
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.generators.reductions.encoding import encoded
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.oracle import evaluate_batch
from floatoracle import Context
from floatoracle.accumulation import find_accumulation
from floatoracle.operations import OPERATIONS

# The operands' format, the result's, and the accumulation.
SETTINGS = [
    ("binary32", "binary32", "binary32"),
    ("binary64", "binary64", "binary64"),
    ("binary32", "binary32", "exact"),
    ("bfloat16", "binary32", "h100"),
]
LENGTHS = (16, 256, 65_536)
ELEMENTS, LOOP_ELEMENTS = 1 << 18, 1 << 16


def exact_dot(fmt, a, b):
    """The sum of the products, as a count of the square of the least subnormal."""
    places, sign_bit, total = fmt.fraction_bits, fmt.sign_bit, 0
    leading, fraction_mask, field_mask = 1 << places, (1 << places) - 1, (1 << fmt.exponent_bits) - 1
    for x, y in zip(a, b, strict=True):
        x_field, y_field = (x >> places) & field_mask, (y >> places) & field_mask
        x_count = ((x & fraction_mask) | leading) << (x_field - 1) if x_field else x & fraction_mask
        y_count = ((y & fraction_mask) | leading) << (y_field - 1) if y_field else y & fraction_mask
        total += -x_count * y_count if (x ^ y) & sign_bit else x_count * y_count
    return total


def rates(fmt, to, accumulate, length):
    """The terms that floatfuzz judges in a second, and those that the loop adds."""
    context = replace(Context.of(fmt, to), accumulation=find_accumulation(accumulate))
    check, rng = Check("", OPERATIONS["dot"], context), np.random.default_rng(0)
    vectors = [encoded(context.format, rng.normal(size=(ELEMENTS // length, length))) for _ in "ab"]
    columns = [vector_column(context.format, vector) for vector in vectors]
    results = evaluate_batch(check.operation, context, columns)[0].copy()
    judge, answers = Judge(check), Answers(results, np.full(len(results), NO_FLAGS, np.uint8), {})
    if judge(columns, answers).wrong:
        raise SystemExit("the judge refuses the oracle's own answers")
    cases = list(zip(*(vector[: LOOP_ELEMENTS // length].tolist() for vector in vectors), strict=True))
    looping = least_seconds(lambda: [exact_dot(context.format, a, b) for a, b in cases])
    return ELEMENTS / least_seconds(lambda: judge(columns, answers)), LOOP_ELEMENTS / looping


def main():
    pin_to_one_core()
    print(f"| Dot product | {' | '.join(f'Length {length:,}' for length in LENGTHS)} |")
    print("|---" * (len(LENGTHS) + 1) + "|")
    for fmt, to, accumulate in SETTINGS:
        pairs = [rates(fmt, to, accumulate, length) for length in LENGTHS]
        cells = (f"{ours / loop:.0f}× ({ours / 1e6:.0f} million terms/s)" for ours, loop in pairs)
        print(f"| {fmt}, `--accumulate {accumulate}` | {' | '.join(cells)} |")
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
    run = run_floatfuzz("numpy", "--op", "dot", "--format", "binary64", "--time", "10s", "--jobs", 1)
    print(f"A whole run on NumPy's binary64 dot: {run.rate:,.0f} cases/s, and at most {run.peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
