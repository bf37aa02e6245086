version: 1
op: add
format: binary32
entries:
- {operands: ["0x5f800000", "0x3f800000"], why: "the exponents are 64 apart", from: "APyTypes 0.3.0", caught: ["addition doubles the larger operand"]}
