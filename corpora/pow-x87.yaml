version: 1
op: pow
format: x87
entries:
- {operands: ["0x3fff8000000000000000", "0x403dffffffffffffffff"], why: "wrong-flags in up: wrongly raises invalid", from: "libc glibc 2.36", caught: ["064b6656"]}
- {operands: ["0xffff8000000000000000", "0x403dffffffffffffffff"], why: "wrong-flags in nearest-even: wrongly raises invalid", from: "libc glibc 2.36", caught: ["8b502272"]}
