"""The host's guesses decide nothing, so its rounding mode cannot change a kernel's answer."""

import contextlib
import ctypes
import ctypes.util
import platform
import random

import numpy as np
import pytest

from floatoracle import Context
from floatoracle.filter import has_double_double_filter
from floatoracle.flags import ANY_NAN
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
from support import awkward_bits

LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
MODE_SHIFT = 10 if platform.machine() == "x86_64" else 22  # of fenv.h's four roundings
FLUSH_WORD, FLUSH_BITS = (7, 0x8040) if platform.machine() == "x86_64" else (0, 1 << 24)  # in a `fenv_t`


@pytest.mark.parametrize("name", ["div", "sqrt"])
def test_quotients_and_roots_are_right_in_every_host_rounding(name):
    operation, context, rng = OPERATIONS[name], Context.of("binary64"), random.Random(name)
    cases = [[awkward_bits(rng, 63) for _ in operation.operands] for _ in range(20_000)]
    outcomes = [operation(case, context) for case in cases]
    expected = [(0 if each.status & ANY_NAN else each.result, each.status) for each in outcomes]
    kernel, columns = Kernel(operation, context), list(np.array(cases, np.uint64).T)
    for mode in range(4):  # the first is nearest-even, in which the kernel is compiled
        try:
            assert LIBM.fesetround(mode << MODE_SHIFT) == 0
            results, statuses = kernel(columns)
        finally:
            LIBM.fesetround(0)
        results[statuses & ANY_NAN != 0] = 0
        assert list(zip(results.tolist(), statuses.tolist(), strict=True)) == expected


@contextlib.contextmanager
def host_mode(name):
    """Another rounding, or the flushing that a library built with `-ffast-math` turns on as it loads."""
    saved = (ctypes.c_uint32 * 16)()
    LIBM.fegetenv(saved)
    try:
        if name == "flushing":
            changed = type(saved)(*saved)
            changed[FLUSH_WORD] |= FLUSH_BITS
            assert LIBM.fesetenv(changed) == 0
        else:
            assert LIBM.fesetround(name << MODE_SHIFT) == 0
        yield
    finally:
        LIBM.fesetenv(saved)


@pytest.mark.parametrize("mode", ["flushing", 1, 2, 3])
def test_double_double_estimates_are_not_used_in_other_host_modes(mode):
    operation, context = OPERATIONS["sin"], Context.of("binary64")
    assert has_double_double_filter(operation, context)
    with host_mode(mode):
        assert not has_double_double_filter(operation, context)
