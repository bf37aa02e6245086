version: 1
run:
  seed: 1
  seconds: 134.43
  start: "2026-12-21T12:49:42+00:00"
  command: floatfuzz run mpmath --op convert,parse,parse-hex,print-places --format binary128,binary64,p53 --cases 2000 --seed 1 --jobs 1 --report reports/mpmath.yaml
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
  definitions: {}
checks:
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: nearest-even
  cases: 1966
  mismatches: 0
  seconds: 0.450248
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: nearest-even
  cases: 1969
  mismatches: 0
  seconds: 0.351065
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: nearest-even
  cases: 1972
  mismatches: 0
  seconds: 0.597132
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: toward-zero
  cases: 1972
  mismatches: 0
  seconds: 0.601055
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: toward-zero
  cases: 1961
  mismatches: 0
  seconds: 0.37838
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: toward-zero
  cases: 1977
  mismatches: 0
  seconds: 0.45638
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: up
  cases: 1963
  mismatches: 0
  seconds: 0.33339
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: up
  cases: 1964
  mismatches: 0
  seconds: 0.393369
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: up
  cases: 1974
  mismatches: 0
  seconds: 0.455558
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: down
  cases: 1968
  mismatches: 0
  seconds: 0.398503
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: down
  cases: 1956
  mismatches: 0
  seconds: 0.366214
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: down
  cases: 1968
  mismatches: 0
  seconds: 0.320009
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p24
  rounding: away
  cases: 1975
  mismatches: 0
  seconds: 0.459723
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: p113
  rounding: away
  cases: 1973
  mismatches: 0
  seconds: 0.440771
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: p53
  to: p168
  rounding: away
  cases: 1965
  mismatches: 0
  seconds: 0.2691
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: nearest-even
  cases: 1987
  mismatches: 0
  seconds: 0.221902
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: nearest-even
  cases: 1982
  mismatches: 0
  seconds: 0.227257
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: nearest-even
  cases: 1976
  mismatches: 0
  seconds: 0.438542
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: nearest-even
  cases: 1978
  mismatches: 0
  seconds: 0.306038
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: toward-zero
  cases: 1986
  mismatches: 0
  seconds: 0.27035
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: toward-zero
  cases: 1979
  mismatches: 0
  seconds: 0.205303
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: toward-zero
  cases: 1978
  mismatches: 0
  seconds: 0.293307
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: toward-zero
  cases: 1976
  mismatches: 0
  seconds: 0.20533
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: up
  cases: 1978
  mismatches: 0
  seconds: 0.423141
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: up
  cases: 1983
  mismatches: 0
  seconds: 0.324898
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: up
  cases: 1983
  mismatches: 0
  seconds: 0.221368
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: up
  cases: 1980
  mismatches: 0
  seconds: 0.197835
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: down
  cases: 1977
  mismatches: 0
  seconds: 0.213141
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: down
  cases: 1986
  mismatches: 0
  seconds: 0.213275
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: down
  cases: 1983
  mismatches: 0
  seconds: 0.406896
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: down
  cases: 1984
  mismatches: 0
  seconds: 0.361322
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p24
  rounding: away
  cases: 1975
  mismatches: 0
  seconds: 0.354975
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p53
  rounding: away
  cases: 1988
  mismatches: 0
  seconds: 0.399986
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p113
  rounding: away
  cases: 1977
  mismatches: 0
  seconds: 0.488209
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary64
  to: p168
  rounding: away
  cases: 1981
  mismatches: 0
  seconds: 0.259779
  exhaustive: false
  flags: false
  reached: [exact, zero, infinity, nan]
  missed: [inexact, tie, carry, invalid]
- target: mpmath
  op: convert
  format: binary128
  to: binary64
  rounding: nearest-even
  cases: 1978
  mismatches: 47
  seconds: 0.374802
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: [invalid]
- target: mpmath
  op: convert
  format: p53
  to: binary64
  rounding: nearest-even
  cases: 1969
  mismatches: 0
  seconds: 0.313477
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, subnormal, underflow, infinity, nan]
  missed: [carry, overflow, invalid]
- target: mpmath
  op: convert
  format: p53
  to: int64
  rounding: toward-zero
  cases: 1963
  mismatches: 0
  seconds: 0.425231
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, invalid]
  missed: [overflow]
