version: 1
op: convert
format: binary16
to: float8_e5m2
random-bits: 8
entries:
- {operands: ["0x3c80", "0x80"], why: "misrounded in stochastic-a8: misaligned random bits: adds them 8 bit(s) too low, or misaligned random bits: adds them 9 bit(s) too low, or misaligned random bits: adds them 10 bit(s) too low, or misaligned random bits: adds them ", from: "mylib 2.0", caught: ["8c96b86b"]}
