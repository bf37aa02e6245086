"""The host's guesses decide nothing, so its rounding mode cannot change a kernel's answer."""

import ctypes
import ctypes.util
import platform
import random

import numpy as np
import pytest

from floatoracle import Context
from floatoracle.flags import ANY_NAN
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
from support import awkward_bits

LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
MODE_SHIFT = 10 if platform.machine() == "x86_64" else 22  # of fenv.h's four roundings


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
