"""The kernels of sums and dot products. `floatoracle.reductions` is the model."""

from floatoracle.kernels.reductions.kernel import ReductionKernel, has_reduction_kernel

__all__ = ["ReductionKernel", "has_reduction_kernel"]
