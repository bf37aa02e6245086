"""The small soft-float library with no fault, in every check that a fault is planted in."""

import causes
import named
import narrow
from planting import plant

for _number, _check in enumerate(
    dict.fromkeys([*narrow.CHECKS.values(), *named.CHECKS.values(), *causes.CHECKS.values()]), 1
):
    globals()[f"control-{_number}"] = plant(f"control-{_number}", _check, lambda right, *rest: right(*rest))
