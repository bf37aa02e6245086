"""Only one process compiles a kernel at a time, and compiling leaves Numba as it was for the user's code."""

import contextlib
import gc
import threading

import numba
import numpy as np
import pytest
from numba.core import event

from floatoracle.kernels import compile_cache, compile_locks
from floatoracle.kernels.compile_locks import CompilingElsewhere, compile_in_turns, locked, waiting
from floatoracle.kernels.jit import compiled, inline

pytestmark = pytest.mark.slow
SIGNATURE = (numba.int64,)


@inline
def at_least_three(number):
    return max(number, 3)


def twice(number):
    return 2 * at_least_three(number)


@pytest.fixture(autouse=True)
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(compile_cache, "_cache_root", lambda: tmp_path)
    monkeypatch.setattr(compile_cache, "_digest", lambda _: "0" * 16)
    return tmp_path


def compiling_elsewhere():
    """Two open files exclude each other as two processes would."""
    return compile_cache.turn_to_compile(compiled(twice)._cache, SIGNATURE)


def test_a_kernel_that_another_process_is_compiling_is_refused_or_waited_for_and_then_loaded(root):
    kernel, results = compiled(twice), []
    with compiling_elsewhere():
        with waiting(False), pytest.raises(CompilingElsewhere):
            kernel(5)
        (waiter := threading.Thread(target=lambda: results.append(kernel(5)))).start()
        other = compiled(twice)
        type(other).compile(other, SIGNATURE)  # as the holder of the lock
    waiter.join()
    assert (results, bool(kernel.stats.cache_hits)) == ([10], True)
    assert [file.suffix for file in root.glob("*/*")] == [".nbc"]


def test_a_process_that_has_stopped_with_the_lock_only_costs_time(monkeypatch):
    with compiling_elsewhere():
        monkeypatch.setattr(compile_locks, "MOST_WAIT_SECONDS", 0.05)
        assert compiled(twice)(1) == 6


def test_a_step_whose_kernel_is_locked_goes_last(root):
    order = []

    def needs_the_lock():
        with locked(root / "kernel.lock"):
            order.append("locked")

    with contextlib.ExitStack() as elsewhere:
        elsewhere.enter_context(locked(root / "kernel.lock"))
        with waiting(False), pytest.raises(CompilingElsewhere):
            compile_in_turns([needs_the_lock, lambda: order.append("free")])
        compile_in_turns([needs_the_lock, elsewhere.close])
    assert order == ["free", "locked"]


def test_a_users_function_compiles_as_ever_after_a_kernel_that_shares_a_piece_with_it():
    assert compiled(twice)(4) == 8
    assert gc.isenabled()

    @numba.njit
    def users(count):
        return np.array([at_least_three(index) for index in range(count)]) + 1

    with event.install_recorder("numba:run_pass") as passes:
        assert users(5).tolist() == [4, 4, 4, 4, 5]
    assert any("inline_closure_likes" in step.data["name"] for _, step in passes.buffer)
