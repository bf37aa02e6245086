version: 1
findings:
- id: "ac88510a"
  reason: by design
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  kind: crash
  diagnosis: 'raised RuntimeError: too large (adapter.py, line 16)'
  operands:
  - bits: "0xfc00"
    value: -inf
  expected: {bits: "0x7c00", value: inf, flags: []}
  actual: {error: 'raised RuntimeError: too large (adapter.py, line 16)'}
- id: "6eae1f83"
  reason: by design
  target: mylib
  op: neg
  format: binary16
  rounding: nearest-even
  kind: wrong-sign
  diagnosis: wrong sign of zero, only where an operand is zero
  operands:
  - bits: "0x0000"
    value: "0x0p+0"
  expected: {bits: "0x8000", value: "-0x0p+0", flags: []}
  actual: {bits: "0x0000", value: "0x0p+0", flags: []}
  extent:
    wrong: 141
    of: 32768
    sample: "673402f4"
- id: "11f2842a"
  reason: by design
  target: mylib
  op: neg
  format: mini
  rounding: nearest-even
  kind: wrong-sign
  diagnosis: wrong sign of zero, only where an operand is zero
  operands:
  - bits: "0x00"
    value: "0x0p+0"
  expected: {bits: "0x20", value: "-0x0p+0", flags: []}
  actual: {bits: "0x00", value: "0x0p+0", flags: []}
  extent:
    wrong: 202
    of: 32768
    sample: "2ceaeabb"
targets:
- name: "mylib"
  source: "adapter.py"
  checks:
  - abs binary16 nearest-even
  - neg binary16 nearest-even
  - neg mini nearest-even
