version: 1
run:
  seed: 1
  seconds: 4.6
  start: "2026-12-21T17:56:39+00:00"
  command: floatfuzz run apytypes --op convert --format binary16,bfloat16,int64 --to float8_e4m3,binary32,binary64 --rounding nearest-even --cases 5000 --seed 1 --jobs 1 --report reports/apytypes.yaml --no-corpus
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - name: apytypes
    source: apytypes
    version: "0.5.1"
    promise: the docstrings of APyFloat (a generalization of IEEE 754), APyFixed and QuantizationMode
  - name: apytypes-array
    source: apytypes
    version: "0.5.1"
    promise: the docstrings of APyFloat (a generalization of IEEE 754), APyFixed and QuantizationMode
  - name: apytypes-python
    source: apytypes
    version: "0.5.1"
    promise: the docstrings of APyFloat (a generalization of IEEE 754), APyFixed and QuantizationMode
  options:
    op: [convert]
    format: [binary16, bfloat16, int64]
    to: [float8_e4m3, binary32, binary64]
    rounding: [nearest-even]
    cases: 5000
    jobs: 1
    no-corpus: true
  definitions: {}
checks:
- target: apytypes
  op: convert
  format: binary16
  to: float8_e4m3
  rounding: nearest-even
  cases: 5000
  mismatches: 147
  seconds: 0.031843
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: apytypes
  op: convert
  format: binary16
  to: binary32
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.034163
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes
  op: convert
  format: binary16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.02919
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes
  op: convert
  format: bfloat16
  to: float8_e4m3
  rounding: nearest-even
  cases: 5000
  mismatches: 127
  seconds: 0.02945
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: apytypes
  op: convert
  format: bfloat16
  to: binary32
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.027637
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: [inexact, tie, carry, underflow, overflow, invalid]
- target: apytypes
  op: convert
  format: bfloat16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.038214
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes
  op: convert
  format: int64
  to: float8_e4m3
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.028175
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, overflow, infinity]
  missed: [subnormal, underflow, nan, invalid]
- target: apytypes
  op: convert
  format: int64
  to: binary32
  rounding: nearest-even
  cases: 5000
  mismatches: 329
  seconds: 0.036621
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero]
  missed: [subnormal, underflow, overflow, infinity, nan, invalid]
- target: apytypes
  op: convert
  format: int64
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 290
  seconds: 0.03676
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero]
  missed: [subnormal, underflow, overflow, infinity, nan, invalid]
- target: apytypes-array
  op: convert
  format: binary16
  to: float8_e4m3
  rounding: nearest-even
  cases: 5000
  mismatches: 147
  seconds: 0.129208
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: apytypes-array
  op: convert
  format: binary16
  to: binary32
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.151032
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes-array
  op: convert
  format: binary16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.078355
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes-array
  op: convert
  format: bfloat16
  to: float8_e4m3
  rounding: nearest-even
  cases: 5000
  mismatches: 127
  seconds: 0.097464
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: apytypes-array
  op: convert
  format: bfloat16
  to: binary32
  rounding: nearest-even
  cases: 5000
  mismatches: 885
  seconds: 0.112018
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity, nan]
  missed: [inexact, tie, carry, underflow, overflow, invalid]
- target: apytypes-array
  op: convert
  format: bfloat16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.12384
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes-python
  op: convert
  format: binary16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.011215
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
- target: apytypes-python
  op: convert
  format: bfloat16
  to: binary64
  rounding: nearest-even
  cases: 5000
  mismatches: 0
  seconds: 0.012798
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, subnormal, underflow, overflow, invalid]
findings:
- id: "121ebc70"
  target: apytypes
  op: convert
  format: binary16
  to: float8_e4m3
  rounding: nearest-even
  kind: wrong-value
  count: 147
  operands:
  - bits: "0x23c0"
    value: "0x1.fp-7"
  expected: {bits: "0x08", value: "0x1p-6", flags: [inexact]}
  actual: {bits: "0x00", value: "0x0p+0"}
  exact: "0x1.fp-7"
  between:
  - bits: "0x07"
    value: "0x1.cp-7"
  - bits: "0x08"
    value: "0x1p-6"
  diagnosis: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7
  others:
    apytypes-array:
      bits: "0x00"
      value: "0x0p+0"
  replay: floatfuzz replay reports/apytypes.yaml 121ebc70
