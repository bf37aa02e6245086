"""Two activations that floatfuzz does not have, defined here and tested in PyTorch."""

import gmpy2
import numpy as np
import torch

from floatfuzz import Target, define

target = Target("torch-activations", version=torch.__version__, exclude="signalling-nan")


@define("elu")
def exact_elu(x):
    return x if x > 0 else gmpy2.exp(x) - 1


@define("mish")
def exact_mish(x):
    return x * gmpy2.tanh(gmpy2.log(1 + gmpy2.exp(x)))


def on_bits(function, bits):
    return function(torch.from_numpy(bits.view(np.float32))).numpy().view(np.uint32)


@target.implements("elu", format="binary32", batch=True, views=False, max_ulps=2)
def elu(a):
    return on_bits(torch.nn.functional.elu, a)


@target.implements("mish", format="binary32", batch=True, views=False, max_ulps=6, max_abs=1e-38)
def mish(a):
    return on_bits(torch.nn.functional.mish, a)
