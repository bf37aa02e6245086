version: 1
run:
  seed: 1
  seconds: 125.3
  start: "2026-12-21T12:42:38+00:00"
  command: floatfuzz run libc --op parse,parse-hex --cases 3000 --seed 1 --jobs 1 --report reports/libc.yaml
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
  definitions: {}
checks:
- target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  cases: 3000
  mismatches: 7
  seconds: 1.59672
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: toward-zero
  cases: 3000
  mismatches: 3
  seconds: 1.705408
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: up
  cases: 3000
  mismatches: 2
  seconds: 1.870087
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary32
  rounding: down
  cases: 3000
  mismatches: 3
  seconds: 1.629708
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  cases: 3000
  mismatches: 6
  seconds: 0.853535
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: toward-zero
  cases: 3000
  mismatches: 3
  seconds: 0.889346
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: up
  cases: 3000
  mismatches: 2
  seconds: 1.236597
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary32
  rounding: down
  cases: 3000
  mismatches: 2
  seconds: 0.969614
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: nearest-even
  cases: 3000
  mismatches: 2
  seconds: 2.105173
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: toward-zero
  cases: 3000
  mismatches: 2
  seconds: 2.526889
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
  seconds: 2.017062
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse
  format: binary64
  rounding: down
  cases: 3000
  mismatches: 2
  seconds: 2.421384
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  cases: 3000
  mismatches: 8
  seconds: 0.971128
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
  seconds: 0.938901
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: up
  cases: 3000
  mismatches: 3
  seconds: 1.028677
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: binary64
  rounding: down
  cases: 3000
  mismatches: 7
  seconds: 0.999327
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
  seconds: 4.630749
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
  seconds: 4.436386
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
  seconds: 4.357594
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
  seconds: 4.708947
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  cases: 3000
  mismatches: 12
  seconds: 0.792112
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: toward-zero
  cases: 3000
  mismatches: 3
  seconds: 1.093769
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: up
  cases: 3000
  mismatches: 4
  seconds: 0.967871
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
- target: libc
  op: parse-hex
  format: x87
  rounding: down
  cases: 3000
  mismatches: 13
  seconds: 1.007987
  exhaustive: false
  flags: true
  reached: [exact, inexact, tie, carry, zero, subnormal, underflow, overflow, infinity, nan]
  missed: []
findings:
- id: "e6f61a73"
  target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  kind: wrong-flags
  count: 2
  operands:
  - text: "7.7278040499675793989955508317325443578762009627192914388473764725068768967342069942105808877386152744293212890625e-39"
  expected: {bits: "0x005425f9", value: "0x1.5097e4p-127", flags: [inexact, underflow]}
  actual: {bits: "0x005425f9", value: "0x1.5097e4p-127", flags: []}
  exact: "0x1.5097e5p-127"
  between:
  - bits: "0x005425f9"
    value: "0x1.5097e4p-127"
  - bits: "0x005425fa"
    value: "0x1.5097e8p-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml e6f61a73
- id: "9e294dbb"
  target: libc
  op: parse
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 5
  operands:
  - text: "1.17549417565997946736660267175604776657914914673934478694428023664488177323084183711898731417022645473480224609375e-38"
  expected: {bits: "0x007fffff", value: "0x1.fffffcp-127", flags: [inexact, underflow]}
  actual: {bits: "0x007ffffe", value: "0x1.fffff8p-127", flags: [inexact, underflow]}
  exact: "0x1.fffffbp-127"
  between:
  - bits: "0x007ffffe"
    value: "0x1.fffff8p-127"
  - bits: "0x007fffff"
    value: "0x1.fffffcp-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 9e294dbb
- id: "97741b97"
  target: libc
  op: parse
  format: binary32
  rounding: toward-zero
  kind: wrong-flags
  count: 3
  operands:
  - text: "6.7798536648211271468570662432285818933877293642786660495691549198211110251188760145168998860754072666168212890625e-39"
  expected: {bits: "0x0049d379", value: "0x1.274de4p-127", flags: [inexact, underflow]}
  actual: {bits: "0x0049d379", value: "0x1.274de4p-127", flags: []}
  exact: "0x1.274de5p-127"
  between:
  - bits: "0x0049d379"
    value: "0x1.274de4p-127"
  - bits: "0x0049d37a"
    value: "0x1.274de8p-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 97741b97
