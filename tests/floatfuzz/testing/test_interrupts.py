"""Ctrl-C interrupts a target that runs in the caller's process, and is never taken for its crash."""

import contextlib
import signal
import sys

import numpy as np
import pytest

from floatfuzz.targets import loader
from floatfuzz.targets.connection import open_host
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.targets.watchdog import Limits
from floatfuzz.testing import assert_conforms


@pytest.fixture(autouse=True)
def _usual_handler():
    """A shell starts a background job with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


def raise_it():
    raise KeyboardInterrupt


def swallow_it():
    with contextlib.suppress(KeyboardInterrupt):
        press_ctrl_c()


def turn_it_into_another_error():
    try:
        press_ctrl_c()
    except KeyboardInterrupt as error:
        raise SystemError("returned a result with an exception set") from error


class Negation:
    """A right negation of binary32, which does something else first at one of its calls."""

    def __init__(self, act, at=2):
        self.act, self.at, self.calls = act, at, 0

    def __call__(self, a):
        self.calls += 1
        if self.calls == self.at:
            self.act()
        return -a if isinstance(a, float) else a ^ 0x8000_0000


@pytest.mark.parametrize("act", [press_ctrl_c, raise_it])
@pytest.mark.parametrize("route", [{}, {"batch": True}, {"values": True}], ids=["scalar", "batch", "values"])
def test_the_function_is_not_called_again(route, act):
    function = Negation(act)
    with pytest.raises(KeyboardInterrupt):
        assert_conforms(function, "neg", format="binary32", **route)
    assert function.calls == 2
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("batch", [False, True])
def test_a_domain_is_interrupted_too(batch):
    with pytest.raises(KeyboardInterrupt):
        assert_conforms(np.positive, "neg", format="binary32", batch=batch, domain=lambda a: raise_it())


@pytest.mark.parametrize("act", [swallow_it, turn_it_into_another_error])
def test_a_function_cannot_lose_the_interrupt(act):
    function = Negation(act)
    with pytest.raises(KeyboardInterrupt):
        assert_conforms(function, "neg", format="binary32", cases=100_000)
    assert function.calls < 100_000


def test_the_callers_own_handler_stays_in_force():
    heard = []
    signal.signal(signal.SIGINT, lambda number, _: heard.append(number))
    assert_conforms(Negation(press_ctrl_c), "neg", format="binary32", cases=100)
    assert heard == [signal.SIGINT]


def test_a_function_that_exits_has_still_crashed():
    with pytest.raises(AssertionError, match="SystemExit"):
        assert_conforms(lambda a: sys.exit(4), "neg", format="binary32", cases=100)


def test_loading_a_target_in_this_process_is_interrupted(monkeypatch):
    monkeypatch.setitem(loader._LOADERS, "held", lambda source: press_ctrl_c())
    with pytest.raises(KeyboardInterrupt):
        open_host(TargetSpec("mine", "held", "key"), Limits())


def test_an_isolated_target_that_raises_it_has_crashed(adapter, cli):
    name = adapter("""
        @target.implements("neg", format="binary16")
        def negate(a):
            raise KeyboardInterrupt
    """)
    (finding,) = cli("run", name, "--cases", 100, "--jobs", 1).findings
    assert finding["kind"] == "crash"
    done = cli("run", adapter("raise KeyboardInterrupt"))
    assert done.code == 3
    assert "did not load: KeyboardInterrupt" in done.err
