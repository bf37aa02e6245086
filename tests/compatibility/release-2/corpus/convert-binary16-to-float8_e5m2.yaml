version: 1
op: convert
format: binary16
to: float8_e5m2
entries:
- {operands: ["0x3cf0"], why: "biased in stochastic: biased: went away from zero in 0.0% of 8,526 draws, where 93.8% should; it always rounds toward zero", from: "mylib 2.0", caught: ["d7211192"]}
