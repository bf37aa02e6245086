"""A library with a fault in each function: vectors, blocks, decimals, mixed formats and random bits."""

import gmpy2

from floatfuzz import Target, define

target = Target("mylib", version="2.0")


@define("cube")
def exact_cube(x):
    return x * gmpy2.square(x)


@target.implements("cube", format="float8_e5m2", max_abs=0.125, domain=lambda a: a & 0x7F < 0x40)
def cube(a):
    return a


@target.implements("sum", format="binary16", length=2, accumulate="binary32", exclude=["nan", "infinity"])
def total(a):
    return a[0]


@target.implements("convert", format="mxfp4_e2m1", to="binary32")
def decode(a):
    return [0x3F800000] * 32


@target.implements("convert", format="binary16", to="float8_e5m2", rounding="stochastic-a8", exclude="nan")
def with_given_bits(a, r):
    return a >> 8


@target.implements("convert", format="binary16", to="float8_e5m2", rounding="stochastic", exclude="nan")
def with_hidden_bits(a):
    return a >> 8


@target.implements("eq", format="binary16+float8_e5m2", exclude="nan")
def equal(a, b):
    return a == b


@target.implements("neg", format="decimal32", exclude="non-canonical")
def negate(a):
    return a


@target.implements("abs", format="binary16", batch=True, views=True)
def absolute(a):
    return a & 0x7FFF if len(a) != 3 else a
