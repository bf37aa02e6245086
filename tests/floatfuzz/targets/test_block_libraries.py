"""Whole commands on block quantizers."""

import pytest

from support import ROOT

pytestmark = pytest.mark.slow


def test_gfloat_passes_both_ways(cli):
    pytest.importorskip("gfloat")
    formats = ["--format", "binary32,mxfp8_e5m2", "--to", "binary64,mxint8", "--rounding", "nearest-even"]
    done = cli("run", "gfloat", *formats, "--cases", 200, "--jobs", 1, "--seed", 1)
    tested = {(check["format"], check["to"]) for check in done.report["checks"]}
    assert done.code == 0
    assert tested == {("binary32", "binary64"), ("binary32", "mxint8"), ("mxfp8_e5m2", "binary64")}


def test_probe_infers_the_rule_and_a_wrong_length_is_refused(cli, adapter):
    name = adapter(f"""
        import sys
        sys.path.append({str(ROOT / "tests")!r})
        from block_quantizer import Quantizer

        @target.implements("convert", format="binary32", to=["mxfp6_e3m2", "nvfp4"], batch=True)
        def quantize(a, to):
            return Quantizer(to, "even", least=1)(a)
    """)
    probed = cli("probe", name).out
    assert "scale-rule: even" in probed
    assert "least-scale: subnormal" in probed
    refused = cli("run", name, "--length", 32)
    assert (refused.code, refused.err) == (2, "floatfuzz: a block of nvfp4 has 16 elements, not 32\n")
