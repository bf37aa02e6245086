"""Operands for a check. Case `i` is a pure function of the seed, the check and `i`.

A check's cases therefore do not depend on how they are cut into shards, or on who runs them.
"""

# Each engine's share of a check's first cases, and of its later ones. Solved cases are worth the most and
# cost the most: they matter when cases are few, and a target that reaches the later ones takes millions.
ENGINES = {"boundaries": (18, 1), "patterns": (12, 115), "random": (2, 12)}
FIRST_CASES = 1 << 18
