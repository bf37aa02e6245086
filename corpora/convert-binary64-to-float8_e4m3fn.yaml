version: 1
op: convert
format: binary64
to: float8_e4m3fn
entries:
- {operands: ["0x3f4fffffffffffff"], why: "misrounded in nearest-away: off by one last place, only where an operand or the result is subnormal", from: "gfloat 0.5.2 | gfloat-sat 0.5.2", caught: ["9af8c741", "c1f2cd73"]}