- target: mpmath
  op: parse
  format: p53
  rounding: nearest-even
  cases: 1906
  mismatches: 30
  seconds: 2.357846
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: toward-zero
  cases: 1906
  mismatches: 45
  seconds: 2.462834
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: up
  cases: 1916
  mismatches: 46
  seconds: 2.138924
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: down
  cases: 1918
  mismatches: 30
  seconds: 2.221903
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse
  format: p53
  rounding: away
  cases: 1902
  mismatches: 39
  seconds: 2.520953
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: nearest-even
  cases: 1985
  mismatches: 2
  seconds: 1.931845
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: toward-zero
  cases: 1980
  mismatches: 0
  seconds: 1.831429
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: up
  cases: 1977
  mismatches: 355
  seconds: 2.194227
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: down
  cases: 1982
  mismatches: 351
  seconds: 2.220261
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: print-places
  format: binary64
  rounding: away
  cases: 1975
  mismatches: 704
  seconds: 2.146263
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: nearest-even
  cases: 2000
  mismatches: 302
  seconds: 1.631251
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: toward-zero
  cases: 2000
  mismatches: 287
  seconds: 1.686166
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: up
  cases: 2000
  mismatches: 276
  seconds: 1.780284
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: down
  cases: 2000
  mismatches: 311
  seconds: 1.835459
  exhaustive: false
  flags: false
  reached: [exact, inexact, tie, carry, zero, infinity, nan]
  missed: []
- target: mpmath
  op: parse-hex
  format: p53
  rounding: away
  cases: 2000
  mismatches: 308
  seconds: 1.718894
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
  count: 47
  operands:
  - bits: "0x3bcc0000000000000000000000000002"
    value: "0x1.0000000000000000000000000002p-1075"
  expected: {bits: "0x0000000000000001", value: "0x1p-1074", flags: [inexact, underflow]}
  actual: {bits: "0x0000000000000000", value: "0x0p+0"}
  exact: "0x1.0000000000000000000000000002p-1075"
  between:
  - bits: "0x0000000000000000"
    value: "0x0p+0"
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  diagnosis: off by one last place, only where an operand or the result is subnormal; in all 24 failing cases examined, the exact result is within 2^-3 ulp of being a tie
  replay: floatfuzz replay reports/mpmath.yaml 2eccba40
- id: "b467d89e"
  target: mpmath
  op: parse
  format: p53
  rounding: nearest-even
  kind: misrounded
  count: 30
  operands:
  - text: "1258499187531703230329614400869788039746755310062028975702287866731627817544399363678978434040019250810333839249982935280043793042952001270173888717244524104092089294783180912828665961714412246856334653690362588573929208157525967692880186632464756257832050323486328125000000000000000040000000000000000000000000000e-404"
  expected: {bits: "0x07fffffffffffecda4058499c5de9", value: "0x1.a4058499c5de9p-306", flags: [inexact]}
  actual: {bits: "0x07fffffffffffecda4058499c5de8", value: "0x1.a4058499c5de8p-306"}
  exact: "0x1.a4058499c5de8800000000000000000000000000000...p-306"
  between:
  - bits: "0x07fffffffffffecda4058499c5de8"
    value: "0x1.a4058499c5de8p-306"
  - bits: "0x07fffffffffffecda4058499c5de9"
    value: "0x1.a4058499c5de9p-306"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 318 characters or more and the exact result is within 2^-889 ulp of being a tie
  replay: floatfuzz replay reports/mpmath.yaml b467d89e
- id: "0d562409"
  target: mpmath
  op: parse
  format: p53
  rounding: toward-zero
  kind: misrounded
  count: 45
  operands:
  - text: "4.63763964824413007121060771684591036568204128984700614533999665050821861278436080438598254483550566668285539297491355851251894457272506588907390323583967983722686767578125000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001e-69"
  expected: {bits: "0x07ffffffffffff1c0010000000000", value: "0x1.001p-227", flags: [inexact]}
  actual: {bits: "0x07ffffffffffff1c000ffffffffff", value: "0x1.000ffffffffffp-227"}
  exact: "0x1.0010000000000000000000000000000000000000000...p-227"
  between:
  - bits: "0x07ffffffffffff1c0010000000000"
    value: "0x1.001p-227"
  - bits: "0x07ffffffffffff1c0010000000001"
    value: "0x1.0010000000001p-227"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 376 characters or more and the exact result is within 2^-1037 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 0d562409
