"""Grouping, ids, shrinking and diagnosis, on a binary32 multiplier with faults planted in it."""

import contextlib
import textwrap
import threading

import pytest

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job, Shard
from floatfuzz.triage.findings import findings_of
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.post_search import PostSearch

MIX = ("boundaries", "patterns", "random")
# A fault is Python source that runs between the steps. `part` is what lies past the last place, from 0 to 1.
MULTIPLIER = """
import math, struct

def value(bits):
    return struct.unpack("<f", struct.pack("<I", bits))[0]

@target.implements("mul", format="binary32", flags={flags}, exclude=["nan", "infinity"])
def mul(a, b):
    exact, sign = abs(value(a) * value(b)), (a ^ b) & 1 << 31
    top = math.frexp(exact)[1] - 1 if exact else -999
    kept, part = divmod(math.ldexp(exact, 23 - max(top, -126)), 1)
    kept = int(kept)
{before}
    up = part > 0.5 or part == 0.5 and kept & 1
{deciding}
    code = (max(top, -126) + 126 << 23) + kept + up
    flags = (1 | 2 * (top < -126)) * (part > 0)
    if code >= 0x7F800000:
        code, flags = 0x7F800000, 5
{after}
    return (sign | code, flags) if {flags} else sign | code
"""
LOST_BIT = "if part * 2 % 1 == 2**-9: part -= 2**-10"
RARE_GARBAGE = "if top == 17 and kept % 4 == 1: code ^= 1 << 20"
FLUSH = "if code < 1 << 23: code = 0"
TWICE = "part = round(part * 256) / 256"


@pytest.fixture
def multiplier(adapter, tmp_path):
    def write(before="", deciding="", after="", flags=False):
        steps = {"before": before, "deciding": deciding, "after": after}
        steps = {name: textwrap.indent(source, "    ") for name, source in steps.items()}
        return str(tmp_path / adapter(MULTIPLIER.format(flags=flags, **steps)))

    return write


def search(target, cases=12_000, seed=1, engines=MIX, shrink=False, **options):
    plan = make_plan(RunOptions(targets=[target], **options), Definitions())
    job, tallies = Job(plan.sources, plan.checks, seed, engines, plan.limits), [Tally() for _ in plan.checks]
    with contextlib.closing(ShardRunner(job)) as shard_runner:
        for index, tally in enumerate(tallies):
            tally.add(shard_runner.run(Shard(index, 0, cases)).tally)
    if shrink:
        with contextlib.closing(PostSearch(job, ShardRunner)) as post_search:
            post_search.shrink(tallies, threading.Event())
    return list(findings_of(list(zip(plan.checks, tallies, strict=True)))), tallies


def diagnoses(target, **options):
    return sorted(finding.diagnosis for finding in search(target, **options)[0])


def test_the_multiplier_is_right_without_a_fault(multiplier):
    assert diagnoses(multiplier(flags=True)) == []


@pytest.mark.parametrize(
    "fault",
    [
        {"deciding": "up = part > 0.75"},
        {"deciding": "up = part > 0.5 or part == 0.5 and not kept & 1"},
        {"before": LOST_BIT},
        {"before": "if part * 2 % 1 < 2**-9 and kept & 2: part -= part % 0.5"},
        {"after": "if 0 < code < 0x7F800000: code = max(code - (a ^ b >> 3) % 4, 0)"},
        {"after": "if a & 0xF0 == 0x50 and 0 < code < 0x7F800000: code ^= 1 << b % 23"},
        {"after": "if top > 127: code, flags = (top + 127 & 127) << 23, 1"},
        {"after": "if 0 < exact < 2**-126: code, flags = 0, 0"},
    ],
    ids=["threshold", "ties-to-odd", "one-bit", "sticky", "sloppy", "any-bit", "wraps", "silent-flush"],
)
def test_one_cause_is_one_finding_in_values_and_flags_and_at_the_edges(multiplier, fault):
    assert len(diagnoses(multiplier(flags=True, **fault))) == 1


@pytest.mark.parametrize(
    "faults",
    [
        {"deciding": "up = part > 0.75", "after": RARE_GARBAGE},
        {"deciding": "up = part > 0.75", "after": "if top == 17 and kept % 4 == 1: code ^= 8"},
        {"deciding": "up = False", "after": RARE_GARBAGE},
        {"before": LOST_BIT, "after": FLUSH},
        {"before": LOST_BIT, "deciding": "up = up and top >= -126"},
        {"deciding": "up = part >= 0.5 or part == 0.5 - 2**-10"},
        {"before": LOST_BIT, "after": "flags &= ~1", "flags": True},
        {"deciding": "up = part > 0.75", "after": "if not exact: sign = 0"},
    ],
    ids=["garbage", "eight-places", "truncation", "flush", "subnormal", "ties-away", "flag", "zero"],
)
def test_a_common_cause_does_not_hide_a_rare_one(multiplier, faults):
    assert len(diagnoses(multiplier(**faults), cases=30_000)) == 2


