version: 1
op: parse-hex
format: binary32
entries:
- {operands: ["0x1.000001p-150"], why: "just above half the least subnormal", from: "glibc 2.36", caught: ["glibc bug 30220"]}
