"""The judge's verdicts on text are the reference's, and a faulty kernel does not go unnoticed."""

import random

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
from floatfuzz.judge.mismatch import kind_of
from floatoracle import Context, OracleError
from floatoracle.flags import ALL_FLAGS, INEXACT
from floatoracle.operations import OPERATIONS

TEXT_OPERATIONS = [name for name, operation in OPERATIONS.items() if operation.is_text]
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
    columns = Generator(check, 1).sample(0, 200)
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


def test_the_reference_reads_the_spellings_that_the_kernel_does_not():
    check = check_of("parse")
    texts, results = [" 0.1\n", "0.1", "-∞", "nan(7)", "\t1"], [TENTH, TENTH, 0xFFF << 52, 0xFFF << 51, 0]
    verdicts = Judge(check)([to_column(None, texts)], answers_of(check, results, [NO_FLAGS] * 5))
    assert {kind_of(symptom): list(indices) for symptom, indices in verdicts.wrong.items()} == {
        "wrong-value": [4]
    }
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
