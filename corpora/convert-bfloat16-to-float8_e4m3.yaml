version: 1
op: convert
format: bfloat16
to: float8_e4m3
entries:
- {operands: ["0x3c78"], why: "wrong-value in nearest-even: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7", from: "apytypes 0.5.1 | apytypes-array 0.5.1", caught: ["dde4a6da", "fbf3c511"]}
