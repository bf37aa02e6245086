"""The oracle's answers for a batch, whichever of the two oracles has to give them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import Column, to_column, to_operands
from floatfuzz.judge.block_batch import evaluate_blocks
from floatfuzz.judge.text import TextParser, has_text_parser
from floatoracle.context import Context
from floatoracle.filter import ElementaryKernel, has_double_double_filter, has_elementary_kernel, has_filter
from floatoracle.kernels import Kernel, has_kernel
from floatoracle.kernels.decimals import DecimalKernel, has_decimal_kernel
from floatoracle.kernels.jit import Words
from floatoracle.kernels.reductions import ReductionKernel, has_reduction_kernel
from floatoracle.kernels.stochastic import StochasticKernel, has_stochastic_kernel
from floatoracle.kernels.wide import WideKernel, has_wide_kernel
from floatoracle.operations import OPERATIONS, Operation

AnyKernel = (
    Kernel | WideKernel | DecimalKernel | ElementaryKernel | ReductionKernel | StochasticKernel | TextParser
)

_FEW = 32  # cases, for which setting up a kernel is not worth it
_WORTH_COMPILING = 1 << 12  # cases, which the reference answers in less time than a kernel takes to compile

_functions_in_use: set[str] = set()  # the elementary ones whose own kernels this process has asked for


def is_compiled(operation: Operation, context: Context) -> bool:
    """Whether kernels answer it a word at a time, so that sorting and explaining many cases is cheap too.

    Only the table's own operations have kernels; an explanation may bring one of its own.
    """
    if context.rounding.is_stochastic:
        return has_stochastic_kernel(operation, context)
    operation = operation.row if operation.random_format else operation
    own = operation == OPERATIONS[operation.name]
    return own and any(has(operation, context) for has in (has_kernel, has_decimal_kernel, has_filter))


def has_own_kernel(operation: Operation, context: Context) -> bool:
    """Whether its kernel serves this one function, in few formats. A brief search does not repay one."""
    return has_double_double_filter(operation, context)


def kernel_for(operation: Operation, context: Context) -> AnyKernel | None:
    """What answers whole arrays, if anything does. It may ask MPFR about each case, and so be slow."""
    if operation.reduces:
        return ReductionKernel(operation, context) if has_reduction_kernel(operation, context) else None
    if has_stochastic_kernel(operation, context):
        return StochasticKernel(operation, context)
    if operation != OPERATIONS[operation.name]:
        return None
    if has_kernel(operation, context):
        return Kernel(operation, context)
    if has_text_parser(operation, context):
        return TextParser(operation, context)
    if has_decimal_kernel(operation, context):
        return DecimalKernel(operation, context)
    if not operation.elementary:
        return WideKernel(operation, context) if has_wide_kernel(operation, context) else None
    if has_own_kernel(operation, context):
        _functions_in_use.add(operation.name)
    return ElementaryKernel(operation, context) if has_elementary_kernel(operation, context) else None


def evaluate_batch(operation: Operation, context: Context, columns: Sequence[Column]) -> tuple[Column, Words]:
    """The results, and their status words."""
    if len(columns[0]) > _FEW and operation.on_blocks:
        return evaluate_blocks(context, columns)
    if operation.random_format and not context.rounding.is_stochastic:
        operation, columns = operation.row, columns[:-1]
    if _suits_kernel(operation, context, len(columns[0])) and (kernel := _kept_kernel(operation, context)):
        return kernel(columns)
    outcomes = [operation(operands, context) for operands in zip(*map(to_operands, columns), strict=True)]
    results = to_column(operation.result_format(context), [outcome.result for outcome in outcomes])
    return results, np.array([outcome.status for outcome in outcomes], np.int64)


def _suits_kernel(operation: Operation, context: Context, cases: int) -> bool:
    if _FEW < cases <= _WORTH_COMPILING and has_own_kernel(operation, context):
        return operation.name in _functions_in_use
    return cases > _FEW or operation.reduces


_kept_kernel = lru_cache(256)(kernel_for)
