"""The first pass over a wide function's answers passes only what the definition does, with the same error."""

import contextlib
import math
import random
import subprocess

import numpy as np
import pytest

from floatfuzz import Target
from floatfuzz.core.batch import Answers, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import InternalError
from floatfuzz.generators import ENGINES, FIRST_CASES
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import compare_case
from floatfuzz.judge.kernels.elementary_filter import ElementaryFilter
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.search.fast_path import FastPath
from floatfuzz.search.plan import plan_for
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job, Shard
from floatfuzz.targets.loader import HELD
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.workflows.pipeline import prepare
from floatoracle import Context
from floatoracle.flags import ALL_FLAGS, INVALID, OVERFLOW
from floatoracle.operations import OPERATIONS

ROUNDINGS = ("nearest-even", "nearest-away", "toward-zero", "up", "down", "away")
BOUNDS = (
    {},
    {"max_ulps": 0.5},
    {"max_ulps": 0.7},
    {"max_ulps": 1.0},
    {"max_ulps": 1.0, "faithful": True},
    {"max_ulps": 2.0},
    {"max_ulps": math.inf},
    {"max_ulps": 0.0, "max_abs": 2.0**-52},
    {"max_ulps": 1.0, "max_abs": 1e-320},
    {"max_ulps": 1.0, "max_abs": 1e290},
)
FORMATS = ("binary64", "binary64", "binary64", "ieee-e9m28", "ieee-e5m40", "ieee-e11m10")
ELEMENTARY = [name for name, operation in OPERATIONS.items() if operation.elementary]


@pytest.mark.parametrize(
    ("op", "rounds"),
    [("exp", 20), ("pow", 20), *(pytest.param(op, 300, marks=pytest.mark.exhaustive) for op in ELEMENTARY)],
)
def test_a_case_that_passes_is_right_and_has_the_definitions_error(op, rounds):
    rng, passed, offered = random.Random(op), 0, 0
    for seed in range(rounds):
        context = Context.of(rng.choice(FORMATS), rounding=rng.choice(ROUNDINGS))
        check, fmt = Check("t", OPERATIONS[op], context, True, **BOUNDS[seed % len(BOUNDS)]), context.format
        if not (first_pass := Judge(check).filter):
            pytest.skip(f"{op} has no estimate in double-double")
        for case in zip(*map(to_operands, Generator(check, seed).sample(0, 100)), strict=True):
            expected = check.operation(case, context)
            step = rng.choice([0, 0, 0, 1, 1, -1, -1, 2, -2, fmt.sign_bit, 1 << fmt.fraction_bits])
            result = (expected.result + step) % (1 << fmt.bits)
            mark = expected.status & ALL_FLAGS ^ (rng.randrange(32) if rng.random() < 0.1 else 0)
            answers = Answers(np.array([result], np.uint64), np.array([mark], np.uint8), {})
            errors, left = first_pass([np.array([bits], np.uint64) for bits in case], answers)
            passed, offered = passed + (not len(left)), offered + 1
            if len(left):
                continue
            symptom, error = compare_case(check, expected, result, mark, case)
            where = check, [*map(hex, case)], hex(result)
            assert not symptom, where
            assert bool(errors) == bool(error), where
            if error:
                assert errors.grade == error.grade, where
                assert errors.sizes.max() == pytest.approx(float(error.ulps), 1e-12, 2.0**-15), where
    assert passed > offered / 6


def test_the_cross_check_stops_a_pass_that_allows_too_much():
    judge = Judge(Check("t", OPERATIONS["exp"], Context.of("binary64"), max_ulps=1.0))
    columns = [np.linspace(0.5, 9, 16).view(np.uint64)]
    judge.cross_check(columns)
    judge.filter._limits = judge.filter._limits._replace(bound=4.0)
    with pytest.raises(InternalError, match="the filter passes"):
        judge.cross_check(columns)


def planted_faults(check, shard):
    """By operand, a change to the result and one to the flags. Each operand comes once in the shard."""
    (operands,) = Generator(check, 1).sample(shard.start, shard.stop)
    distinct, counts = np.unique(operands, return_counts=True)
    once = distinct[counts == 1].view(np.float64)

    def between(low, high):
        inside = once[(once > low) & (once < high)]
        return int(inside[len(inside) // 2].view(np.uint64))

    one_ulp, subnormal = {between(1, 2): (1, 0)}, {between(-740, -720): (1, 0)}
    return one_ulp | subnormal | {between(-9, -3): (0, INVALID), between(800, 900): (0, OVERFLOW)}


@pytest.mark.slow
@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_one_wrong_answer_in_a_million_is_found(monkeypatch, rounding):
    context, target, faults = Context.of("binary64", rounding=rounding), Target("mylib"), {}

    @target.implements("exp", format="binary64", rounding=rounding, flags=True, batch=True, max_ulps=0)
    def exp(a):
        results, status = evaluate_batch(OPERATIONS["exp"], context, [a.astype(np.uint64)])
        for operand, (in_result, in_flags) in faults.items():
            results[a == operand] ^= in_result
            status[a == operand] ^= in_flags
        return results, status & ALL_FLAGS

    monkeypatch.setitem(HELD, "key", [target])
    plan = plan_for([TargetSpec("mylib", "held", "key")], RunOptions(rounding=[rounding]), Definitions())
    shard = Shard(0, FIRST_CASES, FIRST_CASES + 1_000_000)
    faults |= planted_faults(plan.checks[0], shard)
    kinds, take = set(), FastPath.filter
    monkeypatch.setattr(FastPath, "filter", lambda self, *given: kinds.add(self.kind) or take(self, *given))
    with contextlib.closing(
        ShardRunner(Job(plan.sources, plan.checks, 1, tuple(ENGINES), plan.limits))
    ) as runner:
        tally = runner.run(shard).tally
    assert kinds == {ElementaryFilter}
    assert tally.cases >= 1_000_000
    assert {bucket.example.operands[0] for bucket in tally.buckets.values()} == faults.keys()


@pytest.mark.slow
def test_faults_are_found_in_the_long_batches_of_a_c_function(tmp_path):
    shard = Shard(0, FIRST_CASES, FIRST_CASES + 1_000_000)
    check = Check("t", OPERATIONS["exp"], Context.of("binary64"))
    inaccurate, subnormal, crashing, _ = planted_faults(check, shard)
    source = f"""
        double exp(double); void abort(void);
        double my_exp(double x) {{
            union {{ double value; unsigned long bits; }} a = {{x}}, result = {{exp(x)}};
            if (a.bits == {crashing}u) abort();
            result.bits += 2 * (a.bits == {inaccurate}u || a.bits == {subnormal}u);
            return result.value;
        }}"""
    library = tmp_path / "libmy.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-xc", "-", "-o", library, "-lm"], input=source.encode(), check=True
    )
    options = RunOptions(targets=[f"{library}:my_exp"], op=["exp"], format=["binary64"], seed=1)
    with contextlib.closing(ShardRunner(prepare(options, Definitions()).job)) as runner:
        tally = runner.run(shard).tally
    found = {
        case.operands[0]
        for bucket in tally.buckets.values()
        for _, case in (*bucket.sample, (0, bucket.example))
    }
    assert found == {inaccurate, subnormal, crashing}
    assert sum(bucket.count_ for bucket in tally.buckets.values()) == 3
