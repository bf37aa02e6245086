version: 1
run:
  seed: 1
  seconds: 15.51
  start: "2026-12-21T17:57:28+00:00"
  command: floatfuzz run mpmath --op convert,parse,parse-hex,print-places --format binary128,binary64,p53 --cases 2000 --seed 1 --jobs 1 --report reports/mpmath.yaml --no-corpus
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - {name: mpmath, source: mpmath, version: 1.4.1 (gmpy integers), promise: '"Correctness guarantees" in the mpmath manual, and the docstrings of its conversions'}
  options:
    op: [convert, parse, parse-hex, print-places]
    format: [binary128, binary64, p53]
    cases: 2000
    jobs: 1
    no-corpus: true
  definitions: {}
checks:
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.061541
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.073556
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.051961
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.084812
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.066644
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.06017
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.064301
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.06211
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.072489
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.06311
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.049512
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.067248
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.05828
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.053178
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.050236
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.046504
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.05295
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.047792
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.042773
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.058315
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.058777
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.061194
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.053661
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.059308
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.054411
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.054223
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: up
  cases: 2000
  mismatches: 0
  seconds: 0.050969
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.054521
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.047612
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.054394
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: down
  cases: 2000
  mismatches: 0
  seconds: 0.053101
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.058755
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.054728
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.05191
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: away
  cases: 2000
  mismatches: 0
  seconds: 0.049386
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary128
  to: binary64
  rounding: nearest-even
  cases: 2000
  mismatches: 63
  seconds: 0.01542
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: binary64
  rounding: nearest-even
  cases: 2000
  mismatches: 0
  seconds: 0.06188
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, infinity, nan]
  missed: [carry, overflow, invalid]
