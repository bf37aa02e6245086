"""Operands for a check. Case `i` is a pure function of the seed, the check and `i`.

A check's cases therefore do not depend on how they are cut into shards, or on who runs them.
"""

FIRST_CASES = 1 << 18
PHASE_STARTS = (0, FIRST_CASES, 1 << 24)
# Each engine's share of the cases in each phase. Solved cases are worth the most and cost the most. They keep
# a share that a fault of one narrow region can rely on, and only a fast target reaches the last phase.
ENGINES = {"boundaries": (18, 16, 4), "patterns": (12, 100, 112), "random": (2, 12, 12)}
# Solving a case takes as long as testing twenty of the processor's own instructions.
NATIVE_ENGINES = {"boundaries": (18, 1, 1), "patterns": (12, 115, 115), "random": (2, 12, 12)}
# Any text costs nearly as much to write, read and judge as a solved one.
TEXT_ENGINES = {"boundaries": (18, 72, 72), "patterns": (12, 48, 48), "random": (2, 8, 8)}
# An elementary function's algorithm is wrong, if at all, over ranges of ordinary numbers; and patterns have
# results so near a rounding boundary that the filter leaves many to MPFR.
ELEMENTARY_ENGINES = {"boundaries": (13, 12, 12), "patterns": (7, 6, 6), "random": (12, 238, 238)}
