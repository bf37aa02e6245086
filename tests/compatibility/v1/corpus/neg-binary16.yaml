version: 1
op: neg
format: binary16
entries:
- {operands: ["0x0000"], why: "wrong-sign in nearest-even: wrong sign of zero, only where an operand is zero", from: "mylib 1.0", caught: ["6eae1f83"]}
