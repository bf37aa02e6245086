"""Cases for decimal floats and SQL's decimals, made of digits and not of bits.

A *drawer* gives one case as data: a sign, a coefficient and an exponent for each operand. The solvers of the
four basic operations are `portable`, so Numba compiles them for decimal32 and decimal64. The rest is Python.
"""
