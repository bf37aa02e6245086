version: 1
run:
  seed: 1
  seconds: 3.48
  start: "2026-12-21T17:09:25+00:00"
  command: floatfuzz run --update-baseline --reason 'by design' --report report.yaml
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - name: mylib
    source: adapter.py
    version: "1.0"
  options: {cases: 2000, profile: chip}
  definitions:
    formats:
      mini: {exponent-bits: 3, fraction-bits: 2}
    profiles:
      chip: {base: aarch64, tininess: after}
checks:
- target: mylib
  op: neg
  format: binary16
  rounding: nearest-even
  cases: 2000
  mismatches: 10
  seconds: 0.009348
  exhaustive: false
  flags: true
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: mylib
  op: neg
  format: mini
  rounding: nearest-even
  cases: 64
  mismatches: 1
  seconds: 0.004168
  exhaustive: true
  flags: true
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  cases: 2000
  mismatches: 14
  seconds: 0.010284
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
findings:
- id: "6eae1f83"
  target: mylib
  op: neg
  format: binary16
  rounding: nearest-even
  kind: wrong-sign
  count: 10
  operands:
  - bits: "0x0000"
    value: "0x0p+0"
  expected: {bits: "0x8000", value: "-0x0p+0", flags: []}
  actual: {bits: "0x0000", value: "0x0p+0", flags: []}
  diagnosis: wrong sign of zero, only where an operand is zero
  replay: floatfuzz replay report.yaml 6eae1f83
  known: by design
- id: "11f2842a"
  target: mylib
  op: neg
  format: mini
  rounding: nearest-even
  kind: wrong-sign
  count: 1
  operands:
  - bits: "0x00"
    value: "0x0p+0"
  expected: {bits: "0x20", value: "-0x0p+0", flags: []}
  actual: {bits: "0x00", value: "0x0p+0", flags: []}
  diagnosis: wrong sign of zero, only where an operand is zero
  replay: floatfuzz replay report.yaml 11f2842a
  known: by design
- id: "ac88510a"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  kind: crash
  count: 14
  operands:
  - bits: "0xfc00"
    value: -inf
  expected: {bits: "0x7c00", value: inf, flags: []}
  actual: {error: 'raised RuntimeError: too large (adapter.py, line 16)'}
  diagnosis: 'raised RuntimeError: too large (adapter.py, line 16)'
  replay: floatfuzz replay report.yaml ac88510a
  known: by design
mended: []
missing: []