- target: mpmath
  op: convert
  format: p53
  to: int64
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.058694
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: mpmath
  op: parse
  format: p53
  rounding: nearest-even
  cases: 2000
  mismatches: 21
  seconds: 0.214431
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: toward-zero
  cases: 2000
  mismatches: 32
  seconds: 0.271429
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: up
  cases: 2000
  mismatches: 22
  seconds: 0.274635
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: down
  cases: 2000
  mismatches: 24
  seconds: 0.248728
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: away
  cases: 2000
  mismatches: 28
  seconds: 0.250481
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: nearest-even
  cases: 2000
  mismatches: 21
  seconds: 0.186974
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: toward-zero
  cases: 2000
  mismatches: 0
  seconds: 0.152576
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: up
  cases: 2000
  mismatches: 220
  seconds: 0.190798
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: down
  cases: 2000
  mismatches: 203
  seconds: 0.245809
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: away
  cases: 2000
  mismatches: 451
  seconds: 0.201219
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: nearest-even
  cases: 2000
  mismatches: 288
  seconds: 0.188544
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: toward-zero
  cases: 2000
  mismatches: 300
  seconds: 0.143857
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: up
  cases: 2000
  mismatches: 301
  seconds: 0.173458
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: down
  cases: 2000
  mismatches: 279
  seconds: 0.178176
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: away
  cases: 2000
  mismatches: 335
  seconds: 0.159732
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
findings:
- id: "2eccba40"
  target: mpmath
  op: convert
  format: binary128
  to: binary64
  rounding: nearest-even
  kind: misrounded
  count: 63
  operands:
  - bits: "0x3bcc0000000000000000000000000001"
    value: "0x1.0000000000000000000000000001p-1075"
  expected: {bits: "0x0000000000000001", value: "0x1p-1074", flags: [inexact, underflow]}
  actual: {bits: "0x0000000000000000", value: "0x0p+0"}
  exact: "0x1.0000000000000000000000000001p-1075"
  between:
  - bits: "0x0000000000000000"
    value: "0x0p+0"
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/mpmath.yaml 2eccba40
- id: "a2ee0a9a"
  target: mpmath
  op: parse
  format: p53
  rounding: nearest-even
  kind: crash
  count: 1
  operands:
  - {text: -.0}
  expected: {bits: "0x10000000000000000000000000000", value: "-0x0p+0", flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml a2ee0a9a
- id: "ec052fa1"
  target: mpmath
  op: parse
  format: p53
  rounding: nearest-even
  kind: misrounded
  count: 20
  operands:
  - text: "1.44021776167105610966245876625180244445800781250000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001e3"
  expected: {bits: "0x0800000000000009680defcea5e09", value: "0x1.680defcea5e09p+10", flags: [inexact]}
  actual: {bits: "0x0800000000000009680defcea5e08", value: "0x1.680defcea5e08p+10"}
  exact: "0x1.680defcea5e08800000000000000000000000000000...p+10"
  between:
  - bits: "0x0800000000000009680defcea5e08"
    value: "0x1.680defcea5e08p+10"
  - bits: "0x0800000000000009680defcea5e09"
    value: "0x1.680defcea5e09p+10"
  diagnosis: off by one last place; in all 20 failing cases examined, the text has 443 characters or more and the exact result is within 2^-1266 ulp of being a tie
  replay: floatfuzz replay reports/mpmath.yaml ec052fa1
- id: "7bf22fba"
  target: mpmath
  op: parse
  format: p53
  rounding: toward-zero
  kind: crash
  count: 4
  operands:
  - {text: -.0e+1}
  expected: {bits: "0x10000000000000000000000000000", value: "-0x0p+0", flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 7bf22fba
- id: "60a746ac"
  target: mpmath
  op: parse
  format: p53
  rounding: toward-zero
  kind: misrounded
  count: 28
  operands:
  - text: "1629878806122541925616037414940759661050216225167806979749617299706953833941286237972277142857319589486864746670422565637182501969369184149573715411057753120677372108838135082055613710476024702522579445940209552645683288574218750000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000e-413"
  expected: {bits: "0x07fffffffffffece0ffc000000000", value: "0x1.0ffcp-305", flags: [inexact]}
  actual: {bits: "0x07fffffffffffece0ffbfffffffff", value: "0x1.0ffbfffffffffp-305"}
  exact: "0x1.0ffc000000000000000000000000000000000000000...p-305"
  between:
  - bits: "0x07fffffffffffece0ffc000000000"
    value: "0x1.0ffcp-305"
  - bits: "0x07fffffffffffece0ffc000000001"
    value: "0x1.0ffc000000001p-305"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 328 characters or more and the exact result is within 2^-133 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 60a746ac
- id: "4bb18adf"
  target: mpmath
  op: parse
  format: p53
  rounding: up
  kind: misrounded
  count: 22
  operands:
  - text: "1.2567279270384947154604948842987304933042518119653128696761244751448556887572388303890023606733741125083786903264983501683007386236246755354993643067216480932592025496676446559059849816342728755557364078564763108173795574940001529284927528351545333862304687500000000000000000000000000000000000000000000000000000001e-88"
  expected: {bits: "0x07fffffffffffedaffffffff78000", value: "0x1.ffffffff78p-293", flags: [inexact]}
  actual: {bits: "0x07fffffffffffedaffffffff77fff", value: "0x1.ffffffff77fffp-293"}
  exact: "0x1.ffffffff77fff000000000000000000000000000000...p-293"
  between:
  - bits: "0x07fffffffffffedaffffffff77fff"
    value: "0x1.ffffffff77fffp-293"
  - bits: "0x07fffffffffffedaffffffff78000"
    value: "0x1.ffffffff78p-293"
  diagnosis: off by one last place; in all 22 failing cases examined, the text has 400 characters or more and the exact result is within 2^-1243 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 4bb18adf
- id: "43119c6c"
  target: mpmath
  op: parse
  format: p53
  rounding: down
  kind: misrounded
  count: 24
  operands:
  - text: ".25000083353370428085327148437500000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000008"
  expected: {bits: "0x07fffffffffffffd000037f000000", value: "0x1.000037fp-2", flags: [inexact]}
  actual: {bits: "0x07fffffffffffffd000037effffff", value: "0x1.000037effffffp-2"}
  exact: "0x1.000037f000000000000000000000000000000000000...p-2"
  between:
  - bits: "0x07fffffffffffffd000037f000000"
    value: "0x1.000037fp-2"
  - bits: "0x07fffffffffffffd000037f000001"
    value: "0x1.000037f000001p-2"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 409 characters or more and the exact result is within 2^-191 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 43119c6c
- id: "6eece397"
  target: mpmath
  op: parse
  format: p53
  rounding: away
  kind: misrounded
  count: 28
  operands:
  - text: "490909346529782247641504765860569377666533513187318286444277966822221089425018497235819186383585818158810018146141896510372797044690050645434396138101098971617848625100208010369603971853041089509858499505834825061450273769869667717102856840938329696655273437500000000000000000000000000000000000000000000008000000000000e-00000000000000000000408"
  expected: {bits: "0x07fffffffffffed30000000000059", value: "0x1.0000000000059p-300", flags: [inexact]}
  actual: {bits: "0x07fffffffffffed30000000000058", value: "0x1.0000000000058p-300"}
  exact: "0x1.0000000000058000000000000000000000000000000...p-300"
  between:
  - bits: "0x07fffffffffffed30000000000058"
    value: "0x1.0000000000058p-300"
  - bits: "0x07fffffffffffed30000000000059"
    value: "0x1.0000000000059p-300"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 343 characters or more and the exact result is within 2^-14 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 6eece397
- id: "011622f5"
  target: mpmath
  op: print-places
  format: binary64
  rounding: nearest-even
  kind: misrounded
  count: 21
  operands:
  - bits: "0x3fc000000002bfb0"
    value: "0x1.000000002bfbp-3"
  - bits: "0x0000000b"
    value: "11"
  expected: {text: "0.12500000001", flags: [inexact]}
  actual: {text: "0.12500000000"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml 011622f5
- id: "4b3b59a3"
  target: mpmath
  op: print-places
  format: binary64
  rounding: up
  kind: misrounded
  count: 95
  operands:
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml 4b3b59a3
- id: "68b39c20"
  target: mpmath
  op: print-places
  format: binary64
  rounding: up
  kind: misrounded
  count: 125
  operands:
  - bits: "0x3fb0000000000000"
    value: "0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml 68b39c20
- id: "a09b338e"
  target: mpmath
  op: print-places
  format: binary64
  rounding: down
  kind: misrounded
  count: 101
  operands:
  - bits: "0x8000000004000000"
    value: "-0x1p-1048"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "-1", flags: [inexact]}
  actual: {text: "-0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml a09b338e
- id: "630d2a3b"
  target: mpmath
  op: print-places
  format: binary64
  rounding: down
  kind: misrounded
  count: 102
  operands:
  - bits: "0xbfb0000000000000"
    value: "-0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "-1", flags: [inexact]}
  actual: {text: "-0"}
  diagnosis: off by one last place; in all 24 failing cases examined, a is negative
  replay: floatfuzz replay reports/mpmath.yaml 630d2a3b
- id: "2fd7871e"
  target: mpmath
  op: print-places
  format: binary64
  rounding: away
  kind: misrounded
  count: 214
  operands:
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml 2fd7871e
- id: "b1b3ba26"
  target: mpmath
  op: print-places
  format: binary64
  rounding: away
  kind: misrounded
  count: 237
  operands:
  - bits: "0x3fb0000000000000"
    value: "0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml b1b3ba26
- id: "29ed95df"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: nearest-even
  kind: crash
  count: 288
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 29ed95df
- id: "e39be256"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: toward-zero
  kind: crash
  count: 300
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml e39be256
- id: "46c4ea41"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: up
  kind: crash
  count: 301
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 46c4ea41
- id: "92c40842"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: down
  kind: crash
  count: 279
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 92c40842
- id: "747d29eb"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: away
  kind: crash
  count: 335
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 747d29eb
