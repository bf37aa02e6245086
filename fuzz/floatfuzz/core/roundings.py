"""The sets of roundings that a run asks for and that a diagnosis chooses among."""

from floatoracle.formats import Format
from floatoracle.rounding import Rounding

# What `all` means, in an option and in an adapter's declaration. Released adapters rely on it.
ALL_ROUNDINGS = (
    Rounding.NEAREST_EVEN,
    Rounding.NEAREST_AWAY,
    Rounding.TOWARD_ZERO,
    Rounding.UP,
    Rounding.DOWN,
    Rounding.ODD,
    Rounding.AWAY,
)
# In a declaration: hidden random bits, or a variant with any number of them, but only where a run asks.
ROUNDING_WILDCARDS = ("any-stochastic", "any-stochastic-a", "any-stochastic-b", "any-stochastic-c")


def takes_rounding(name: str, rounding: Rounding) -> bool:
    """Whether the name is a wildcard that stands for this rounding."""
    return rounding.is_stochastic and name == f"any-stochastic-{rounding.variant}".rstrip("-")


def plausible_roundings(fmt: Format) -> tuple[Rounding, ...]:
    """The roundings that a target might be using for results in this format."""
    return tuple(Rounding) if fmt.is_decimal else ALL_ROUNDINGS
