version: 1
op: convert
format: int64
to: binary32
entries:
- {operands: ["0x8000000000000000"], why: "bad-result in nearest-even: returned 0xffffffffff800000, which is not an unsigned pattern of 32 bits", from: "apytypes 0.5.1", caught: ["31806196"]}
