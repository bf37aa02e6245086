"""A target that follows P3109 has no findings, and one that gives IEEE 754's special cases has."""

from pathlib import Path

import pytest

import p3109_model

MODELLED = """
from p3109_model import OPS, ROUNDINGS, Model
from functools import cache

model = cache(lambda name, rounding: Model(name, rounding, {mode!r}, {formal}))

def declare(op, formats):
    @target.implements(op, format=formats, rounding=ROUNDINGS)
    def answer(*operands, format, rounding):
        return model(str(format), str(rounding)).answer(op, *operands)

for op in ("sub", "div", "atan2", "log2", "next-up"):
    declare(op, ["binary4p2se", "binary4p2sf", "binary4p2ue", "binary4p2uf"])
declare("neg", ["binary4p2se"])
"""
# In binary4p2uf, 0 is zero and 15 the NaN.
MIXES_NEGATIVES = """
from p3109_model import Model

@target.implements("sub", format="binary4p2uf")
def sub(a, b):
    return 0 if a == 0 and b < 15 else Model("binary4p2uf").answer("sub", a, b)
"""
OWN_FORMAT = """
formats:
  mine: {exponent-bits: 4, precision: 4, bias: 8, nan: negative-zero, infinity: true, special-cases: p3109}
"""


@pytest.fixture
def run(cli, adapter, tmp_path):
    (tmp_path / "p3109_model.py").write_text(Path(p3109_model.__file__).read_text())
    return lambda body, *options: cli("run", adapter(body), "--exhaustive", "--jobs", 1, *options)


@pytest.mark.parametrize(
    ("mode", "formal"), [("none", True), ("none", False), ("propagate", True), ("finite", False)]
)
def test_either_text_of_p3109_passes_in_any_saturation_mode(run, mode, formal):
    done = run(MODELLED.format(mode=mode, formal=formal), "--rounding", "nearest-even,odd,up")
    assert (done.code, done.findings) == (0, []), done.out
    assert len(done.report["checks"]) > 50


def test_a_target_must_treat_all_negative_results_alike(run):
    (finding,) = run(MIXES_NEGATIVES).findings
    assert finding["diagnosis"] == "gives NaN for some negative results and zero for others"


@pytest.mark.parametrize("name", ["binary8p4se", "mine"])
def test_an_infinite_quotient_is_a_finding(cli, tmp_path, name):
    (tmp_path / "floatfuzz.yaml").write_text(OWN_FORMAT)
    for quotient, code in (("80", 0), ("7F", 1)):
        (tmp_path / "div.txt").write_text(f"40 00 {quotient}\n")
        assert cli("verify", "div.txt", "--op", "div", "--format", name).code == code
