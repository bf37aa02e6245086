version: 1
run:
  seed: 1
  seconds: 19.38
  start: "2026-12-21T17:57:07+00:00"
  command: floatfuzz run libc --op parse,parse-hex --cases 3000 --seed 1 --jobs 1 --report reports/libc.yaml --no-corpus
  interrupted: false
  versions:
    floatfuzz: "0.1.0"
    numpy: "2.4.6"
    numba: "0.68.1"
    python: "3.11.7"
  processor: x86_64 AMD EPYC
  libc: glibc 2.36
  targets:
  - {name: libc, source: libc, version: glibc 2.36, promise: 'Annex F of ISO C, and "Known Maximum Errors in Math Functions" in the glibc manual'}
  - {name: libc-alt, source: libc, version: glibc 2.36, promise: 'Annex F of ISO C, and "Known Maximum Errors in Math Functions" in the glibc manual'}
  options:
    op: [parse, parse-hex]
    cases: 3000
    jobs: 1
    no-corpus: true
  definitions: {}
checks:
- target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  cases: 3000
  mismatches: 3
  seconds: 0.239008
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: toward-zero
  cases: 3000
  mismatches: 0
  seconds: 0.221846
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: up
  cases: 3000
  mismatches: 3
  seconds: 0.228417
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: down
  cases: 3000
  mismatches: 2
  seconds: 0.223446
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  cases: 3000
  mismatches: 11
  seconds: 0.166613
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: toward-zero
  cases: 3000
  mismatches: 1
  seconds: 0.159282
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: up
  cases: 3000
  mismatches: 4
  seconds: 0.20078
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: down
  cases: 3000
  mismatches: 5
  seconds: 0.173961
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: nearest-even
  cases: 3000
  mismatches: 0
  seconds: 0.289349
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: toward-zero
  cases: 3000
  mismatches: 3
  seconds: 0.253649
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: up
  cases: 3000
  mismatches: 1
  seconds: 0.263336
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: down
  cases: 3000
  mismatches: 1
  seconds: 0.331215
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  cases: 3000
  mismatches: 6
  seconds: 0.186664
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: toward-zero
  cases: 3000
  mismatches: 4
  seconds: 0.191507
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: up
  cases: 3000
  mismatches: 2
  seconds: 0.198615
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: down
  cases: 3000
  mismatches: 5
  seconds: 0.165675
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: x87
  rounding: nearest-even
  cases: 3000
  mismatches: 0
  seconds: 0.945915
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: x87
  rounding: toward-zero
  cases: 3000
  mismatches: 0
  seconds: 0.966588
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: x87
  rounding: up
  cases: 3000
  mismatches: 0
  seconds: 0.999962
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: x87
  rounding: down
  cases: 3000
  mismatches: 0
  seconds: 1.087212
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, infinity, nan]
  missed: [overflow]
- target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  cases: 3000
  mismatches: 6
  seconds: 0.19298
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: toward-zero
  cases: 3000
  mismatches: 2
  seconds: 0.188578
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: up
  cases: 3000
  mismatches: 3
  seconds: 0.195876
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: down
  cases: 3000
  mismatches: 11
  seconds: 0.194299
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
findings:
- id: "9e294dbb"
  target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 1
  operands:
  - text: "7.7120107156254065481977049374640753581186067705033721678417884344132970063367960023015257320366799831390380859375e-39"
  expected: {bits: "0x0053f9f3", value: "0x1.4fe7ccp-127", flags: [inexact, underflow]}
  actual: {bits: "0x0053f9f2", value: "0x1.4fe7c8p-127", flags: [inexact, underflow]}
  exact: "0x1.4fe7cbp-127"
  between:
  - bits: "0x0053f9f2"
    value: "0x1.4fe7c8p-127"
  - bits: "0x0053f9f3"
    value: "0x1.4fe7ccp-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 9e294dbb
