version: 1
op: convert
format: binary64
to: float4_e2m1fn
entries:
- {operands: ["0x3fcfffffffffffff"], why: "misrounded in nearest-away: off by one last place, only where an operand or the result is subnormal", from: "gfloat 0.5.2 | gfloat-sat 0.5.2", caught: ["b37f59f7", "e8d9e2ef"]}
