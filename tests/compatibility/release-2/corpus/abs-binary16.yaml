version: 1
op: abs
format: binary16
entries:
- {operands: ["0x8000"], why: "wrong-sign in nearest-even: wrong sign of zero, only when an operand is zero", from: "mylib 2.0", caught: ["1c1b5d18"]}
- {operands: ["0xb800"], why: "wrong-sign in nearest-even: gives the wrong sign", from: "mylib 2.0", caught: ["6649e921"]}
- {operands: ["0xe800"], why: "wrong-sign in nearest-even: gives the wrong sign", from: "mylib 2.0", caught: ["6649e921"]}
- {operands: ["0xfc00"], why: "wrong-sign in nearest-even: gives the wrong sign, only when an operand is infinite", from: "mylib 2.0", caught: ["eb0234c6"]}
- {operands: ["0xfdff"], why: "wrong-nan in nearest-even: gives the wrong sign, only when an operand is a NaN", from: "mylib 2.0", caught: ["34f78ea5"]}
- {operands: ["0xfe01"], why: "wrong-nan in nearest-even: gives the wrong sign, only when an operand is a NaN", from: "mylib 2.0", caught: ["34f78ea5"]}
