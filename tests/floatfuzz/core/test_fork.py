"""A child that is a fork starts as cleanly as a new program."""

import os
import signal
import sys
import time
from multiprocessing.connection import Connection

import pytest

from floatfuzz.core.process import Child

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forks only on Linux")


def test_a_fork_holds_none_of_its_parents_files_and_takes_none_of_its_handlers():
    def main(descriptor):
        channel = Connection(descriptor)
        channel.send(os.getsid(0))
        time.sleep(60)

    reading, writing = os.pipe()
    usual = signal.signal(signal.SIGTERM, lambda *_: None)
    child = Child(main)
    signal.signal(signal.SIGTERM, usual)
    os.close(writing)
    assert child.channel.recv() == child.pid
    os.set_blocking(reading, False)
    assert os.read(reading, 1) == b""  # the end of the pipe, which an open copy would put off
    os.close(reading)
    child.ask_to_end()
    assert child.end(30) == -signal.SIGTERM


def test_a_fork_that_raises_says_why_and_never_returns_to_its_parents_code(capfd):
    assert Child(lambda _: 1 / 0).end(30) == 1
    assert "ZeroDivisionError" in capfd.readouterr().err


def test_a_fork_can_be_ended_at_once():
    assert Child(lambda _: time.sleep(60)).end() == -signal.SIGKILL
