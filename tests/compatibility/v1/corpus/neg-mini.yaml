version: 1
op: neg
format: mini
formats:
  mini: {exponent-bits: 3, fraction-bits: 2}
entries:
- {operands: ["0x00"], why: "wrong-sign in nearest-even: wrong sign of zero, only where an operand is zero", from: "mylib 1.0", caught: ["11f2842a"]}
