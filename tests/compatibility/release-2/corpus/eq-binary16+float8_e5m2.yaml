version: 1
op: eq
format: binary16+float8_e5m2
entries:
- {operands: ["0x3c00", "0x3c"], why: "wrong-value in nearest-even: wrong on ordinary operands", from: "mylib 2.0", caught: ["739e07bd"]}
