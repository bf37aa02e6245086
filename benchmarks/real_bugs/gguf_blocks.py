"""gguf's MXFP4 quantizer, as an adapter that declares nothing but the operation and the formats."""

from importlib.metadata import version

import numpy as np
from gguf.quants import MXFP4

from floatfuzz import Target

target = Target("gguf", version=version("gguf"))


@target.implements("convert", format="binary32", to="mxfp4_e2m1", batch=True)
def quantize(a):
    """A block is the scale, and then a byte with elements j and j + 16 for each j."""
    blocks = MXFP4.quantize_blocks(np.ascontiguousarray(a).view(np.float32))
    return blocks[:, 0], np.hstack([blocks[:, 1:] & 15, blocks[:, 1:] >> 4])
