"""The judge's verdicts on text are the reference's, and a faulty kernel does not go unnoticed."""

import math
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
from floatfuzz.judge import text as text_module
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.kernels.ulp_error import TOLERANCE
from floatfuzz.judge.mismatch import kind_of
from floatoracle import Context, OracleError
from floatoracle.flags import ALL_FLAGS, INEXACT
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import OPERATIONS

TEXT_OPERATIONS = [name for name, operation in OPERATIONS.items() if operation.is_text]
CASES = 200
TENTH = 0x3FB999999999999A


def check_of(op, fmt="binary64", rounding="nearest-even"):
    return Check("t", OPERATIONS[op], Context.of(fmt, rounding=rounding), flags=True)


def answers_of(check, results, marks):
    return Answers(to_column(check.result_format, results), np.array(marks, np.uint8), {})


def listed(verdicts):
    return [{key: indices.tolist() for key, indices in found.items()} for found in verdicts[:2]]


@pytest.mark.parametrize("op", TEXT_OPERATIONS)
@pytest.mark.parametrize(("fmt", "rounding"), [("binary64", "nearest-even"), ("binary16", "up")])
def test_the_verdicts_are_those_of_the_reference(op, fmt, rounding, monkeypatch):
    check, rng = check_of(op, fmt, rounding), random.Random(1)
    columns = Generator(check, 1).sample(0, CASES)
    results, marks = [], []
    for operands in zip(*map(to_operands, columns), strict=True):
        right = check.operation(operands, check.context)
        if isinstance(right.result, str):
            others = [right.result.replace("1", "2"), f"-{right.result}", f" {right.result}", ""]
        else:
            others = [right.result ^ 1, right.result ^ check.context.to.sign_bit, 0]
        flags = right.status & ALL_FLAGS
        results.append(rng.choice([right.result, rng.choice(others)]))
        marks.append(rng.choice([*[flags] * 5, flags ^ INEXACT, NO_FLAGS, SKIPPED, FAILED, RAISED]))
    answers = answers_of(check, results, marks)
    verdicts = Judge(check)(columns, answers)
    monkeypatch.setattr(judge_module, "kernel_for", lambda *_: None)
    monkeypatch.setattr(judge_module, "has_print_filter", lambda _: False)
    assert verdicts.wrong
    assert listed(verdicts) == listed(Judge(check)(columns, answers))


@pytest.mark.parametrize("op", ["parse", "parse-hex"])
@pytest.mark.parametrize(
    ("fmt", "rounding", "bound"),
    [
        ("binary64", "nearest-even", 0.5),
        ("binary64", "nearest-even", 0.73),
        ("binary64", "up", 1.0),
        ("binary32", "nearest-even", 1.5),
        ("bfloat16", "toward-zero", math.inf),
    ],
)
def test_errors_in_ulps_are_those_of_the_reference(op, fmt, rounding, bound, monkeypatch):
    check, rng = replace(check_of(op, fmt, rounding), max_ulps=bound, flags=False), random.Random(2)
    texts = [rng.choice([text, text, f" {text}"]) for text in Generator(check, 2).sample(0, CASES)[0]]
    rights = [check.operation([text], check.context).result for text in texts]
    results = [(right + rng.choice([0, 1, -1, 2])) % (1 << check.context.to.bits) for right in rights]
    columns, answers = [to_column(None, texts)], answers_of(check, results, [NO_FLAGS] * CASES)
    compiled = Judge(check)
    monkeypatch.setattr(judge_module, "kernel_for", lambda *_: None)
    plain = Judge(check)
    assert listed(compiled(columns, answers)) == listed(plain(columns, answers))
    (errors, grades), (right_errors, right_grades) = (judge._measures(CASES) for judge in (compiled, plain))
    assert errors == pytest.approx(right_errors, abs=TOLERANCE / 4, rel=1e-9)
    assert grades[errors >= 0].tolist() == right_grades[errors >= 0].tolist()


def test_the_least_text_stands_for_those_with_the_largest_error():
    check = replace(check_of("parse"), max_ulps=1.0)
    texts = ["0.10", "0.0", "0.1", "1e-1"]
    errors = Judge(check)(
        [to_column(None, texts)], answers_of(check, [TENTH, 0, TENTH, TENTH], [0] * 4)
    ).errors
    (worst,) = errors.worst_first()
    assert errors.case_in(worst) == (("0.1",), TENTH)
    assert errors.sizes[worst] == pytest.approx(0.4)


def test_the_reference_reads_the_spellings_that_the_kernel_does_not():
    check = check_of("parse")
    texts, results = [" 0.1\n", "0.1", "-∞", "nan(7)", "\t1"], [TENTH, TENTH, 0xFFF << 52, 0xFFF << 51, 0]
    verdicts = Judge(check)([to_column(None, texts)], answers_of(check, results, [NO_FLAGS] * 5))
    assert {kind_of(symptom): list(indices) for symptom, indices in verdicts.wrong.items()} == {
        "wrong-value": [4]
    }
    tie = f" {2**53 + 1}.{'0' * (MAX_TEXT - 19)}"
    columns = [to_column(None, [f"{tie}0", f"{tie}1"])]
    assert not Judge(check)(columns, answers_of(check, [0x434 << 52, 0x434 << 52 | 1], [INEXACT] * 2)).wrong
    with pytest.raises(OracleError, match="'1e' is not a decimal number"):
        Judge(check)([to_column(None, ["1e"])], answers_of(check, [0], [NO_FLAGS]))


@pytest.mark.parametrize(
    ("op", "kernel", "case", "message"),
    [
        ("parse", "ParseKernel", ["0.1"], "disagree .* operands 0.1:"),
        ("print-digits", "PrintKernel", [TENTH, 17], "passes '1.0000000000000000e-01'"),
    ],
)
def test_the_cross_check_catches_a_kernel_that_rounds_wrongly(op, kernel, case, message, monkeypatch):
    check, real = check_of(op), getattr(text_module, kernel)
    columns = [to_column(fmt, [operand]) for fmt, operand in zip(check.operand_formats, case, strict=True)]
    Judge(check).cross_check(columns)
    truncating = Context.of("binary64", rounding="toward-zero")
    monkeypatch.setattr(text_module, kernel, lambda operation, _: real(operation, truncating))
    with pytest.raises(InternalError, match=message):
        Judge(check).cross_check(columns)
