version: 1
run:
  seed: 1
  seconds: 164.98
  start: "2026-12-21T12:44:50+00:00"
  command: floatfuzz run numpy --op nextafter,convert,parse --format binary16,binary32,x87 --cases 20000 --seed 1 --jobs 1 --report reports/numpy.yaml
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
  definitions: {}
checks:
- target: numpy
  op: nextafter
  format: binary16
  rounding: nearest-even
  cases: 19649
  mismatches: 5
  seconds: 0.033266
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: nextafter
  format: binary32
  rounding: nearest-even
  cases: 19691
  mismatches: 0
  seconds: 0.053103
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: nextafter
  format: x87
  rounding: nearest-even
  cases: 18578
  mismatches: 0
  seconds: 4.904809
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: numpy
  op: convert
  format: binary16
  to: binary32
  rounding: nearest-even
  cases: 19789
  mismatches: 0
  seconds: 0.048451
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary16
  to: binary64
  rounding: nearest-even
  cases: 19788
  mismatches: 0
  seconds: 0.025654
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary16
  to: x87
  rounding: nearest-even
  cases: 19788
  mismatches: 0
  seconds: 1.870925
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary32
  to: binary16
  rounding: nearest-even
  cases: 19805
  mismatches: 0
  seconds: 0.024416
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: binary32
  to: binary64
  rounding: nearest-even
  cases: 19803
  mismatches: 0
  seconds: 0.031924
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: binary32
  to: x87
  rounding: nearest-even
  cases: 19805
  mismatches: 0
  seconds: 1.5684
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: numpy
  op: convert
  format: x87
  to: binary16
  rounding: nearest-even
  cases: 19135
  mismatches: 1581
  seconds: 3.15943
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: x87
  to: binary32
  rounding: nearest-even
  cases: 19080
  mismatches: 0
  seconds: 2.520969
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: x87
  to: binary64
  rounding: nearest-even
  cases: 19116
  mismatches: 0
  seconds: 2.402072
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: numpy
  op: convert
  format: binary16
  to: int8
  rounding: toward-zero
  cases: 19802
  mismatches: 0
  seconds: 0.025232
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint8
  rounding: toward-zero
  cases: 19796
  mismatches: 0
  seconds: 0.032814
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int16
  rounding: toward-zero
  cases: 19797
  mismatches: 0
  seconds: 0.025906
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint16
  rounding: toward-zero
  cases: 19790
  mismatches: 0
  seconds: 0.03137
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int32
  rounding: toward-zero
  cases: 19804
  mismatches: 0
  seconds: 0.014988
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint32
  rounding: toward-zero
  cases: 19820
  mismatches: 0
  seconds: 0.021315
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: int64
  rounding: toward-zero
  cases: 19790
  mismatches: 0
  seconds: 0.01531
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary16
  to: uint64
  rounding: toward-zero
  cases: 19801
  mismatches: 0
  seconds: 0.024321
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int8
  rounding: toward-zero
  cases: 19800
  mismatches: 0
  seconds: 0.026926
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint8
  rounding: toward-zero
  cases: 19784
  mismatches: 0
  seconds: 0.013878
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int16
  rounding: toward-zero
  cases: 19794
  mismatches: 0
  seconds: 0.036761
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint16
  rounding: toward-zero
  cases: 19827
  mismatches: 0
  seconds: 0.046569
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int32
  rounding: toward-zero
  cases: 19823
  mismatches: 0
  seconds: 0.022147
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint32
  rounding: toward-zero
  cases: 19799
  mismatches: 0
  seconds: 0.030374
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: int64
  rounding: toward-zero
  cases: 19800
  mismatches: 0
  seconds: 0.021062
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: binary32
  to: uint64
  rounding: toward-zero
  cases: 19803
  mismatches: 0
  seconds: 0.036727
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int8
  rounding: toward-zero
  cases: 19105
  mismatches: 0
  seconds: 2.810084
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint8
  rounding: toward-zero
  cases: 19096
  mismatches: 0
  seconds: 2.462025
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int16
  rounding: toward-zero
  cases: 19087
  mismatches: 0
  seconds: 2.332346
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint16
  rounding: toward-zero
  cases: 19096
  mismatches: 0
  seconds: 2.666081
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int32
  rounding: toward-zero
  cases: 19045
  mismatches: 0
  seconds: 2.819353
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint32
  rounding: toward-zero
  cases: 19086
  mismatches: 0
  seconds: 2.638305
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: int64
  rounding: toward-zero
  cases: 19080
  mismatches: 0
  seconds: 2.348891
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: convert
  format: x87
  to: uint64
  rounding: toward-zero
  cases: 19057
  mismatches: 0
  seconds: 2.462796
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: numpy
  op: parse
  format: binary16
  rounding: nearest-even
  cases: 20000
  mismatches: 1400
  seconds: 15.652942
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: numpy
  op: parse
  format: binary32
  rounding: nearest-even
  cases: 20000
  mismatches: 1824
  seconds: 16.091072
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
  seconds: 35.520548
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
findings:
- id: "78461bb7"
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
  replay: floatfuzz replay reports/numpy.yaml 78461bb7
- id: "39b094a3"
  target: numpy
  op: convert
  format: x87
  to: binary16
  rounding: nearest-even
  kind: misrounded
  count: 1581
  operands:
  - bits: "0x3fff8010004000000000"
    value: "0x1.0020008p+0"
  expected: {bits: "0x3c01", value: "0x1.004p+0", flags: [inexact]}
  actual: {bits: "0x3c00", value: "0x1p+0"}
  exact: "0x1.0020008p+0"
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
  count: 1400
  operands:
  - text: "7.9980468749999999"
  expected: {bits: "0x47ff", value: "0x1.ffcp+2", flags: [inexact]}
  actual: {bits: "0x4800", value: "0x1p+3"}
  exact: "0x1.ffdffffffffffe32d4d682...p+2"
  between:
  - bits: "0x47ff"
    value: "0x1.ffcp+2"
  - bits: "0x4800"
    value: "0x1p+3"
  diagnosis: rounds twice, first to binary64
  replay: floatfuzz replay reports/numpy.yaml 9d627525
- id: "ab520438"
  target: numpy
  op: parse
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 1824
  operands:
  - text: "8.000003337860107"
  expected: {bits: "0x41000003", value: "0x1.000006p+3", flags: [inexact]}
  actual: {bits: "0x41000004", value: "0x1.000008p+3"}
  exact: "0x1.000006fffffffc3338f47b33d7714...p+3"
  between:
  - bits: "0x41000003"
    value: "0x1.000006p+3"
  - bits: "0x41000004"
    value: "0x1.000008p+3"
  diagnosis: rounds twice, first to binary64
  replay: floatfuzz replay reports/numpy.yaml ab520438
