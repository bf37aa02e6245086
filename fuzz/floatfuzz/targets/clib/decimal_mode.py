"""C's rounding mode for decimal floats, which is a library's own and not the processor's."""

from floatoracle.formats import Format

SETTER = "fe_dec_setround"
# The values of the `FE_DEC_` constants in libdfp and libgcc.
CODES = {"nearest-even": 0, "toward-zero": 1, "up": 2, "down": 3, "nearest-away": 4}


def governs(fmt: Format, to: Format) -> bool:
    """Whether it rounds a result. A conversion to a binary float follows the processor's mode."""
    return to.has_cohorts or (fmt.has_cohorts and to.is_integer)
