version: 1
op: nextafter
format: binary16
entries:
- {operands: ["0x0000", "0x8000"], why: "equal operands: the result is the second, with its sign | wrong-sign in nearest-even: wrong sign of zero, only where an operand is zero", from: "NumPy 2.4.6 | numpy 2.4.6", caught: ["57eb2aa1", "numpy/numpy#31472"]}