- id: "9f361a75"
  target: libc
  op: parse
  format: binary32
  rounding: up
  kind: wrong-flags
  count: 2
  operands:
  - text: "-7.1444196771952645304797965028060363438499961518630860222967890757627307425636775661814681370742619037628173828125e-39"
  expected: {bits: "0x804dcbbc", value: "-0x1.372efp-127", flags: [inexact, underflow]}
  actual: {bits: "0x804dcbbc", value: "-0x1.372efp-127", flags: []}
  exact: "-0x1.372ef1p-127"
  between:
  - bits: "0x804dcbbd"
    value: "-0x1.372ef4p-127"
  - bits: "0x804dcbbc"
    value: "-0x1.372efp-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 9f361a75
- id: "97c29293"
  target: libc
  op: parse
  format: binary32
  rounding: down
  kind: wrong-flags
  count: 1
  operands:
  - text: "7.1736325462810439919573434934288812254387957725653857465906086782769812172644297021406600833870470523834228515625e-39"
  expected: {bits: "0x004e1d2b", value: "0x1.3874acp-127", flags: [inexact, underflow]}
  actual: {bits: "0x004e1d2b", value: "0x1.3874acp-127", flags: []}
  exact: "0x1.3874adp-127"
  between:
  - bits: "0x004e1d2b"
    value: "0x1.3874acp-127"
  - bits: "0x004e1d2c"
    value: "0x1.3874bp-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 97c29293
- id: "e3d84155"
  target: libc
  op: parse
  format: binary32
  rounding: down
  kind: misrounded
  count: 2
  operands:
  - text: "-1.17549424572490268360745621794252693107495571075244188077006882449829596772039597141201738850213587284088134765625e-38"
  expected: {bits: "0x80800000", value: "-0x1p-126", flags: [inexact, underflow]}
  actual: {bits: "0x807fffff", value: "-0x1.fffffcp-127", flags: []}
  exact: "-0x1.fffffdp-127"
  between:
  - bits: "0x80800000"
    value: "-0x1p-126"
  - bits: "0x807fffff"
    value: "-0x1.fffffcp-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml e3d84155
- id: "8b07e49d"
  target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  kind: wrong-flags
  count: 5
  operands:
  - text: "0x4.01fe04p-133"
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
- id: "23212d3d"
  target: libc
  op: parse-hex
  format: binary32
  rounding: nearest-even
  kind: misrounded
  count: 1
  operands:
  - text: "0x2.000002p-151"
  expected: {bits: "0x00000001", value: "0x1p-149", flags: [inexact, underflow]}
  actual: {bits: "0x00000000", value: "0x0p+0", flags: [inexact, underflow]}
  exact: "0x1.000001p-150"
  between:
  - bits: "0x00000000"
    value: "0x0p+0"
  - bits: "0x00000001"
    value: "0x1p-149"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 23212d3d
- id: "a4e33172"
  target: libc
  op: parse-hex
  format: binary32
  rounding: toward-zero
  kind: wrong-flags
  count: 3
  operands:
  - text: "0x2.3a0afap-128"
  expected: {bits: "0x0047415f", value: "0x1.1d057cp-127", flags: [inexact, underflow]}
  actual: {bits: "0x0047415f", value: "0x1.1d057cp-127", flags: []}
  exact: "0x1.1d057dp-127"
  between:
  - bits: "0x0047415f"
    value: "0x1.1d057cp-127"
  - bits: "0x00474160"
    value: "0x1.1d058p-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml a4e33172
