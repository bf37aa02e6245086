"""Cases for the text operations, made from generated numbers.

`parsing` and `printing` have the kinds of case and their shares. They are written once, and run either
compiled or in Python. Only the arithmetic beneath them has two forms: one in Python's integers for any
format, and one in words for the binary floats within binary64. Neither uses the oracle's kernels.
"""
