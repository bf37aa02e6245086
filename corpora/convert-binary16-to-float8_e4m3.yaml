version: 1
op: convert
format: binary16
to: float8_e4m3
entries:
- {operands: ["0x23ff"], why: "rounds up to the least normal number", from: "APyTypes 0.5.1", caught: ["float() of the cast is 0"]}
