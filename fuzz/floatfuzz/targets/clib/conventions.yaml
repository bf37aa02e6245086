# The built-in naming conventions. A config's `conventions` are written in the same way.
conventions:
  c:
    names:
      - "{op}{format}"
      - {name: "strto{parsed}", op: [parse, parse-hex]}
    parts:
      format:
        "": binary64
        f: binary32
        l: long-double
        q: binary128
        f16: binary16
        bf16: bfloat16
        f32: binary32
        f64: binary64
        f128: binary128
        f32x: binary64
        f64x: long-double
        d32: decimal32
        d64: decimal64
        d128: decimal128
      parsed:
        d: {format: binary64}
        f: {format: binary32}
        ld: {format: long-double}
        flt128: {format: binary128}
        f16: {format: binary16}
        f32: {format: binary32}
        f64: {format: binary64}
        f128: {format: binary128}
        f32x: {format: binary64}
        f64x: {format: long-double}
        d32: {format: decimal32}
        d64: {format: decimal64}
        d128: {format: decimal128}
      op:
        sqrt: sqrt
        fma: fma
        fmod: fmod
        remainder: remainder
        nearbyint: round-to-integral
        rint: round-to-integral-exact
        roundeven: {op: round-to-integral, rounding: nearest-even}
        round: {op: round-to-integral, rounding: nearest-away}
        trunc: {op: round-to-integral, rounding: toward-zero}
        ceil: {op: round-to-integral, rounding: up}
        floor: {op: round-to-integral, rounding: down}
        lrint: {op: convert, to: int64}
        llrint: {op: convert, to: int64}
        # Annex F lets these raise inexact or not, from case to case.
        lround: {op: convert, to: int64, rounding: nearest-away, flags: false}
        llround: {op: convert, to: int64, rounding: nearest-away, flags: false}
        quantize: quantize
        samequantum: same-quantum
        ldexp: scaleb
        scalbn: scaleb
        scalbln: scaleb
        logb: logb
        ilogb: ilogb
        frexp: [frexp, frexp-exponent]
        modf: [modf, modf-integral]
        fabs: abs
        copysign: copysign
        nextafter: nextafter
        nextup: next-up
        nextdown: next-down
        fmin: min-num
        fmax: max-num
        fminmag: min-num-mag
        fmaxmag: max-num-mag
        fminimum: minimum
        fmaximum: maximum
        fminimum_mag: minimum-magnitude
        fmaximum_mag: maximum-magnitude
        fminimum_num: minimum-number
        fmaximum_num: maximum-number
        fminimum_mag_num: minimum-magnitude-number
        fmaximum_mag_num: maximum-magnitude-number
        totalorder: total-order
        totalordermag: total-order-mag
        isnan: is-nan
        isinf: is-infinite
        isfinite: is-finite
        finite: is-finite
        isnormal: is-normal
        issubnormal: is-subnormal
        iszero: is-zero
        issignaling: is-signalling
        signbit: is-sign-minus
        exp: exp
        exp2: exp2
        exp10: exp10
        expm1: expm1
        log: log
        log2: log2
        log10: log10
        log1p: log1p
        logp1: log1p
        pow: pow
        cbrt: cbrt
        rsqrt: rsqrt
        hypot: hypot
        sin: sin
        cos: cos
        tan: tan
        asin: asin
        acos: acos
        atan: atan
        atan2: atan2
        sinpi: sinpi
        cospi: cospi
        sinh: sinh
        cosh: cosh
        tanh: tanh
        asinh: asinh
        acosh: acosh
        atanh: atanh
        erf: erf
        erfc: erfc
        tgamma: tgamma
        lgamma: lgamma

  # C23's functions that round to a narrower type: fadd takes doubles and gives a float.
  c-narrowing:
    names:
      - {name: "f{op}{above-float}", to: binary32}
      - {name: "d{op}{above-double}", to: binary64}
      - {name: "{half}{op}f", format: binary32}
      - "{half}{op}{above-float}"
      - {name: "{half}{op}f32", format: binary32}
      - {name: "{half}{op}f64", format: binary64}
      - {name: "f32{op}{above-f32}", to: binary32}
      - {name: "f32x{op}f64", format: binary64}
      - {name: "{f64}{op}{above-f64}", to: binary64}
      - {name: "f64x{op}f128", format: binary128, to: long-double}
      - {name: "d32{op}{above-d32}", to: decimal32}
      - {name: "d64{op}d128", format: decimal128, to: decimal64}
    parts:
      op: [add, sub, mul, div, sqrt, fma]
      half: {f16: {to: binary16}, bf16: {to: bfloat16}}
      f64: [f64, f32x]
      above-float: {"": {format: binary64}, l: {format: long-double}, f128: {format: binary128}}
      above-double: {l: {format: long-double}, f128: {format: binary128}}
      above-f32:
        f32x: {format: binary64}
        f64: {format: binary64}
        f64x: {format: long-double}
        f128: {format: binary128}
      above-f64: {f64x: {format: long-double}, f128: {format: binary128}}
      above-d32: {d64: {format: decimal64}, d128: {format: decimal128}}

  # The soft-float runtime of libgcc and compiler-rt. A prefix takes the place of the underscores, or precedes them.
  libgcc:
    names:
      - "{underscores}{op}{format}3"
      - {name: "{underscores}neg{format}2", op: neg}
      - {name: "{underscores}unord{format}2", op: unordered}
      - {name: "{underscores}{comparison}{format}2", result-type: "int /* three-way */"}
      - {name: "{underscores}{resize}{format}{to}2", op: convert}
      - {name: "{underscores}fix{format}{to-signed}", op: convert, rounding: toward-zero}
      - {name: "{underscores}fixuns{format}{to-unsigned}", op: convert, rounding: toward-zero}
      - {name: "{underscores}float{signed}{to}", op: convert}
      - {name: "{underscores}floatun{unsigned}{to}", op: convert}
    parts:
      underscores: ["__", ""]
      resize: [extend, trunc]
      op: [add, sub, mul, div]
      comparison:
        eq: {op: eq}
        ne: {op: ne}
        lt: {op: lt}
        le: {op: le}
        gt: {op: gt}
        ge: {op: ge}
        cmp: {op: [lt, le], flags: false}
      format: {hf: binary16, bf: bfloat16, sf: binary32, df: binary64, xf: x87, tf: binary128}
      to: {hf: binary16, bf: bfloat16, sf: binary32, df: binary64, xf: x87, tf: binary128}
      signed: {si: {format: int32}, di: {format: int64}, ti: {format: int128}}
      unsigned: {si: {format: uint32}, di: {format: uint64}, ti: {format: uint128}}
      to-signed: {si: {to: int32}, di: {to: int64}, ti: {to: int128}}
      to-unsigned: {si: {to: uint32}, di: {to: uint64}, ti: {to: uint128}}

  # The same for _Decimal32, _Decimal64 and _Decimal128, as in __bid_adddd3.
  libgcc-decimal:
    base: libgcc
    names:
      - "{underscores}{bid}{op}{decimal}3"
      - {name: "{underscores}{bid}unord{decimal}2", op: unordered}
      - {name: "{underscores}{bid}{comparison}{decimal}2", result-type: "int /* three-way */"}
      - {name: "{underscores}{bid}{resize}{decimal}{to-decimal}2", op: convert}
      - {name: "{underscores}{bid}{resize}{decimal}{to}", op: convert}
      - {name: "{underscores}{bid}{resize}{format}{to-decimal}", op: convert}
      - {name: "{underscores}{bid}fix{decimal}{to-signed}", op: convert, rounding: toward-zero}
      - {name: "{underscores}{bid}fixuns{decimal}{to-unsigned}", op: convert, rounding: toward-zero}
      - {name: "{underscores}{bid}float{signed}{to-decimal}", op: convert}
      - {name: "{underscores}{bid}floatuns{unsigned}{to-decimal}", op: convert}
    parts:
      bid: [bid_, ""]
      decimal: {sd: {format: decimal32}, dd: {format: decimal64}, td: {format: decimal128}}
      to-decimal: {sd: {to: decimal32}, dd: {to: decimal64}, td: {to: decimal128}}

  # Intel's Decimal Floating-Point Math Library, built to take values, a rounding and a pointer to flags.
  # Its other builds, of which libgcc holds one, have the same names and keep those in variables.
  intel-bid:
    unless-exports: [__bid_IDEC_glbround, __bid_IDEC_glbflags]
    promise: "the README of Intel's decimal library: it conforms to IEEE 754"
    fenv: false
    extra-parameters: >-
      enum {nearest_even, down, up, toward_zero, nearest_away} rounding,
      enum {invalid = 1, divide_by_zero = 4, overflow = 8, underflow = 16, inexact = 32} *flags
    names:
      - "{underscores}{format}_{op}"
      - {name: "{underscores}{parsed}_from_string", op: parse}
      - {name: "{underscores}{format}_to_{to-binary}", op: convert}
      - {name: "{underscores}{binary}_to_{to}", op: convert}
      - {name: "{underscores}{to}_from_{integer}", op: convert} # an exact one ignores the extra parameters
      - {name: "{underscores}{narrowing}", op: convert}
    parts:
      underscores: ["__", ""]
      op:
        add: add
        sub: sub
        mul: mul
        div: div
        fma: fma
        sqrt: sqrt
        quantize: quantize
        scalbn: scaleb
        ldexp: scaleb
        nearbyint: round-to-integral
        round_integral_exact: round-to-integral-exact
      format:
        bid32: {format: decimal32, type: uint32_t}
        bid64: {format: decimal64, type: uint64_t}
        bid128: {format: decimal128, type: "struct { uint64_t w[2]; }"}
      parsed:
        bid32: {format: decimal32, result-type: uint32_t}
        bid64: {format: decimal64, result-type: uint64_t}
        bid128: {format: decimal128, result-type: "struct { uint64_t w[2]; }"}
      to:
        bid32: {to: decimal32, result-type: uint32_t}
        bid64: {to: decimal64, result-type: uint64_t}
        bid128: {to: decimal128, result-type: "struct { uint64_t w[2]; }"}
      narrowing:
        bid64_to_bid32: {format: decimal64, type: uint64_t, to: decimal32, result-type: uint32_t}
        bid128_to_bid32: {format: decimal128, type: "struct { uint64_t w[2]; }", to: decimal32, result-type: uint32_t}
        bid128_to_bid64: {format: decimal128, type: "struct { uint64_t w[2]; }", to: decimal64, result-type: uint64_t}
      # Whether binary128 is a struct or a float depends on the compiler, so a trial tells.
      binary:
        binary32: {format: binary32, type: float}
        binary64: {format: binary64, type: double}
        binary128: {format: binary128}
      to-binary:
        binary32: {to: binary32, result-type: float}
        binary64: {to: binary64, result-type: double}
        binary128: {to: binary128}
      integer: {int32: {format: int32}, int64: {format: int64}, uint32: {format: uint32}, uint64: {format: uint64}}

  # Its functions that take no rounding.
  intel-bid-unrounded:
    base: intel-bid
    unless-exports: [__bid_IDEC_glbround, __bid_IDEC_glbflags]
    extra-parameters: enum {invalid = 1, divide_by_zero = 4, overflow = 8, underflow = 16, inexact = 32} *flags
    names:
      - "{underscores}{format}_{unrounded}"
      - {name: "{underscores}{format}_{comparison}", result-type: int}
      - {name: "{underscores}{format}_round_integral_{direction}", op: round-to-integral}
      - {name: "{underscores}{format}_to_{to-integer}_{signalling}{integer-direction}", op: convert}
      - {name: "{underscores}{widening}", op: convert}
      - {name: "{underscores}{format}_{sign}", extra-parameters: ""}
      - {name: "{underscores}{format}_{predicate}", extra-parameters: "", result-type: int}
      - {name: "{underscores}{printed}_to_string", op: print-shortest}
    parts:
      unrounded:
        rem: {op: remainder}
        fmod: {op: fmod}
        logb: {op: logb}
        ilogb: {op: ilogb}
        nextup: {op: next-up}
        nextdown: {op: next-down}
        nextafter: {op: nextafter}
        minnum: {op: min-num}
        maxnum: {op: max-num}
        minnum_mag: {op: min-num-mag}
        maxnum_mag: {op: max-num-mag}
      comparison:
        quiet_equal: {op: eq}
        quiet_not_equal: {op: ne}
        quiet_less: {op: lt-quiet}
        quiet_less_equal: {op: le-quiet}
        quiet_greater: {op: gt-quiet}
        quiet_greater_equal: {op: ge-quiet}
        quiet_unordered: {op: unordered}
        signaling_less: {op: lt}
        signaling_less_equal: {op: le}
        signaling_greater: {op: gt}
        signaling_greater_equal: {op: ge}
      direction:
        nearest_even: {rounding: nearest-even}
        nearest_away: {rounding: nearest-away}
        zero: {rounding: toward-zero}
        positive: {rounding: up}
        negative: {rounding: down}
      to-integer: {int32: {to: int32}, int64: {to: int64}, uint32: {to: uint32}, uint64: {to: uint64}}
      signalling: ["", x]
      integer-direction:
        rnint: {rounding: nearest-even}
        rninta: {rounding: nearest-away}
        int: {rounding: toward-zero}
        ceil: {rounding: up}
        floor: {rounding: down}
      widening:
        bid32_to_bid64: {format: decimal32, type: uint32_t, to: decimal64, result-type: uint64_t}
        bid32_to_bid128: {format: decimal32, type: uint32_t, to: decimal128, result-type: "struct { uint64_t w[2]; }"}
        bid64_to_bid128: {format: decimal64, type: uint64_t, to: decimal128, result-type: "struct { uint64_t w[2]; }"}
      sign: {negate: {op: neg}, abs: {op: abs}, copySign: {op: copysign}}
      predicate:
        class: {op: class}
        isSigned: {op: is-sign-minus}
        isNormal: {op: is-normal}
        isSubnormal: {op: is-subnormal}
        isFinite: {op: is-finite}
        isZero: {op: is-zero}
        isInf: {op: is-infinite}
        isSignaling: {op: is-signalling}
        isCanonical: {op: is-canonical}
        isNaN: {op: is-nan}
        sameQuantum: {op: same-quantum}
        totalOrder: {op: total-order}
        totalOrderMag: {op: total-order-mag}
      printed:
        bid32: {format: decimal32, signature: "void(char *result, uint32_t, int *unused)"}
        bid64: {format: decimal64, signature: "void(char *result, uint64_t, int *unused)"}
        bid128: {format: decimal128, signature: "void(char *result, struct { uint64_t w[2]; }, int *unused)"}

  # Berkeley SoftFloat 3. The functions with an M take and give their numbers through pointers.
  softfloat:
    promise: "the SoftFloat documentation: it conforms to IEEE 754"
    fenv: false
    rounding-variable: >-
      enum : uint8_t {nearest_even, toward_zero, down, up, nearest_away, odd = 6} softfloat_roundingMode
    flags-variable: uint8_t softfloat_exceptionFlags
    names:
      - "{format}_{op}"
      - {name: "{format}_to_{to}", op: convert}
      - {name: "{integer}_to_{to}", op: convert}
      - name: "{format}_to_{to-integer}"
        op: convert
        extra-parameters: enum {nearest_even, toward_zero, down, up, nearest_away, odd = 6} rounding, bool exact = 1
      - {name: "{format}_to_{to-integer}_r_minMag", op: convert, rounding: toward-zero, extra-parameters: bool exact = 1}
      - name: "{format}_roundToInt"
        op: round-to-integral
        extra-parameters: enum {nearest_even, toward_zero, down, up, nearest_away, odd = 6} rounding, bool exact = 0
      - name: "{format}_roundToInt"
        op: round-to-integral-exact
        extra-parameters: enum {nearest_even, toward_zero, down, up, nearest_away, odd = 6} rounding, bool exact = 1
    parts:
      op:
        add: add
        sub: sub
        mul: mul
        div: div
        sqrt: sqrt
        mulAdd: fma
        rem: remainder
        eq: {op: eq, result-type: bool}
        le: {op: le, result-type: bool}
        lt: {op: lt, result-type: bool}
        eq_signaling: {op: eq-signalling, result-type: bool}
        le_quiet: {op: le-quiet, result-type: bool}
        lt_quiet: {op: lt-quiet, result-type: bool}
        isSignalingNaN: {op: is-signalling, result-type: bool}
      format:
        bf16: {format: bfloat16, type: uint16_t}
        f16: {format: binary16, type: uint16_t}
        f32: {format: binary32, type: uint32_t}
        f64: {format: binary64, type: uint64_t}
        extF80: {format: x87, type: extFloat80_t}
        extF80M: {format: x87, type: "extFloat80_t *"}
        f128: {format: binary128, type: "struct { uint64_t v[2]; }"}
        f128M: {format: binary128, type: "struct { uint64_t v[2]; } *"}
      to:
        bf16: {to: bfloat16, result-type: uint16_t}
        f16: {to: binary16, result-type: uint16_t}
        f32: {to: binary32, result-type: uint32_t}
        f64: {to: binary64, result-type: uint64_t}
        extF80: {to: x87, result-type: extFloat80_t}
        extF80M: {to: x87, result-type: "extFloat80_t *"}
        f128: {to: binary128, result-type: "struct { uint64_t v[2]; }"}
        f128M: {to: binary128, result-type: "struct { uint64_t v[2]; } *"}
      integer:
        i32: {format: int32, type: int32_t}
        i64: {format: int64, type: int64_t}
        ui32: {format: uint32, type: uint32_t}
        ui64: {format: uint64, type: uint64_t}
      to-integer:
        i32: {to: int32, result-type: int32_t}
        i64: {to: int64, result-type: int64_t}
        ui32: {to: uint32, result-type: uint32_t}
        ui64: {to: uint64, result-type: uint64_t}

  sleef:
    base: c
    promise: "SLEEF's reference manual: the bound is in the name"
    fenv: false
    names:
      - "Sleef_{variant}{op}{shape}"
      - "Sleef_{variant}{op}{shape}_{isa}"
      - "Sleef_{variant}{op}{shape}_{max-ulps}"
      - "Sleef_{variant}{op}{shape}_{max-ulps}{isa}"
    parts:
      variant: ["", cinz_, finz_]
      max-ulps: {u05: 0.506, u10: 1, u15: 1.5, u35: 3.5}
      shape:
        "": {format: binary64, type: double}
        f: {format: binary32, type: float}
        d1: {format: binary64, type: double}
        f1: {format: binary32, type: float}
        d2: {format: binary64, lanes: 2}
        d4: {format: binary64, lanes: 4}
        d8: {format: binary64, lanes: 8}
        f4: {format: binary32, lanes: 4}
        f8: {format: binary32, lanes: 8}
        f16: {format: binary32, lanes: 16}
      isa:
        purec: {}
        purecfma: {needs: fma}
        sse2: {}
        sse4: {needs: sse4.1}
        avx: {needs: avx}
        fma4: {needs: fma4}
        avx2: {needs: [avx2, fma]}
        avx2128: {needs: [avx2, fma]}
        avx512f: {needs: avx512f}
        avx512fnofma: {needs: avx512f}
        advsimd: {}
        advsimdnofma: {}
      op:
        modf: [] # unlike C's, it returns both parts in a struct
        # The manual states the bounds of these for part of their range.
        sinpi: {op: sinpi, domain: {binary64: -1e9..1e9, binary32: -1e7..1e7}}
        cospi: {op: cospi, domain: {binary64: -1e9..1e9, binary32: -1e7..1e7}}
        sinh: {op: sinh, domain: {binary64: -709..709, binary32: -88..88}}
        cosh: {op: cosh, domain: {binary64: -709..709, binary32: -88..88}}
        asinh: {op: asinh, domain: {binary64: -1.34e154..1.34e154, binary32: -1.84e19..1.84e19}}
        acosh: {op: acosh, domain: {binary64: -1.34e154..1.34e154, binary32: -1.84e19..1.84e19}}
        fmod: {op: fmod, domain: {binary64: "-1e149..1e149,1e-149..inf", binary32: "-1e18..1e18,1e-18..inf"}}
        remainder: {op: remainder, domain: {binary64: "-1e149..1e149,1e-149..inf", binary32: "-1e18..1e18,1e-18..inf"}}

  # The vector function ABI of x86-64 and AArch64, which GCC and Clang use for `omp declare simd`.
  vector-abi:
    base: c
    fenv: false
    names:
      - "_ZGV{isa}N{lanes}{operands}_{prefix}{op}{format}"
      - {name: "_ZGV{isa}N{lanes}{operands}_{prefix}{op}{format}_u35", max-ulps: 3.5}
    parts:
      isa:
        b: {vector-bits: 128}
        c: {vector-bits: 256, needs: avx}
        d: {vector-bits: 256, needs: avx2}
        e: {vector-bits: 512, needs: avx512f}
        n: {vector-bits: 128}
      lanes: [2, 4, 8, 16, 32]
      operands: {v: 1, vv: 2, vvv: 3}

  libmvec:
    base: vector-abi
    library: "libmvec[.-]*"
    promise: "the glibc manual: the vector functions have a maximum error of 4 ulps"
    max-ulps: 4
    names: ["_ZGV{isa}N{lanes}{operands}_{op}{format}"]

  # The dot products of BLAS, and OpenBLAS's sums. A name that ends in 64_ takes integers of 64 bits.
  cblas:
    promise: "the BLAS reference: a dot product in the precision that its name gives"
    fenv: false
    signature: float(long n, const float *, long incx, const float *, long incy)
    names:
      - {name: "cblas_sdot{wide}", op: dot, format: binary32}
      - name: "cblas_ddot{wide}"
        op: dot
        format: binary64
        signature: double(long n, const double *, long incx, const double *, long incy)
      - name: "cblas_dsdot{wide}"
        op: dot
        format: binary32
        to: binary64
        signature: double(long n, const float *, long incx, const float *, long incy)
      - name: "cblas_sdsdot{wide}"
        op: dot-add
        format: binary32
        accumulate: binary64
        signature: float(long n, float c, const float *, long incx, const float *, long incy)
      - {name: "cblas_ssum{wide}", op: sum, format: binary32, signature: "float(long n, const float *, long incx)"}
      - {name: "cblas_dsum{wide}", op: sum, format: binary64, signature: "double(long n, const double *, long incx)"}
    parts:
      wide: ["", "64_", "_64"]

  # The same as Fortran calls them, with every argument by reference.
  blas:
    base: cblas
    signature: float(const long *n, const float *, const long *incx, const float *, const long *incy)
    names:
      - {name: "sdot_{wide}", op: dot, format: binary32}
      - name: "ddot_{wide}"
        op: dot
        format: binary64
        signature: double(const long *n, const double *, const long *incx, const double *, const long *incy)
      - name: "dsdot_{wide}"
        op: dot
        format: binary32
        to: binary64
        signature: double(const long *n, const float *, const long *incx, const float *, const long *incy)
      - name: "sdsdot_{wide}"
        op: dot-add
        format: binary32
        accumulate: binary64
        signature: float(const long *n, const float *c, const float *, const long *incx, const float *, const long *incy)
      - name: "ssum_{wide}"
        op: sum
        format: binary32
        signature: float(const long *n, const float *, const long *incx)
      - name: "dsum_{wide}"
        op: sum
        format: binary64
        signature: double(const long *n, const double *, const long *incx)
