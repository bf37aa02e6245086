version: 1
op: neg
format: decimal32
entries:
- {operands: ["0x32800001"], why: "wrong-sign in nearest-even: wrong on ordinary operands", from: "mylib 2.0", caught: ["e18c158f"]}
