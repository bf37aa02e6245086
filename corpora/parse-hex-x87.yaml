version: 1
op: parse-hex
format: x87
entries:
- {operands: ["-0X6363C084DEF01F164P-16449"], why: "misrounded in down: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["9b14ea87"]}
- {operands: ["0x1.77bd520fee314ae9p-16385"], why: "misrounded in nearest-even: off by one last place, only where an operand or the result is subnormal", from: "libc glibc 2.36", caught: ["c119808d"]}
- {operands: ["0x25b260ff7f76d0152p-16448"], why: "wrong-flags in nearest-even: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["125b9af6"]}
- {operands: ["0x3364b46c8d9b90002p-16457"], why: "misrounded in up: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["db6f37f7"]}
- {operands: ["0xa.fa56d0863ffe1f88p-16386"], why: "wrong-flags in toward-zero: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["344e8bed"]}
