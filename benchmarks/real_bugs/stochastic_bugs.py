"""The bugs of stochastic roundings, as the fields of a `Bug`, and how to tell each from others."""


def loses_a_nan(finding):
    return "nan" not in finding["actual"]["value"]


def leaves_zero_too_soon(finding):
    return int(finding["expected"]["bits"], 16) & 0x7F == 0


TO_BFLOAT16 = "--op convert --format binary32 --to bfloat16"
TO_E5M2 = "--op convert --format binary64 --to float8_e5m2"
# The library, its faulty and its mended release, the options, the kind, a test of the finding, and a driver.
BUGS = (
    ("torchao", "0.18.0", None, TO_BFLOAT16, "wrong-nan", loses_a_nan, ("torchao_stochastic.py",)),
    ("gfloat", "0.5.2", None, f"{TO_E5M2} --rounding stochastic-a1", "misrounded", leaves_zero_too_soon),
)
