from pathlib import Path

import pytest

from floatfuzz.targets.source_files import files_of
from floatfuzz.targets.spec import TargetSpec


@pytest.fixture
def project(tmp_path, monkeypatch):
    files = {
        "tests/adapter.py": "import os, near\nfrom package.deep import x\nLIBRARY = '../build/libfoo.so.1'",
        "tests/near.py": "def f():\n    import far",
        "tests/unused.py": "",
        "far.py": "import near",
        "package/__init__.py": "",
        "package/deep/x.py": "this is not Python",
        "package/secret.txt": "",
        "build/libfoo.so.1": "",
        "build/program": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return lambda source: {str(path.relative_to(Path.cwd())) for path in files_of(source)}


def test_an_adapter_takes_what_it_imports_and_the_libraries_that_it_names(project):
    assert project(TargetSpec("", "file", str(Path("tests/adapter.py").absolute()))) == {
        *("tests/adapter.py", "tests/near.py", "far.py"),
        *("package/__init__.py", "package/deep/x.py", "build/libfoo.so.1"),
    }


def test_a_command_takes_the_files_that_it_names_by_relative_paths(project):
    command = f"/bin/sh build/program --script=far.py {'x' * 5000} tests"
    assert project(TargetSpec("", "command", command)) == {"build/program", "far.py"}


def test_what_is_installed_stays_behind(project):
    assert project(TargetSpec("", "library", "libm.so.6")) == set()
    assert project(TargetSpec("", "function", "math", root=str(Path.cwd()))) == set()
    assert project(TargetSpec("", "function", "far", root=str(Path.cwd()))) == {"far.py"}
