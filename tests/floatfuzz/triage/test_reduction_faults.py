"""Planted faults of sums and dot products get their true causes, and `probe` finds how a target adds."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

from floatfuzz.core.batch import Answers, to_operands, vector_elements, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.search.reduction_sample import answered_sample
from floatfuzz.triage.accumulate import add_to_tally
from floatfuzz.triage.findings import findings_of
from floatfuzz.triage.reductions.diagnose import reduction_faults
from floatfuzz.triage.reductions.fit_adder import with_adder
from floatfuzz.triage.reductions.measure import Accumulator
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle import Context, Rounding
from floatoracle.accumulation import Adder, find_accumulation
from floatoracle.operations import OPERATIONS

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::RuntimeWarning")]


@pytest.fixture(autouse=True)
def _whole_samples_on_a_loaded_machine(monkeypatch):
    monkeypatch.setattr("floatfuzz.search.reduction_sample._SECONDS", 1000)


def check_of(op, fmt, to=None, accumulate=None, lengths=()):
    context = replace(Context.of(fmt, to), accumulation=accumulate and find_accumulation(accumulate))
    return Check("t", OPERATIONS[op], context, lengths=lengths)


def answers_of(results):
    return Answers(np.array(results, np.uint64), np.full(len(results), NO_FLAGS, np.uint8), {})


def on_floats(check, function):
    """A target that applies a function to each case's binary32 arrays."""

    def ask(columns):
        vectors = [vector_elements(check.context.format, column).view("f4") for column in columns]
        lengths = enumerate(vector_lengths(columns[0]))
        results = [function(*(vector[row, :length] for vector in vectors)) for row, length in lengths]
        return answers_of(np.array(results, "f4").view("u4"))

    return ask


def as_unit(check, adder):
    return lambda columns: answers_of(
        evaluate_batch(check.operation, with_adder(check.context, adder), columns)[0]
    )


def diagnoses(check, ask):
    evidence = answered_sample(check, ask, list, 700)
    tally = Tally(
        diagnostics=Diagnostics(
            fault_models=tuple(reduction_faults(check, evidence, Accumulator(check, ask)))
        )
    )
    for judged in evidence:
        add_to_tally(tally, judged)
    return [finding.diagnosis for finding in findings_of([(check, tally)])]


def truncated(vector, bits):
    return (vector.view("u4") >> bits << bits).view("f4")


def flushed(vector):
    return np.where(abs(vector) < 2.0**-126, 0, vector)


def wrong_at_one_length(a):
    return a.sum() + 1 if len(a) % 16 == 7 else a.sum()