- id: "e6f61a73"
  target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  kind: wrong-flags
  count: 2
  operands:
  - text: "1.17549424572490268360745621794252693107495571075244188077006882449829596772039597141201738850213587284088134765625e-38"
  expected: {bits: "0x007fffff", value: "0x1.fffffcp-127", flags: [inexact, underflow]}
  actual: {bits: "0x007fffff", value: "0x1.fffffcp-127", flags: []}
  exact: "0x1.fffffdp-127"
  between:
  - bits: "0x007fffff"
    value: "0x1.fffffcp-127"
  - bits: "0x00800000"
    value: "0x1p-126"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml e6f61a73
- id: "9f361a75"
  target: libc
  op: parse
  format: binary32
  rounding: up
  kind: wrong-flags
  count: 3
  operands:
  - text: "-8.2100328904956786976125338932301031961336775047772568113821363810418707020188922030001776874996721744537353515625e-39"
  expected: {bits: "0x8059663b", value: "-0x1.6598ecp-127", flags: [inexact, underflow]}
  actual: {bits: "0x8059663b", value: "-0x1.6598ecp-127", flags: []}
  exact: "-0x1.6598edp-127"
  between:
  - bits: "0x8059663c"
    value: "-0x1.6598fp-127"
  - bits: "0x8059663b"
    value: "-0x1.6598ecp-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 9f361a75
- id: "e3d84155"
  target: libc
  op: parse
  format: binary32
  rounding: down
  kind: misrounded
  count: 2
  operands:
  - text: "-7.3726071191259177423090166281489662866676740064782578505697100751113443224682431065275522996671497821807861328125e-39"
  expected: {bits: "0x805047d5", value: "-0x1.411f54p-127", flags: [inexact, underflow]}
  actual: {bits: "0x805047d4", value: "-0x1.411f5p-127", flags: []}
  exact: "-0x1.411f51p-127"
  between:
  - bits: "0x805047d5"
    value: "-0x1.411f54p-127"
  - bits: "0x805047d4"
    value: "-0x1.411f5p-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml e3d84155
- id: "23212d3d"
  target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 6
  operands:
  - text: "0x1680001p-169"
  expected: {bits: "0x00000017", value: "0x1.7p-145", flags: [inexact, underflow]}
  actual: {bits: "0x00000016", value: "0x1.6p-145", flags: [inexact, underflow]}
  exact: "0x1.680001p-145"
  between:
  - bits: "0x00000016"
    value: "0x1.6p-145"
  - bits: "0x00000017"
    value: "0x1.7p-145"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 23212d3d
- id: "8b07e49d"
  target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  kind: wrong-flags
  count: 5
  operands:
  - text: "0x401fe04p-157"
  expected: {bits: "0x000401fe", value: "0x1.007f8p-131", flags: [inexact, underflow]}
  actual: {bits: "0x000401fe", value: "0x1.007f8p-131", flags: []}
  exact: "0x1.007f81p-131"
  between:
  - bits: "0x000401fe"
    value: "0x1.007f8p-131"
  - bits: "0x000401ff"
    value: "0x1.007fcp-131"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 8b07e49d
- id: "a4e33172"
  target: libc
  op: parse-hex
  format: binary32
  rounding: toward-zero
  kind: wrong-flags
  count: 1
  operands:
  - text: "0x3.ff0002p-140"
  expected: {bits: "0x000007fe", value: "0x1.ff8p-139", flags: [inexact, underflow]}
  actual: {bits: "0x000007fe", value: "0x1.ff8p-139", flags: []}
  exact: "0x1.ff8001p-139"
  between:
  - bits: "0x000007fe"
    value: "0x1.ff8p-139"
  - bits: "0x000007ff"
    value: "0x1.ffcp-139"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml a4e33172
- id: "18a8a043"
  target: libc
  op: parse-hex
  format: binary32
  rounding: up
  kind: misrounded
  count: 4
  operands:
  - text: "0x99d1788p-154"
  expected: {bits: "0x004ce8bd", value: "0x1.33a2f4p-127", flags: [inexact, underflow]}
  actual: {bits: "0x004ce8bc", value: "0x1.33a2fp-127", flags: []}
  exact: "0x1.33a2f1p-127"
  between:
  - bits: "0x004ce8bc"
    value: "0x1.33a2fp-127"
  - bits: "0x004ce8bd"
    value: "0x1.33a2f4p-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 18a8a043
