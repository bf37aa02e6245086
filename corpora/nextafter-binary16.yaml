version: 1
op: nextafter
format: binary16
entries:
- {operands: ["0x0000", "0x8000"], why: "equal operands: the result is the second, with its sign", from: "NumPy 2.4.6", caught: ["numpy/numpy#31472"]}
