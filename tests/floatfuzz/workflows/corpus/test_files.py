"""Nothing in a corpus is lost: not to an editor, a merge, a second writer, a kill or a full disk."""

import resource
import subprocess
import sys
import time

import pytest
import yaml

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions
from floatfuzz.workflows.corpus.folder import Corpus

HERE = ("--corpus", "c")
TYPED = """# Cases from the tracker
version: 1
op: add   # and never sub
format: half
entries:
  # the larger one
  - operands: [0x3c00, 0X0001]
    why: "it has a # in it"  # but this is a comment
  - {operands: [0x1, 0x2], why: 1e5, from: 007, caught: yes}
"""
HEAD = "version: 1\nop: add\nformat: binary16\nentries:\n"
ADDER = """
import sys
from pathlib import Path
from floatfuzz.core.config import Definitions
from floatfuzz.workflows.corpus.entries import Entry
from floatfuzz.workflows.corpus.folder import editing
for second in range(int(sys.argv[2])):
    with editing(Path("c"), Definitions()) as corpus:
        corpus.put(next(iter(corpus.files)), (int(sys.argv[1]), second), Entry("", ""))
    print(second, flush=True)
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "c").mkdir()
    return tmp_path / "c" / "add-binary16.yaml"


def cases(file):
    (corpus_file,) = Corpus(file.parent, Definitions())
    return set(corpus_file.entries)


def adder(file, first, count):
    command = [sys.executable, "-c", ADDER, str(first), str(count)]
    return subprocess.Popen(command, cwd=file.parents[1], stdout=subprocess.PIPE, text=True)


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_typed_file_is_read_as_meant_and_keeps_its_comments(cli, file, encoding, newline):
    file.write_text(TYPED, encoding, newline=newline)
    assert (
        cli("corpus", "add", "add", "0x2", "0x2", "--format", "f16", "--why", "w", "--from", "f", *HERE).code
        == 0
    )
    assert file.read_text() == (
        f"# Cases from the tracker\n# and never sub\n{HEAD}"
        '- {operands: ["0x0001", "0x0002"], why: "1e5", from: "007", caught: ["yes"]}\n'
        '- {operands: ["0x0002", "0x0002"], why: "w", from: "f"}\n'
        "# the larger one\n# but this is a comment\n"
        '- {operands: ["0x3c00", "0x0001"], why: "it has a # in it", from: ""}\n'
    )


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "- {operands: [0x1, 0x2]}\n- {operands: [0x1, 0x", "line 7"),
        (HEAD + "- {operands: [0x1]}\n", "line 5: add takes 2 operand(s), not 1"),
        (HEAD + "- {operands: [0x1, 0x10000]}\n", "line 5: 0x10000 is too wide for binary16"),
        (HEAD + "- {operands: [0x1, 1e5]}\n", "line 5: '1e5' is not a bit pattern"),
        (HEAD + "- {operands: [0x1, 0x2], wy: x}\n", "line 5: unknown key entries.0.wy; did you mean why?"),
        (HEAD + "op: sub\n", "line 5: op is given twice, first on line 2"),
        (HEAD.replace("binary16", "binary17x"), "line 3: unknown format"),
        (HEAD.replace("add", "parse") + "- {operands: [1_0]}\n", "line 5: '1_0' is not a text for parse"),
        (HEAD.replace("1", "2", 1), "format version 2"),
        (BOMB, "aliases expand"),
        ("entries: " + "[" * 100 + "]" * 100, "nested more than"),
        ("", "line 1"),
    ],
    ids=range(12),
)
def test_a_damaged_file_is_named_and_never_overwritten(cli, file, text, message):
    file.write_text(text)
    for command in (("add", "add", "1", "2", "--format", "f16"), ("check",), ("prune",)):
        done = cli("corpus", *command, *HERE)
        assert done.code == 2
        assert "add-binary16.yaml" in done.err
        assert message in done.err
    assert file.read_text() == text


def test_any_text_comes_back_from_one_line():
    text = "".join(map(chr, [*range(0x300), 0x2028, 0xFEFF, 0xFFFF, 0x1F600, 0x10FFFF]))
    assert len(storage.quoted(text).splitlines()) == 1
    assert (
        yaml.load(storage.quoted(text), yaml.SafeLoader)
        == yaml.load(storage.quoted(text), yaml.CSafeLoader)
        == text
    )


def test_writers_at_once_and_killed_ones_drop_no_entry(file):
    file.write_text(HEAD)
    steady, expected = [adder(file, first, 60) for first in (1, 2)], set()
    for first in range(3, 6):
        with adder(file, first, 60_000) as doomed:
            said = doomed.stdout.readline()
            time.sleep(0.013 * first)
            doomed.kill()
            expected |= {(first, int(second)) for second in (said + doomed.stdout.read()).split()}
    assert [each.communicate() and each.returncode for each in steady] == [0, 0]
    assert cases(file) >= expected | {(first, second) for first in (1, 2) for second in range(60)}


def test_a_full_disk_leaves_the_old_file(file):
    file.write_text(text := HEAD + "".join(f"- {{operands: [0x1, {second:#x}]}}\n" for second in range(200)))
    done = subprocess.run(
        [sys.executable, "-B", "-m", "floatfuzz", "corpus", "add", "add", "1", "2", "--format", "f16", *HERE],
        cwd=file.parents[1],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert (done.returncode, file.read_text(), list(file.parent.iterdir())) == (3, text, [file])
    assert "cannot write c/add-binary16.yaml" in done.stderr


def test_branches_that_add_neighbouring_entries_merge(cli, tmp_path):
    def git(*words):
        subprocess.run(
            ["git", "-c", "user.name=t", "-c", "user.email=t@example.org", *words], cwd=tmp_path, check=True
        )

    def commit(*cases):
        for op, second in cases:
            assert cli("corpus", "add", op, "0x1", second, "--format", "f16", *HERE).code == 0
        git("add", "c")
        git("commit", "-qm", "cases")

    git("init", "-qb", "main")
    commit(("add", "0x1"))
    git("checkout", "-qb", "side")
    commit(("add", "0x2"), ("add", "0x4"), ("mul", "0x5"))
    git("checkout", "-q", "main")
    commit(("add", "0x3"), ("add", "0x4"), ("mul", "0x6"))
    git("merge", "-q", "--no-edit", "side")
    assert "6 entries in 2 files" in cli("corpus", "check", "--tidy", *HERE).out
    assert "out of order" not in cli("corpus", "check", *HERE).out
