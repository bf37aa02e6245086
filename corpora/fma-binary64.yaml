version: 1
op: fma
format: binary64
entries:
- {operands: ["0x0000000000000001", "0x8000000000000001", "0x0000000000000000"], why: "a negative product underflows beside +0", from: "musl 1.2.3", caught: ["python/cpython#131032"]}
