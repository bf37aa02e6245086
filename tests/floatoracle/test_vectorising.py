"""With AVX2 the two-word loops insist on vectors. Where LLVM cannot comply, it tells the user so."""

import os
import subprocess
import sys

import pytest
from llvmlite import binding

FEATURES = binding.get_host_cpu_features()
COMPILE_ALL = """
import numpy as np
from floatoracle import Context
from floatoracle.kernels.wide import WideKernel, has_wide_kernel, rounding
from floatoracle.operations import OPERATIONS

checks = [(each, Context.of("x87")) for each in OPERATIONS.values()]
checks.append((OPERATIONS["convert"], Context.of("int64", "x87")))
loops = {rounding.to_floats}
for operation, context in checks:
    if has_wide_kernel(operation, context):
        (kernel := WideKernel(operation, context))([np.ones((1, 2), np.uint64)] * len(operation.operands))
        loops.add(kernel._first)
for loop in loops:
    (code,) = loop.inspect_llvm().values()
    print(loop.py_func.__qualname__, "@llvm.fshr.v4i64" in code or "@llvm.fshl.v4i64" in code)
"""


@pytest.mark.skipif(not FEATURES.get("avx2") or FEATURES.get("avx512f"), reason="needs AVX2 without AVX-512")
def test_every_loop_that_insists_is_vectorised_without_a_word(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", COMPILE_ALL], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    vectorised = dict(line.split() for line in done.stdout.splitlines())
    assert len(vectorised) >= 10
    assert vectorised == dict.fromkeys(vectorised, "True")
