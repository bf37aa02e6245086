"""Operands for a check. Case `i` is a pure function of the seed, the check and `i`.

A check's cases therefore do not depend on how they are cut into shards, or on who runs them.
"""

# The share of a check's cases that each engine gets in a mix.
ENGINES = {"patterns": 14, "random": 2}
