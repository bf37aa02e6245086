version: 1
run:
  seed: 1
  seconds: 15.76
  start: "2026-12-21T17:57:45+00:00"
  command: floatfuzz run numpy --op nextafter,convert,parse --format binary16,binary32,x87 --cases 20000 --seed 1 --jobs 1 --report reports/numpy.yaml --no-corpus
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - name: numpy
    source: numpy
    version: "2.4.6"
    promise: 'the NumPy reference: IEEE 754 types, each ufunc''s page, and format_float_scientific'
  - name: numpy-scalar
    source: numpy
    version: "2.4.6"
    promise: 'the NumPy reference: IEEE 754 types, each ufunc''s page, and format_float_scientific'
  options:
    op: [nextafter, convert, parse]
    format: [binary16, binary32, x87]
    cases: 20000
    jobs: 1
    no-corpus: true
  definitions: {}
checks:
- target: numpy
  op: nextafter
  format: binary16
  rounding: nearest-even
  cases: 20000
  mismatches: 5
  seconds: 0.008925
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: nextafter
  format: binary32
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.009103
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: nextafter
  format: x87
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.630777
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: convert
  format: binary16
  to: binary32
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.004627
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary16
  to: binary64
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.005882
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary16
  to: x87
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.008338
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary32
  to: binary16
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.009079
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: binary32
  to: binary64
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.006968
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary32
  to: x87
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.007749
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: x87
  to: binary16
  rounding: nearest-even
  cases: 20000
  mismatches: 1815
  seconds: 0.018758
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: x87
  to: binary32
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.01032
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: x87
  to: binary64
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 0.008958
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: binary16
  to: int8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.004574
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005256
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.004977
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005422
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005564
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007146
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.004937
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.004777
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005398
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005649
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.004949
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005638
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007297
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.006802
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007721
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.005411
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.009265
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint8
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.00714
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.011859
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint16
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007683
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.012047
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint32
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.008926
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007647
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint64
  rounding: toward-zero
  cases: 20000
  mismatches: 0
  seconds: 0.007861
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: parse
  format: binary16
  rounding: nearest-even
  cases: 20000
  mismatches: 919
  seconds: 1.678602
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: numpy
  op: parse
  format: binary32
  rounding: nearest-even
  cases: 20000
  mismatches: 1357
  seconds: 1.69693
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: numpy
  op: parse
  format: x87
  rounding: nearest-even
  cases: 20000
  mismatches: 0
  seconds: 7.599818
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
findings:
- id: "57eb2aa1"
  target: numpy
  op: nextafter
  format: binary16
  rounding: nearest-even
  kind: wrong-sign
  count: 5
  operands:
  - bits: "0x0000"
    value: "0x0p+0"
  - bits: "0x8000"
    value: "-0x0p+0"
  expected: {bits: "0x8000", value: "-0x0p+0", flags: []}
  actual: {bits: "0x0000", value: "0x0p+0"}
  diagnosis: wrong sign of zero, only where an operand is zero
  replay: floatfuzz replay reports/numpy.yaml 57eb2aa1
- id: "39b094a3"
  target: numpy
  op: convert
  format: x87
  to: binary16
  rounding: nearest-even
  kind: misrounded
  count: 1815
  operands:
  - bits: "0x3fff8010000000200000"
    value: "0x1.00200000004p+0"
  expected: {bits: "0x3c01", value: "0x1.004p+0", flags: [inexact]}
  actual: {bits: "0x3c00", value: "0x1p+0"}
  exact: "0x1.00200000004p+0"
  between:
  - bits: "0x3c00"
    value: "0x1p+0"
  - bits: "0x3c01"
    value: "0x1.004p+0"
  diagnosis: rounds twice, first to binary32
  replay: floatfuzz replay reports/numpy.yaml 39b094a3
- id: "9d627525"
  target: numpy
  op: parse
  format: binary16
  rounding: nearest-even
  kind: misrounded
  count: 919
  operands:
  - text: ".47155761718749999"
  expected: {bits: "0x378b", value: "0x1.e2cp-2", flags: [inexact]}
  actual: {bits: "0x378c", value: "0x1.e3p-2"}
  exact: "0x1.e2dffffffffffd1e215737...p-2"
  between:
  - bits: "0x378b"
    value: "0x1.e2cp-2"
  - bits: "0x378c"
    value: "0x1.e3p-2"
  diagnosis: rounds twice, first to binary64
  replay: floatfuzz replay reports/numpy.yaml 9d627525
- id: "ab520438"
  target: numpy
  op: parse
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 1357
  operands:
  - text: "4.11906365e-28"
  expected: {bits: "0x120289d1", value: "0x1.0513a2p-91", flags: [inexact]}
  actual: {bits: "0x120289d0", value: "0x1.0513ap-91"}
  exact: "0x1.0513a1000000028e29608fae57550...p-91"
  between:
  - bits: "0x120289d0"
    value: "0x1.0513ap-91"
  - bits: "0x120289d1"
    value: "0x1.0513a2p-91"
  diagnosis: rounds twice, first to binary64
  replay: floatfuzz replay reports/numpy.yaml ab520438
