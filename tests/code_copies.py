"""A second installation of floatfuzz, which a test can turn into another commit."""

import os
import shutil
from pathlib import Path
from typing import NamedTuple

from support import ROOT


class CodeCopy(NamedTuple):
    folder: Path

    @property
    def environment(self):
        """The environment of a process that imports this copy."""
        return os.environ | {"PYTHONPATH": str(self.folder)}

    def change(self, module="floatfuzz/judge/batch.py"):
        with (self.folder / module).open("a") as file:
            file.write("# another commit\n")


def copy_code(folder):
    for package in (ROOT / "fuzz" / "floatfuzz", ROOT / "oracle" / "floatoracle"):
        shutil.copytree(package, folder / package.name)
    return CodeCopy(folder)
