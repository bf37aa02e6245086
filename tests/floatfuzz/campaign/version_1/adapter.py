"""The library whose campaigns `state.sql` holds. Only `abs` is right."""

from floatfuzz import Target

target = Target("mylib", version="1.0")


@target.implements("abs", format="binary16")
def absolute(a):
    return a & 0x7FFF


@target.implements("neg", format=["binary16", "binary128"], exclude="nan")
def neg(a, format):
    return a ^ format.sign_bit ^ (a % 1009 == 7)


@target.implements("parse", format="binary16")
def parse(text):
    raise RuntimeError("not written yet")
