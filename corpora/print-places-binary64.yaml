version: 1
op: print-places
format: binary64
entries:
- {operands: ["0x0000000000000001", 0], why: "misrounded in away: flushes subnormal inputs to zero | misrounded in up: flushes subnormal inputs to zero", from: "mpmath 1.4.1 (gmpy integers)", caught: ["2fd7871e", "4b3b59a3"]}
- {operands: ["0x3fb0000000000000", 0], why: "misrounded in away: off by one last place | misrounded in up: off by one last place", from: "mpmath 1.4.1 (gmpy integers)", caught: ["68b39c20", "b1b3ba26"]}
- {operands: ["0x3fc000000002bfb0", 11], why: "misrounded in nearest-even: off by one last place", from: "mpmath 1.4.1 (gmpy integers)", caught: ["011622f5"]}
- {operands: ["0x8000000004000000", 0], why: "misrounded in down: flushes subnormal inputs to zero", from: "mpmath 1.4.1 (gmpy integers)", caught: ["a09b338e"]}
- {operands: ["0xbfb0000000000000", 0], why: "misrounded in down: off by one last place; in all 24 failing cases examined, a is negative", from: "mpmath 1.4.1 (gmpy integers)", caught: ["630d2a3b"]}
