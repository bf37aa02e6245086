version: 1
op: convert
format: binary64
to: binary16
entries:
- {operands: ["0x3e10000000000000"], why: "far below the least subnormal, yet not 0 when rounding up", from: "gfloat 0.2.1", caught: ["graphcore-research/gfloat#24"]}
- {operands: ["0x3e5fffffffffffff"], why: "misrounded in nearest-away: off by one last place, only where an operand or the result is subnormal", from: "gfloat 0.5.2 | gfloat-sat 0.5.2", caught: ["8a776daf", "c714c95a"]}
- {operands: ["0x3ff0030000000000"], why: "three quarters of the way to the next number", from: "@petamoriken/float16 3.8.1", caught: ["petamoriken/float16#952"]}
