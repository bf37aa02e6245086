"""A user's own function under an absolute bound, from the search to the baseline."""

import math
import runpy

import pytest

from floatfuzz.testing import assert_conforms

# exp(x) − 1 in binary16 is zero on this domain: a thousand ulps out, but never 2e-4.
ELU = """
import gmpy2, numpy as np
from floatfuzz import define

@define("elu")
def exact(x):
    return x if x > 0 else gmpy2.exp(x) - 1

@target.implements("elu", format="binary16", batch=True, views=False, max_abs=2e-4, exclude="nan")
def elu(a):
    x = a.view("f2")
    y = np.where(x > 0, x, np.exp(x.astype("f8")).astype("f2") - 1)
    return np.where((x < -2e-5) & (x > -5e-5), y + np.float16({error}), y).view("u2")
"""


@pytest.mark.slow
@pytest.mark.usefixtures("forgets_functions")
def test_an_error_beyond_the_absolute_bound_is_red_and_red_again_when_it_grows(cli, adapter):
    def run(error, *options):
        return cli(
            "run",
            adapter(ELU.format(error=error)),
            "--domain=-1e-4..1e-6",
            "--cases",
            300,
            "--jobs",
            1,
            *options,
        )

    accepted = run(1e-3, "--seed", 1, "--update-baseline", "--reason", "known")
    (finding,) = accepted.findings
    assert finding["kind"] == "inaccurate"
    assert -5e-5 < float.fromhex(finding["operands"][0]["value"]) < -2e-5
    assert accepted.report["checks"][0]["max_abs"] == 2e-4
    assert run(1e-2, "--seed", 2, "--baseline", "floatfuzz-baseline.yaml").code == 1
    adapter(ELU.format(error=0))
    assert cli("replay", "floatfuzz-report.yaml").code == 0


LOG_OF_EXP = """
import gmpy2
from floatfuzz import define

@define("log-of-exp")
def exact(x):
    return x if abs(x) < 4 else gmpy2.log(gmpy2.exp(x))
"""


@pytest.mark.slow
@pytest.mark.usefixtures("forgets_functions")
def test_an_assertion_says_what_was_not_settled(monkeypatch, adapter, tmp_path):
    files = []
    for module in ("floatfuzz.core.target", "floatfuzz.core.config.functions"):
        monkeypatch.setattr(f"{module}.DEFINING_FILES", files)
    runpy.run_path(str(tmp_path / adapter(LOG_OF_EXP)))
    terms = {"format": "binary64", "values": True, "cases": 200, "max_abs": 1e-9}
    with pytest.warns(UserWarning, match=r"Not judged: \d+ cases .* cannot settle log-of-exp"):
        assert_conforms(lambda x: x + 1e-10 * math.isfinite(x), "log-of-exp", **terms)
