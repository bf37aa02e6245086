"""Does ml_dtypes round binary64 to bfloat16 correctly?  floatfuzz run examples/ml_dtypes_cast.py"""

import ml_dtypes

from floatfuzz import Target

target = Target("ml_dtypes", version=ml_dtypes.__version__)


@target.implements("convert", format="binary64", to="bfloat16", batch=True)
def narrow(a):
    return a.view("float64").astype(ml_dtypes.bfloat16).view("uint16")
