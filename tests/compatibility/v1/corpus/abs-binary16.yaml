version: 1
op: abs
format: binary16
entries:
- {operands: ["0xfc00"], why: "crash in nearest-even: raised RuntimeError: too large (adapter.py, line 16)", from: "mylib 1.0", caught: ["ac88510a"]}
