version: 1
op: parse
format: binary32
entries:
- {operands: ["-7.3726071191259177423090166281489662866676740064782578505697100751113443224682431065275522996671497821807861328125e-39"], why: "misrounded in down: off by one last place, only where an operand or the result is subnormal; elsewhere the value is right, but it fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["e3d84155"]}
- {operands: ["-8.2100328904956786976125338932301031961336775047772568113821363810418707020188922030001776874996721744537353515625e-39"], why: "wrong-flags in up: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["9f361a75"]}
- {operands: ["1.00000005960464477539062500001"], why: "just above a midpoint, by a digit that binary64 drops", from: "NumPy 2.4.6", caught: ["np.float32(text) rounds twice"]}
- {operands: ["1.17549424572490268360745621794252693107495571075244188077006882449829596772039597141201738850213587284088134765625e-38"], why: "wrong-flags in nearest-even: fails to raise inexact and underflow", from: "libc glibc 2.36", caught: ["e6f61a73"]}
- {operands: ["4.11906365e-28"], why: "misrounded in nearest-even: rounds twice, first to binary64", from: "numpy 2.4.6", caught: ["ab520438"]}
- {operands: ["7.7120107156254065481977049374640753581186067705033721678417884344132970063367960023015257320366799831390380859375e-39"], why: "misrounded in nearest-even: off by one last place, only where an operand or the result is subnormal", from: "libc glibc 2.36", caught: ["9e294dbb"]}