- id: "e6478e61"
  target: libc
  op: parse-hex
  format: binary32
  rounding: down
  kind: misrounded
  count: 5
  operands:
  - text: "-0x3.c0b002p-137"
  expected: {bits: "0x80003c0c", value: "-0x1.e06p-136", flags: [inexact, underflow]}
  actual: {bits: "0x80003c0b", value: "-0x1.e058p-136", flags: []}
  exact: "-0x1.e05801p-136"
  between:
  - bits: "0x80003c0c"
    value: "-0x1.e06p-136"
  - bits: "0x80003c0b"
    value: "-0x1.e058p-136"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml e6478e61
- id: "678319ba"
  target: libc
  op: parse
  format: binary64
  rounding: toward-zero
  kind: wrong-flags
  count: 3
  operands:
  - text: "1.112536929253601803192819501470926429389391943729253736661219590674322174974744724447032937475947207206665483546500760044846781833641624639405604493553401307808680021025226949416409751921952005689049410183680985166721118753650469435191593846030841111199167272889394182586019124223797017036110660911747305925035784278002928349130246108228653645828983354082481480160250898753506349023694043744825975226581713281677024338237016291952190288080132502489188958273127934345642499535247047568572062492906240994252924152186995954754868535933312599016478025702282473766623136997519016005345973079136651305636762883750173982604498467315532843642260053349632059146182374186587349871982664402570335400265883187699074644647351157812829622697527176544696203563944436609745025634765625e-308"
  expected: {bits: "0x0008000000000002", value: "0x1.0000000000004p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x0008000000000002", value: "0x1.0000000000004p-1023", flags: []}
  exact: "0x1.00000000000048p-1023"
  between:
  - bits: "0x0008000000000002"
    value: "0x1.0000000000004p-1023"
  - bits: "0x0008000000000003"
    value: "0x1.0000000000006p-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 678319ba
- id: "99d337f5"
  target: libc
  op: parse
  format: binary64
  rounding: up
  kind: wrong-flags
  count: 1
  operands:
  - text: "-1.503450150817038728764859357304071665268461145418183367049835561954990284891434573157635287605051829099454349921831301598006503131937804058017576439128356324993834571507605315305182214284860005862265782025178246010502933775535414160212781214059741810687297217800230854882888454043549494843857964957152713054984457825261782079157896697689256290890142494427893893944956670949845581670857066144361693536408442154075397253162071799728935282183208979978125057352046819937184974447183062033768344217934563563250192054647489155389713052779645342840416894617191957627754150891470440604598678738652644967125958981928560430128696681331877387485675176460168818830970881196280226985429719188001651608069766348296256197415999538111747659712737201775922812885255552828311920166015625e-308"
  expected: {bits: "0x800acf9b9a4b3016", value: "-0x1.59f373496602cp-1023", flags: [inexact, underflow]}
  actual: {bits: "0x800acf9b9a4b3016", value: "-0x1.59f373496602cp-1023", flags: []}
  exact: "-0x1.59f373496602c8p-1023"
  between:
  - bits: "0x800acf9b9a4b3017"
    value: "-0x1.59f373496602ep-1023"
  - bits: "0x800acf9b9a4b3016"
    value: "-0x1.59f373496602cp-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 99d337f5
