"""Operands for a check. Case `i` is a pure function of the seed, the check and `i`.

A check's cases therefore do not depend on how they are cut into shards, or on who runs them.
"""

# Each engine's share of a check's first cases, and of its later ones. Solved cases are worth the most and
# cost the most: they matter when cases are few, and a target that reaches the later ones takes millions.
ENGINES = {"boundaries": (18, 1), "patterns": (12, 115), "random": (2, 12)}
# An elementary function's algorithm is wrong, if at all, over ranges of ordinary numbers; and patterns have
# results so near a rounding boundary that the filter leaves many to MPFR.
ELEMENTARY_ENGINES = {"boundaries": (13, 12), "patterns": (7, 6), "random": (12, 238)}
FIRST_CASES = 1 << 18
