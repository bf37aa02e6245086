version: 1
op: sub
format: binary64
entries:
- {operands: ["0x3ff0000000000001", "0x3c98000000000000"], why: "takes off just under half an ulp", from: "Boost 1.74", caught: ["boostorg/multiprecision#251"]}
