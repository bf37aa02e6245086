version: 1
op: convert
format: binary16
to: float8_e4m3
entries:
- {operands: ["0x23c0"], why: "wrong-value in nearest-even: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7", from: "apytypes 0.5.1 | apytypes-array 0.5.1", caught: ["121ebc70", "cf3bf3bc"]}
- {operands: ["0x23ff"], why: "rounds up to the least normal number", from: "APyTypes 0.5.1", caught: ["float() of the cast is 0"]}
