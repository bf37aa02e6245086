"""Options that cannot apply to sums and blocks."""

import pytest

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.search.plan import make_plan


def plan_of(target, **options):
    return make_plan(RunOptions(targets=[target], **options), Definitions())


@pytest.mark.parametrize(
    ("target", "options", "named"),
    [
        ("numpy", {"op": ["sum", "dot"], "max_ulps": 1}, "--max-ulps does not apply to"),
        ("numpy", {"op": ["dot"], "domain": "0..1"}, "--domain does not apply to dot"),
        (
            "gfloat",
            {"format": ["binary32"], "to": ["mxfp4_e2m1"], "max_abs": 1e-3},
            "--max-abs does not apply",
        ),
    ],
)
def test_a_bound_that_would_judge_nothing_is_refused(target, options, named):
    with pytest.raises(UsageError, match=named):
        plan_of(target, **options)


def test_verify_refuses_it_too(cli, tmp_path):
    (tmp_path / "sums.txt").write_text("3F8000003F800000 40000000\n")
    done = cli("verify", "sums.txt", "--op", "sum", "--format", "binary32", "--max-ulps", 1)
    assert done.code == 2
    assert "--max-ulps does not apply to sum" in done.err


def test_a_domain_for_a_whole_target_is_for_its_scalar_checks():
    checks = {
        check.operation.name: check for check in plan_of("numpy", format=["binary32"], domain="0..1").checks
    }
    assert checks["add"].domain
    assert not checks["sum"].domain