- id: "dde4a6da"
  target: apytypes
  op: convert
  format: bfloat16
  to: float8_e4m3
  rounding: nearest-even
  kind: wrong-value
  count: 127
  operands:
  - bits: "0x3c78"
    value: "0x1.fp-7"
  expected: {bits: "0x08", value: "0x1p-6", flags: [inexact]}
  actual: {bits: "0x00", value: "0x0p+0"}
  exact: "0x1.fp-7"
  between:
  - bits: "0x07"
    value: "0x1.cp-7"
  - bits: "0x08"
    value: "0x1p-6"
  diagnosis: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7
  others:
    apytypes-array:
      bits: "0x00"
      value: "0x0p+0"
  replay: floatfuzz replay reports/apytypes.yaml dde4a6da
- id: "31806196"
  target: apytypes
  op: convert
  format: int64
  to: binary32
  rounding: nearest-even
  kind: bad-result
  count: 329
  operands:
  - bits: "0x8000000000000000"
    value: "-9223372036854775808"
  expected: {bits: "0xdf000000", value: "-0x1p+63", flags: []}
  actual: {error: 'returned 0xffffffffff800000, which is not an unsigned pattern of 32 bits'}
  diagnosis: returned 0xffffffffff800000, which is not an unsigned pattern of 32 bits
  replay: floatfuzz replay reports/apytypes.yaml 31806196
- id: "da2cb0de"
  target: apytypes
  op: convert
  format: int64
  to: binary64
  rounding: nearest-even
  kind: wrong-value
  count: 290
  operands:
  - bits: "0x8000000000000000"
    value: "-9223372036854775808"
  expected: {bits: "0xc3e0000000000000", value: "-0x1p+63", flags: []}
  actual: {bits: "0xfff0000000000000", value: -inf}
  diagnosis: wrong; in all 24 failing cases examined, the exponent of a is 62
  replay: floatfuzz replay reports/apytypes.yaml da2cb0de
- id: "cf3bf3bc"
  target: apytypes-array
  op: convert
  format: binary16
  to: float8_e4m3
  rounding: nearest-even
  kind: wrong-value
  count: 147
  operands:
  - bits: "0x23c0"
    value: "0x1.fp-7"
  expected: {bits: "0x08", value: "0x1p-6", flags: [inexact]}
  actual: {bits: "0x00", value: "0x0p+0"}
  exact: "0x1.fp-7"
  between:
  - bits: "0x07"
    value: "0x1.cp-7"
  - bits: "0x08"
    value: "0x1p-6"
  diagnosis: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7
  others:
    apytypes:
      bits: "0x00"
      value: "0x0p+0"
  replay: floatfuzz replay reports/apytypes.yaml cf3bf3bc
- id: "fbf3c511"
  target: apytypes-array
  op: convert
  format: bfloat16
  to: float8_e4m3
  rounding: nearest-even
  kind: wrong-value
  count: 127
  operands:
  - bits: "0x3c78"
    value: "0x1.fp-7"
  expected: {bits: "0x08", value: "0x1p-6", flags: [inexact]}
  actual: {bits: "0x00", value: "0x0p+0"}
  exact: "0x1.fp-7"
  between:
  - bits: "0x07"
    value: "0x1.cp-7"
  - bits: "0x08"
    value: "0x1p-6"
  diagnosis: off by up to 16 last places; in all 24 failing cases examined, the exponent of a is -7
  others:
    apytypes:
      bits: "0x00"
      value: "0x0p+0"
  replay: floatfuzz replay reports/apytypes.yaml fbf3c511
- id: "bbcd155b"
  target: apytypes-array
  op: convert
  format: bfloat16
  to: binary32
  rounding: nearest-even
  kind: wrong-value
  count: 885
  operands:
  - bits: "0x0001"
    value: "0x1p-133"
  expected: {bits: "0x00010000", value: "0x1p-133", flags: []}
  actual: {bits: "0x00020000", value: "0x1p-132"}
  diagnosis: wrong, only where an operand or the result is subnormal; in all 24 failing cases examined, the exact result is representable
  others:
    apytypes:
      bits: "0x00010000"
      value: "0x1p-133"
  replay: floatfuzz replay reports/apytypes.yaml bbcd155b
