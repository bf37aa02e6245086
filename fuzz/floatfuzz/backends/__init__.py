"""Five number systems, each a small library with its own way of doing arithmetic.

`arbfloat`, `binfloat`, `decfixed`, `bigfixed` and `truncfloat` share exceptions, operator plumbing and
the grammar of text, but no arithmetic: that is what makes their agreement worth something. They need
only the standard library of Python 3.8, and never compute with the host's floats.
"""

from .errors import DivisionByZeroError, DomainError, MalformedTextError, MismatchError, RangeError

__all__ = ["DivisionByZeroError", "DomainError", "MalformedTextError", "MismatchError", "RangeError"]
