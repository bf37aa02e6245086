version: 1
run:
  seed: 1
  seconds: 112.13
  start: "2026-12-21T12:47:40+00:00"
  command: floatfuzz run gfloat --format binary64 --to binary16,float8_e4m3fn,float4_e2m1fn --cases 10000 --seed 1 --jobs 1 --report reports/gfloat.yaml
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - name: gfloat
    source: gfloat
    version: "0.5.2"
    promise: the docstrings of round_float, encode_float, decode_float and their forms for arrays
  - name: gfloat-array
    source: gfloat
    version: "0.5.2"
    promise: the docstrings of round_float, encode_float, decode_float and their forms for arrays
  - name: gfloat-sat
    source: gfloat
    version: "0.5.2"
    promise: the docstrings of round_float, encode_float, decode_float and their forms for arrays
  options:
    format: [binary64]
    to: [binary16, float8_e4m3fn, float4_e2m1fn]
    cases: 10000
    jobs: 1
  definitions: {}
checks:
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 9909
  mismatches: 0
  seconds: 1.682111
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 9893
  mismatches: 0
  seconds: 1.847857
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 9821
  mismatches: 0
  seconds: 1.415226
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 9898
  mismatches: 7
  seconds: 2.123901
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 9912
  mismatches: 11
  seconds: 1.603108
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 9817
  mismatches: 15
  seconds: 2.116312
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 9899
  mismatches: 0
  seconds: 2.161341
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 9902
  mismatches: 0
  seconds: 2.043273
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 9820
  mismatches: 0
  seconds: 1.741253
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 9909
  mismatches: 0
  seconds: 1.994368
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 9906
  mismatches: 0
  seconds: 1.955598
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 9825
  mismatches: 0
  seconds: 1.680166
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 9915
  mismatches: 0
  seconds: 1.634679
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 9900
  mismatches: 0
  seconds: 1.598247
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 9799
  mismatches: 0
  seconds: 2.148072
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 9909
  mismatches: 0
  seconds: 0.5788
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 9893
  mismatches: 0
  seconds: 0.067376
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 9821
  mismatches: 0
  seconds: 0.038665
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 9898
  mismatches: 0
  seconds: 0.077929
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 9912
  mismatches: 0
  seconds: 0.040897
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 9817
  mismatches: 0
  seconds: 0.044918
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 9899
  mismatches: 0
  seconds: 0.040122
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 9902
  mismatches: 0
  seconds: 0.027704
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 9820
  mismatches: 0
  seconds: 0.042524
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 9909
  mismatches: 0
  seconds: 0.062719
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 9906
  mismatches: 0
  seconds: 0.021604
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 9825
  mismatches: 0
  seconds: 0.026699
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 9915
  mismatches: 0
  seconds: 0.032921
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 9900
  mismatches: 0
  seconds: 0.053505
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 9799
  mismatches: 0
  seconds: 0.047127
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 9909
  mismatches: 0
  seconds: 1.977156
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 9893
  mismatches: 0
  seconds: 1.394609
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 9821
  mismatches: 0
  seconds: 1.403285
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 9898
  mismatches: 7
  seconds: 1.874152
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 9912
  mismatches: 11
  seconds: 1.999911
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 9817
  mismatches: 15
  seconds: 1.802262
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 9899
  mismatches: 0
  seconds: 1.733652
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 9902
  mismatches: 0
  seconds: 1.597163
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 9820
  mismatches: 0
  seconds: 1.424052
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 9909
  mismatches: 0
  seconds: 1.946904
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 9906
  mismatches: 0
  seconds: 2.020307
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 9825
  mismatches: 0
  seconds: 1.878149
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 9915
  mismatches: 0
  seconds: 1.615254
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 9900
  mismatches: 0
  seconds: 2.086695
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 9799
  mismatches: 0
  seconds: 1.597171
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
findings:
- id: "c714c95a"
  target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  kind: misrounded
  count: 7
  operands:
  - bits: "0x3e5fffffffffffff"
    value: "0x1.fffffffffffffp-26"
  expected: {bits: "0x0000", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x0001", value: "0x1p-24"}
  exact: "0x1.fffffffffffffp-26"
  between:
  - bits: "0x0000"
    value: "0x0p+0"
  - bits: "0x0001"
    value: "0x1p-24"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat-array:
      bits: "0x0000"
      value: "0x0p+0"
    gfloat-sat:
      bits: "0x0001"
      value: "0x1p-24"
  replay: floatfuzz replay reports/gfloat.yaml c714c95a
- id: "c1f2cd73"
  target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  kind: misrounded
  count: 11
  operands:
  - bits: "0x3f4fffffffffffff"
    value: "0x1.fffffffffffffp-11"
  expected: {bits: "0x00", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x01", value: "0x1p-9"}
  exact: "0x1.fffffffffffffp-11"
  between:
  - bits: "0x00"
    value: "0x0p+0"
  - bits: "0x01"
    value: "0x1p-9"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat-array:
      bits: "0x00"
      value: "0x0p+0"
    gfloat-sat:
      bits: "0x01"
      value: "0x1p-9"
  replay: floatfuzz replay reports/gfloat.yaml c1f2cd73
- id: "b37f59f7"
  target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  kind: misrounded
  count: 15
  operands:
  - bits: "0x3fcfffffffffffff"
    value: "0x1.fffffffffffffp-3"
  expected: {bits: "0x0", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x1", value: "0x1p-1"}
  exact: "0x1.fffffffffffffp-3"
  between:
  - bits: "0x0"
    value: "0x0p+0"
  - bits: "0x1"
    value: "0x1p-1"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat-array:
      bits: "0x0"
      value: "0x0p+0"
    gfloat-sat:
      bits: "0x1"
      value: "0x1p-1"
  replay: floatfuzz replay reports/gfloat.yaml b37f59f7
- id: "8a776daf"
  target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  kind: misrounded
  count: 7
  operands:
  - bits: "0x3e5fffffffffffff"
    value: "0x1.fffffffffffffp-26"
  expected: {bits: "0x0000", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x0001", value: "0x1p-24"}
  exact: "0x1.fffffffffffffp-26"
  between:
  - bits: "0x0000"
    value: "0x0p+0"
  - bits: "0x0001"
    value: "0x1p-24"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat:
      bits: "0x0001"
      value: "0x1p-24"
    gfloat-array:
      bits: "0x0000"
      value: "0x0p+0"
  replay: floatfuzz replay reports/gfloat.yaml 8a776daf
- id: "9af8c741"
  target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  kind: misrounded
  count: 11
  operands:
  - bits: "0x3f4fffffffffffff"
    value: "0x1.fffffffffffffp-11"
  expected: {bits: "0x00", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x01", value: "0x1p-9"}
  exact: "0x1.fffffffffffffp-11"
  between:
  - bits: "0x00"
    value: "0x0p+0"
  - bits: "0x01"
    value: "0x1p-9"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat:
      bits: "0x01"
      value: "0x1p-9"
    gfloat-array:
      bits: "0x00"
      value: "0x0p+0"
  replay: floatfuzz replay reports/gfloat.yaml 9af8c741
- id: "e8d9e2ef"
  target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  kind: misrounded
  count: 15
  operands:
  - bits: "0x3fcfffffffffffff"
    value: "0x1.fffffffffffffp-3"
  expected: {bits: "0x0", value: "0x0p+0", flags: [inexact, underflow]}
  actual: {bits: "0x1", value: "0x1p-1"}
  exact: "0x1.fffffffffffffp-3"
  between:
  - bits: "0x0"
    value: "0x0p+0"
  - bits: "0x1"
    value: "0x1p-1"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  others:
    gfloat:
      bits: "0x1"
      value: "0x1p-1"
    gfloat-array:
      bits: "0x0"
      value: "0x0p+0"
  replay: floatfuzz replay reports/gfloat.yaml e8d9e2ef
