"""The `boundaries` engine: operands solved backwards from a result on, or a hair from, a rounding boundary.

A boundary is a representable value or a midpoint: a multiple of half a last place. Each solver is written
once, in the integer operations of `integers`. Numba compiles it for the formats that have kernels, and
Python runs it as it stands for wider ones.
"""
