version: 1
op: convert
format: binary128
to: binary64
entries:
- {operands: ["0x3bcc0000000000000000000000000001"], why: "just above half the least subnormal", from: "mpmath 1.4.1", caught: ["mpmath/mpmath#1078"]}
