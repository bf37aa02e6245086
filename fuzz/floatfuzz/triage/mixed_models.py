"""The usual ways to get an operation in mixed formats wrong: a rounding to one of them that is not due."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, OPERATIONS, Operation, check_formats
from floatoracle.rounding import Rounding

Step = tuple[Operation, Context, tuple[int, ...]]  # the fields of a `Stage`
_CONVERT, _MUL, _ADD = (OPERATIONS[name] for name in ("convert", "mul", "add"))


def extra_roundings(operation: Operation, base: Context) -> Iterator[tuple[str, list[Step]]]:
    """Each diagnosis with its steps. Of those that give the same results, the first is the one to name."""
    formats = list(dict.fromkeys([*base.formats, base.to]))
    usual = dict.fromkeys([base.rounding, Rounding.NEAREST_EVEN])
    for model in _through_an_operand, _unfused, _operands_converted:
        for fmt in formats:
            for rounding in usual:
                if rounding is Rounding.ZERO_FIVE_UP and fmt.radix != 10:
                    continue
                for diagnosis, steps in model(operation, base, fmt, rounding):
                    if all(map(_is_defined, steps)):
                        yield diagnosis, steps


def _is_defined(step: Step) -> bool:
    operation, context, _ = step
    try:
        check_formats(operation, context.formats, context.to)
    except OracleError:
        return False
    return True


def _within(
    base: Context, formats: Sequence[Format], to: Format, rounding: Rounding | None = None
) -> Context:
    return replace(
        base, format=formats[0], others=tuple(formats[1:]), to=to, rounding=rounding or base.rounding
    )


def _to_result(base: Context, fmt: Format) -> Step:
    return _CONVERT, _within(base, [fmt], base.to), (-1,)


def _through_an_operand(
    operation: Operation, base: Context, fmt: Format, rounding: Rounding
) -> Iterator[tuple[str, list[Step]]]:
    """As `(float)(a + b)` does with doubles."""
    if operation.result is NUMBER and fmt != base.to:
        whose = "an operand's" if base.others else "the operands'"
        whole = operation, _within(base, base.formats, fmt, rounding), tuple(range(len(operation.operands)))
        yield f"rounds twice, through {whose} format: first to {fmt}", [whole, _to_result(base, fmt)]


def _unfused(
    operation: Operation, base: Context, fmt: Format, rounding: Rounding
) -> Iterator[tuple[str, list[Step]]]:
    if operation.name != "fma":
        return
    diagnosis = f"unfused fma: the product is rounded first, to {fmt}"
    product = _MUL, _within(base, [base.format, base.format_of(1)], fmt, rounding), (0, 1)
    terms = fmt, base.format_of(2)
    yield diagnosis, [product, (_ADD, _within(base, terms, base.to), (-1, 2))]
    if fmt != base.to:
        total = _ADD, _within(base, terms, fmt, rounding), (-1, 2)
        yield f"{diagnosis}, and so is the sum", [product, total, _to_result(base, fmt)]


def _operands_converted(
    operation: Operation, base: Context, fmt: Format, rounding: Rounding
) -> Iterator[tuple[str, list[Step]]]:
    """As `(float)a + (float)b` does, or a comparison of an integer with a float in C."""
    count = operation.operands.count(NUMBER)
    unlike = [index for index in range(count) if base.format_of(index) != fmt]
    if not unlike:
        return
    casts = [(_CONVERT, _within(base, [base.format_of(index)], fmt, rounding), (index,)) for index in unlike]
    operands = tuple(
        unlike.index(index) - len(unlike) if index in unlike else index
        for index in range(len(operation.operands))
    )
    last = operation, _within(base, [fmt], base.to if operation.result is NUMBER else fmt), operands
    yield f"rounds the operands first, to {fmt}", [*casts, last]
