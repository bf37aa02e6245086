"""Reading the definitions of functions from a file that is not run."""

import textwrap

import pytest

from floatfuzz.core.config import load_config
from floatfuzz.core.config.functions import load_functions_of
from floatfuzz.core.errors import UsageError
from floatoracle import Context, evaluate

pytestmark = pytest.mark.usefixtures("forgets_functions")
HEAD = (
    "import absent_library\nimport floatfuzz\nfrom floatfuzz import define\nfrom gmpy2 import sqrt as root\n"
)


def write(tmp_path, body, name="adapter.py"):
    (tmp_path / name).write_text(HEAD + textwrap.dedent(body))
    return str(tmp_path / name)


def test_a_definition_takes_its_helpers_and_constants_and_nothing_else(tmp_path):
    body = """
        x = absent_library.thing
        import absent_too, gmpy2
        SCALE = root(gmpy2.mpfr(16))
        @floatfuzz.define("scaled")
        def scaled(x: absent_library.Number, offset=1):
            return helper(x) + offset
        def helper(x):
            return x * SCALE * WEIGHTS[-1]
        WEIGHTS = [5]
        WEIGHTS.append(0.5)
        SCALE *= 2
        gmpy2.get_context().precision = 200
        @absent_library.implements("scaled")
        def scaled(a):
            return absent_library.scaled(a)
    """
    load_functions_of([write(tmp_path, body)], [])
    assert evaluate("scaled", [0x4000], Context.of("binary16")).result == 0x4880  # 2 × 8 × 0.5 + 1


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("@define\ndef f(x): return x", "line 5: `define` takes the function's name"),
        ('@define("f")\ndef f(x): return absent_library.f(x)', "uses absent_library"),
        ('def g():\n @define("f")\n def f(x): return x', "top level"),
        ('@define("f")\ndef f(x, y, z): return x', "one or two"),
        ('@define("gelu")\ndef f(x): return x', "a name of the operation gelu"),
        ('@define("f")\ndef f(x): return x\n@define("f")\ndef g(x): return -x', "defined twice"),
        ("", "defines no function"),
        ("def (", "cannot read"),
    ],
)
def test_a_bad_definition_is_refused_with_its_cause(tmp_path, body, problem):
    with pytest.raises(UsageError, match=problem):
        load_functions_of([], [write(tmp_path, body)])


def test_a_config_may_bound_a_function_that_its_target_defines(tmp_path):
    write(tmp_path, '@define("twice")\ndef f(x): return 2 * x')
    (path := tmp_path / "c.yaml").write_text("run: {targets: adapter.py, max-abs: {twice: 2^-3}}")
    assert load_config(path).run.max_abs == {"twice": 0.125}
