"""A kernel must never be taken from the cache after a file that it draws on has changed."""

import os
import shutil
import subprocess
import sys

from support import ROOT

ONE_THIRD = """
import numpy as np
from floatoracle import Context
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
narrow = Kernel(OPERATIONS["convert"], Context.of("binary32", "binary16"))
print(narrow([np.array([0x3EAAAAAB], np.uint64)])[1][0])
"""


def test_a_changed_constant_in_another_file_is_noticed(tmp_path):
    shutil.copytree(
        ROOT / "oracle" / "floatoracle",
        tmp_path / "floatoracle",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}

    def status():
        return subprocess.check_output(
            [sys.executable, "-c", ONE_THIRD], cwd=tmp_path, env=environment, text=True
        ).strip()

    assert status() == "1"
    assert list((tmp_path / "cache").rglob("*.nbc"))
    flags = tmp_path / "floatoracle" / "flags.py"
    flags.write_text(flags.read_text().replace("\nINEXACT = 0x01", "\nINEXACT = 0x03"))
    assert status() == "3"