- id: "18a8a043"
  target: libc
  op: parse-hex
  format: binary32
  rounding: up
  kind: misrounded
  count: 2
  operands:
  - text: "0x1.1c8631p-127"
  expected: {bits: "0x0047218d", value: "0x1.1c8634p-127", flags: [inexact, underflow]}
  actual: {bits: "0x0047218c", value: "0x1.1c863p-127", flags: []}
  exact: "0x1.1c8631p-127"
  between:
  - bits: "0x0047218c"
    value: "0x1.1c863p-127"
  - bits: "0x0047218d"
    value: "0x1.1c8634p-127"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 18a8a043
- id: "93c5ffda"
  target: libc
  op: parse-hex
  format: binary32
  rounding: down
  kind: wrong-flags
  count: 2
  operands:
  - text: "0x3.8c31eap-128"
  expected: {bits: "0x0071863d", value: "0x1.c618f4p-127", flags: [inexact, underflow]}
  actual: {bits: "0x0071863d", value: "0x1.c618f4p-127", flags: []}
  exact: "0x1.c618f5p-127"
  between:
  - bits: "0x0071863d"
    value: "0x1.c618f4p-127"
  - bits: "0x0071863e"
    value: "0x1.c618f8p-127"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 93c5ffda
- id: "f635431d"
  target: libc
  op: parse
  format: binary64
  rounding: nearest-even
  kind: wrong-flags
  count: 1
  operands:
  - text: "1.319601037971988948375161536245743298036264848393130387456681969819646538540645020594761080602987035715102034661906670649110633945619992349212048258739101988478500952853760794034971702651237390362687786255328197442329507784808434861462680633505826307124603635537639843052714041877534409091473435818020619285935896507795505575836774211658252597250862201211103074760831133126169239069113630228622504105758901972916881779214680454120448821977616296385876452766815440471576739031098141401855506458645275318024416679126948091784991048134254380880249059106131794840440957551601741957289660916066563574333100968833881503398067414755079860395749434877292213064866047116534512422301200886473714483369645031540974135467642924225344528495369733622766261760261841118335723876953125e-308"
  expected: {bits: "0x00097d2be2fa63ad", value: "0x1.2fa57c5f4c75ap-1023", flags: [inexact, underflow]}
  actual: {bits: "0x00097d2be2fa63ad", value: "0x1.2fa57c5f4c75ap-1023", flags: []}
  exact: "0x1.2fa57c5f4c75a8p-1023"
  between:
  - bits: "0x00097d2be2fa63ad"
    value: "0x1.2fa57c5f4c75ap-1023"
  - bits: "0x00097d2be2fa63ae"
    value: "0x1.2fa57c5f4c75cp-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml f635431d
- id: "ec0d9603"
  target: libc
  op: parse
  format: binary64
  rounding: nearest-even
  kind: misrounded
  count: 1
  operands:
  - text: "2.189483434788223265393620330446162531429373482077898181170088664039432870835505879467801575535156254130726081549422738516946053892460950409235076213040263650026283667005122853029470141570343178190907008977664691467312182222172972428047150595574411924614868116533329987962884901691848277066321588612096683233208665180796730148317030748054927314990228998233151525239128260452326317476071114001145387383385375181147706074568058421548987083997750365958212805452275878652555717834140159422340373297208514237897555706563918044018055678540833246497097590488608021850382684601248440715720106103549368785629371762162041334137692250814411210801127076262487022371906681232110229641646931425803222865364488099045141083690933644611220792205834306809464351317728869616985321044921875e-308"
  expected: {bits: "0x000fbe7bda904141", value: "0x1.f7cf7b5208282p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000fbe7bda904140", value: "0x1.f7cf7b520828p-1023", flags: [inexact, underflow]}
  exact: "0x1.f7cf7b52082818p-1023"
  between:
  - bits: "0x000fbe7bda904140"
    value: "0x1.f7cf7b520828p-1023"
  - bits: "0x000fbe7bda904141"
    value: "0x1.f7cf7b5208282p-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml ec0d9603
