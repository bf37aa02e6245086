"""For `eval`: the results that `--max-abs` makes right."""

from collections.abc import Sequence

from floatfuzz.core.check import Check
from floatfuzz.core.format_value import write_bits, write_value
from floatfuzz.judge.ulp.absolute import is_within_max_abs
from floatoracle.operations import Operand


def results_within_max_abs(check: Check, operands: Sequence[Operand]) -> str:
    fmt, expected = check.context.to, check.operation(operands, check.context)

    def is_within(index: int) -> bool:
        return is_within_max_abs(check, expected, int(fmt.from_index(index)), operands)

    def furthest(inside: int, outside: int) -> str:
        while abs(outside - inside) > 1:
            middle = (inside + outside) // 2
            inside, outside = (middle, outside) if is_within(middle) else (inside, middle)
        bits = int(fmt.from_index(inside))
        return f"{write_bits(fmt, bits)} ({write_value(fmt, bits)})"

    # If any number is near enough, one of the exact value's two neighbours is.
    rounded, count = int(fmt.to_index(int(expected.result))), 1 << fmt.index_bits
    near = [index for index in (rounded, rounded - 1, rounded + 1) if 0 <= index < count and is_within(index)]
    if not near:
        return f"No number is within {check.max_abs!r} of the exact value."
    ends = f"{furthest(near[0], -1)} to {furthest(near[0], count)}"
    return f"Within {check.max_abs!r} of the exact value, and so right too, is any result from {ends}."
