"""PyTorch on the CPU: casts, arithmetic, comparisons, functions, activations, `sum` and `dot`.

Its types are IEEE 754's, so their arithmetic is held to correct rounding. It states no error bound for a
function or for `sqrt`, nor how a wide type is rounded to bfloat16 or float8, so those errors are only
measured. It has no flags, and says nothing of the bits of a NaN.
"""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

import numpy as np
import torch
from torch.nn import functional

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._elementary import ELEMENTARY, NO_BOUND

torch.set_num_threads(1)  # each core has a process already
target = Target(
    "torch",
    version=torch.__version__,
    profile={"signalling_nans": False},
    promise="the PyTorch documentation: torch.dtype, Tensor.to, each function's page, and Numerical accuracy",
)


def _present(*names: str) -> dict[str, Any]:
    return {name: getattr(torch, name) for name in names if hasattr(torch, name)}


IEEE = {"binary16": torch.float16, "binary32": torch.float32, "binary64": torch.float64}
FLOATS = {**IEEE, "bfloat16": torch.bfloat16}
FLOAT8 = _present("float8_e4m3fn", "float8_e5m2", "float8_e4m3fnuz", "float8_e5m2fnuz")
SCALES = _present("float8_e8m0fnu")
INTEGERS = _present("int8", "uint8", "int16", "int32", "int64")
DTYPES = {**FLOATS, **FLOAT8, **SCALES, **INTEGERS}
SAME_SIZE = {1: torch.int8, 2: torch.int16, 4: torch.int32, 8: torch.int64}

ARITHMETIC = {
    **{op: op for op in ("add", "sub", "mul", "div", "fmod", "nextafter")},
    **{op: op for op in ("minimum", "maximum", "eq", "ne", "lt", "le", "gt", "ge")},
    **{"min-num": "fmin", "max-num": "fmax", "floor-mod": "remainder"},
    **{"is-nan": "isnan", "is-infinite": "isinf", "is-finite": "isfinite"},
}
OF_SIGNS = {"neg": torch.neg, "abs": torch.abs, "copysign": torch.copysign, "is-sign-minus": torch.signbit}
TO_INTEGRAL = {"nearest-even": torch.round, "toward-zero": torch.trunc, "up": torch.ceil, "down": torch.floor}
ACTIVATIONS: dict[str, Callable[..., Any]] = {
    "sigmoid": torch.sigmoid,
    "softplus": functional.softplus,
    "silu": functional.silu,
    "gelu": functional.gelu,
    "gelu-tanh": partial(functional.gelu, approximate="tanh"),
}


def as_tensor(bits: Any, format: str) -> Any:
    """A tensor over the array's own memory, except that none can be unaligned or have a negative stride."""
    if not bits.flags.aligned or min(bits.strides) < 0:
        bits = bits.copy()
    return torch.from_numpy(bits.view(f"i{bits.itemsize}")).view(DTYPES[format])


def as_bits(tensor: Any) -> Any:
    if tensor.dtype is torch.bool:
        return tensor.numpy()
    size = tensor.element_size()
    return tensor.view(SAME_SIZE[size]).numpy().view(f"u{size}")


def declare(op: str, compute: Callable[..., Any], **terms: Any) -> None:
    @target.implements(op, format=FLOATS, batch=True, views=True, **terms)
    def function(*operands: Any, format: FormatName) -> Any:
        return as_bits(compute(*(as_tensor(bits, format) for bits in operands)))


def declare_casts(sources: Any, results: Any, **terms: Any) -> None:
    @target.implements("convert", format=sources, to=results, batch=True, views=True, **terms)
    def convert(a: Any, format: FormatName, to: FormatName) -> Any:
        return as_bits(as_tensor(a, format).to(DTYPES[to]))


def is_above_minus_infinity(a: Any, format: FormatName) -> Any:
    """The documented formula, x times a factor that is zero there, is a NaN at −∞."""
    return (as_tensor(a, format) != -np.inf).numpy()


def has_short_quotient(a: Any, b: Any, format: FormatName) -> Any:
    """The documentation of `floor_divide` does not say how a floor that is too long gets rounded."""
    dividend, divisor = (as_tensor(bits, format).double().abs() for bits in (a, b))
    return (~(dividend > divisor * 2.0**format.precision) | (divisor == 0)).numpy()


for _op, _name in ARITHMETIC.items():
    declare(_op, getattr(torch, _name))
for _op, _function in OF_SIGNS.items():
    declare(_op, _function, exclude="nan")
declare("floor-div", torch.floor_divide, domain=has_short_quotient)
for _rounding, _function in TO_INTEGRAL.items():
    declare("round-to-integral", _function, rounding=_rounding)
for _op in ("sqrt", *ELEMENTARY):
    if hasattr(torch, _op):
        declare(_op, getattr(torch, _op), max_ulps=NO_BOUND)
for _op, _function in ACTIVATIONS.items():
    _domain = None if _op in ("sigmoid", "softplus") else is_above_minus_infinity
    declare(_op, _function, max_ulps=NO_BOUND, domain=_domain, profile={"signed_zeros": False})
# It promises no order, and no accumulator that is wider than the dtype.
declare("sum", partial(torch.sum, dim=1))
declare("dot", lambda a, b: torch.stack(list(map(torch.dot, a, b))))

declare_casts([*FLOATS, *INTEGERS], IEEE)
declare_casts([*FLOAT8, *SCALES], FLOATS)
declare_casts(["binary16", "bfloat16", "binary32", "int8", "uint8", "int16"], ["bfloat16", *FLOAT8])
declare_casts(["binary64", "int32", "int64"], ["bfloat16", *FLOAT8], max_ulps=NO_BOUND)
declare_casts(FLOATS, INTEGERS, rounding="toward-zero")
