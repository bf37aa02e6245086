"""The oracle over arrays, in Numba: the same answers as the reference, for formats of up to 64 bits."""

from floatoracle.kernels.kernel import Kernel, has_kernel

__all__ = ["Kernel", "has_kernel"]
