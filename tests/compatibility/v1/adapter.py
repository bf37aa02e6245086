"""A small library with a fault in each function."""

from floatfuzz import Flags, Target

target = Target("mylib", version="1.0")


@target.implements("neg", format=["binary16", "mini"], flags=True)
def neg(a, format):
    return (a ^ format.sign_bit if a else a), Flags.NONE


@target.implements("abs", format="binary16")
def absolute(a):
    if a == 0xFC00:
        raise RuntimeError("too large")
    return a & 0x7FFF
