version: 1
op: convert
format: binary128
to: binary64
entries:
- {operands: ["0x3bcc0000000000000000000000000001"], why: "just above half the least subnormal | misrounded in nearest-even: off by one last place, only where an operand or the result is subnormal", from: "mpmath 1.4.1 | mpmath 1.4.1 (gmpy integers)", caught: ["2eccba40", "mpmath/mpmath#1078"]}
