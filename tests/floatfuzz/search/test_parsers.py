"""Which texts a parser is spared."""

import pytest

PARSER = """
import json, struct
from fractions import Fraction
from floatfuzz import Target
target = Target("mylib")

def exactly(text):
    if "n" in text.lower() or not Fraction(text):
        return float(text)
    return float(Fraction(text))

def wrapping(text):
    mantissa, _, exponent = text.lower().partition("e")
    return float("%s%s" % (mantissa, "e%d" % ((int(exponent) + 2**31) % 2**32 - 2**31) if exponent else ""))

@target.implements("parse", format="binary64", exclude={exclude})
def parse(text):
    return struct.unpack("<Q", struct.pack("<d", {call}))[0]
"""


@pytest.fixture
def run(cli, tmp_path):
    def run(call, exclude=()):
        (tmp_path / "adapter.py").write_text(PARSER.format(call=call, exclude=exclude))
        return cli("run", "adapter.py", "--cases", 1500, "--jobs", 1, "--seed", 1, "--no-corpus")

    return run


@pytest.mark.slow
def test_an_exponent_that_wraps_is_found_and_an_exact_parser_is_spared_it(run):
    assert run("wrapping(text)").code == 1
    assert run("wrapping(text)", ["vast-exponent"]).code == 0
    done = run("exactly(text)")
    assert (done.code, 0 < done.report["checks"][0]["skipped"] < 100) == (0, True)


@pytest.mark.slow
def test_a_json_parser_gets_only_its_own_spellings(run):
    call = "json.loads(text, parse_int=float, parse_constant=int)"
    assert run(call).code == 1
    done = run(call, ["non-json"])
    assert (done.code, done.report["checks"][0]["skipped"] < 150) == (0, True)
