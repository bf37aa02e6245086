"""The built-in `torch`."""

import importlib.util
import struct
from fractions import Fraction

import pytest

from floatfuzz.targets.child.errors import LoadError
from floatfuzz.targets.loader import load
from floatfuzz.targets.spec import named_source


@pytest.mark.skipif(not importlib.util.find_spec("torch"), reason="torch is not installed")
def test_only_the_cast_that_rounds_twice_may_be_a_finding(floatfuzz):
    selection = ["--op", "convert,mul,gelu,sum", "--format", "binary64", "--to", "binary16,binary64,bfloat16"]
    run = floatfuzz("run", "torch", *selection, "--cases", 300, "--seed", 1, "--jobs", 1)
    checks = {(check["op"], check.get("to")): check for check in run.report["checks"]}
    assert all(checks[op, None]["cases"] for op in ("mul", "gelu", "sum"))
    assert "strided" in checks["mul", None]["other_paths"]
    assert checks["convert", "bfloat16"]["accuracy"]["max_error"] < 0.51
    for finding in run.findings:
        assert (finding["op"], finding["to"], finding["kind"]) == ("convert", "binary16", "misrounded")
        exact = float.fromhex(finding["operands"][0]["value"])
        nearest = struct.unpack("e", struct.pack("e", exact))[0]
        given = float.fromhex(finding["actual"]["value"])
        assert abs(Fraction(nearest) - Fraction(exact)) < abs(Fraction(given) - Fraction(exact))


def test_a_missing_torch_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(LoadError, match="torch is not installed in this interpreter; `pip install torch`"):
        load(vars(named_source("torch")))
