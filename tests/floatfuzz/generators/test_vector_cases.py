"""The cases of sums and dot products, and the options that shape them."""

from dataclasses import replace

import numpy as np
import pytest

from floatfuzz.campaign.records.contexts import ContextRecord
from floatfuzz.core.batch import to_operands, vector_elements, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.reductions.encoding import encoded
from floatfuzz.search.plan_vectors import with_accumulation
from floatoracle import Context, evaluate, find_format
from floatoracle.operations import OPERATIONS

SUM = Check("t", OPERATIONS["sum"], Context.of("binary32"))


def batches(check, cases):
    generator, start = Generator(check, 1), 0
    while start < cases:
        stop = generator.batch_stop(start, cases, 1)
        yield generator.sample(start, stop)[0]
        start = stop


def test_a_few_hundred_cases_have_every_short_length_and_a_very_long_one():
    columns = list(batches(SUM, 300))
    lengths = set(np.concatenate(list(map(vector_lengths, columns))).tolist())
    assert lengths >= set(range(1, 73))
    assert max(lengths) > 8000
    assert max(column.nbytes for column in columns) < 2_000_000


def test_each_position_gets_a_lone_term_and_a_nan():
    elements = np.concatenate(
        [vector_elements(SUM.context.format, column) for column in batches(replace(SUM, lengths=(33,)), 5000)]
    )
    numbers = elements[:, :33].view("f4")
    assert (numbers[np.count_nonzero(numbers, axis=1) == 1] != 0).any(axis=0).all()
    assert np.isnan(numbers).any(axis=0).all()


def test_a_case_does_not_depend_on_its_batch_and_keeps_to_the_lengths():
    check = Check("t", OPERATIONS["dot-add"], Context.of("x87", "binary16"), lengths=(2, 7, 100))
    whole, part = Generator(check, 5).sample(0, 60), Generator(check, 5).sample(31, 47)
    assert [to_operands(column)[31:47] for column in whole] == list(map(to_operands, part))
    assert set(vector_lengths(whole[0]).tolist()) == {2, 7, 100}


@pytest.mark.parametrize(
    "name", ["binary64", "bfloat16", "x87", "binary128", "float8_e4m3fnuz", "float4_e2m1fn"]
)
def test_doubles_are_cut_toward_zero(name):
    fmt, values = (
        find_format(name),
        np.array([[0.0, -0.0, 1.0, -1.7, 0.3, 2.0**-9, 1e-39, -5e-324, 5.9, -1e300]]),
    )
    context = Context.of("binary64", name, "toward-zero")
    expected = [evaluate("convert", [bits], context).result for bits in values[0].view("u8").tolist()]
    assert to_operands(encoded(fmt, values)[0]) == expected


@pytest.mark.parametrize("length", ["0", "65537", "-1", "4.5", "8..4", "four", "4,,8"])
def test_a_bad_length_is_refused(length):
    with pytest.raises(UsageError, match=r"--length.* is not a length from 1 to 65536"):
        RunOptions().overridden(length=[length])


def test_the_options_override_a_declaration_but_keep_to_its_lengths():
    options = RunOptions().overridden(accumulate="exact", length=["2..4"])
    check = with_accumulation(SUM, options, Definitions(), "binary64", ["1..8"])
    assert (check.context.accumulation.name, check.lengths) == ("exact", (2, 3, 4))
    with pytest.raises(UsageError, match="takes only vectors of length 4,8"):
        with_accumulation(SUM, options, Definitions(), None, ["4", "8"])


def test_a_unit_of_the_config_is_stored_whole():
    definitions = Definitions(units={"Chip": {"block-length": 4, "alignment-bits": 9, "rounding": "up"}})
    context = definitions.accumulating(Context.of("binary16", "binary32"), "chip")
    assert ContextRecord.from_json(ContextRecord.of(context).to_json()).restored() == context


@pytest.mark.parametrize(
    ("name", "more", "message"),
    [
        ("h100", {}, "has the name of a built-in unit"),
        ("chip", {"format": "binary17"}, "the unit chip: unknown format"),
        ("chip", {"rounding": "sideways"}, "unknown rounding"),
        ("chip", {"rounding": "stochastic"}, "cannot round"),
        ("chip", {"split": True}, "block-length must be even"),
    ],
)
def test_a_bad_unit_is_refused(name, more, message):
    with pytest.raises(ValueError, match=message):
        Definitions(units={name: {"block-length": 3, "alignment-bits": 9, **more}})
