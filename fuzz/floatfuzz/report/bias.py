"""What a report says of the tests for bias."""

from collections.abc import Iterator, Sequence

from floatfuzz.report.model import CheckResult
from floatoracle.operations import find_operation


def bias_notes(checks: Sequence[CheckResult]) -> Iterator[str]:
    """How large a bias may have gone unseen, and where none was looked for."""
    hidden = [one for one in checks if one.rounding == "stochastic" and find_operation(one.op).rounds]
    if bounds := [check.bias_at_most for check in hidden if check.bias_at_most is not None]:
        yield f"Stochastic rounding was tested for bias, which in those cases is at most {max(bounds):g} ulp."
    if untested := sum(check.bias_at_most is None and check.cases > 0 for check in hidden):
        where = f" in {untested:,} of {len(hidden):,} checks" if bounds else ""
        yield f"Bias was not tested{where}: each result had only to be a neighbour of the exact value."
