"""Decimal fixed point as it is widely published, faults included. It is here to be caught."""

from __future__ import annotations

from .integers import divide_toward_zero
from .number import DecFixed


class TextbookFixed(DecFixed):
    """`DecFixed` with three faults in `mul` and `div`. Over a bignum only the first two show."""

    def mul(self, other: TextbookFixed) -> TextbookFixed:
        """Return the product, wrongly."""
        a, b = self._raws(other)
        scale = self.format.scale
        product = a * b + divide_toward_zero(scale, 2)  # fault 1: a negative product needs the half taken off
        product = self.format.wrap(product)  # fault 3: it wraps, even where the result would fit
        return self._with_raw(divide_toward_zero(product, scale))

    def div(self, other: TextbookFixed) -> TextbookFixed:
        """Return the quotient, wrongly."""
        a, b = self._raws(other)
        dividend = (a + divide_toward_zero(b, 2)) * self.format.scale  # fault 2: the half is scaled too
        dividend = self.format.wrap(dividend)  # fault 3 again
        return self._with_raw(divide_toward_zero(dividend, b))
