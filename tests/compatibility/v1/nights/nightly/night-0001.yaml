version: 1
run:
  seed: 1
  seconds: 5.23
  start: "2026-12-21T17:09:31+00:00"
  command: floatfuzz campaign run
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
    source: ../../adapter.py
    version: "1.0"
  options: {cases: 2000}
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
  corpus: 1
  mismatches: 11
  seconds: 0.019736
  exhaustive: false
  flags: true
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: mylib
  op: neg
  format: mini
  rounding: nearest-even
  cases: 64
  corpus: 1
  mismatches: 1
  seconds: 0.005499
  exhaustive: true
  flags: true
  reached: [exact, zero, subnormal, infinity, nan]
  missed: []
- target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  cases: 2000
  corpus: 1
  mismatches: 15
  seconds: 0.012317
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
  count: 11
  operands:
  - bits: "0x0000"
    value: "0x0p+0"
  expected: {bits: "0x8000", value: "-0x0p+0", flags: []}
  actual: {bits: "0x0000", value: "0x0p+0", flags: []}
  diagnosis: wrong sign of zero, only where an operand is zero
  replay: floatfuzz replay nights/nightly/night-0001.yaml 6eae1f83
  seen_on:
    processor: x86_64 AMD EPYC
    libc: glibc 2.36
    versions:
      floatfuzz: "0.1.0"
      numpy: "2.4.6"
      numba: "0.68.1"
      python: "3.11.7"
      mylib: "1.0"
  status: new
  first_seen: "2026-12-21T17:09:31+00:00"
  last_seen: "2026-12-21T17:09:31+00:00"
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
  replay: floatfuzz replay nights/nightly/night-0001.yaml 11f2842a
  seen_on:
    processor: x86_64 AMD EPYC
    libc: glibc 2.36
    versions:
      floatfuzz: "0.1.0"
      numpy: "2.4.6"
      numba: "0.68.1"
      python: "3.11.7"
      mylib: "1.0"
  status: new
  first_seen: "2026-12-21T17:09:31+00:00"
  last_seen: "2026-12-21T17:09:31+00:00"
- id: "ac88510a"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  kind: crash
  count: 15
  operands:
  - bits: "0xfc00"
    value: -inf
  expected: {bits: "0x7c00", value: inf, flags: []}
  actual: {error: 'raised RuntimeError: too large (adapter.py, line 16)'}
  diagnosis: 'raised RuntimeError: too large (adapter.py, line 16)'
  replay: floatfuzz replay nights/nightly/night-0001.yaml ac88510a
  seen_on:
    processor: x86_64 AMD EPYC
    libc: glibc 2.36
    versions:
      floatfuzz: "0.1.0"
      numpy: "2.4.6"
      numba: "0.68.1"
      python: "3.11.7"
      mylib: "1.0"
  status: new
  first_seen: "2026-12-21T17:09:31+00:00"
  last_seen: "2026-12-21T17:09:31+00:00"
campaign:
  name: nightly
  night: 1
  mended: []
  not_retried: []
  sweeps: []
