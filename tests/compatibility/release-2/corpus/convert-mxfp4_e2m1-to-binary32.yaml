version: 1
op: convert
format: mxfp4_e2m1
to: binary32
entries:
- {operands: ["0x7f 0x00000000000000000000000000000000"], why: "wrong-value in nearest-even: values are wrong", from: "mylib 2.0", caught: ["e38d86ab"]}
- {operands: ["0xfe 0x00000000000000000000000000000000"], why: "wrong-value in nearest-even: at the high end of the range, values are wrong", from: "mylib 2.0", caught: ["0add8fd7", "e38d86ab"]}
- {operands: ["0xff 0x00000000000000000000000000000000"], why: "wrong-nan in nearest-even: in a block with a NaN, a special value is lost", from: "mylib 2.0", caught: ["fae86646"]}
