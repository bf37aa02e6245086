"""floatfuzz knows its own code by a digest."""

import subprocess
import sys
import zipfile

import pytest

from code_copies import CodeCopy, copy_code
from floatfuzz.core.code_digest import read_code_digest
from support import ROOT

SHOW = "import floatfuzz.core.code_digest as module; print(module.__file__, module.CODE_DIGEST)"


def digest_of(copy):
    shown = subprocess.check_output([sys.executable, "-c", SHOW], env=copy.environment, text=True)
    file, digest = shown.split()
    assert file.startswith(str(copy.folder))
    return digest


def test_a_wheel_has_the_digest_of_its_sources(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    assert digest_of(CodeCopy(tmp_path / "site")) == read_code_digest()


@pytest.mark.parametrize("module", ["floatfuzz/judge/batch.py", "floatoracle/kernels/jit.py"])
def test_a_change_to_either_package_changes_the_digest(tmp_path, module):
    copy = copy_code(tmp_path)
    (tmp_path / module).with_name(".#open_in_an_editor.py").symlink_to("nowhere")
    assert digest_of(copy) == read_code_digest()
    copy.change(module)
    assert digest_of(copy) != read_code_digest()
