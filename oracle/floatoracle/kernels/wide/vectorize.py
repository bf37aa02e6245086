"""A loop that insists on being vectorised.

LLVM takes a scalar loop's branches to be predictable, and fuzzed operands make them anything but. With AVX2
it therefore keeps most loops over longs scalar, at up to twice the time. With AVX-512 it needs no telling.
Numba's own loops lose a hint on the way to the vectoriser, so this one is written in LLVM.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from floatoracle.kernels.wide.limbs import WORD, Builder

_AVX2_LANES = 4


def _add_hint(context: Any, jump_back: Any) -> None:
    features = context.codegen().magic_tuple()[2].split(",")
    if "+avx2" in features and "+avx512f" not in features:
        module = jump_back.module
        width = module.add_metadata(["llvm.loop.vectorize.width", ir.IntType(32)(_AVX2_LANES)])
        loop = ir.MDValue(module, [], name=str(len(module.metadata)))
        loop.operands = (loop, width)  # LLVM tells loops apart by a node that names itself
        jump_back.set_metadata("llvm.loop", loop)


def _typer(typing_context: Any, step: Any, count: Any, given: Any) -> Any:
    call = typing_context.resolve_function_type(step, (types.int64, *given), {})

    def lower(context: Any, builder: Builder, _: Any, operands: Any) -> Any:
        end, rest = operands[1], cgutils.unpack_tuple(builder, operands[2])
        before, body, after = builder.block, builder.append_basic_block(), builder.append_basic_block()
        builder.cbranch(builder.icmp_signed(">", end, WORD(0)), body, after)
        builder.position_at_end(body)
        place = builder.phi(WORD)
        context.get_function(step, call)(builder, [place, *rest])
        following = builder.add(place, WORD(1), flags=["nsw"])
        place.add_incoming(WORD(0), before)
        place.add_incoming(following, builder.block)
        _add_hint(context, builder.cbranch(builder.icmp_signed("<", following, end), body, after))
        builder.position_at_end(after)
        return context.get_dummy_value()

    return types.none(step, types.int64, given), lower


# `in_lanes(step, count, given)` calls `step(i, *given)` for each `i` below `count`. A kernel may be among
# `given`, but not first: Numba would then try it as a function pointer, and warn.
in_lanes: Callable[[Callable[..., None], int, tuple[Any, ...]], None] = intrinsic(_typer)
