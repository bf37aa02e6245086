"""The bugs of sums and dot products, as the fields of a `Bug`."""


def accumulates_in(fmt):
    return lambda finding: finding.get("cause") == f"accumulates in {fmt}"


# The library, its faulty and its mended release, the options, the kind, and the test of a finding.
BUGS = (
    (
        "ml_dtypes",
        "0.7.0",
        None,
        "--op sum --format bfloat16 --accumulate binary32",
        None,
        accumulates_in("bfloat16"),
    ),
)