@pytest.mark.parametrize(
    ("op", "accumulate", "function", "expected"),
    [
        ("dot", None, np.dot, []),
        ("sum", None, lambda a: np.cumsum(a[::-1])[-1], []),
        (
            "dot",
            None,
            lambda a, b: a[: len(a) // 8 * 8] @ b[: len(a) // 8 * 8],
            ["drops the last n mod 8 terms"],
        ),
        ("sum", None, lambda a: a[1:].sum(), ["drops the first term"]),
        ("sum", None, lambda a: a[:256].sum(), ["drops all but the first 256 terms"]),
        ("sum", None, np.nansum, ["skips terms that are NaNs"]),
        ("sum", None, lambda a: flushed(a).sum(), ["flushes subnormal inputs to zero"]),
        ("sum", None, lambda a: 0, ["gives zero"]),
        (
            "dot",
            None,
            lambda a, b: truncated(a, 13) @ truncated(b, 13),
            ["truncates the elements to tf32 first"],
        ),
        ("sum", "binary64", np.sum, ["accumulates in binary32"]),
        ("sum", "exact", lambda a: a.sum(dtype="f8"), ["accumulates in binary64"]),
        ("dot", "binary64", lambda a, b: (a * b).sum(dtype="f8"), ["rounds each product to binary32"]),
    ],
)
def test_a_planted_fault_is_one_finding_with_its_cause(op, accumulate, function, expected):
    check = check_of(op, "binary32", accumulate=accumulate)
    assert diagnoses(check, on_floats(check, function)) == expected


def test_an_unknown_fault_is_described_by_its_lengths():
    check = check_of("sum", "binary32")
    (diagnosis,) = diagnoses(check, on_floats(check, wrong_at_one_length))
    assert diagnosis.endswith("failing cases, the length is 7 more than a multiple of 16")


@pytest.mark.parametrize(
    ("accumulate", "adder", "expected"),
    [
        (
            "h100",
            Adder(8, 24),
            "adds as the unit a100 does: block length 8 instead of 16, alignment bits 24 instead of 25",
        ),
        (
            "a100",
            Adder(8, 24, Rounding.NEAREST_EVEN),
            "adds as another matrix unit: rounding nearest-even instead of toward-zero",
        ),
        ("binary32", Adder(32, 13), "adds as another matrix unit, in blocks of 32 with 13 alignment bits"),
    ],
)
def test_another_unit_is_named_by_its_parameters(accumulate, adder, expected):
    check = check_of("dot-add", "binary16", "binary32", accumulate)
    assert diagnoses(check, as_unit(check, adder)) == [expected]


@pytest.mark.parametrize(
    ("fmt", "to", "lengths", "adder"),
    [
        ("binary16", "binary32", (), Adder(6, 21)),
        ("binary16", "binary16", (4,), Adder(4, 23)),
        ("bfloat16", "binary32", (), Adder(2, 30)),
        ("float8_e4m3fn", "binary32", (32,), Adder(16, 25, split=True)),
    ],
)
def test_a_units_block_and_alignment_are_measured(fmt, to, lengths, adder):
    check = check_of("dot-add", fmt, to, lengths=lengths)
    assert Accumulator(check, as_unit(check, adder)).adder() == adder


def test_a_tree_of_additions_is_not_taken_for_a_unit():
    check = check_of("dot", "binary32")
    accumulator = Accumulator(check, on_floats(check, np.dot))
    assert (accumulator.adder(), accumulator.precision().bits) == (None, 24)


def test_a_judge_refuses_the_first_result_outside_a_range():
    check = check_of("dot", "binary32", lengths=(5,))
    columns = Generator(check, 3).sample(0, 300)
    outcomes = [check.operation(case, check.context) for case in zip(*map(to_operands, columns), strict=True)]
    rows = [row for row, outcome in enumerate(outcomes) if outcome.between]
    columns, fmt = [column[rows] for column in columns], check.context.to
    for side, step in enumerate((-1, 1)):
        ends = [outcomes[row].between[side] for row in rows]
        beyond = [fmt.from_index(fmt.to_index(end) + step) for end in ends]
        assert not Judge(check)(columns, answers_of(ends)).wrong
        assert sum(map(len, Judge(check)(columns, answers_of(beyond)).wrong.values())) == len(rows) > 50


# Blocks of three products, cut to 26 bits below the largest exponent, and the sum rounded to nearest.
UNIT = """
    import math
    import numpy as np

    @target.implements("dot-add", format="binary16", to="binary32", length=6, exclude="nan,infinity")
    def mma(a, b, c):
        a, b = (np.array(side, "u2").view("f2").tolist() for side in (a, b))
        c = float(np.uint32(c).view("f4"))
        top = lambda x, least: max(math.frexp(x)[1] - 1, least)
        for block in (slice(0, 3), slice(3, 6)):
            terms = [(x * y, top(x, -14) + top(y, -14)) for x, y in zip(a[block], b[block])]
            terms.append((c, top(c, -126)))
            unit = 2.0 ** (max([exponent for term, exponent in terms if term], default=0) - 26)
            c = float(np.float32(sum(math.trunc(term / unit) for term, _ in terms) * unit))
        return int(np.float32(c).view("u4"))
"""


def test_probe_prints_a_unit_under_which_the_target_is_right(cli, adapter, tmp_path):
    probed = cli("probe", adapter(UNIT))
    assert yaml.safe_load(probed.out) == {
        "units": {
            "mylib-probed": [
                {"format": ["binary16"], "to": "binary32", "block-length": 3, "alignment-bits": 26}
                | {"rounding": "nearest-even"}
            ]
        },
        "run": {"accumulate": "mylib-probed"},
    }
    (tmp_path / "floatfuzz.yaml").write_text(probed.out)
    assert cli("run", "adapter.py", "--cases", 150, "--jobs", 1).code == 0


def test_probe_finds_the_precision_of_an_accumulator(cli):
    probed = cli("probe", "ml_dtypes", "--op", "sum", "--format", "bfloat16")
    assert "has 8 bits of precision" in probed.out
    assert yaml.safe_load(probed.out) == {"run": {"accumulate": "bfloat16"}}


def test_a_stalling_sum_shrinks_to_three_terms(cli):
    ran = cli(
        "run",
        "ml_dtypes",
        "--op",
        "sum",
        "--format",
        "bf16",
        "--accumulate",
        "f32",
        "--cases",
        200,
        "--jobs",
        1,
    )
    (finding,) = ran.findings
    assert (ran.code, finding["cause"], len(finding["operands"][0]["bits"])) == (
        1,
        "accumulates in bfloat16",
        3,
    )
