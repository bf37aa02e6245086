version: 1
op: convert
format: int64
to: binary64
entries:
- {operands: ["0x8000000000000000"], why: "wrong-value in nearest-even: wrong; in all 24 failing cases examined, the exponent of a is 62", from: "apytypes 0.5.1", caught: ["da2cb0de"]}
