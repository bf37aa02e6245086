version: 1
run:
  seed: 1
  seconds: 20.56
  start: "2026-12-21T17:56:45+00:00"
  command: floatfuzz run gfloat --format binary64 --to binary16,float8_e4m3fn,float4_e2m1fn --cases 10000 --seed 1 --jobs 1 --report reports/gfloat.yaml --no-corpus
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
    no-corpus: true
  definitions: {}
checks:
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.318317
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.252188
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.285454
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 10000
  mismatches: 11
  seconds: 0.346013
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 10000
  mismatches: 10
  seconds: 0.236715
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 10000
  mismatches: 15
  seconds: 0.335954
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.328386
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.325789
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.304027
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.33571
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.286489
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.32296
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.290418
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.331122
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.336186
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.300782
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.010497
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.010384
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 10000
  mismatches: 0
  seconds: 0.009675
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 10000
  mismatches: 0
  seconds: 0.009862
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 10000
  mismatches: 0
  seconds: 0.009261
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.009448
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.011087
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.008914
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.008077
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.008119
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.008095
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.00949
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.01036
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-array
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.008092
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.318059
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.32386
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-even
  cases: 10000
  mismatches: 0
  seconds: 0.317375
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: nearest-away
  cases: 10000
  mismatches: 11
  seconds: 0.319849
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: nearest-away
  cases: 10000
  mismatches: 10
  seconds: 0.326057
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: nearest-away
  cases: 10000
  mismatches: 15
  seconds: 0.314634
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.313665
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.322158
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: toward-zero
  cases: 10000
  mismatches: 0
  seconds: 0.304386
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.335765
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.330494
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: up
  cases: 10000
  mismatches: 0
  seconds: 0.323579
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: binary16
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.335009
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [infinity, invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float8_e4m3fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.333808
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, nan]
  missed: [invalid]
- target: gfloat-sat
  op: convert
  format: binary64
  to: float4_e2m1fn
  rounding: down
  cases: 10000
  mismatches: 0
  seconds: 0.317645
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
  count: 11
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
  count: 10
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
  count: 11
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
  count: 10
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
