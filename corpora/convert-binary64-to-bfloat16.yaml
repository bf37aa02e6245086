version: 1
op: convert
format: binary64
to: bfloat16
entries:
- {operands: ["0x3ff0100000000001"], why: "just above a midpoint, by a bit that binary32 drops", from: "ml_dtypes 0.6.0", caught: ["jax-ml/ml_dtypes#401"]}
