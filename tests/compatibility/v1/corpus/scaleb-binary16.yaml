version: 1
op: scaleb
format: binary16
entries:
- {operands: ["0x3c00", -3], why: "a count", from: "floatfuzz corpus add", caught: ["bug 7"]}
