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


# Each stalls between choosing its file's number and writing, until the other has chosen or is held up.
RACER = """
import pathlib, sys, time
import numpy as np
from numba.core.caching import IndexDataCacheFile
from floatfuzz.generators.exhaustive import _fill

def stalled(self, overloads, save=IndexDataCacheFile._save_index):
    pathlib.Path(sys.argv[1] + ".chosen").touch()
    deadline = time.monotonic() + 3
    while len(list(pathlib.Path().glob("*.chosen"))) < 2 and time.monotonic() < deadline:
        time.sleep(0.01)
    save(self, overloads)

IndexDataCacheFile._save_index = stalled
_fill(out := np.zeros((1, 1, 3), sys.argv[1]), 0, 4, 1, 5, 8)
assert out.ravel().tolist() == [5, 6, 7]
"""


def test_processes_that_compile_at_once_keep_their_own_code_and_write_nothing_beside_the_source(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    racers = [
        subprocess.Popen([sys.executable, "-c", RACER, kind], cwd=tmp_path, env=environment)
        for kind in ("int64", "int16")
    ]
    assert [racer.wait() for racer in racers] == [0, 0]
    assert len(list(tmp_path.rglob("*.nbc"))) == 2
    assert not [*ROOT.glob("fuzz/**/*.nb[ci]"), *ROOT.glob("oracle/**/*.nb[ci]")]
