"""Flags outside the five of IEEE 754 are a bad result, by whichever route they come."""

import pytest

from floatfuzz.core.protocol import FAILED

ADAPTER = """
import numpy as np

@target.implements("abs", format="binary16", flags=True, batch={batch})
def absolute(a):
    return a, np.where(a == 2, {flags}, 0x1F)[()]
"""


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize("flags", [0x20, 0x21, 0x40, 0x80, 0x100, -1])
def test_bad_flags_of_an_adapter_are_pinned_on_their_case(adapter, reach, batch, flags):
    reached = reach(adapter(ADAPTER.format(batch=batch, flags=flags)))
    assert reached([1, 2, 3]) == [1, None, 3]
    assert reached.marks == [0x1F, FAILED, 0x1F]
    kind, cause, message = reached.errors[1]
    assert (kind, cause) == ("bad-result", "flags")
    assert str(flags) in message


@pytest.mark.parametrize("flags", ["20", "40", "020", "0x20", "100"])
def test_bad_flags_of_a_program_are_pinned_on_their_case(tmp_path, reach, flags):
    (tmp_path / "answers").write_text(f"0001 1F\n0002 {flags}\n0003 1F\n")
    reached = reach(command="cat answers", op="abs", format="binary16")
    assert reached([1, 2, 3]) == [1, None, 3]
    assert reached.errors[1][:2] == ("bad-result", "flags")


def test_a_batch_whose_flags_are_all_0x20_fails_the_run(adapter, cli):
    name = adapter("""
        import numpy as np

        @target.implements("abs", format="binary16", flags=True, batch=True)
        def absolute(a):
            return a & 0x7FFF, np.full(len(a), 0x20, np.uint8)
    """)
    done = cli("run", name, "--cases", 100, "--jobs", 1)
    assert done.code == 1
    assert [finding["kind"] for finding in done.findings] == ["bad-result"]
