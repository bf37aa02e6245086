"""The tutorial's fixed-point type, mended: floatfuzz run examples/money.py

An amount is a count of hundredths in a signed 64-bit integer.
"""

from floatfuzz import Target

SCALE = 100


def divide_nearest(dividend, divisor):
    """Ties go away from zero. Working on magnitudes treats both signs alike."""
    magnitude = (2 * abs(dividend) + abs(divisor)) // (2 * abs(divisor))
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def stored(count):
    if not -(2**63) <= count < 2**63:
        raise OverflowError("the amount does not fit 64 bits")
    return count


def mul(a, b):
    return stored(divide_nearest(a * b, SCALE))


def div(a, b):
    return stored(divide_nearest(a * SCALE, b))


target = Target("money")


def on_bits(function):
    def signed(bits):
        return bits - (bits >> 63 << 64)

    return lambda a, b: function(signed(a), signed(b)) % 2**64


for op, function in {"mul": mul, "div": div}.items():
    target.implements(op, format="decfixed64.2", rounding="nearest-away")(on_bits(function))
