version: 1
op: parse-hex
format: binary64
entries:
- {operands: ["0x1.ffffffffffffd8p-1023"], why: "misrounded in nearest-even: off by one last place, only where an operand or the result is subnormal", from: "libc glibc 2.36", caught: ["efdc06cb"]}
- {operands: ["0x1acf02000000008p-1100"], why: "wrong-flags in nearest-even: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["3154a5a1"]}
- {operands: ["0x2.0000000000001p-1075"], why: "wrong-flags in down: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["07438874"]}
- {operands: ["0x3.ffffffffffff1p-1024"], why: "misrounded in up: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["9e0f3404"]}
- {operands: ["0xe.7b2f6976ff604p-1030"], why: "wrong-flags in toward-zero: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["abf88aba"]}
