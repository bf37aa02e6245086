"""`floatfuzz verify` on the public data. The counts of cases are those of the data's README."""

import gzip
from pathlib import Path

from support import VECTORS, needs_vectors

pytestmark = needs_vectors


def test_every_testfloat_file_passes_with_its_nans_and_integers_pinned(verify):
    verdict = verify("-checkAll", *(VECTORS / "testfloat").glob("*.gz"))
    assert (verdict.code, verdict.cases, verdict.report["skipped"]) == (0, 395_416, [])


def test_fpgen_and_parse_number_pass_in_one_command(verify):
    verdict = verify(*(VECTORS / "fpgen").glob("*.fptest"), *(VECTORS / "parse-number").glob("*.txt"))
    assert (verdict.code, verdict.cases + verdict.skipped("")) == (0, 35_935 + 3 * 46_115)
    assert 0 < verdict.skipped("erratum") < 100 < verdict.skipped("trap") < 6000


def test_a_copy_with_one_bit_changed_is_caught(verify):
    name = "f128_div.odd.txt.gz"
    lines = gzip.decompress((VECTORS / "testfloat" / name).read_bytes()).decode().splitlines()
    a, b, result, flags = lines[99].split()
    lines[99] = f"{a} {b} {int(result, 16) ^ 1 << 120:032X} {flags}"
    Path(name).write_bytes(gzip.compress("\n".join(lines).encode()))
    verdict = verify(name)
    assert (verdict.code, [line for line, _ in verdict.found]) == (1, [100])
