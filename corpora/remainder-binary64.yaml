version: 1
op: remainder
format: binary64
entries:
- {operands: ["0x06f0000000000002", "0x0000000800000000"], why: "wrong-sign in nearest-even: wrong sign of zero, only where an operand or the result is subnormal", from: "libc glibc 2.36", caught: ["4ec34167"]}
- {operands: ["0x3ff5453822780094", "0x3d6eb00000000000"], why: "wrong-sign in nearest-even: wrong on ordinary operands", from: "libc glibc 2.36", caught: ["9a407ffc"]}
