"""A new operation is a row: it needs no kernel, and may have more than three operands."""

import numpy as np
import pytest

from floatfuzz.core import protocol
from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.oracle import evaluate_batch, kernel_for
from floatfuzz.report.explain_eval import reasoning
from floatfuzz.triage.shrink import neighbours
from floatoracle import Context
from floatoracle.operations import NUMBER, OPERAND_NAMES, OPERATIONS, Operation
from floatoracle.round_pack import round_to_format

FOURTH = Operation("fourth", "d", (NUMBER,) * 4, lambda context, *values: round_to_format(values[3], context))


@pytest.fixture(autouse=True)
def _in_the_table(monkeypatch):
    monkeypatch.setitem(OPERATIONS, FOURTH.name, FOURTH)


@pytest.mark.parametrize("name", ["float6_e2m3fn", "int8"])
@pytest.mark.parametrize("engine", ["boundaries", "patterns", "random"])
def test_a_row_without_a_kernel_is_generated_for_and_answered_by_the_reference(name, engine):
    check = Check("any", FOURTH, Context.of(name))
    columns = Generator(check, 1, [engine]).sample(0, 200)
    assert kernel_for(FOURTH, check.context) is None
    assert [len(set(to_operands(column))) > 5 for column in columns] == [True] * 4
    assert np.array_equal(evaluate_batch(FOURTH, check.context, columns)[0], columns[3])


def test_a_fourth_operand_is_shown_and_shrunk():
    context = Context.of("int8")
    assert reasoning(FOURTH, [1, 2, 3, 4], context)[4].split() == ["d", "0x04", "4"]
    assert (0, 0, 0, 2) in neighbours(Check("any", FOURTH, context), [0, 0, 0, 6])


def test_the_shared_memory_has_a_column_for_each_operand_that_has_a_name():
    assert len(protocol.OPERANDS) == len(OPERAND_NAMES)