def test_ids_hold_across_seeds_engines_and_budgets(multiplier):
    target = multiplier(before=LOST_BIT, after=FLUSH)
    runs = [
        {},
        {"seed": 2, "cases": 60_000},
        {"engines": ["boundaries"]},
        {"engines": ["patterns"], "cases": 200_000},
    ]
    first, *others = ({finding.id for finding in search(target, **run)[0]} for run in runs)
    assert len(first) == 2
    assert all(ids == first for ids in others)


def test_findings_are_the_same_at_any_number_of_jobs(multiplier, floatfuzz):
    target = multiplier(before=LOST_BIT, after=FLUSH)
    one, two = (
        floatfuzz("run", target, "--cases", 40_000, "--seed", 3, "--no-corpus", "--jobs", jobs).findings
        for jobs in (1, 2)
    )
    assert len(one) == 2
    assert one == two


@pytest.mark.parametrize(
    ("fault", "diagnosis"),
    [
        ({"deciding": "up = False", "after": "code = min(code, 0x7F7FFFFF)"}, "rounds toward-zero instead"),
        ({"deciding": "up = part >= 0.5"}, "rounds nearest-away instead"),
        ({"before": TWICE}, "rounds twice, first to 32 bits"),
        ({"before": "part -= part % 2**-6"}, "lost sticky bit: keeps only 30 bits"),
        ({"after": FLUSH}, "flushes subnormal results to zero"),
        ({"after": "code = min(code, 0x7F7FFFFF)"}, "saturates on overflow"),
        ({"after": "sign *= bool(code)"}, "wrong sign of zero"),
    ],
)
def test_a_named_fault_gets_its_name(multiplier, fault, diagnosis):
    (said,) = diagnoses(multiplier(**fault))
    assert said.startswith(diagnosis)


@pytest.mark.parametrize(
    ("deciding", "diagnosis"),
    [
        # wrong wherever ties-away is, and more
        ("up = part > 0.5 or part == 0.5 and not kept & 1", "breaks a tie the wrong way: to odd"),
        # wrong wherever rounding twice is, and more
        ("up ^= 0 < abs(part - 0.5) < 2**-9", "off by one last place"),
        # wrong only where ties-away is, but not always
        ("up = up or part == 0.5 and kept % 4 == 0", "breaks a tie the wrong way: away from zero"),
    ],
)
def test_a_fault_that_only_resembles_a_fault_model_is_not_given_its_name(multiplier, deciding, diagnosis):
    (said,) = diagnoses(multiplier(deciding=deciding))
    assert said.startswith(diagnosis)
    assert "tie" in said


def test_a_shrunk_case_is_simple(multiplier):
    (finding,), _ = search(multiplier(deciding="up = part >= 0.5"), shrink=True)
    assert sum((bits & 0x7FFFFF).bit_count() for bits in finding.case.operands) <= 3
    assert [bits >> 23 for bits in finding.case.operands] == [127, 127]


def test_a_target_that_always_fails_is_one_finding_after_a_short_diagnostic_sample(multiplier):
    (finding,), (tally,) = search(multiplier(after="code = 0x12345678"), cases=1000)
    assert finding.diagnosis == "wrong on ordinary operands"
    assert tally.diagnostics.cases <= 2048


def test_the_textbook_fixed_point_has_three_findings():
    findings, _ = search("decfixed-textbook", cases=2000, op=["mul", "div"])
    found = sorted((finding.check.operation.name, finding.kind) for finding in findings)
    assert found == [("div", "wrong-value"), ("mul", "misrounded"), ("mul", "wrong-value")]
    assert any("the result is negative" in finding.diagnosis for finding in findings)


@pytest.mark.slow
def test_a_fault_that_errs_both_ways_is_one_finding_though_the_sample_repeats_one_case(cli, adapter):
    body = """
        @target.implements("abs", format="binary16")
        def flips_the_last_bit(a):
            return a & 0x7FFF ^ (a % 1013 == 11 and a >> 10 & 31 not in (0, 31))
    """
    assert len(cli("run", adapter(body), "--exhaustive", "--no-corpus", "--jobs", 1).findings) == 1
