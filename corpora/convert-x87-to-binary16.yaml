version: 1
op: convert
format: x87
to: binary16
entries:
- {operands: ["0x3fff8010000000200000"], why: "misrounded in nearest-even: rounds twice, first to binary32", from: "numpy 2.4.6", caught: ["39b094a3"]}