- id: "678319ba"
  target: libc
  op: parse
  format: binary64
  rounding: toward-zero
  kind: wrong-flags
  count: 2
  operands:
  - text: "1.688245904764602754079629526517652613047495939521611231693361206518982819816152973299422405692902462690298855919717577328443958570149748580041555703714283721751514786315931459733114342223263222904400075634714807259480154689426604498414722927548411565789664774435218729374109356024500667182011603225746114471235439195371472064071159972873966799423744425806537995496511882966445671084371670274826337073494492180105669620383311940453308117596312521423429039331641875897267338586625381753784843134527910072938295372773852573944951120871601000963613429279781484023910194784901432080674965594237455564989521992290238263470786115679191953234320141034314234780097550130288839946372879394123465493633655394962961708204151898007803776009978780070497350607183761894702911376953125e-308"
  expected: {bits: "0x000c23c96d79986d", value: "0x1.84792daf330dap-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000c23c96d79986d", value: "0x1.84792daf330dap-1023", flags: []}
  exact: "0x1.84792daf330da8p-1023"
  between:
  - bits: "0x000c23c96d79986d"
    value: "0x1.84792daf330dap-1023"
  - bits: "0x000c23c96d79986e"
    value: "0x1.84792daf330dcp-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 678319ba
- id: "99d337f5"
  target: libc
  op: parse
  format: binary64
  rounding: up
  kind: misrounded
  count: 1
  operands:
  - text: "1.239514794212824632606193575715239924764609563001291871674084561460211780726213181927117906195909287865738196078601763439866236709663752855644690314483052748786891937588492127657599269815185858306693043261576263305312268857581699506634267569020253042318991121323648368377630166622344043866065832290139998802789796982463267098478036976948974287008955825563013267839235908160562719975118462402627248903711773272962758123185858099761549304872164931560637092110069839343952705830642119941066382424557626498551441238564421050279808444845619940368200351875086066346392768693293715672385432412047746262659641350645378448542329504907405523117184889851372169926847776754435423771251888593929070101578151827152991905151895319903175153694770138645964152601663954555988311767578125e-308"
  expected: {bits: "0x0008e9bee2e77a48", value: "0x1.1d37dc5cef49p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x0008e9bee2e77a47", value: "0x1.1d37dc5cef48ep-1023", flags: []}
  exact: "0x1.1d37dc5cef48e8p-1023"
  between:
  - bits: "0x0008e9bee2e77a47"
    value: "0x1.1d37dc5cef48ep-1023"
  - bits: "0x0008e9bee2e77a48"
    value: "0x1.1d37dc5cef49p-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 99d337f5
- id: "dc5feafd"
  target: libc
  op: parse
  format: binary64
  rounding: down
  kind: wrong-flags
  count: 1
  operands:
  - text: "1.487137577121239636594559599521594664396688921664589301320650027549930399474968521515482187857622872752831335783958854900858895836725011209849809633269336126441780428571833218153091216348084569100058446718811981808517439430921442830660841944368035274149070299910222657277403261388573111016658583601227023934981192417127742893455981828668188645785967545112708176497691034471329417611258013729508203427946092340066172367624654065905911747788283966292258056350037889288899790551635810400803559536477446874784042116588592117387728181174190993857318182725982782355858160897523109739771926978433345133344567770620045100604280062953739418619321790178447837436158263450684663051446023682472706817119613875145385703462674170312065888917459066664861211393144913017749786376953125e-308"
  expected: {bits: "0x000ab1943abd63ed", value: "0x1.56328757ac7dap-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000ab1943abd63ed", value: "0x1.56328757ac7dap-1023", flags: []}
  exact: "0x1.56328757ac7da8p-1023"
  between:
  - bits: "0x000ab1943abd63ed"
    value: "0x1.56328757ac7dap-1023"
  - bits: "0x000ab1943abd63ee"
    value: "0x1.56328757ac7dcp-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml dc5feafd
