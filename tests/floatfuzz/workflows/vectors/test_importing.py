"""`corpus import` reads a file of vectors as `verify` does."""

from pathlib import Path

import pytest
import yaml


@pytest.mark.parametrize(
    ("fmt", "text", "option", "operands"),
    [
        ("binary32", "a,b,result\n2,3,5\n", "--radix=value", ["0x40000000", "0x40400000"]),
        ("binary32", "8 19 27\n", "--radix=decimal", ["0x00000008", "0x00000013"]),
        ("float8_e4m3fn", "64 72 76\n", "--radix=decimal", ["0x40", "0x48"]),
        (
            "binary16",
            "a,b,expected,chip\n3E00,3C00,4100,4101\n",
            "--column=result=chip",
            ["0x3e00", "0x3c00"],
        ),
        ("binary16", "a,b,rm,result\n3E00,3C00,1,4100\n", "--rounding-codes=arm", ["0x3e00", "0x3c00"]),
    ],
)
def test_import_asks_what_verify_asks_and_takes_the_same_answer(command, fmt, text, option, operands):
    Path("cases.txt").write_text(text)
    arguments = ("cases.txt", "--op", "add", "--format", fmt)
    asked = command("corpus", "import", *arguments, "--corpus", "c")
    assert (asked.code, Path("c").exists()) == (2, False)
    assert asked.err == command("verify", *arguments).err
    assert command("corpus", "import", *arguments, option, "--corpus", "c").code == 0
    entries = yaml.safe_load(Path(f"c/add-{fmt}.yaml").read_text())["entries"]
    assert [entry["operands"] for entry in entries] == [operands]


def test_a_wrong_result_does_not_stop_an_import(command):
    Path("f16_add.txt").write_text("result b a\n7C00 3C00 3E00\n")
    assert command("corpus", "import", "f16_add.txt", "--corpus", "c").code == 0
    (entry,) = yaml.safe_load(Path("c/add-binary16.yaml").read_text())["entries"]
    assert entry["operands"] == ["0x3e00", "0x3c00"]
