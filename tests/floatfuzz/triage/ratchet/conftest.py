import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def build(tmp_path):
    """Builds `faults.c` with these faults, as `lib.so` unless it is given another name."""

    def make(*faults, name="lib.so"):
        (library := tmp_path / name).unlink(missing_ok=True)
        flags = ["-O1", "-ffp-contract=off", "-shared", "-fPIC", *(f"-D{fault}" for fault in faults)]
        subprocess.run(["cc", *flags, Path(__file__).with_name("faults.c"), "-o", library, "-lm"], check=True)

    return make