- id: "b76eaef9"
  target: libc
  op: parse
  format: binary64
  rounding: down
  kind: misrounded
  count: 1
  operands:
  - text: "-1.384973427946886957112414204959562087863229221834583338451266363501477403373255524800315873526067904278354985509586333245099600655978156699267265204212721369227769321208490150126524325035815628779209145062161404396705734591490459649260193870537382689052057493155031215485115052807824949157848735078113753908893599012344640952258739800566574294514079345569046480484407994995143052614513799116274808322820489467588579972526902348363111405664399936257079941353065084311805669550493565149342087339861618582552689385672693257271822287465861327883942863336382150973051041357100468780918278829791791223449644594066076296857480060805313306748709853998617154274157048054876154191029470564809532585918256162427375002811280601225657962559563440851917448526364751160144805908203125e-308"
  expected: {bits: "0x8009f582eae5b482", value: "-0x1.3eb05d5cb6904p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x8009f582eae5b481", value: "-0x1.3eb05d5cb6902p-1023", flags: []}
  exact: "-0x1.3eb05d5cb69028p-1023"
  between:
  - bits: "0x8009f582eae5b482"
    value: "-0x1.3eb05d5cb6904p-1023"
  - bits: "0x8009f582eae5b481"
    value: "-0x1.3eb05d5cb6902p-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml b76eaef9
- id: "3154a5a1"
  target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  kind: wrong-flags
  count: 6
  operands:
  - text: "0x3ffffffffffff9p-1076"
  expected: {bits: "0x000ffffffffffffe", value: "0x1.ffffffffffffcp-1023", flags: [inexact, underflow]}
  actual: {bits: "0x000ffffffffffffe", value: "0x1.ffffffffffffcp-1023", flags: []}
  exact: "0x1.ffffffffffffc8p-1023"
  between:
  - bits: "0x000ffffffffffffe"
    value: "0x1.ffffffffffffcp-1023"
  - bits: "0x000fffffffffffff"
    value: "0x1.ffffffffffffep-1023"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 3154a5a1
- id: "efdc06cb"
  target: libc
  op: parse-hex
  format: binary64
  rounding: nearest-even
  kind: misrounded
  count: 2
  operands:
  - text: "0x83957c297b44ecp-1078"
  expected: {bits: "0x00083957c297b44f", value: "0x1.072af852f689ep-1023", flags: [inexact, underflow]}
  actual: {bits: "0x00083957c297b44e", value: "0x1.072af852f689cp-1023", flags: [inexact, underflow]}
  exact: "0x1.072af852f689d8p-1023"
  between:
  - bits: "0x00083957c297b44e"
    value: "0x1.072af852f689cp-1023"
  - bits: "0x00083957c297b44f"
    value: "0x1.072af852f689ep-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml efdc06cb
- id: "abf88aba"
  target: libc
  op: parse-hex
  format: binary64
  rounding: toward-zero
  kind: wrong-flags
  count: 4
  operands:
  - text: "0x1.5afa8000000008p-1024"
  expected: {bits: "0x00056bea00000000", value: "0x1.5afa8p-1024", flags: [inexact, underflow]}
  actual: {bits: "0x00056bea00000000", value: "0x1.5afa8p-1024", flags: []}
  exact: "0x1.5afa8000000008p-1024"
  between:
  - bits: "0x00056bea00000000"
    value: "0x1.5afa8p-1024"
  - bits: "0x00056bea00000001"
    value: "0x1.5afa800000004p-1024"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml abf88aba
- id: "84ce87a0"
  target: libc
  op: parse-hex
  format: binary64
  rounding: up
  kind: wrong-flags
  count: 1
  operands:
  - text: "-0x1.55650000000008p-1056"
  expected: {bits: "0x8000000000055594", value: "-0x1.5565p-1056", flags: [inexact, underflow]}
  actual: {bits: "0x8000000000055594", value: "-0x1.5565p-1056", flags: []}
  exact: "-0x1.55650000000008p-1056"
  between:
  - bits: "0x8000000000055595"
    value: "-0x1.55654p-1056"
  - bits: "0x8000000000055594"
    value: "-0x1.5565p-1056"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 84ce87a0
