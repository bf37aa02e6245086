"""Decimal formats as a config describes them, and as a campaign stores them."""

from dataclasses import replace

import pytest

from floatfuzz.campaign.records.fault_models import FaultModelRecord
from floatfuzz.core.check import Check
from floatfuzz.core.config import load_config
from floatfuzz.core.errors import UsageError
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.search.selection import find_roundings
from floatfuzz.triage.fault_models import models_by_precision
from floatoracle import Context, Rounding, find_format
from floatoracle.operations import OPERATIONS


def described(tmp_path, description):
    (path := tmp_path / "floatfuzz.yaml").write_text(f"formats:\n  mine: {{{description}}}\n")
    return load_config(path).format("mine")


@pytest.mark.parametrize(
    ("description", "name"),
    [
        ("decimal-digits: 28", "dec28"),
        ("decimal-digits: 28, emax: 999999, emin: -999999", "dec28e999999m999999"),
        ("decimal-digits: 16, emax: 384, clamp: true, encoding: dpd", "decimal64-dpd"),
        ("decimal-digits: 12, decimal-places: 2", "numeric12.2"),
    ],
)
def test_a_description_gives_the_format_of_that_name(tmp_path, description, name):
    assert replace(described(tmp_path, description), name=name) == find_format(name)


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ("decimal-digits: 0", "1 to 4915 digits"),
        ("decimal-digits: 9, emin: -5", "emin does not apply to a decimal float without emax"),
        ("decimal-digits: 9, emax: 9, bias: 3", "bias does not apply to a decimal float"),
        ("decimal-digits: 9, emax: 9, clamp: true, encoding: dpd", "DPD holds 1, 4, 7"),
        ("decimal-digits: 4, decimal-places: 5", "no more places than digits"),
        ("exponent-bits: 5, precision: 4, emax: 3", "emax does not apply to a float"),
    ],
)
def test_a_wrong_description_is_refused_with_its_cause(tmp_path, description, message):
    with pytest.raises(UsageError, match=message):
        described(tmp_path, description)


def test_all_leaves_out_the_two_decimal_roundings_unless_they_are_named():
    assert len(find_roundings(["all"])) == 7
    assert find_roundings(["all", "05up"]) == [*ALL_ROUNDINGS, Rounding.ZERO_FIVE_UP]


@pytest.mark.parametrize("name", ["decimal32-dpd", "dec28", "numeric9.2"])
def test_a_campaign_stores_the_fault_models(name):
    check = Check("any", OPERATIONS["parse"], Context.of(name, rounding="05up", profile="gda"))
    models = [ladder[-1] for ladder in models_by_precision(check, check.context)]
    stored = [FaultModelRecord.of(model).model_dump_json() for model in models]
    assert len(models) > 3
    assert [FaultModelRecord.model_validate_json(text).restored() for text in stored] == models
