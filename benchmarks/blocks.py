"""How fast blocks are judged, against gfloat's `quantize_block`. One core.

    python benchmarks/blocks.py

Both get the search's own binary32 vectors. The judge is given right answers and no rule for the scale, so it
tries all four. The second ratio also counts generating the vectors and keeping the evidence of each rule.
"""

import resource

import gfloat
import numpy as np
from common import least_seconds, pin_to_one_core, run_floatfuzz
from gfloat import formats

from floatfuzz.core.batch import Answers, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.accumulate import add_to_tally
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.catalog import BLOCK_FORMATS
from floatoracle.operations import OPERATIONS

BLOCKS, GFLOAT_BLOCKS = 4096, 256


def rates(name):
    """The blocks in a second: of gfloat, of the judge, and of the search without its target."""
    check = Check("", OPERATIONS["convert"], Context.of("binary32", name))
    generator, judge = Generator(check, 1), Judge(check)
    columns = generator.sample(0, BLOCKS)
    results, _ = evaluate_batch(check.operation, check.context, columns)
    answers = Answers(results, np.full(BLOCKS, NO_FLAGS, np.uint8), {})
    if judge(columns, answers).wrong:
        raise SystemExit("the judge refuses the oracle's own answers")
    values = vector_elements(check.context.format, columns[0]).view(np.float32)
    finite = np.random.default_rng(0).permutation(values[np.isfinite(values).all(axis=1)])
    rows, info = finite[:GFLOAT_BLOCKS].astype(np.float64), getattr(formats, f"format_info_{name}")
    return (
        len(rows)
        / least_seconds(
            lambda: [gfloat.quantize_block(info, row, gfloat.compute_scale_amax) for row in rows]
        ),
        BLOCKS / least_seconds(lambda: judge(columns, answers)),
        BLOCKS
        / least_seconds(lambda: add_to_tally(Tally(), judge.review(generator.sample(0, BLOCKS), answers))),
    )


def main():
    pin_to_one_core()
    print("| Format | gfloat, blocks/s | Judged | Generated, judged and counted |\n|---|---|---|---|")
    for name in BLOCK_FORMATS:
        if hasattr(formats, f"format_info_{name}"):
            theirs, *ours = rates(name)
            cells = (f"{rate / theirs:.0f}× ({rate:,.0f}/s)" for rate in ours)
            print(f"| {name} | {theirs:,.0f} | {' | '.join(cells)} |")
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
    selection = "--format binary32 --to mxfp8_e4m3 --rounding nearest-even --time 5s --jobs 1"
    run = run_floatfuzz("gfloat", *selection.split())
    print(f"A whole run on gfloat itself: {run.rate:,.0f} blocks/s, and at most {run.peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
