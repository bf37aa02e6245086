"""gmpy2's reading of text with an explicit base: floatfuzz run examples/gmpy2_text.py

Given `base=10`, gmpy2 2.3.2 raises ValueError for a text that starts with "+" or "-.", if the result is
subnormal.
"""

import struct

import gmpy2

from floatfuzz import Target

target = Target("gmpy2-text", version=gmpy2.version())
BINARY64 = gmpy2.ieee(64)


@target.implements("parse", format="binary64")
def parse(text):
    return struct.unpack("<Q", struct.pack("<d", float(gmpy2.mpfr(text, base=10, context=BINARY64))))[0]
