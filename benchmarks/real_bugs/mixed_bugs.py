"""The bugs that need a format for each operand, as the fields of a `Bug`."""


def misorders_finite_numbers(finding):
    """The same release has another fault, with an infinity of the narrower range."""
    return not any("inf" in operand["value"] for operand in finding["operands"])


COMPARING = "--op lt --format float8_e4m3+float8_e5m2"
BUGS = (("apytypes", "0.3.1", "0.5.0", COMPARING, "wrong-value", misorders_finite_numbers),)
