version: 1
op: lgamma
format: x87
entries:
- {operands: ["0x40008000000000000000"], why: "wrong-sign in down: wrong sign of zero", from: "libc glibc 2.36", caught: ["3474ccc9"]}
