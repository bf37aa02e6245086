"""What the number types raise when they have no value to give."""


class DivisionByZeroError(ZeroDivisionError):
    """A zero divisor, in a type that has no infinity."""


class RangeError(OverflowError):
    """A result that does not fit its type, or is too long to build."""


class DomainError(ValueError):
    """An operand for which the operation is not defined, such as a negative number for a logarithm."""


class MalformedTextError(ValueError):
    """Text that does not spell a number of the type."""


class MismatchError(TypeError):
    """Operands of different formats, which leave the format of the result open."""
