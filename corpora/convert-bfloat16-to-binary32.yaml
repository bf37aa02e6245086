version: 1
op: convert
format: bfloat16
to: binary32
entries:
- {operands: ["0x0001"], why: "wrong-value in nearest-even: wrong, only where an operand or the result is subnormal; in all 24 failing cases examined, the exact result is representable", from: "apytypes-array 0.5.1", caught: ["bbcd155b"]}
