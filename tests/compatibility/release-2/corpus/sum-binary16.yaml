version: 1
op: sum
format: binary16
entries:
- {operands: ["0x00003c00"], why: "wrong-value in nearest-even: drops the last term", from: "mylib 2.0", caught: ["90fe5773"]}
