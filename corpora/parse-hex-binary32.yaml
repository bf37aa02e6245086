version: 1
op: parse-hex
format: binary32
entries:
- {operands: ["-0x3.c0b002p-137"], why: "misrounded in down: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["e6478e61"]}
- {operands: ["0x1.000001p-150"], why: "just above half the least subnormal", from: "glibc 2.36", caught: ["glibc bug 30220"]}
- {operands: ["0x1680001p-169"], why: "misrounded in nearest-even: off by one last place, only where an operand or the result is subnormal", from: "libc glibc 2.36", caught: ["23212d3d"]}
- {operands: ["0x3.ff0002p-140"], why: "wrong-flags in toward-zero: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["a4e33172"]}
- {operands: ["0x401fe04p-157"], why: "wrong-flags in nearest-even: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["8b07e49d"]}
- {operands: ["0x99d1788p-154"], why: "misrounded in up: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["18a8a043"]}
