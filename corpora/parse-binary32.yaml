version: 1
op: parse
format: binary32
entries:
- {operands: ["1.00000005960464477539062500001"], why: "just above a midpoint, by a digit that binary64 drops", from: "NumPy 2.4.6", caught: ["np.float32(text) rounds twice"]}