- id: "2476c771"
  target: mpmath
  op: parse
  format: p53
  rounding: up
  kind: crash
  count: 1
  operands:
  - {text: -.0e-236}
  expected: {bits: "0x10000000000000000000000000000", value: "-0x0p+0", flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 2476c771
- id: "99b63f9f"
  target: mpmath
  op: parse
  format: p53
  rounding: up
  kind: misrounded
  count: 45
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
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 403 characters or more and the exact result is within 2^-1266 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml 99b63f9f
- id: "30641821"
  target: mpmath
  op: parse
  format: p53
  rounding: down
  kind: crash
  count: 1
  operands:
  - {text: -.0e-136}
  expected: {bits: "0x10000000000000000000000000000", value: "-0x0p+0", flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 30641821
- id: "b6f9ef20"
  target: mpmath
  op: parse
  format: p53
  rounding: down
  kind: misrounded
  count: 29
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
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 436 characters or more and the exact result is within 2^-1366 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml b6f9ef20
- id: "805336a6"
  target: mpmath
  op: parse
  format: p53
  rounding: away
  kind: crash
  count: 1
  operands:
  - {text: -.0e1}
  expected: {bits: "0x10000000000000000000000000000", value: "-0x0p+0", flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 805336a6
- id: "be150c85"
  target: mpmath
  op: parse
  format: p53
  rounding: away
  kind: misrounded
  count: 38
  operands:
  - text: "5.551115123125781469522993932623155606674116745646516135614945142151555046439170837402343750000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001e-17"
  expected: {bits: "0x07ffffffffffffc8fffffffffffff", value: "0x1.fffffffffffffp-55", flags: [inexact]}
  actual: {bits: "0x07ffffffffffffc8ffffffffffffe", value: "0x1.ffffffffffffep-55"}
  exact: "0x1.ffffffffffffe000000000000000000000000000000...p-55"
  between:
  - bits: "0x07ffffffffffffc8ffffffffffffe"
    value: "0x1.ffffffffffffep-55"
  - bits: "0x07ffffffffffffc8fffffffffffff"
    value: "0x1.fffffffffffffp-55"
  diagnosis: off by one last place; in all 24 failing cases examined, the text has 407 characters or more and the exact result is within 2^-1273 ulp of being representable
  replay: floatfuzz replay reports/mpmath.yaml be150c85
- id: "b2d32de6"
  target: mpmath
  op: print-places
  format: binary64
  rounding: nearest-even
  kind: misrounded
  count: 2
  operands:
  - bits: "0x3fc000000002bfb0"
    value: "0x1.000000002bfbp-3"
  - bits: "0x0000000b"
    value: "11"
  expected: {text: "0.12500000001", flags: [inexact]}
  actual: {text: "0.12500000000"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml b2d32de6
- id: "4b3b59a3"
  target: mpmath
  op: print-places
  format: binary64
  rounding: up
  kind: misrounded
  count: 175
  operands:
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml 4b3b59a3
- id: "7610c48e"
  target: mpmath
  op: print-places
  format: binary64
  rounding: up
  kind: misrounded
  count: 180
  operands:
  - bits: "0x3fb0000000000000"
    value: "0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml 7610c48e
- id: "a09b338e"
  target: mpmath
  op: print-places
  format: binary64
  rounding: down
  kind: misrounded
  count: 167
  operands:
  - bits: "0x8000000000000001"
    value: "-0x1p-1074"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "-1", flags: [inexact]}
  actual: {text: "-0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml a09b338e
- id: "dbbaf159"
  target: mpmath
  op: print-places
  format: binary64
  rounding: down
  kind: misrounded
  count: 184
  operands:
  - bits: "0xbfb0000000000000"
    value: "-0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "-1", flags: [inexact]}
  actual: {text: "-0"}
  diagnosis: off by one last place; in all 24 failing cases examined, a is negative
  replay: floatfuzz replay reports/mpmath.yaml dbbaf159
- id: "2fd7871e"
  target: mpmath
  op: print-places
  format: binary64
  rounding: away
  kind: misrounded
  count: 371
  operands:
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: flushes subnormal inputs to zero
  replay: floatfuzz replay reports/mpmath.yaml 2fd7871e
- id: "837e64f4"
  target: mpmath
  op: print-places
  format: binary64
  rounding: away
  kind: misrounded
  count: 333
  operands:
  - bits: "0x3fb0000000000000"
    value: "0x1p-4"
  - bits: "0x00000000"
    value: "0"
  expected: {text: "1", flags: [inexact]}
  actual: {text: "0"}
  diagnosis: off by one last place
  replay: floatfuzz replay reports/mpmath.yaml 837e64f4
- id: "29ed95df"
  target: mpmath
  op: parse-hex
  format: p53
  rounding: nearest-even
  kind: crash
  count: 302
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
  count: 287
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
  count: 276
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
  count: 311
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
  count: 308
  operands:
  - {text: +NAN}
  expected: {bits: "0x0fffffffffffffff8000000000000", value: nan, flags: []}
  actual: {error: 'raised ValueError: invalid digits (libmpf.py, line 1328)'}
  diagnosis: 'raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here'
  replay: floatfuzz replay reports/mpmath.yaml 747d29eb