- id: "b76eaef9"
  target: libc
  op: parse
  format: binary64
  rounding: down
  kind: wrong-flags
  count: 1
  operands:
  - text: "1.136239703444285272545265373624190578679225716272668274618955225631496387577498991829383009515077771059661289455981171251659828461443980662661422760967199358396993956629543456012475204916157434190438202791998873585060476095849009479298310057531795514480486461150948069347683140769370229328776313038581789017195825925027130979250274379029947069390511581001068952165480766800640966320363806733037294812481616257637099706577675572372477609173863754251300319099634960526556925643431607339060757676790257323139039588488778228326999426023688175500134829577432808800871932175968746717411528743544619931690587191234969880667614094600374774602193972111701354655403295998936955330105207326862621856844537812715237589114912425372358074503360836349230567066115327179431915283203125e-308"
  expected: {bits: "0x00082ba209cbf6f1", value: "0x1.057441397ede2p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x00082ba209cbf6f1", value: "0x1.057441397ede2p-1023", flags: []}
  exact: "0x1.057441397ede28p-1023"
  between:
  - bits: "0x00082ba209cbf6f1"
    value: "0x1.057441397ede2p-1023"
  - bits: "0x00082ba209cbf6f2"
    value: "0x1.057441397ede4p-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml b76eaef9
- id: "efdc06cb"
  target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  kind: misrounded
  count: 1
  operands:
  - text: "0x1.ffffffffffffd8p-1023"
  expected: {bits: "0x000fffffffffffff", value: "0x1.ffffffffffffep-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000ffffffffffffe", value: "0x1.ffffffffffffcp-1023", flags: [inexact, underflow]}
  exact: "0x1.ffffffffffffd8p-1023"
  between:
  - bits: "0x000ffffffffffffe"
    value: "0x1.ffffffffffffcp-1023"
  - bits: "0x000fffffffffffff"
    value: "0x1.ffffffffffffep-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml efdc06cb
- id: "3154a5a1"
  target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  kind: wrong-flags
  count: 5
  operands:
  - text: "0x1acf02000000008p-1100"
  expected: {bits: "0x000000006b3c0800", value: "0x1.acf02p-1044", flags: [inexact, underflow]}
  actual: {bits: "0x000000006b3c0800", value: "0x1.acf02p-1044", flags: []}
  exact: "0x1.acf02000000008p-1044"
  between:
  - bits: "0x000000006b3c0800"
    value: "0x1.acf02p-1044"
  - bits: "0x000000006b3c0801"
    value: "0x1.acf02004p-1044"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 3154a5a1
- id: "abf88aba"
  target: libc
  op: parse-hex
  format: binary64
  rounding: toward-zero
  kind: wrong-flags
  count: 4
  operands:
  - text: "0xe.7b2f6976ff604p-1030"
  expected: {bits: "0x0000e7b2f6976ff6", value: "0x1.cf65ed2edfecp-1027", flags: [inexact, underflow]}
  actual: {bits: "0x0000e7b2f6976ff6", value: "0x1.cf65ed2edfecp-1027", flags: []}
  exact: "0x1.cf65ed2edfec08p-1027"
  between:
  - bits: "0x0000e7b2f6976ff6"
    value: "0x1.cf65ed2edfecp-1027"
  - bits: "0x0000e7b2f6976ff7"
    value: "0x1.cf65ed2edfeep-1027"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml abf88aba
- id: "9e0f3404"
  target: libc
  op: parse-hex
  format: binary64
  rounding: up
  kind: misrounded
  count: 2
  operands:
  - text: "0x3.ffffffffffff1p-1024"
  expected: {bits: "0x000ffffffffffffd", value: "0x1.ffffffffffffap-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000ffffffffffffc", value: "0x1.ffffffffffff8p-1023", flags: []}
  exact: "0x1.ffffffffffff88p-1023"
  between:
  - bits: "0x000ffffffffffffc"
    value: "0x1.ffffffffffff8p-1023"
  - bits: "0x000ffffffffffffd"
    value: "0x1.ffffffffffffap-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 9e0f3404
- id: "07438874"
  target: libc
  op: parse-hex
  format: binary64
  rounding: down
  kind: wrong-flags
  count: 5
  operands:
  - text: "0x2.0000000000001p-1075"
  expected: {bits: "0x0000000000000001", value: "0x1p-1074", flags: [inexact, underflow]}
  actual: {bits: "0x0000000000000001", value: "0x1p-1074", flags: []}
  exact: "0x1.00000000000008p-1074"
  between:
  - bits: "0x0000000000000001"
    value: "0x1p-1074"
  - bits: "0x0000000000000002"
    value: "0x1p-1073"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 07438874
