version: 1
op: parse
format: binary32
entries:
- {operands: ["1e5"], why: "text", from: "floatfuzz corpus add"}
