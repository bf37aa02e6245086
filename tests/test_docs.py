"""The manual says what the product does."""

import doctest
import re
import shlex
import shutil

import pytest

from floatfuzz.core.config import load_config
from floatoracle.operations import OPERATIONS
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.mark.quick
def test_the_tutorial_goes_from_three_findings_to_none(floatfuzz, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    commands = [shlex.split(line)[1:] for block in blocks("tutorial.md", "sh") for line in block.splitlines()]
    runs = [floatfuzz(*command) for command in commands]
    assert [run.code for run in runs] == [1, 0, 0, 0]
    assert "3 findings in" in runs[0].out
    assert runs[2].out.count("mended") == 3


def test_the_shown_output_of_eval_is_real(floatfuzz):
    command, _, output = blocks("running.md", "console")[0].partition("\n")
    assert floatfuzz(*shlex.split(command)[2:]).out == output


@pytest.mark.parametrize("page", ["api.md", "pytest.md"])
def test_the_python_examples_run(page):
    failed, attempted = doctest.testfile(str(ROOT / "docs" / page), module_relative=False)
    assert attempted
    assert not failed


def test_the_example_config_loads(tmp_path):
    (path := tmp_path / "floatfuzz.yaml").write_text(blocks("config.md", "yaml")[0])
    assert load_config(path).profile("chip").tininess == "before"


def test_the_table_has_every_operation_and_no_other():
    table = (ROOT / "docs" / "formats.md").read_text().partition("## Operations")[2]
    names = [name for row in re.findall(r"^\|.*", table, re.MULTILINE) for name in re.findall("`(.*?)`", row)]
    assert {name for name in names if name != "-num"} == OPERATIONS.keys()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / link if link else page
        assert target.exists(), link
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
        assert anchor in ["", *(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)]
