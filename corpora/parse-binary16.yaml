version: 1
op: parse
format: binary16
entries:
- {operands: [".47155761718749999"], why: "misrounded in nearest-even: rounds twice, first to binary64", from: "numpy 2.4.6", caught: ["9d627525"]}
