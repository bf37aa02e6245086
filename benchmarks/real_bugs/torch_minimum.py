"""`torch.minimum` of float32 tensors, as an adapter."""

import numpy as np
import torch

from floatfuzz import Target

target = Target("torch", version=torch.__version__, exclude="signalling-nan")


@target.implements("minimum", format="binary32", batch=True)
def minimum(a, b):
    tensors = (torch.from_numpy(np.ascontiguousarray(bits).view(np.float32)) for bits in (a, b))
    return torch.minimum(*tensors).numpy().view(np.uint32)
