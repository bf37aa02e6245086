version: 1
op: convert
format: binary128
to: bfloat16
entries:
- {operands: ["0x3ffb999999999999999999999999999a"], why: "two words", from: "floatfuzz corpus add"}
