"""What the judge lets pass and what it does not, and that its two forms agree."""

import random
from dataclasses import replace

import numpy as np
import pytest

from floatfuzz.core.batch import Answers, to_column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import FAILED, NO_FLAGS, RAISED, SKIPPED
from floatfuzz.generators.generator import Generator
from floatfuzz.judge import batch as judge_module
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.mismatch import kind_of
from floatfuzz.triage.accumulate import add_to_tally
from floatfuzz.triage.consistency import all_findings
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.operations import OPERATIONS

ONE, INFINITY, NAN, SIGNALLING = 0x3F800000, 0x7F800000, 0x7FC00000, 0x7F800001
ONLY_TINY_BEFORE = (0x007FFFFF, 0x3F800001)


def check_of(op, *names, **settings):
    return Check("t", OPERATIONS[op], Context.of(*names).settled(**settings), flags=True)


def batch(check, *cases):
    *operands, results, marks = zip(*cases, strict=True)
    columns = [to_column(fmt, each) for fmt, each in zip(check.operand_formats, operands, strict=True)]
    return columns, Answers(to_column(check.result_format, results), np.array(marks, np.uint8), {})


def verdict(check, *case):
    return "".join(map(kind_of, Judge(check)(*batch(check, case)).wrong))


def findings(*checks_and_cases):
    tallies = [(check, Tally()) for check, _ in checks_and_cases]
    for (check, tally), (_, cases) in zip(tallies, checks_and_cases, strict=True):
        add_to_tally(tally, Judge(check).review(*batch(check, *cases)))
    return all_findings(tallies)


@pytest.mark.parametrize(
    ("op", "case", "expected"),
    [
        ("sub", (INFINITY, INFINITY, 0xFFC12345, 0x10), ""),
        ("add", (SIGNALLING, ONE, SIGNALLING, 0x10), "wrong-nan"),
        ("add", (SIGNALLING, ONE, NAN, 0), "wrong-flags"),
        ("add", (ONE, 0xBF800000, 0x80000000, 0), "wrong-sign"),
        ("add", (ONE, 0x33800000, ONE + 1, 1), "misrounded"),
        ("add", (1, 1, 0, 0), "wrong-value"),
        ("add", (ONE, ONE, 0x40000000, NO_FLAGS), ""),
        ("mul", (*ONLY_TINY_BEFORE, 0x00800000, 1), ""),
        ("mul", (*ONLY_TINY_BEFORE, 0x00800000, 3), ""),
        ("mul", (0x00800000, 0x3F7FFFFF, 0x00800000, 1), "wrong-flags"),
        ("fma", (0, INFINITY, NAN, NAN, 0), ""),
        ("fma", (0, INFINITY, NAN, NAN, 0x10), ""),
        ("fma", (0, INFINITY, ONE, NAN, 0), "wrong-flags"),
        ("min-num", (0, 0x80000000, 0, 0), ""),
        ("minimum", (0, 0x80000000, 0, 0), "wrong-sign"),
        ("neg", (SIGNALLING, 0xFFC00001, 0), "wrong-nan"),
        ("sqrt", (0xBF800000, 0, RAISED), ""),
        ("div", (INFINITY, 0, 0, RAISED), ""),
        ("div", (ONE, ONE, 0, RAISED), "crash"),
    ],
)
def test_the_standards_latitude_and_no_more(op, case, expected):
    assert verdict(check_of(op, "binary32"), *case) == expected


def test_a_profile_takes_latitude_away():
    assert (
        verdict(check_of("sub", "f32", None, "nearest-even", "x86"), INFINITY, INFINITY, NAN, 0x10)
        == "wrong-nan"
    )
    assert (
        verdict(check_of("mul", "f32", tininess="after"), *ONLY_TINY_BEFORE, 0x00800000, 3) == "wrong-flags"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.50E+0", ""),
        ("  +001.5", ""),
        ("15e-1", ""),
        ("1.501", "wrong-value"),
        ("-1.5", "wrong-sign"),
        ("1,5", "wrong-value"),
    ],
)
def test_printed_text_is_judged_by_its_value(text, expected):
    assert verdict(check_of("print-digits", "f32"), 0x3FC00000, 3, text, NO_FLAGS) == expected


def test_shortest_text_that_reads_back_but_is_longer_is_wrong():
    assert verdict(check_of("print-shortest", "f32"), 0x3DCCCCCD, "0.1", NO_FLAGS) == ""
    assert verdict(check_of("print-shortest", "f32"), 0x3DCCCCCD, "0.100000001", NO_FLAGS) == "wrong-value"


