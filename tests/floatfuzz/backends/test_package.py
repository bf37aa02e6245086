"""What holds of the package as a whole: its manual is true, and its types are independent."""

import ast
import doctest
from pathlib import Path

from floatfuzz import backends

PACKAGE = Path(backends.__file__).parent
MANUAL = Path(__file__).parents[3] / "docs" / "backends.md"
SHARED = {"errors", "literal", "operators"}
STANDARD = {
    "__future__",
    "abc",
    "dataclasses",
    "enum",
    "functools",
    "itertools",
    "operator",
    "re",
    "struct",
    "sys",
    "types",
    "typing",
}


def nodes():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 8))):
            yield path.relative_to(PACKAGE), node


def test_the_examples_in_the_manual_hold():
    outcome = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_no_type_borrows_arithmetic():
    for path, node in nodes():
        if isinstance(node, ast.Import):
            assert {alias.name for alias in node.names} <= STANDARD, path
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            names = [alias.name for alias in node.names]
            assert node.module in STANDARD or (node.module, names) == ("math", ["isqrt"]), path
        elif isinstance(node, ast.ImportFrom) and node.level >= len(path.parts):
            assert node.level == len(path.parts), path
            assert (node.module or node.names[0].name) in SHARED, path


def test_no_type_uses_host_floats():
    for path, node in nodes():
        assert not isinstance(node, ast.Div), path
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path
        assert not (isinstance(node, ast.Name) and node.id == "float"), path
