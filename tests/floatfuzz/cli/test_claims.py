"""A run claims only what it judged."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

RUN = ("run", "adapter.py", "--cases", 20_000, "--jobs", 1, "--seed", 1)
ADDER = """
import struct
@target.implements("add", format="binary32")
def add(a, b):
    if not ({}):
        raise Skip
    x, y = struct.unpack("2f", struct.pack("2I", a, b))
    return struct.unpack("I", struct.pack("f", x + y))[0]
"""
SMALL = "a & 0x7FFFFFFF < 0x7E000000 > b & 0x7FFFFFFF"
NEG = """
import sys
for line in sys.stdin:
    print(f"{int(line, 16) ^ int(sys.argv[1], 16):04X}", flush=True)
"""


@pytest.mark.parametrize("accepted", [f"{SMALL} and hash((a, b)) % 500 == 0", "a == b == 0"])
def test_a_check_that_skips_nearly_everything_is_exit_3_everywhere(cli, adapter, accepted):
    adapter(ADDER.format(accepted))
    done = cli(*RUN, "--junit", "junit.xml", "--html", "report.html")
    (check,) = done.report["checks"]
    assert (done.code, check["skipped"] > 50 * check["cases"] > 0) == (3, True)
    assert "--min-cases" in done.err
    for text in (done.out, Path("junit.xml").read_text(), Path("report.html").read_text()):
        assert f"{check['skipped']:,} more skipped" in text
    assert ElementTree.parse("junit.xml").getroot().attrib["errors"] == "1"
    assert 'class="alert"' in Path("report.html").read_text()
    assert cli(*RUN, "--min-cases", 1).code == 0


def test_only_judged_cases_reach_a_class_of_result(cli, adapter):
    adapter(ADDER.format("a == b == 0"))
    assert cli(*RUN).report["checks"][0]["reached"] == ["exact", "zero"]


def test_min_cases_is_a_count_of_judged_cases(cli, adapter):
    adapter(ADDER.format(f"{SMALL} and hash((a, b)) % 4 == 0"))
    done = cli(*RUN)
    (check,) = done.report["checks"]
    judged = check["cases"] + check.get("corpus", 0)
    assert (done.code, check["skipped"] > judged) == (0, True)
    assert (cli(*RUN, "--min-cases", judged).code, cli(*RUN, "--min-cases", judged + 1).code) == (0, 3)


def test_each_command_is_run_and_replayed_and_neither_claims_flags(cli):
    Path("neg.py").write_text(NEG)
    wrong, right = (f"{sys.executable} neg.py {mask}" for mask in ("8001", "8000"))
    done = cli("run", "--command", wrong, "--command", right, "--op", "neg", "--format", "binary16", *RUN[2:])
    assert (done.code, done.err) == (1, "")
    assert [(each["mismatches"] > 0, each["flags"]) for each in done.report["checks"]] == [
        (True, False),
        (False, False),
    ]
    assert cli("replay", "floatfuzz-report.yaml").code == 1
