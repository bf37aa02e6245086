"""The elementary functions over arrays: the reference's answers, for formats that binary64 holds.

For binary32 and narrower formats, a compiled *filter* estimates each value in binary64, within a stated
margin. Wherever no rounding boundary lies within that margin, the estimate rounds as the true value does; the
reference answers the rest. The filter is made of `+ − × /`, `√` and fused multiply-add alone, so it shares no
code with any math library that may be under test. For wider formats up to binary64, `double_double` does the
same with pairs of doubles.
"""

from floatoracle.filter.kernel import (
    ElementaryKernel,
    has_double_double_filter,
    has_elementary_kernel,
    has_filter,
)

__all__ = ["ElementaryKernel", "has_double_double_filter", "has_elementary_kernel", "has_filter"]
