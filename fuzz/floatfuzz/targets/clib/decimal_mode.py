"""C's rounding mode for decimal floats, which is a library's own and not the processor's."""

from floatoracle.formats import Format

# The functions that set it, C23's and libgcc's, each with the rounding of code 0, 1, 2 and so on.
SETTERS = {
    "fe_dec_setround": ("nearest-even", "toward-zero", "up", "down", "nearest-away"),
    "__dfp_set_round": ("nearest-even", "down", "up", "toward-zero", "nearest-away"),
}
ROUNDINGS = SETTERS["fe_dec_setround"]


def governs(fmt: Format, to: Format) -> bool:
    """Whether it rounds a result. A conversion to a binary float follows the processor's mode."""
    return to.has_cohorts or (fmt.has_cohorts and to.is_integer)