- id: "9e0f3404"
  target: libc
  op: parse-hex
  format: binary64
  rounding: up
  kind: misrounded
  count: 2
  operands:
  - text: "0x.9c49e43204c814p-1022"
  expected: {bits: "0x0009c49e43204c82", value: "0x1.3893c86409904p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x0009c49e43204c81", value: "0x1.3893c86409902p-1023", flags: []}
  exact: "0x1.3893c864099028p-1023"
  between:
  - bits: "0x0009c49e43204c81"
    value: "0x1.3893c86409902p-1023"
  - bits: "0x0009c49e43204c82"
    value: "0x1.3893c86409904p-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 9e0f3404
- id: "45ef2cf1"
  target: libc
  op: parse-hex
  format: binary64
  rounding: down
  kind: wrong-flags
  count: 4
  operands:
  - text: "0x7.fffffffffffc2p-1028"
  expected: {bits: "0x0001ffffffffffff", value: "0x1.ffffffffffffp-1026", flags: [inexact, underflow]}
  actual: {bits: "0x0001ffffffffffff", value: "0x1.ffffffffffffp-1026", flags: []}
  exact: "0x1.ffffffffffff08p-1026"
  between:
  - bits: "0x0001ffffffffffff"
    value: "0x1.ffffffffffffp-1026"
  - bits: "0x0002000000000000"
    value: "0x1p-1025"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 45ef2cf1
- id: "07438874"
  target: libc
  op: parse-hex
  format: binary64
  rounding: down
  kind: misrounded
  count: 3
  operands:
  - text: "-0x5.1f6fcebb5ee9ap-1025"
  expected: {bits: "0x800a3edf9d76bdd4", value: "-0x1.47dbf3aed7ba8p-1023", flags: [inexact, underflow]}
  actual: {bits: "0x800a3edf9d76bdd3", value: "-0x1.47dbf3aed7ba6p-1023", flags: []}
  exact: "-0x1.47dbf3aed7ba68p-1023"
  between:
  - bits: "0x800a3edf9d76bdd4"
    value: "-0x1.47dbf3aed7ba8p-1023"
  - bits: "0x800a3edf9d76bdd3"
    value: "-0x1.47dbf3aed7ba6p-1023"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 07438874
- id: "125b9af6"
  target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  kind: wrong-flags
  count: 6
  operands:
  - text: "0x492a9343f090aa7e4p-16449"
  expected: {bits: "0x0000492a9343f090aa7e", value: "0x1.24aa4d0fc242a9f8p-16383", flags: [inexact, underflow]}
  actual: {bits: "0x0000492a9343f090aa7e", value: "0x1.24aa4d0fc242a9f8p-16383", flags: []}
  exact: "0x1.24aa4d0fc242a9f9p-16383"
  between:
  - bits: "0x0000492a9343f090aa7e"
    value: "0x1.24aa4d0fc242a9f8p-16383"
  - bits: "0x0000492a9343f090aa7f"
    value: "0x1.24aa4d0fc242a9fcp-16383"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 125b9af6
- id: "c119808d"
  target: libc
  op: parse-hex
  format: x87
  rounding: nearest-even
  kind: misrounded
  count: 6
  operands:
  - text: "0x3.e400e4f0035b4f46p-16384"
  expected: {bits: "0x00007c801c9e006b69e9", value: "0x1.f200727801ada7a4p-16383", flags: [inexact, underflow]}
  actual: {bits: "0x00007c801c9e006b69e8", value: "0x1.f200727801ada7ap-16383", flags: [inexact, underflow]}
  exact: "0x1.f200727801ada7a3p-16383"
  between:
  - bits: "0x00007c801c9e006b69e8"
    value: "0x1.f200727801ada7ap-16383"
  - bits: "0x00007c801c9e006b69e9"
    value: "0x1.f200727801ada7a4p-16383"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml c119808d
