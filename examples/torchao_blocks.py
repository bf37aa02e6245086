"""torchao's MX formats in its four rules for the scale, and its NVFP4.

floatfuzz run examples/torchao_blocks.py --format binary32 --to mxfp8_e4m3
"""

import numpy as np
import torch
import torchao
from torchao.prototype.mx_formats.config import ScaleCalculationMode
from torchao.prototype.mx_formats.mx_tensor import to_dtype, to_mx
from torchao.prototype.mx_formats.nvfp4_tensor import NVFP4Tensor, nvfp4_quantize

from floatfuzz import Target

torch.set_num_threads(1)
FLOATS = {"binary32": (torch.float32, np.int32), "bfloat16": (torch.bfloat16, np.int16)}
ELEMENTS = {
    "mxfp8_e4m3": torch.float8_e4m3fn,
    "mxfp8_e5m2": torch.float8_e5m2,
    "mxfp6_e3m2": "fp6_e3m2",
    "mxfp6_e2m3": "fp6_e2m3",
    "mxfp4_e2m1": torch.float4_e2m1fn_x2,
}


def tensor_of(bits, dtype, integers=np.uint8):
    return torch.from_numpy(np.ascontiguousarray(bits).view(integers)).view(dtype)


def bytes_of(tensor):
    return tensor.view(torch.uint8).numpy()


def bits_of(tensor):
    return bytes_of(tensor).view(f"u{tensor.element_size()}")


# torchao keeps two four-bit elements in a byte, with the first in its low half.
def packed(codes):
    return codes[:, ::2] | (codes[:, 1::2] << 4)


def unpacked(pairs):
    return np.stack([pairs & 15, pairs >> 4], axis=-1).reshape(len(pairs), -1)


def quantizer(rule):
    target = Target(
        f"torchao-{rule}",
        version=torchao.__version__,
        profile={"scale-rule": rule},
        promise="the docstring of ScaleCalculationMode, and OCP MX v1.0",
    )

    @target.implements("convert", format=FLOATS, to=ELEMENTS, batch=True)
    def quantize(a, format, to):
        scales, codes = to_mx(tensor_of(a, *FLOATS[format]), ELEMENTS[to], 32, ScaleCalculationMode(rule))
        return bytes_of(scales).ravel(), unpacked(bytes_of(codes)) if to == "mxfp4_e2m1" else bytes_of(codes)

    return target


floor, ceil, rceil, even = map(quantizer, ("floor", "ceil", "rceil", "even"))
target = Target("torchao", version=torchao.__version__, promise="OCP MX v1.0, and nvfp4_quantize")


@target.implements("convert", format=ELEMENTS, to=FLOATS, batch=True)
def dequantize(block, format, to):
    scales, codes = block
    stored = ELEMENTS[format] if format.startswith("mxfp8") else torch.uint8
    data = tensor_of(packed(codes) if format == "mxfp4_e2m1" else codes, stored)
    return bits_of(
        to_dtype(data, tensor_of(scales, torch.float8_e8m0fnu), ELEMENTS[format], 32, FLOATS[to][0])
    )


# Its source says that it clamps the scale to a normal number, and multiplies by the reciprocal.
@target.implements(
    "convert",
    format=FLOATS,
    to="nvfp4",
    batch=True,
    profile={"least-scale": "normal", "approximate-division": True},
)
def quantize_nvfp4(a, format):
    scales, codes = nvfp4_quantize(tensor_of(a, *FLOATS[format]))
    return bytes_of(scales).ravel(), unpacked(bytes_of(codes))


@target.implements("convert", format="nvfp4", to=FLOATS, batch=True)
def dequantize_nvfp4(block, to):
    scales, codes = block
    data, dtype = tensor_of(packed(codes), torch.uint8), FLOATS[to][0]
    return bits_of(NVFP4Tensor(data, tensor_of(scales[:, None], torch.float8_e4m3fn), 16, dtype).dequantize())