def test_tininess_is_one_choice_for_the_whole_target():
    mul, fma = check_of("mul", "f32"), check_of("fma", "f32")
    for flags in (1, 3):
        assert not findings(
            (mul, [(*ONLY_TINY_BEFORE, 0x00800000, flags)]),
            (fma, [(*ONLY_TINY_BEFORE, 0, 0x00800000, flags)]),
        )
    (mixed,) = findings(
        (mul, [(*ONLY_TINY_BEFORE, 0x00800000, 1)]), (fma, [(*ONLY_TINY_BEFORE, 0, 0x00800000, 3)])
    )
    assert mixed.kind == "wrong-flags"
    assert "tininess" in mixed.diagnosis
    assert {mixed.check, mixed.witness.check} == {mul, fma}


def test_saturation_is_a_choice_only_where_the_format_allows_it_and_only_if_kept_to():
    cast, thousand, million = check_of("convert", "f32", "float8_e4m3fn"), 0x447A0000, 0x49742400
    assert not findings((cast, [(thousand, 0x7E, 5), (million, 0x7E, 5)]))
    assert not findings((cast, [(thousand, 0x7F, 5), (million, 0xFF, 5)]))
    assert "saturates on some" in findings((cast, [(thousand, 0x7E, 5), (million, 0x7F, 5)]))[0].diagnosis
    assert verdict(check_of("convert", "f32", "f16"), million, 0x7BFF, 5) == "misrounded"


@pytest.mark.parametrize(
    "names",
    [
        ("mul", "binary64"),
        ("mul", "float8_e4m3fnuz"),
        ("min-num", "binary16"),
        ("lt", "binary32"),
        ("mul", "binary16-nosub"),
        ("convert", "binary32", "float8_e8m0fnu"),
        ("convert", "binary64", "uint64"),
        ("convert", "binary32", "int8"),
    ],
    ids="-".join,
)
def test_the_sieve_agrees_with_the_definition(names, monkeypatch):
    check, rng = check_of(*names), random.Random(str(names))
    fmt, columns = check.result_format, Generator(check, 1, ["patterns"]).sample(0, 3000)
    outcomes = [check.operation(case, check.context) for case in zip(*map(to_operands, columns), strict=True)]
    twists = [
        lambda r: r,
        lambda r: r,
        lambda r: r + 1,
        lambda r: r - 1,
        lambda r: r ^ fmt.sign_bit,
        lambda r: -r,
        lambda r: rng.getrandbits(64),
    ]
    results = [rng.choice(twists)(outcome.result) % (1 << fmt.bits) for outcome in outcomes]
    marks = [
        rng.choice([each.flags] * 6 + [each.flags ^ 2, rng.getrandbits(5), NO_FLAGS, SKIPPED, FAILED, RAISED])
        for each in outcomes
    ]
    answers = Answers(to_column(fmt, results), np.array(marks, np.uint8), {})
    fast = Judge(check)(columns, answers)
    monkeypatch.setattr(judge_module, "kernel_for", lambda *_: None)
    slow = Judge(check)(columns, answers)
    assert len(fast.wrong) > 1
    for ours, theirs in ((fast.wrong, slow.wrong), (fast.evidence, slow.evidence)):
        assert {key: each.tolist() for key, each in ours.items()} == {
            key: each.tolist() for key, each in theirs.items()
        }


def test_an_elementary_filter_that_passes_a_wrong_answer_is_an_internal_error():
    check = replace(check_of("exp", "binary32"), max_ulps=1.0)
    columns = [np.linspace(0.5, 9, 16, dtype=np.float32).view(np.uint32).astype(np.uint64)]
    (judge := Judge(check)).cross_check(columns)
    judge.filter._limits = judge.filter._limits._replace(bound=4.0)
    with pytest.raises(InternalError, match="the filter passes"):
        judge.cross_check(columns)


def test_a_wrong_kernel_is_an_internal_error_and_never_a_finding():
    check = check_of("add", "binary32")
    judge, tally = Judge(check), Tally()
    judge._kernels = Judge(check_of("sub", "binary32"))._kernels
    columns, answers = batch(check, (ONE, ONE, 0x40000000, 0))
    with pytest.raises(InternalError, match="two oracles disagree"):
        judge.cross_check(columns)
    add_to_tally(tally, judge.review(columns, answers))
    with pytest.raises(InternalError, match="does not confirm"):
        all_findings([(check, tally)])