- id: "c119808d"
  target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  kind: misrounded
  count: 2
  operands:
  - text: "0x1.77bd520fee314ae9p-16385"
  expected: {bits: "0x0000177bd520fee314af", value: "0x1.77bd520fee314afp-16385", flags: [inexact, underflow]}
  actual: {bits: "0x0000177bd520fee314ae", value: "0x1.77bd520fee314aep-16385", flags: [inexact, underflow]}
  exact: "0x1.77bd520fee314ae9p-16385"
  between:
  - bits: "0x0000177bd520fee314ae"
    value: "0x1.77bd520fee314aep-16385"
  - bits: "0x0000177bd520fee314af"
    value: "0x1.77bd520fee314afp-16385"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml c119808d
- id: "125b9af6"
  target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  kind: wrong-flags
  count: 4
  operands:
  - text: "0x25b260ff7f76d0152p-16448"
  expected: {bits: "0x00004b64c1fefeeda02a", value: "0x1.2d9307fbfbb680a8p-16383", flags: [inexact, underflow]}
  actual: {bits: "0x00004b64c1fefeeda02a", value: "0x1.2d9307fbfbb680a8p-16383", flags: []}
  exact: "0x1.2d9307fbfbb680a9p-16383"
  between:
  - bits: "0x00004b64c1fefeeda02a"
    value: "0x1.2d9307fbfbb680a8p-16383"
  - bits: "0x00004b64c1fefeeda02b"
    value: "0x1.2d9307fbfbb680acp-16383"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 125b9af6
- id: "344e8bed"
  target: libc
  op: parse-hex
  format: x87
  rounding: toward-zero
  kind: wrong-flags
  count: 2
  operands:
  - text: "0xa.fa56d0863ffe1f88p-16386"
  expected: {bits: "0x000057d2b68431fff0fc", value: "0x1.5f4ada10c7ffc3fp-16383", flags: [inexact, underflow]}
  actual: {bits: "0x000057d2b68431fff0fc", value: "0x1.5f4ada10c7ffc3fp-16383", flags: []}
  exact: "0x1.5f4ada10c7ffc3f1p-16383"
  between:
  - bits: "0x000057d2b68431fff0fc"
    value: "0x1.5f4ada10c7ffc3fp-16383"
  - bits: "0x000057d2b68431fff0fd"
    value: "0x1.5f4ada10c7ffc3f4p-16383"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 344e8bed
- id: "db6f37f7"
  target: libc
  op: parse-hex
  format: x87
  rounding: up
  kind: misrounded
  count: 3
  operands:
  - text: "0x3364b46c8d9b90002p-16457"
  expected: {bits: "0x0000003364b46c8d9b91", value: "0x1.9b25a3646cdc88p-16392", flags: [inexact, underflow]}
  actual: {bits: "0x0000003364b46c8d9b90", value: "0x1.9b25a3646cdc8p-16392", flags: []}
  exact: "0x1.9b25a3646cdc8001p-16392"
  between:
  - bits: "0x0000003364b46c8d9b90"
    value: "0x1.9b25a3646cdc8p-16392"
  - bits: "0x0000003364b46c8d9b91"
    value: "0x1.9b25a3646cdc88p-16392"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml db6f37f7
- id: "9b14ea87"
  target: libc
  op: parse-hex
  format: x87
  rounding: down
  kind: misrounded
  count: 11
  operands:
  - text: "-0X6363C084DEF01F164P-16449"
  expected: {bits: "0x80006363c084def01f17", value: "-0x1.8d8f02137bc07c5cp-16383", flags: [inexact, underflow]}
  actual: {bits: "0x80006363c084def01f16", value: "-0x1.8d8f02137bc07c58p-16383", flags: []}
  exact: "-0x1.8d8f02137bc07c59p-16383"
  between:
  - bits: "0x80006363c084def01f17"
    value: "-0x1.8d8f02137bc07c5cp-16383"
  - bits: "0x80006363c084def01f16"
    value: "-0x1.8d8f02137bc07c58p-16383"
  diagnosis: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 9b14ea87
