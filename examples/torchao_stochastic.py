"""The stochastic rounding to bfloat16 in torchao's optimizers, which draws its own random bits.

floatfuzz run examples/torchao_stochastic.py
"""

import numpy as np
import torch
import torchao
from torchao.optim.quant_utils import _fp32_to_bf16_sr

from floatfuzz import Target

torch.set_num_threads(1)
target = Target("torchao", version=torchao.__version__)


@target.implements("convert", format="binary32", to="bfloat16", rounding="stochastic", batch=True)
def to_bfloat16(a):
    values = torch.from_numpy(np.array(a).view(np.float32))
    return _fp32_to_bf16_sr(values).view(torch.int16).numpy()