- id: "344e8bed"
  target: libc
  op: parse-hex
  format: x87
  rounding: toward-zero
  kind: wrong-flags
  count: 3
  operands:
  - text: "0x1.8796eacc94ddde21p-16383"
  expected: {bits: "0x000061e5bab325377788", value: "0x1.8796eacc94ddde2p-16383", flags: [inexact, underflow]}
  actual: {bits: "0x000061e5bab325377788", value: "0x1.8796eacc94ddde2p-16383", flags: []}
  exact: "0x1.8796eacc94ddde21p-16383"
  between:
  - bits: "0x000061e5bab325377788"
    value: "0x1.8796eacc94ddde2p-16383"
  - bits: "0x000061e5bab325377789"
    value: "0x1.8796eacc94ddde24p-16383"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 344e8bed
- id: "9c53fed3"
  target: libc
  op: parse-hex
  format: x87
  rounding: up
  kind: wrong-flags
  count: 3
  operands:
  - text: "-0x3371387b2a9479d22p-16448"
  expected: {bits: "0x800066e270f65528f3a4", value: "-0x1.9b89c3d954a3ce9p-16383", flags: [inexact, underflow]}
  actual: {bits: "0x800066e270f65528f3a4", value: "-0x1.9b89c3d954a3ce9p-16383", flags: []}
  exact: "-0x1.9b89c3d954a3ce91p-16383"
  between:
  - bits: "0x800066e270f65528f3a5"
    value: "-0x1.9b89c3d954a3ce94p-16383"
  - bits: "0x800066e270f65528f3a4"
    value: "-0x1.9b89c3d954a3ce9p-16383"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 9c53fed3
- id: "db6f37f7"
  target: libc
  op: parse-hex
  format: x87
  rounding: up
  kind: misrounded
  count: 1
  operands:
  - text: "0x9.f5cf4012409a2a48p-16386"
  expected: {bits: "0x00004fae7a009204d153", value: "0x1.3eb9e8024813454cp-16383", flags: [inexact, underflow]}
  actual: {bits: "0x00004fae7a009204d152", value: "0x1.3eb9e80248134548p-16383", flags: []}
  exact: "0x1.3eb9e80248134549p-16383"
  between:
  - bits: "0x00004fae7a009204d152"
    value: "0x1.3eb9e80248134548p-16383"
  - bits: "0x00004fae7a009204d153"
    value: "0x1.3eb9e8024813454cp-16383"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml db6f37f7
- id: "2232e8dd"
  target: libc
  op: parse-hex
  format: x87
  rounding: down
  kind: wrong-flags
  count: 8
  operands:
  - text: "0X1C155.9FFBF8000001P-16400"
  expected: {bits: "0x0000382ab3ff7f000000", value: "0x1.c1559ffbf8p-16384", flags: [inexact, underflow]}
  actual: {bits: "0x0000382ab3ff7f000000", value: "0x1.c1559ffbf8p-16384", flags: []}
  exact: "0x1.c1559ffbf8000001p-16384"
  between:
  - bits: "0x0000382ab3ff7f000000"
    value: "0x1.c1559ffbf8p-16384"
  - bits: "0x0000382ab3ff7f000001"
    value: "0x1.c1559ffbf8000008p-16384"
  diagnosis: fails to raise inexact and underflow
  replay: floatfuzz replay reports/libc.yaml 2232e8dd
- id: "9b14ea87"
  target: libc
  op: parse-hex
  format: x87
  rounding: down
  kind: misrounded
  count: 5
  operands:
  - text: "-0x100003f0000fffff9p-16448"
  expected: {bits: "0x8000200007e000200000", value: "-0x1.00003f0001p-16384", flags: [inexact, underflow]}
  actual: {bits: "0x8000200007e0001fffff", value: "-0x1.00003f0000fffff8p-16384", flags: []}
  exact: "-0x1.00003f0000fffff9p-16384"
  between:
  - bits: "0x8000200007e000200000"
    value: "-0x1.00003f0001p-16384"
  - bits: "0x8000200007e0001fffff"
    value: "-0x1.00003f0000fffff8p-16384"
  diagnosis: off by one last place, only where an operand or the result is subnormal
  replay: floatfuzz replay reports/libc.yaml 9b14ea87
