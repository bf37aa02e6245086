"""Kernels for decimal32 and decimal64, whose coefficients fit a word with two digits to spare."""

from floatoracle.kernels.decimals.kernel import DecimalKernel, fits_a_word, has_decimal_kernel

__all__ = ["DecimalKernel", "fits_a_word", "has_decimal_kernel"]
