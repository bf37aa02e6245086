"""A kernel is taken from the cache only if it is whole, and compiled from the sources as they are now."""

import os
import shutil
import subprocess
import sys
import time
from collections import namedtuple

import numba
import numpy as np
import pytest

from floatfuzz.generators.exhaustive import _fill
from floatoracle.kernels import compile_cache
from floatoracle.kernels.jit import compiled
from support import ROOT

DAY = 24 * 3600
ONE_THIRD = """
import numpy as np
from numba.core import event
from floatoracle import Context
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
narrow = Kernel(OPERATIONS["convert"], Context.of("binary32", "binary16"))
with event.install_recorder("numba:compile") as compiles:
    bits, status = narrow([np.array([0x3EAAAAAB], np.uint64)])
print(hex(bits[0]), status[0], "compiled" if compiles.buffer else "loaded")
"""


def python(script, folder, **variables):
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", **variables}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def test_another_installation_shares_the_code_until_a_constant_in_another_file_changes(tmp_path):
    for name in ("first", "second"):
        shutil.copytree(
            ROOT / "oracle" / "floatoracle",
            tmp_path / name / "floatoracle",
            ignore=shutil.ignore_patterns("__pycache__"),
            copy_function=shutil.copyfile,  # so the files' times differ
        )
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert python(ONE_THIRD, tmp_path / "first", **cache) == "0x3555 1 compiled"
    assert python(ONE_THIRD, tmp_path / "second", **cache) == "0x3555 1 loaded"
    flags = tmp_path / "second" / "floatoracle" / "flags.py"
    flags.write_text(flags.read_text().replace("\nINEXACT = 0x01", "\nINEXACT = 0x03"))
    assert python(ONE_THIRD, tmp_path / "second", **cache) == "0x3555 3 compiled"
    assert not [*tmp_path.glob("first/**/*.nb[ci]")]


# The solvers' functions are overloads, which Numba decorates only as it compiles their caller.
USERS_SETTINGS = """
import numba, numpy as np
from floatfuzz.generators.boundaries.intmath import high_product
from floatoracle.kernels.jit import compiled
def square(a): return high_product(a, a, 60)
square.__module__ = high_product.__module__
print(compiled(square)(3 << 40), numba.njit(square) is square, numba.config.BOUNDSCHECK)
"""


def test_numbas_variables_apply_to_the_users_code_and_not_to_the_kernels(tmp_path):
    names = ["DISABLE_JIT", "BOUNDSCHECK", "DEBUG_FRONTEND", "DEBUG_JIT", "DEBUGINFO", "DUMP_ANNOTATION"]
    variables = {f"NUMBA_{name}": "1" for name in names} | {"NUMBA_OPT": "0", "NUMBA_LOOP_VECTORIZE": "0"}
    variables |= {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_CACHE_LOCATOR_CLASSES": "InTreeCacheLocator"}
    assert python(USERS_SETTINGS, tmp_path, **variables) == f"{9 << 20} True 1"


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(compile_cache, "_cache_root", lambda: tmp_path)
    return tmp_path


def count_from_five(kind="int64"):
    """Run a small kernel as a new process would, and say whether it came from the cache."""
    kernel = compiled(_fill.py_func)
    kernel(out := np.zeros((1, 1, 3), kind), np.array([4]), 5, 8)
    assert out.ravel().tolist() == [5, 6, 7]
    return "loaded" if kernel.stats.cache_hits else "compiled"


def test_a_damaged_file_is_compiled_again_and_replaced(root):
    assert count_from_five("int16") == "compiled"
    (other,) = root.rglob("*.nbc")
    assert count_from_five() == "compiled"
    (file,) = set(root.rglob("*.nbc")) - {other}
    whole = file.read_bytes()
    code = whole.index(b"\x7fELF" if sys.platform == "linux" else b"\xcf\xfa\xed\xfe") + 80
    zeroed_code = whole[:code] + bytes(64) + whole[code + 64 :]
    for damaged in (b"", whole[: len(whole) // 2], zeroed_code, other.read_bytes()):
        file.write_bytes(damaged)
        assert [count_from_five(), count_from_five()] == ["compiled", "loaded"]


def test_a_cache_that_cannot_be_written_or_a_numba_that_saves_otherwise_only_costs_time(root, monkeypatch):
    folder = compiled(_fill.py_func)._cache._folder
    folder.touch()
    assert count_from_five() == "compiled"
    folder.unlink()
    monkeypatch.delattr(numba.core.compiler.CompileResult, "_reduce")
    assert count_from_five() == "compiled"
    assert not list(root.rglob("*.nbc"))


def test_named_tuples_that_numba_names_alike_have_files_of_their_own():
    one, other = (numba.typeof(namedtuple("Pair", fields)(1, 2)) for fields in ("a b", "b a"))
    assert str(one) == str(other)
    assert compile_cache._describe(one) != compile_cache._describe(other)


def test_saving_prunes_only_the_kernels_that_nobody_has_used_for_a_month(root):
    def leave(path, written, read):
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).touch()
        os.utime(root / path, (time.time() - read * DAY, time.time() - written * DAY))

    ours = compiled(_fill.py_func)._cache._folder.name
    leave(f"{ours}/unused.nbc", 400, 400)
    leave("atheris/target/input", 400, 400)
    leave("00000000000000aa/recent.nbc", 29, 29)
    leave("00000000000000bb/old.nbc", 31, 0)  # restoring a CI cache makes the time of reading new
    for name, read in (("00000000000000cc", 1), ("00000000000000dd", 31)):  # as release 0.1.0 lays them out
        leave(f"{name}/kernels_0/jit.1.nbc", 400, read)
        leave(f"{name}/kernels_0/jit.nbi", 400, read)
    count_from_five()
    assert {path.name for path in root.iterdir()} == {ours, "atheris", "00000000000000aa", "00000000000000cc"}
    assert (root / ours / "unused.nbc").exists()

    (file,) = set((root / ours).iterdir()) - {root / ours / "unused.nbc"}
    os.utime(file, (0, 0))
    assert count_from_five() == "loaded"
    assert time.time() - file.stat().st_mtime < DAY
