"""The kernels for IEEE-style formats of up to two words and 113 bits of precision: x87 and binary128."""

from floatoracle.kernels.wide.kernel import WideKernel, has_wide_kernel

__all__ = ["WideKernel", "has_wide_kernel"]
