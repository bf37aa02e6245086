"""A faulty dot product and a faulty block quantizer, through every workflow."""

import contextlib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from floatfuzz.search.executor import InProcess
from floatfuzz.workflows import replay_corpus, run

# `faults.txt` stands for the library's version. The quantizer follows OCP's recommendation for MXFP4.
ADAPTER = """
import numpy as np

FAULTS = open("faults.txt").read().split()
E2M1 = np.array([0, 0.5, 1, 1.5, 2, 3, 4, 6])

@target.implements("dot", format="binary16", to="binary32", batch=True, views=False, length="1..24")
def dot(a, b):
    with np.errstate(all="ignore"):
        products = a.view(np.float16).astype(np.float32) * b.view(np.float16).astype(np.float32)
        if "tail" in FAULTS and products.shape[1] % 8 == 7:
            products = products[:, :-1]
        if "fifth" in FAULTS and products.shape[1] > 4:
            products[:, 4] *= 1 + (products[:, 4] < 0) / 512
        return products.sum(axis=1).view(np.uint32)

@target.implements("convert", format="binary16", to="mxfp4_e2m1", batch=True, views=False,
                   exclude="nan,infinity")
def quantize(a):
    values = np.ascontiguousarray(a).view(np.float16).astype(np.float64)
    largest = abs(values).max(axis=1)
    exponents = np.where(largest == 0, -127, np.frexp(largest)[1] - 3)
    scaled, midpoints = abs(values) / 2.0 ** exponents[:, None], (E2M1[:-1] + E2M1[1:]) / 2
    below, above = (np.searchsorted(midpoints, scaled, side) for side in ("left", "right"))
    codes = above if "ties" in FAULTS else np.where(below % 2 == 0, below, above)
    if "last" in FAULTS:
        codes[:, 31] &= 6
    return (exponents + 127).astype(np.uint8), (codes | 8 * np.signbit(values)).astype(np.uint8)
"""
BUDGET = ("--cases", 600, "--jobs", 1)


def nonzero(datum):
    return [int(bits, 16) for bits in datum["bits"] if int(bits, 16)]


@pytest.mark.slow
def test_a_faulty_dot_product_and_quantizer_go_through_every_workflow(cli, adapter, monkeypatch):
    # This spares each command a worker's imports.
    monkeypatch.setattr(run, "open_workers", lambda *_: contextlib.nullcontext(InProcess()))
    monkeypatch.setattr(replay_corpus, "LocalWorkers", lambda _: InProcess())

    def library(*faults):
        Path("faults.txt").write_text(" ".join(faults))
        return adapter(ADAPTER)

    baseline = ("--baseline", "known.yaml")
    outputs = ("--html", "report.html", "--corpus", "corpus", *baseline, "--update-baseline")
    Path("corpus").mkdir()
    found = cli("run", library("tail", "ties"), *BUDGET, "--seed", 1, *outputs)
    assert found.code == 0, found.out + found.err

    dot, block = (next(one for one in found.findings if one["op"] == op) for op in ("dot", "convert"))
    assert [operand["bits"] for operand in dot["operands"]] == [["0x0000"] * 6 + ["0x3c00"]] * 2
    assert (dot["expected"]["bits"], dot["actual"]["bits"]) == ("0x3f800000", "0x00000000")
    assert dot["accumulate"] == "binary32"
    assert len(block["operands"][0]["bits"]) == len(block["actual"]["bits"]) == 32
    assert len(nonzero(block["operands"][0])) <= 2
    assert block["actual"]["scale"] == block["expected"]["scale"]
    assert sum(nonzero(block["actual"])) == sum(nonzero(block["expected"])) + 1

    page = Path("report.html").read_text()
    assert '<th scope="row">[0 to 5]</th>' in page
    assert '<th scope="row">scale</th>' in page

    Path("floatfuzz-report.yaml").rename("first.yaml")
    assert '"0x' + "0000" * 6 + '3c00"' in Path("corpus/dot-binary16-to-binary32.yaml").read_text()
    replays = [("replay", "first.yaml"), ("replay", "corpus", "--target", "adapter.py")]
    for replay in replays:
        again = cli(*replay)
        assert (again.code, "[0 (6 times), 1]" in again.out) == (1, True)
    assert cli("corpus", "export", "--corpus", "corpus", "--output", "cases.csv").code == 0
    assert cli("verify", "cases.csv").code == 0

    unchanged = cli("run", "adapter.py", *BUDGET, "--seed", 2, *baseline)
    assert unchanged.code == 0, unchanged.out
    assert cli("diff", "first.yaml", "floatfuzz-report.yaml").code == 0

    worse = cli(
        "run",
        library("tail", "ties", "fifth", "last"),
        *BUDGET,
        "--seed",
        3,
        *baseline,
        "--junit",
        "junit.xml",
    )
    assert {finding["op"] for finding in worse.findings if "known" not in finding} == {"dot", "convert"}
    assert " times), " in "".join(ElementTree.parse("junit.xml").getroot().itertext())
    assert cli("diff", "first.yaml", "floatfuzz-report.yaml").code == 1

    library()
    assert cli(*replays[0]).code == 0
