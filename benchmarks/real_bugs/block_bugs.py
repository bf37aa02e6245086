"""The bugs of block quantizers, as the fields of a `Bug`, and how to tell each from others in its check."""

import struct


def largest(finding):
    """The largest magnitude in a vector of binary32."""
    bits = max(int(element, 16) & 0x7FFFFFFF for element in finding["operands"][0]["bits"])
    return struct.unpack("<f", struct.pack("<I", bits))[0]


def scales(finding):
    """The expected code and the actual one."""
    return [int(finding[side]["scale"], 16) for side in ("expected", "actual")]


def is_under_the_least_scale_of(target):
    return lambda finding: finding["target"] == target and scales(finding) == [0, 0]


def wraps(finding):
    expected, actual = scales(finding)
    return largest(finding) < 2**-125 and expected == 0 and actual > 200


def is_one_step_off(finding):
    expected, actual = scales(finding)
    return abs(expected - actual) == 1


def is_one_step_off_in_rceil(finding):
    return finding["target"] == "torchao-rceil" and is_one_step_off(finding)


TO = "--op convert --format binary32 --to"
# The library, its faulty and its mended release, the options, the kind, and the test of a finding.
BUGS = (
    ("torchao", "0.18.0", None, f"{TO} mxfp8_e4m3", None, is_under_the_least_scale_of("torchao-floor")),
    ("torchao", "0.18.0", None, f"{TO} mxfp8_e5m2", None, is_under_the_least_scale_of("torchao-rceil")),
    ("torchao", "0.18.0", None, f"{TO} mxfp4_e2m1", "wrong-scale", is_one_step_off_in_rceil),
    # Without the example's profile, which allows the reciprocal.
    ("torchao", "0.18.0", None, f"{TO} nvfp4 --profile ieee", "misrounded"),
    ("gguf", "0.19.0", None, f"{TO} mxfp4_e2m1", "wrong-scale", wraps),
    ("gguf", "0.19.0", None, f"{TO} mxfp4_e2m1", "wrong-scale", is_one_step_off),
    ("gguf", "0.19.0", None, f"{TO} mxfp4_e2m1", "wrong-nan"),
)
