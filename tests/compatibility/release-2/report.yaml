version: 1
run:
  seed: 1
  seconds: 61.22
  start: "2026-12-25T00:14:42+00:00"
  command: floatfuzz run --jobs 1 --update-baseline --reason 'kept as a fixture' --report report.yaml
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
    source: adapter.py
    version: "2.0"
  functions: {cube: 1}
  options:
    targets:
    - target: adapter.py
      max-ulps: {cube: 1.0}
    functions: [adapter.py]
    cases: 64
    min-cases: 1
    jobs: 1
  definitions:
    formats:
      python: {decimal-digits: 28, emax: 999999, emin: -999999}
      price: {decimal-places: 2, decimal-digits: 12}
    profiles:
      loose: {cohorts: false, hidden-bits: 4, scale-rule: floor}
    conventions:
      mine:
        names:
        - op: [add]
          format: binary32
          name: my_add
    units:
      turing:
      - format: [binary16]
        to: [binary32]
        block-length: 8
        alignment-bits: 24
checks:
- target: mylib
  op: cube
  format: float8_e5m2
  rounding: nearest-even
  cases: 64
  skipped: 56
  mismatches: 33
  seconds: 0.101314
  exhaustive: false
  flags: false
  max_ulps: 1.0
  max_abs: 0.125
  accuracy:
    held_to: 1 ulp or 0.125 absolute
    verdict: beyond-bound
    max_error: 312.188
    operands:
    - bits: "0x31"
      value: "0x1.4p-3"
    actual:
      bits: "0x31"
      value: "0x1.4p-3"
    cases: 63
    not_correctly_rounded: 54
    share_not_correctly_rounded: 0.857143
    points:
    - - "-0x1.cp+0"
      - 3.609
    - - "-0x1.8p+0"
      - 3.75
    - - "-0x1p+0"
      - 0.0
    - - "-0x1.cp-1"
      - 1.641
    - - "-0x1.8p-1"
      - 5.25
    - - "-0x1.4p-1"
      - 12.19
    - - "-0x1p-1"
      - 12.0
    - - "-0x1.cp-2"
      - 22.64
    - - "-0x1.8p-2"
      - 41.25
    - - "-0x1.4p-2"
      - 72.19
    - - "-0x1.8p-3"
      - 185.2
    - - "-0x1p-3"
      - 0.0
    - - "-0x1.4p-4"
      - 0.0
    - - "-0x1p-4"
      - 0.0
    - - "-0x1.8p-5"
      - 0.0
    - - "-0x1.4p-5"
      - 0.0
    - - "-0x1.cp-12"
      - 0.0
    - - "-0x1p-14"
      - 0.0
    - - "-0x1.8p-15"
      - 0.0
    - - "0x1p-16"
      - 0.0
    - - "0x1p-14"
      - 0.0
    - - "0x1p-12"
      - 0.0
    - - "0x1p-10"
      - 0.0
    - - "0x1.8p-6"
      - 0.0
    - - "0x1.4p-5"
      - 0.0
    - - "0x1p-4"
      - 0.0
    - - "0x1.4p-4"
      - 0.0
    - - "0x1.4p-3"
      - 312.2
    - - "0x1.8p-3"
      - 185.2
    - - "0x1.8p-2"
      - 41.25
    - - "0x1p-1"
      - 12.0
    - - "0x1.4p-1"
      - 12.19
    - - "0x1.8p-1"
      - 5.25
    - - "0x1.cp-1"
      - 1.641
    - - "0x1p+0"
      - 0.0
    - - "0x1.4p+0"
      - 2.812
    - - "0x1.cp+0"
      - 3.609
  reached: [exact, inexact, zero, subnormal, underflow]
  missed: [overflow, infinity, nan, invalid]
  guard:
    terms: 1 ulp or 0.125 absolute
    findings: []
    sample: v1-30f703e7
    cases: 256
    wrong: 28
    limits:
      value:
        cases: {all: 64 ulp}
    results: eNpjYQACRgYGBRANJBkdGLgYGEIYmBYwiKLzQWpCQ8NWrdoaGrpq1crQUK9Vq9D5MkA1To6Ojk6OTs5g5ITKAwB0Ixpu
    corpus: eNpjZGBgUGABEg15hy7CaEYg7QgAPBIFbg==
    seen: eNqtjTcSgDAMBNehJQd/gZz+/ziwxqZgKCjQjpobaQ/FD6Me6I8YATJyCkpmFlY2EtKQVNQ0tDg6egZGpnC1c0izxl54TzRaIdrNS6O5v/yeeRIEDg==
- target: mylib
  op: sum
  format: binary16
  rounding: nearest-even
  accumulate: binary32
  length: "2"
  cases: 64
  skipped: 6
  mismatches: 53
  seconds: 1.088172
  exhaustive: false
  flags: false
  reached: [zero, subnormal, infinity]
  missed: [nan]
  guard:
    terms: accumulate binary32, length 2
    findings: []
    sample: v1-ff19c635
    cases: 4096
    wrong: 3398
    limits:
      value:
        cases: {all: any}
        length: {1 to 4: any}
    results: eNpdVk2PXEcV7Rlm0XwsHFbsGCHWhBVIRMq87/p8dWvHjvkBSBgJIi8cuwcJCYkNSyQsMqxghSwSRRYZ4uYfWAgFS5hJS2yseLAflu152M/dxTnVjgPuz/fqVd2699xzz629GV4X8N2dzc7+tJZbw3o6T2mcrqfL91cpTef/SePZ+2lYTFPaPB3S5cXi7fVBmtKwTosxLRfL7y9TWqThF2l9cv1BWg2P0vV0d/HdgzRi+bgYH198fhfm0uNHmPXuzXem9OiTT4a0+vD4xsXV+ttDWr67fnYyTCk9fM4Fy006SUN6kNJXf5uGabM8teMPrqX1+L00HizPF+lb/3qYNgfD+w9+l4YP07B6/eIqTctnH1xJl9Li37dPx3tPxmHxxvQsrYdry3vTnUXa3EhYsrkMR9PNg+nS8ngaHt8/Pjy4Okwf3Tl8htiOVzeenKZx8/R5Wh9vZFhOCHKZxpPltMDq9NGwWFx5cn5pcff0vac/W5yN6fTWz9dj+ut0ZwACeI2bYfrb4d3VydspvcWBM/5sPpgO04NlWt7cnI/T6erkyfBmei/9c5HXnI/L+6vNd54tX1/eHYcfpbeG2yldW92/Oj7847hMN8/u/2q9eBM+/BK4Lq+kxeL36x/fn/5+noZhc2tK648v35BrKR2Op2enBGA8HQ7/sAJ+aXKnlw6zZ+8M/5jeeLi5nU5X0+3nm/SNNZ5vLk3L87T5y2IzXf14de84jeQAXvv8mefPp3fkyPbhbGcXbDma7cw+exUvrzC5eXkzP9o/4v/efPb/r4Lz5lvW5bV/zna3POSCV+ZjoHjxbL4Ds1s35pm4r2333z+6wGk75S58m+3O9+e0xxH+Ftsw8LdD3/MlN9m7wJCPcri/2cnb6u0mn3vV4y0c/DL2o6/A3g9pY/+br73icoYnr/jCy7EdurHD/XG1hz3nF37CkaMXSG092y7+6RaHvOULs7tfnx3tZKS+NJttHd798t7O5/8Hrf3tdw8P57P5/mzffpaUvHLnAqdgl69tVxztfmqK6GUX9/Zn819/cTbzoqTWUayIVdaLRO+sckakMVYa24gJIgGDvYiTaLfTonXGGCWh1mJ8wBSDnyC2sFq8gx3YE4s5rfgoBitxaSRKsEH7ANtGayzwFstw4YKtpVXOVtaJsd5G1zuL+eJsVGWAMeypsI9o7xTc1eI6Ky19FovHTrne+Cbf1Co4utDChHfYyNNLuuRa65y0IRivlRerWwRj8NxZszVkSqFzeGSDh11vEFIwMRaIOYQoHXDwCKOEN9bBgtVGLK1b2/iW+0oM2mAIzmLc440/hkUPxBhnrHGekBoTQ+iEANQBW2KFEdcQYPxZCSqUyFGHlQZ7Wk/A6GqDwIiqNyHiIgQOc0hEKSlcgIngDHAFBj32Dg648w6jkqf1wBdAA8teRWct8oTwYAmpgF3nnAEuABq7KA0sfTQ1sxMLV3qacAAA5EHaQy/aRTIlNA7BB+06EAWROlGlDw7w205aUTEK0mfIOMmcMswT2YJAwQegianWME+mssik46DNkRhSCuM9AHdw1JI+CKPCdNN4JAimjXRgGEKAd8yB8Ma20rYA1OrAnbEO4Xt6HFpmzgXGivxjn66qWlBenAuOCXMu+gLWkAX6DXPcWmOKQeU4sqQVV8IheAuTCs5osq1HFkH+3irYMIWCbZuzRy9D3IJAREW5CmEXKCjYyuyGh8gAYvZwlOudUcYWGBJUkkLmgqvIJ4+q8apnPrQiR0gcVrCwvoiahzkgRo76GlWSYSIliTEo1iG6OvRaEbvKSUkCO1ZNKGnCGA80ELargZlI1wQH0AiY+A6eorCNrSN272G2QsoYYy5B0Mj2OUQjQMfYxrisNkYBCOSH2xlSjw5iiDxsiHNocgidLU0DwEuyE1DDZbiIKsSrokZow6JnTuA90UD8Dsyz/TbTxFuhMkLg16I2WEK46V0XI+iJKAlkG5qC0mdzBaMYA+qOABFSjXUtcsDtUYkNM+KREFKHDLQdAOpzlhrWegf8cnKhnJY65uFFDew0QoDYEHeAZCLKp82883armrwH1/oiUGfhcke8DLRYl5UK0kEPUTE+p6kmlchzW1F1WOY2e0RLTpWGRBLT9TVyKBR7p6BMkp0Dq+G6y9aEfDWU8NDTQ19Dh0ymO1RDA8QQGjAeYShwI1AAXR+xFVJQAXd+IhVNIVVFCYmmaoYiuA4uxYpe0dlQQOQM7HWoc4gLqxlQB8OmQZx9JE1zaXgF7EEeRqN17FsFrc21yzczBWFB+aLaiChi750rHAswRhBPV6x+S3m3KEFkXld0A3BxsSI/2DlYsBYFjmxpKj4eQ3/BBdS7LZnygHoOHfCB/OiCKmmADwQr+PpFESMSjWy3poQEuMrCFFQFBEe8LFpHca28C5UNrYXH2ud+Aw1yZBDSIbkiDCVCMTPRKUPDogE9KqnS8AGcUHHbbYRCl+VIWOShZ/2AFa5q2b5o3CMP2EARHRR1tg0oID2VBUSNJhHYfU3uo3ALDYWkYdOIuobjypeG5tHWaw9CIkMaoTMBPs+k803oa2GJlQHOOWBkAwkcKIJWsagQOPSfQHQRghV6tAc2GbRjMJfaZoNC0WrwG25K52zHOrEOrUcxTVlVZavI4KZrNQKjyrB9461xU4Av3rN+UXhoXQ2yDNl3tFhTqno2EUo+09w6HhSAP80okIxthyCBWUWuCYt//LJElY9ZlGgX0pC5xV1snx8jCx0FDfbL2IbKZ6KCELCIxmBcjVME4Ai2QHoRLXQI7OahyIOPNRLZ41hSSkarD4puaUN6wDGatXk/p0OVs4/lMbSMvIzscui5AAhfkBMWCvFNw7MVYZHYgYbB45dUw7sp0KYxN5D2/M3nIx5MJKNtWAiOxyEUg+axQ9jMcdoAj3VFeUC+2G8lQvis7QIFyEBH0WKhD5HnMJ7gQMqajnvTBqNyu8wJYW/27BYR83XRQF0ax2JSPE+6LucMOo/TYINuxMpgQ5e6tNvjHbUU2Uae0NBajVh15pdl3WZlxLEGMhDYZbKsWx5biJPkUx3fzD+0N7B5os+hRrwUFBJeQNky7gVSH1HRjm0qH1YyjiXEjsJfoXXCZe3B3Zibm8kww7itdO6EumcV+ja0IfMKW2sdWFdoodANomQyTUt2TFwX4b8wtCks
    corpus: eNpjZGBgUGABEr0XFm2G0YxA2g8AQYkF3Q==
    seen: eNrtjscOglAQRY+Kjfce9l6Cvffe//+vBEKMJi4kLNg4Z3OTmcy5aPyHUECEiQSK5oDbRCNKjDgJkugIJAqDFGkyZMmRp0CREmUqVKlRp0GTFm06dOnRZ8CQEWMmTJkxZ8GSFWs2bNmx58CRE2cuXLlxt7z+3KYv+8O1Gx5Qb0lZLcWrq43w9MtG93QtP7J0Wsiv298RPAGm/RcQ
- target: mylib
  op: convert
  format: mxfp4_e2m1
  to: binary32
  rounding: nearest-even
  cases: 64
  skipped: 0
  mismatches: 383
  seconds: 0.222579
  exhaustive: false
  flags: false
  guard:
    terms: correct rounding
    findings: []
    sample: v1-e5d4ae1a
    cases: 4096
    wrong: 4096
    limits:
      value:
        cases: {all: any}
      nan:
        cases: {all: any}
        scale of a: {2^127 to nan: any}
        largest of result: {inf to nan: any}
    results: eNrtl2t2GzsMg3N6uoC7QpL7XwL/9ErAB9l7aJ3YiWck8QUCnN8/5/Xfef/6+fnz7/VXvy4G/r3+8tfhgtmeqmp+z0/P+ZjprvOx98rU+Xaun4Xn47zO0vO599/qvdfP3zpr79Z7wFl/N919Z7X236132V3sFX1Pv1umdNA95fyR3Xv/uFU+Rbf11t3BiByXyXvhHhsP+oRVZePHTOtL624pirNzdXbbxbOhZLAdcGmnVnKKEnS/rL0eOebV2aC3EsVHO1fXnfb3my87TNQugN6K/TrWTks7IBvXXbnn5Onfc+FuVyLasTkl5GbkljaX6zg64UZeK4dVSxd3HNY5sghbKamxA6NTmwTPy7zsO3TKOJWsznxBQGlTkBRH2VBAxttx6d7etWXhwy8BznEPKLgRaNvWyyhFtslz/N6yulKzdvy6vT7OWVtw43JTOKPEsPHpY0eVU8XhEFYgonlUxTZ4jZi7ovFqBHTXxgdxqV7hKKPz4XSNnSZBsrX99jsKahsfACrdbKfl6LW9ypdxIUhdA2tcFZZugowiDlPMF5iDCyRSvRXTkzLYnKwRrDABmhtYOMUJywyB6waWcSlMXC/XxOK2GGp/+9hpIW8OHQcVnNmobSfGZo0w10yBDrSFLzqi8PQ2BQ0tt40xqibHLoFwwqOuNgUWXvpUB3Lzs8aoMXbvwUgv/IZt3QfYLbBxjtkNT5/j7t29ZDJJLCUY02fzdkbEZm6OywPw26To5YKB3HIVsCun1s6FbhyXyix2hMPM99MfzSjDT+m/21fQV49EYx60aHmaRqG6ryM5jrPsyEQAHAy93GmBASC0NyutfDDCumtNo6TN2kP5hc4B0fwWpJ/mqYeegkU3nUUG/S1K5tSYW+URqriQnA6JED8liFVxgYS4whCQas/jhIm4mzSRBJPP1jf5ILz7UUvS4CKmM1wJ4LSEdjHe1CIJcb9HxivUl7vzzevb3Z9SuThEMI+JF/BfXreqmw7cxguzUERDh6Tft9MyVMFJQTbptYIKGSGuQee/HnV1fyoFFaH0zpIJ6XFRkrWNykVGHJcpoHF4niKncr1PNRUEMBxj9M080HJ9+fZAZ37UCqYpikmyTA4LSZrTI9AdabSAMKv1I6liRqsPrCbzm1pqviaPNOdnmMw0glTwxaF1tHZpD9NNEB3vnGND6cO3g8Bjuxj3fMBjUfGR8Qlu01kWJrOPIdaZixdVa3oBrjKYHLjJDvKbYjCbzKwwGZCBqepVIgkoVounXYMFIUrJZjSQ+8V5ETJFpr0MvZ15KidbWjpM3TRep9s3pBEQUDePJPQFqj+ZseojnQ9oXVF3e5FmMwu/6ajDDGk3SmjQvYF9XEgYQVLuXkYpJlXTELOM7ZXRHE6VBM+XJn4NdfS04t9wEVFORrxON30APWGfrgfsjD0D+45UvxmsMhJG8JLrjz5QmS5KNbB0dwYMW12azvqZVrjmLK4ysC6de2kzkFW4pYzHYaCvTNZx+PnIg5wJHu6uDkWivyhLhpkcjgL249tOr4O9CRqiUu1Hlc/ssm+mCAW/zh7m+qb8fg6reurHQwnTOAFU2pE+/3746c+DI20SIlk3nPjgTbqdcc7E/R6MGL6bx1weqqg2QQLU5vHJDSwLmZOSXrVBd5QdkUUAXtY6EuWnpc7zxQyPx/fq/7A3TQo=
    corpus: eNpjZGBgUOABEkzFn2O5fqfGHy8yWYbOZwbyf8XFAQD6nw01
    seen: eNrt08VOgwEUhNGDFHd3iru7u7u7W5Hw/kuan/AEDSxI51vMcu7cZMIhccWshIAf/30S/ymCbgwaMmzEqDHjJkyaMm3GrDnzFixasmzFqjXrNmzasm3Hrj37Dhw6cuzEqTPnLly6cu3GrTv3Hjx68uwlSEuSLCRFqjTpMmTKki1Hrjz5ChQqUqxEqTLlKlSqUq1GrbA69Ro0atKsRas27Tp06tKtR68+/Qb+rE3EqzfvPqIfjPiM3h4nNr7X9gX0SjQf
- target: mylib
  op: convert
  format: binary16
  to: float8_e5m2
  rounding: stochastic-a8
  cases: 64
  skipped: 6
  mismatches: 32
  seconds: 0.046466
  exhaustive: false
  flags: false
  reached: [exact, inexact, carry, zero, subnormal, underflow, overflow, infinity]
  missed: [tie, nan, invalid]
  guard:
    terms: correct rounding
    findings: []
    sample: v1-67c96213
    cases: 24576
    wrong: 8661
    limits:
      value:
        cases: {all: 2 ulp}
        a: {-inf to inf: 2 ulp}
        b: {0 to nan: 2 ulp}
        result: {-inf to inf: 2 ulp}
        rounding: {inexact and too small: 2 ulp}
    results: eNrtl3tcU1e2x/c5OQk7IcBJCHqASHdCgECpc4ioSO30JIQYEG1AdBS1EyjY6NA2KPVS652ehATCywZqO2itTXg1YmsBp9Z2aicgWkp94LPW29uLVB2ut52xttdPH/czc32A8gjazv3n/pHv5wOcsx9r/dbaa+99IMANjDd+hAC8DDgZCYYlwSauGSF+y4zwtwisjYv3ihwuoN1oFP9U2AkjRW61W06KZ/Dbe/UZufWECKobGi8b5kQsPCicvwFHkhPU4g/lVpCTxMxmtfykk4Wkdynqw+yNm0iyimxacb2qOumE92/CHyR/DfugPfoDcyx4BPSs5VfFAkrPsJbghpcwzT+q9YY6XEDR+11oQUqjqBF2k4suRLVlqAaI3IB9tBBhKW6acsQak3Oqm3PE4qQOUfzqM55Hl/N2ZnyfIg4Qpb3c7sSXh4e8pKKuF+bVJHdilaS6wEIM2ZeXcMMcsxSMtk25Kqri0RBZswRcmnvuHNFmbGcu86psjVJUWbltcJP009Lasr2oO8vQ5vCoojCh6mDMVqeIH8RD0qXwW/2lITHd9I2eEauXa1VbXuNRrpDd1o9gB8UOkeGM5mv3bLDhCJBpEo6EpJV9kgCcEUArrzgi93CeT6nFrfEaVA75dG4iRN92Tc+8MNdNJCXnC9x92OCM+oAsYv2cilRLIUMghpb1lP5DiSrKNQ8ngnaJoZxjHFi1NwT7olNYm5VCfDlvD9HqJISfmnezKh1ng9j1zoI8J7bvVGKyQuN1dizbhtRKgTGWX9Prga+WzCxGoZejMTbhzQwhPJ4W7W2ALd5dQo2O07cPflxw+dqlGUufxV86W98l1HydEWlS8H4MCuH/ZBBwCHxzmf2iZ8WFokPdjNFSUo47uo71Ctd0gGyMymLVRCjnYiTMqo+njah2AIR4A8srTv+rIH+Dx7kWvJCCrXycfW7dss+ZZLZwy+PAayYeEkmZhPPgUPhxsHefJBgPrvh3Zl9TvFKnX2k7agQdWDY9XxPwFjoFgjXZKDMxsc2QPO0T/tUDSowR/8bVZN3aBEK51ZKl5opgbx/FpXOFnc5hB5MVorcDyxMFuIM2bvu4Gix85E9BAkNQJYiBeB8n0/F4fbr577Nsx6TWhPhss4DvRCacNBRqevJWbzfy9BktmZjrUAMUbMK0DIlsdtdgH/4yjqKmR+0453FlNWVlALsMil4lA/cVSmY6HGs+b5V2rCS+vV7Z4uVxGZ2lOpBa5uAOBzuBje2bR2OkJ1COYYA4g6fPsgycfy7W9ix5VK0V85OVLgAvDe4KJz6IY5yLv6sGoa0md/VhUPPk+9YDw3PE7ipaKUCrLF4gmK12EYH8F4SHBlKsxrLexUNsaK0gfG319h8+dgk1Gq5jxV9Frh5ruDEY4P0b8TaXOY9xdQsrPeEsaA7EoE5CmEO/ZJacXtZeowbcCPXmmGXWHVfb+4itPQITi7SGP3SvBuH2+OHQt19/sSsWzbIjr/c77ntM1kODOd1s9EeFHYecbJDNWtUH4oGiyXZM3eOAl70lYdGphYDjNK2HFSD6COeVsoupgQcly/eZeevWbC2jMtUFauz7L90urkQJ8onq/3rjYY1N4PifnqOQwbyUVHM4l/f91/z32XxQs7aFOI4L1QN/HoY70r9qRtMwsZDeGLWpFfwHkrkC+8oHIlpYUiDiJHtfnM85HAIE/SBDsgW4cNiEn0N4wsUisa4Ja2LEQFpvDp4FUqfb4nINvMo95B+qnAF5wpRm3KDZCPTm6QIUVK1g9skSUrwR+ooILScQXailNqrlhRmvzeC5eqhubbMdKk3VdKi6P1QEg3DA5LEXaIO24GpXToiHgBzhcF2uiysOeyZ2HZHARfQ1kEMn8fgGlgfmzMuiP6uF9qtI5+gCauKwTaxAlGkVlBlVkacXitIysarBtAidFYrhU6c9jxCbmY9Rui0aZMduk8fXa7nhZQkKrRwM5bJqNjb0xLMGWNFUFCYegPb63ZDNlPMz6wOBoVOgYLHuw0v09K7uf2kg6Tfx/mKWgl6BDDTVa2WgluPq3J5jdXcHUMFYb0Ho+d85Os7OzFggi2HfQ08nPuiCDTvLO72/mZVjcdnRYzo+MgwTD+An9DoriDu4+7s2jsgu/YiH1cXRzoPU9e/PeEGjajBkLRFzYKt1GufaCvJ8WJRkjzZ5WUlEWIbu6om0z/lxx6d9hb5bhwdmr9Gphxb0hUigtfRsH8abI1ELUsvAaiL9Q/4lrF7iEDLNkbrsIRy53i0RZoZV4b824pJWVabSzZrX27xRGNCXUbb5Aby1jWd+q20SeJsxjlcQVmZYqBP9aAlVBrekEErX8oRQZFH3WznPmtA34V6hQC6aljHD1OOUWPfoZQ3yEsFJJqvbPkCw7yJDwDH5m80uuv1LPvjjTsNjgVVccU3Z2+xiYo40kV/XgWbPE37gfORIGc3mzInP7I1Kcn7xjTVFVay11ITqlcARBcOUC9Q6O830o3wu7zxpqms8QjNFTMyxzddzT0KmLkLo/IyPEQ87iuQsA2NZp0LaazQWZS771mlwPbKeLwvEU+qEIDeyaoeiJwZoV/VRByIK6CBQx8q4qKOuPWFp6l9Q/e9fFGbbYpCY6H9FUv1QrNhWenoJJdshaJAZezVdawn93L4MSY4jitVI6offoJQpyV+vmT74IP7m2TLU08BTqx5UzuKwzH9rexsu/YQOOwdcEYGbPEdp/rkLJ02cyPyU9D9XmHHjcKpj9hIq5hz3kzB1PQuzcvXfyLaLTTPSBSLokJYHAE2OtPzT1P2lT62ox3e5obB4EceSfL31j84Wrg48ibk5LMQyHQkrkKG8gFT1T7um1MD9ZHiHE6/1yDnZ9faBA7kFXdXrcGupftEplsz6C8w+pKngTIv8G39bHtccXRU3a02lYKsGWDMhZXLT7S0Ney3NVB8ICvpVcBbAjMu2rPcMeuKU+ILHuFuXT3+nf1DJYJyGGdbMGdc1S3ADjKhQkwD++kMiRXqxg8s19oGthzo1z5DxoDXZXOPluC40VnI/0rvLoaPJlp4s1+hiVlrmI2trtzrJ1GiNU54UwbnE8gX6mTKD1uZyxWtVAr3qajH5eJdYgGv07s1kzKt4w/yK+VqmWo/lqp8PCNX8ZwEpY/iRgwm5NStVYN4nihLZ8JnYF/hP2U7h86pxqoUJypFd+WJ/8DStQpy6yHaVlnZg6VeUZGu8t0Mon5kqsotE4bZzGeROrqrX/NZlkjJmrxl64L2wBytKuuJxKlhKWxbhuGbw7/8Gbdzhd1mvx2H6wfgkCjImVXGFVlQgBiCaLwu6WHCIXJMG8vN+pMLsdIm9RZsSn/j6qhTwvpl/ZTWEXe61NmobUPYLBiUBe06DxDxzI3Mmnp2Xk4KfLOBFQ6amoCbuJXGhff1hG4a8n2EWTho8qf0hXmJjka6RKlIm5Qx0s6fne59JXpChSZ83oFpbBYBBslk39E6TXmTOd9ACVw5sWiqV8fv1WCnOe+i6XVamrSVcLeuDrcJd3YUbFYoYp6qoB9/5uy3BH7KZxRu0avJEp4rPx4nfDpYLyF6hrUAkjT+ofQPwFz6m4AoewMDGIsq+jRCXNbhCyxWMl5CJznIHRbsSn8/j2csVi9M8Ivspd5/22BWskZvdtF3mTI4mjCbHtGWXemnLsS2S11ZGFr8SGNbEtgn39g+JHRpVqWP7LnnodJ52ptpjMO3sNjRwkhBdGthRh78t7mdKr4SZqHTFE3u/+kyUcdzSUdyilBZ5PJLacJKrq+zTLilX7iAbrGyYLDoYdw1gAiJF9wxdbOtW6ZbSMiKuIqxCUXgRZRO6+rZHES2WaGPyG/JptvPa9uijXnK/hY2hApJd5ZLTwqzY9gZowPjvgZr6LPmnWqoWm4VKaNFzx4AljWCr5HICJBlldSUW1z4MI7RPthbrn27dZFy4t5PVXuhVPcULEr9uSgDtMuNcuGpA3SHNHmxGbu7R8vJGXJSBnsAEuEwSAdjfZ8uDjWJhcvpSR6trJuqlCC6FSSsGvLutiZ1Pi4PDc07GNZDY4M3/AUZgAYAW8vYDgDdbmJEe7PYfnJHffMJHGojR9gkQo7+FvnrJsS/o7jt5w9qtmfhdPWhEFgDOu2JuA++6YicrYCeq8QEzQQjAJoaD0Pj4b08jxk1iAcP4iN43cLxAYnxO0O3YSR/j2YmpZm40jQxE5OiYMUbJKRKO3VMo6yMzUy7w+FRy7ui4H+R4ZyPgxC/06QP8tnHq1njMZ2XcS9ed5Z7Ygf+M2QbfqRybf+I+EcH752xyOYJJWUcTLEP2TrXeDZAlJs5kxkogx70QU4kZqTU4hXj5XSvwPgVBTlF2E/ckMXo+3DgQRPdaD/1oqtC9qwpBYmKdYHfmE6OJwyYkfUTrra2PjQvwXu6wW47YKUr3plFs8vqOzTj0XQJTg+63qYhJEu9n60Y54b/c1e3Q2Ns5RXdCYsee9+N2DutzL/k+F9CoETQ2m5M2FgkmdWOj05iJCuDUJYvfsATvmhlRJ7plHx/nQMwA4EMSuqMKjTwTk7bxHf9wimPl/wCa+vy8Z/VOuDgna6HR5PsV/dySJac85Yipz0k4hWn23qEx97hC7n50jDcim7hGxD+Tex/XEnmP85EYGwC8OZv1HSQ7OhYbn42btY2PXQn8/jcM7is0fMxIdmIOtT5tsreiwvAxUhlfCznm4h37ccXA+xewr9yRP2OdRzqJMdaYMc7hL1jNKXIKR6zA8R6Vk2sHHzsJH/8lAcdFzYzxifn6erjb2DcaGYHdJyICnJHdvMr8+PHjx48fP378+PHjx48fP378+PHjx48fP378+PHjx48fP378/L/jfwH6Wd7y
    corpus: eNpjZGBgUGABEqcZn5vCaEYg7QAAMHUEOw==
    seen: eNrt0EdSAgEUBNDHgIAgMGQQpIocBZQohvsfS2qWeoDZTL9N7/6vDjOSREnFJPgjHZNMtEEQtQdZOXmPCoqelJRVhKpq6hqaWto6up719L0YGBoZm5iamVtYWlnbeLW1s/fm3cHRydnF1YebT1++/fy7EtcfqcTdLxirEMw=
- target: mylib
  op: convert
  format: binary16
  to: float8_e5m2
  rounding: stochastic
  cases: 64
  skipped: 4
  mismatches: 48
  seconds: 0.01503
  exhaustive: false
  flags: false
  bias_at_most: 0.938
  reached: [exact, inexact, zero, subnormal, underflow]
  missed: [tie, carry, overflow, infinity, nan, invalid]
  guard:
    terms: correct rounding
    findings: []
    sample: v1-3cb056b3
    cases: 24576
    wrong: 0
    varying: 0
    limits: {}
    bias: {negative binade-end: 0.938, negative large: 0.938, negative near-zero: 0.938, negative ordinary: 0.938, negative small: 0.938, negative subnormal: 0.938, positive binade-end: 0.938, positive large: 0.938, positive near-zero: 0.938, positive ordinary: 0.938, positive small: 0.938, positive subnormal: 0.938}
    results: eNrtVzGW3CAMBaJCRQo2VUplq5Q5AkWKlHuEPYpygxwrx4ptwAgQMJOU4b83MzYG6etLCA+YA+/H56PZ2NjY2NjY2NjY2PifUP4DsDH408cLg+dISE9s/HHh9bxyaQDyeAPI3+rfCy9vqNz7w9q10hU+lGgZ86uQicDiinsG3LJREBoixrbhENXxx2VQLWITghK9DqwJQq0Jxdi9Mp9bqcMxlCaSz3OEUT8Q3E6JsqLMMMG1lB9uHiv42lmCgyd9KnDR+OdrvlUrY8brTnf7wD2w+k2XUuoPi4hwrVlfjqZTnRrLyHe1lgAZ2pVBUvDVDYzIpFrDAfnXYgUXBeEHZdfuScj94WgIL7N8/MhS0byqCKGtE3uvhyycbURPXK+tb6sAZ+7s5YgHpXsatX1+peKol8AYtNpU0FFc2TrKyT3vKobGUVO6Q2LZ76udw+pe0vsCZSMk1ew2ljfdY5uXhZYBjkvWHZawmEnsXi77rnLwKRijUKKbFaVr6Lbx7R8HbeUfQOP+Oa3e5uDsuXyj/nylR0vWD7scjPskDkzzPLQwOULKS0dt5EubI/gb7ZVjyU/6I8gA8FzNepCc59pajbO2ncyEW58wTgvNiZncavhdtclXVNYJqkFLpDh45ctVwHUBa9r5B/KcHoKwFoRzfCKbA00xWcHa49e+dpxc5Oo3CayiDsKn1d4eyuDvHBnYRUSRyh+30iuc
    seen: eNpjYGBgAAAABAAB
- target: mylib
  op: eq
  format: binary16+float8_e5m2
  rounding: nearest-even
  cases: 64
  skipped: 3
  mismatches: 512
  seconds: 0.011723
  exhaustive: false
  flags: false
  reached: ['true', 'false']
  missed: []
  guard:
    terms: correct rounding
    findings: []
    sample: v1-6c917751
    cases: 24576
    wrong: 1471
    limits:
      value:
        cases: {all: 2 ulp}
        rounding: {exact: 2 ulp}
    results: eNrtWD+P47cRHXK5CqVsAmohHwRXXFkBFrYLpXM67nodbIIU66uuVIArUqTMB6CUtSEjKRTnShd7QZDaTeoowCF1PoI/St6bIX/SfoQA9zv7Tr8/JIczb968YRBca/x/IXp5+0dSrln2UWpJEiTV9lQ+4z8OnxWv91n4H67YBh5/PEoJKwzlh4EPMInL/BmdDXqyDwsm1IFV8ngtTkeUDZ7gqz+sxVcZruzlAymZNkhwXn6lRhTcPHD+dbMGH65liXl8xrxhTSsTFhLZS7e4wpQqyaXJwYzj60vPn9zDqPkiDGsX/NnNMfxCYlQL+ElJFZ9sJJVgH9k4uOy3/PedGzWD8KdU86STsYQ6+CqYAzB/KbogDJwcHbmBnSXD6dd6u4W/Xv6+NMMwbR5cn2TivdlW3YUGiKth0hxScOe829FxfHGZpMKGXO0rLkrHqvX1AWHIHF9CwtKRq8HIOnWyvBe++lM69Q08ossWNYeYwbulensAha9cyoIZ8LoUr4vlVLqLRgOcki8yIgBScjq9xN0QCIsMnscH8SVqaL1489mTIVUY+TLR3fPXDY32/CAGs6jIZiJP/LIqIC/hG7gYCz/a9MF2eLLLUg73EhRv+78tdE/c0OBAg0SSZ9hJ0bDVYZwV0andYBfLKb6kaRMH6/EEf/B6mnxMo/rGTeQBtzOOX2KqoGC2Bbw9YxJwSOHknm+/ggm3Iit1WjlEOcnPJNtuoeN/WfFXdc4LN6WDaflZ2pmZV75lv4VVNyOWgzLqrzhAjn4IRZdimuatsgEn8RwSck4dE7FylG8TR5nD5jw7xxIwJxZLi0dbM1W9Ty0ekU5Mw8YcElFqdENWuRYGJ+UYQFjqpQc2G+kAzo3GvNgS0VzTAnZn0AcuQDj6/hWz19lsHR05/gVW3tFujLv2OQN5iJXnNhpXuJ1iSHcVZWr2Hfg9Jq6NTw6nNFLxDzgTiQCPlG1srkYKdus0bNnJEIfacFjm85CNRIfome+CcTfxsnYTm+ftzeC4j2z8xhyxejpC2ROZlStiPc1Lmp7ANOdlIGmP9KgwdyZjdb35CWPfqptG9HQYMNOp9Qko7zfZwoIIw3lbuWlhlO6QxpcASN93NBLUvyq3UZxvPNJKzwvdXPLN/VH8Oe5u5QwTln+fmuJbGketO97o0SDkH7YxJdqf2moAr/Mhyn84cON8OeITaehcJNtwyc6yGo7M8BNtHWv7NBSuazlvzH4p2HpKQtquVXea4eai/uPQtO7YN/uqzLs7B284A5V6HBTjhgovxpA9tPM4FH+Qqj0OWhP6U9+mxP5Sq34+20aX+YQACclx+LSWRrJYW2lXsw2gISiD5ntCGdSKzNroP0jw05nTIEXaYmBnosUY8od8VMm9BZrEsUoO68El8MfiNSadevr5rwaP4G6KlX5OlhnUhkZDkOt5tj6aTyDrNgX8/l1sHO6yukqlSc8TJD+ik8+R3tUezYwtAkOE8Lkj5cKVudc+3/9iPb/MGi+tV6hATTmp41lf4oz78LpbaB9Wa8w6HiIcYTpeXtQajjVFwrzzogL1GHPLkxFVyBnGzgwe8bj7oB66ysFleZafF0191RMyPRbGkG2foD8X/RQFRYO3wzpvvbIkzZvJoPpcE48KIyOl2Mpa6Qbv+PPaK8db2Unequi7MtjlnFWCR35cbuO9UDfIE/cUSEOIp9/ySyP1Rw3KzDAeu7DVKtBcGoxOR0QrB11xA+t3RycpQLxTesCHU33qusZRbbVvREuM1hyQJ4qfoJuzKmALhrw0RqrmzCWmwZZKPvU9qwN05mBk6nb2VA8KdoNtYV2hAzPVtlpFNyyGfYYXq+bgJryp8TXPL/j+jNy0uFTKYPXCx3DfbVi6YBKzRU/LQOmCjkJvikCssgkK+Uk+EQaag15jJc6KVACQFrzfw5QvkbysStRxSKVHVQxPWqrRiWiyO7ik0Z1i24Vrl+JXqDxbFRmqOIJct+pHfRlbAsJEjCSBlrNXuL2zaR7qThapaZXEdWKK4Y0D6fK6CZU/XA3QrfEAGH2/25g8J0XURd9bVBltUe2SisUTFYh43VOlyCq6XEwulODLncXiOW0CkmcsfN4H95nGegNq3YWGzLuklDNBsKMbFZaFR7QJqfFZYGy2nfQNaeUwFWVfV9yQsHDBCzy6QOF/VPMerT5nA+iqRcgIDtM6xuHlnYQrUj8JWh5i+GPb+4dSpkP3xHdb1PH/8t23Cq90e4UUovmlMxKMrOckk6TNB/ZXmS4+DrnoVfkl6d3SHWnqtso/nqvx6E9VRB1TbNwchTYXOdLfmT1PG4uuVpYUckuhplk82M+XvnvHAqzJR0n+5DVE1jjyYvFiVq4fEDXqBLoQEIpWrGu4F83F6vYSR+Mmma3ketd7Qgp+slR+trUmRWhT9r146nVP07mvjfxIkV+Dkvg7qXPxa7THnHt1MA5hxQ1+H49AUwodV7k2MD5eWJmO4+vekL7yRi8v5dKFUPbZSid7MHXnP0syMqutwtMq37xemE0/tAqbG2MUGfr/bOlD0vP+jWyk99sDRQelEobBt1QsX6j0NPeA5yCDb10JJl+yOshRFZavVR4ygwEs5GCLVHBbzdAl1FicoVN18jsOrDJaySekercaWwG/c9VqE8tPUpEdfu1NWTk30gplDWWjwgPblLHiOpLFAICuDYu13lQ5rM7WcewfFjB9phZ711p9lQ8h+RkoIytz/VLJGFUYu3TeKgcVU0ZlZjswsqbBa14TQPGoaQhNXawh5qzI5MwEaJ6wccD470wgDewcWl+MoOYd51725tfbRoM7HhAFsTOZ9BoSxsdr0RYcOXuVtU4H5In6yYOy32T5Xi69Bn3qf8r3bzgR6srHvjXiVVF5HXvLaDgznBfn3FFioBtqGT9VwH2zHvIXI1/jy8klonHLqhaodAwfoSyCCtjCahE3GXI3WXXRVuNjVPwceGxxCwAs6JnDsur4GBfzLsyiZizuvu5qOQ7Sikuf6uq/V9Ne+nTFp1WNnGGBzxt6nCyjwWgdmwjBfN88n9j0AcrTCnqTOaSiLfTjtzhO1dmZGXeHgJX9bUJgwM2u9L4pVO9u9awFoIOSRJ32PCz4Bfa8hrorKs7YtNPR134hNzvFKLkk+djOttiREUbeazNet8iSnuft7Gq4UNjbHlZdqRxZjDqy5b2VYOZttZaoljmzz7c3mvfFty2qkbm19lpbN9rgxEEsVfmhzcrykK+Cku6Y9RJORDOp034ezDpnJXSfVMkkC+qVTMtQOBwG/MZ+Plon5bWnj6Nzk20mowB9r2dN2tiwg2EdnalN1c4dijdXhZ6nFLZ3bGcZ18JCQ0drbUhNsMlIY+AfrMZbQ1cuSp3pCaLlpNbBb4nOexMoRz71g1/CAKfq58oey4EE3M+suam5N/o8w/gzra2qrlDbXBiQPoQ5c2e53c7Qh6Whj+DcWo0DeLN+yvnvFVEzvvtS7mLRxchg6MUfqsvnRFG0xm7X3cTDmeXxTDlF6xIgTlGPPvLRqpIdCXwcThoTJ/JMXk2c1P2FHkxkK1aZR2rNUs1sHox4i59s/YUey9XeFPLENJn2Du7Hd5zioL1KmiCbC1Uekb7oNFlG++sOdYZ61465VQTvTSdWizaLy8+/YIVNw7EuftzrL/gQ2bpvJzgAVDzIjMlEedbPtnLM2nFl/6w7SzXS3ePGqnMz4YZcBUGNVk3l45VYFxaC+9c5AfL+en+9v95f76//w+t/07IFmg==
    corpus: eNpjZGBgUGABEqmyU+fCaEYg7QAAKc0D0w==
    seen: eNrt0ElSwgAUBNCXEBUFFUGZccCBUQyDCjhw/1sR1KLKE2STfqu/6a76cSTLvwQpC1OWS0QOEr/fCP/uQ0fyjp0oKDp15lzJhbKKS1eqauoamlraOq7duHWn696DR096+gaGRsaeTbyITc3MLbx6825pZe3Dpy/fNqnv77b9tASZvS06wRGV
- target: mylib
  op: neg
  format: decimal32
  rounding: nearest-even
  cases: 64
  skipped: 0
  mismatches: 308
  seconds: 0.027713
  exhaustive: false
  flags: false
  reached: [exact, zero, subnormal, infinity]
  missed: [nan]
  guard:
    terms: correct rounding
    findings: []
    sample: v1-901ce6f1
    cases: 24576
    wrong: 24576
    limits:
      value:
        cases: {all: 2^36 ulp}
        rounding: {exact: 2^36 ulp}
    results: eNrtV12aozgM7Id92z2UP4KDgzsQDApmJiDd/xKzVaJvMai/yQ+xZalUKnn++YIZ/v339fXnsssuu+yyyy677LLLLvtrjP8HuOyyyy677LLLLrvsssv+Hiv/fn3pYabZYCKRrzYcFtS0MbWlmIZoYWnM8oiHpseRNWEdlhxlUD4L+i1d2QO+ZJNQgllR4+KgbcXLWKPxARyOeFWhqw2fZm4fovInEzrLAesthnbSLGHCI64JdIYFY1ENbXlYG7TSM+LzHy1G5oCTtSIIe1QuR0Sqi0V4eWuzmEqHJTj4pkyVv5cteVqa0/5ZCQMSZyZRFAEhfqv6HIGS/tYjJ9OOkTAZwoUVXB0tt4yiETotvdrTOgDUhG9jeJVh0qsAZWVAq+mAbzHYfQxvbIqRnhbrNW87MNeaNuytSINBJds16Tra4NDjZz0BJkRbu7l3s+Ox4EOnq0Zg/MaiHOYkVhHFavHwRQU15b6Ojt5w0zF0PyZalSQ6qI1BeyOUOGUameJZ6kys4GtVaTQftrBqqeL1uWmjr4rSy1i4Dw913YXbAJisiIPnK77h+y9ZLLUn+DGBCyiPHUEPPkBkJdm2OJE2bpptuc1mgzB81U1Hoj9NAQDV2rwYGOIN2IMowdAD0LW9oXBW7LtPhxJJbET5V+KPbxXFlyAHQd4fZAv4hjiKPs33FQclkAebJ0T26LsHDXYVB0d53o0oAMYnXdy4SVC9JVhrjU1ICkFz9WInBNhb4Qn52m/AidOr2Wgj+PX5gAb4Y6fYhG3YswDCAtak8AB77l78jsznot1ZS+4DIDSFtaxTGOXMp09gleoIj+yJEzw8L7fGxk0LAGW7HwERrIztA3cbkgoB3hd7aAnwPXlXKDoZh/ZwUKK1qA5K7SB8nB9wCzb7udZ5Y9619ZxRn518qV5N2+otkL4ECjIwU4LChEgCkxlk0qIiaFtQdpgHKs1bdAsziw7J4CIdFnarvV9Z+pvJi6QFH/UQ+ywApDOJkj0v1SZMKHgLv3fVvnSth4ueQF44qUGLP4hk6Nezq4FVxcvN2LAJHY1mAllQ0mjJKFpCBswnnvrLGyE0DJD1jYXy48rVwltFvwfsC4WVwgNXoCkTPLBPkr55eq5jTALNg8IZWSyt+M47dHcGJlYeBJdpQtE+4OsG8hyT9/cpSA9W83CRmJJJgxgmSrNXEHkhTNfylmCDbXy+oXVOYRm8LIxT9IUN4x1t4vMBX5qpVFdt6vUphFOv72DoJ++VwB6BNHwqol/Nax9u6I/5yC0yXdmvfoIvdG209e3aLez9eiOum+77gd4NWwYN9Tt3ruXPiCxfEEJowtOHBbLB0RniAhfTe+bAIpzsmp6NexRvvESvIyqfZXY68tHxjZifOLhjchqefPe00JPOhfozt9jIE6hwjFE3HNjkYd7pGFt13BwdB8WHyrpysqCDToqdQo2Appalhrcq3kwJ9cRcWLg42z2RCchjP0XC8mxct1KIodPCn18/qKnDnB8gAoci0QyssZMJ+n4/ZZ0/CHuiQprC4WyDxcrQM3Tu8GLWIpAeORt1OZPfW39Du7JT8LZS6p8DcZnHkysNk9OoMvnWIv0njCHHMwqssg4w6ASdiJCNNx6OFOQWXMPAuT93hOykBmGl8SHkVwdXy+BifDtSKE/cGYBXQ+ETH6nF57YtM8cNCJ/YjEsQDMIADDPntM8seHpQuCwp3S/Fq8/udqVJiVeRIAR/QUvkhAmmfWbN/YKCLQ2kk9wsQOBeqaZk2695OQWTf7uP1uy+0UsVLOV+wRWAfQX+rMmzQsc9zX1Tqxw/yEfvSfdlI/1EZ284zEt/u/kFSHPH1XsfeFXL67hGTKY5e8+Lv4iPbZOfawnxKTM4OztqVmocXy5FJt8drxC7OtdzDAMCxoUk5upsfx/UN5TMwD39zVsLkgZHtyCkp3jguPKtJ1eHRvwp/WEGctJ3RcQbr5hfGpAwSt96e+JSVb2QvCJQgNgS+CSYRudldLVzSqJBF9Dm085oFP6SjmzL5+PTfsGs2sG6syHw0vvtAQCEHhVLJ9f9WogLYg+435JeYyA0edswli0MZw0ojhlg+vjh15trxi76c9+KmIezfZNIPztEPwx+i4ufTv7hYqTT/4JT2GI=
    corpus: eNpjZGBgUGABEiwyd5NgNCOQjgcAIY4DSA==
    seen: eNrt0ldOQgEUhOEPVMR+wV4RCyrYe8cGWLH3sv9lGA1xBRpzE+Z/mXk6k5wRU9W/KxJqoqGmpvKBL1erTky9uAaNmjRr0apNICGpXYdOXbr16NWn34BBQ1KGpY0YNWZcxoRJU7Jyps2YNWfegkVLlq1YtWbdhk1btu3Ylbdn34FDRwqKSo6dOHXm3IWyS1eu3bh1596DR0+evXj15t1H6Nsn/4BEheB7ocFP/v1LkdC3/wRgpDEL
- target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  cases: 64
  skipped: 0
  mismatches: 15
  seconds: 0.219654
  exhaustive: false
  path: long contiguous arrays
  other_paths: {offset: different, reversed: different, short: different, strided: different, unaligned: different}
  flags: false
  reached: [exact, zero, subnormal]
  missed: [infinity, nan]
  guard:
    terms: correct rounding
    findings: []
    sample: v1-07ef63f5
    cases: 24576
    wrong: 0
    limits:
      value:
        cases: {all: 2^20 ulp}
        rounding: {exact: 2^20 ulp}
    results: eNrt1zENAAAIBDEGRkTiXwX4+DY5Edf19psCAACSeAAAAIhzL4EAfQ==
    corpus: eNpjZGBgUBAAEuVMjbzFH/eGNnQpxEpd0jzKAAUAdEEHEA==
    seen: eNrFz1lOAgEQhOFv2GQbEEyQsClbgAQQVHYU738aj+CQ8QLAA/Wnk3rp7qrfwJ0V3EDiBpL/388uJS3jQVZOXkFRqKTsUUXVk5pndQ1NLW0dL3686urpGxgaGZuYmpl7s7D07sOnlbWNrZ29g6Mv307Rruj6NYRRsrh5nPBygmj+AAfNDBw=
findings:
- id: "ec2cdd38"
  target: mylib
  op: cube
  format: float8_e5m2
  rounding: nearest-even
  group: "8cc3fa42"
  kind: inaccurate
  count: 33
  operands:
  - bits: "0x34"
    value: "0x1p-2"
  expected: {bits: "0x24", value: "0x1p-6", flags: []}
  actual: {bits: "0x34", value: "0x1p-2"}
  diagnosis: 60 ulps, or 0.2344, from the exact value; it is held to 1 ulp or 0.125 absolute; the largest error is 312.188 ulps, at 0x1.4p-3; seen only for |a| from 0.156 to 1.75
  replay: floatfuzz replay report.yaml ec2cdd38
  known: kept as a fixture
- id: "90fe5773"
  target: mylib
  op: sum
  format: binary16
  rounding: nearest-even
  accumulate: binary32
  length: "2"
  group: "97d0e8fa"
  kind: wrong-value
  count: 53
  operands:
  - {bits: ["0x0000", "0x3c00"], value: '[0x0p+0, 0x1p+0]'}
  expected: {bits: "0x3c00", value: "0x1p+0"}
  actual: {bits: "0x0000", value: "0x0p+0"}
  diagnosis: drops the last term
  cause: drops the last term
  replay: floatfuzz replay report.yaml 90fe5773
  known: kept as a fixture
- id: "e38d86ab"
  target: mylib
  op: convert
  format: mxfp4_e2m1
  to: binary32
  rounding: nearest-even
  group: "27f5648d"
  kind: wrong-value
  count: 64
  operands:
  - {scale: "0x7f", bits: ["0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0"], value: '0x1p+0 * [0x0p+0 (32 times)]'}
  expected: {bits: ["0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000"], value: '[0x0p+0 (32 times)]'}
  actual: {bits: ["0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000"], value: '[0x1p+0 (32 times)]'}
  diagnosis: values are wrong
  replay: floatfuzz replay report.yaml e38d86ab
  known: kept as a fixture
- id: "0add8fd7"
  target: mylib
  op: convert
  format: mxfp4_e2m1
  to: binary32
  rounding: nearest-even
  group: "87bd8cf6"
  kind: wrong-value
  count: 164
  operands:
  - {scale: "0xfe", bits: ["0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0"], value: '0x1p+127 * [0x0p+0 (32 times)]'}
  expected: {bits: ["0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000", "0x00000000"], value: '[0x0p+0 (32 times)]'}
  actual: {bits: ["0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000"], value: '[0x1p+0 (32 times)]'}
  diagnosis: at the high end of the range, values are wrong
  replay: floatfuzz replay report.yaml 0add8fd7
  known: kept as a fixture
- id: "fae86646"
  target: mylib
  op: convert
  format: mxfp4_e2m1
  to: binary32
  rounding: nearest-even
  group: "f3dc19d5"
  kind: wrong-nan
  count: 155
  operands:
  - {scale: "0xff", bits: ["0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0", "0x0"], value: 'nan * [0x0p+0 (32 times)]'}
  expected: {bits: ["0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000", "0x7fc00000"], value: '[nan (32 times)]'}
  actual: {bits: ["0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000", "0x3f800000"], value: '[0x1p+0 (32 times)]'}
  diagnosis: in a block with a NaN, a special value is lost
  replay: floatfuzz replay report.yaml fae86646
  known: kept as a fixture
- id: "8c96b86b"
  target: mylib
  op: convert
  format: binary16
  to: float8_e5m2
  rounding: stochastic-a8
  group: "acf74c49"
  kind: misrounded
  count: 32
  operands:
  - bits: "0x3c80"
    value: "0x1.2p+0"
  - bits: "0x80"
    value: "128"
  expected: {bits: "0x3d", value: "0x1.4p+0", flags: [inexact]}
  actual: {bits: "0x3c", value: "0x1p+0"}
  exact: "0x1.2p+0"
  between:
  - bits: "0x3c"
    value: "0x1p+0"
  - bits: "0x3d"
    value: "0x1.4p+0"
  diagnosis: 'misaligned random bits: adds them 8 bit(s) too low, or misaligned random bits: adds them 9 bit(s) too low, or misaligned random bits: adds them 10 bit(s) too low, or misaligned random bits: adds them 11 bit(s) too low, or misaligned random bits: adds them 12 bit(s) too low, or misaligned random bits: adds them 13 bit(s) too low, or misaligned random bits: adds them 14 bit(s) too low, or misaligned random bits: adds them 15 bit(s) too low, or misaligned random bits: adds them 16 bit(s) too low, or misaligned random bits: adds them 17 bit(s) too low, or misaligned random bits: adds them 18 bit(s) too low, or misaligned random bits: adds them 19 bit(s) too low, or misaligned random bits: adds them 20 bit(s) too low, or misaligned random bits: adds them 21 bit(s) too low, or misaligned random bits: adds them 22 bit(s) too low, or misaligned random bits: adds them 23 bit(s) too low, or misaligned random bits: adds them 24 bit(s) too low, or misaligned random bits: adds them 25 bit(s) too low, or misaligned random bits: adds them 26 bit(s) too low, or misaligned random bits: adds them 27 bit(s) too low, or misaligned random bits: adds them 28 bit(s) too low, or misaligned random bits: adds them 29 bit(s) too low, or misaligned random bits: adds them 30 bit(s) too low, or misaligned random bits: adds them 31 bit(s) too low, or misaligned random bits: adds them 32 bit(s) too low, or misaligned random bits: adds them 33 bit(s) too low, or misaligned random bits: adds them 34 bit(s) too low, or misaligned random bits: adds them 35 bit(s) too low, or misaligned random bits: adds them 36 bit(s) too low, or misaligned random bits: adds them 37 bit(s) too low, or misaligned random bits: adds them 38 bit(s) too low, or misaligned random bits: adds them 39 bit(s) too low, or misaligned random bits: adds them 40 bit(s) too low, or misaligned random bits: adds them 41 bit(s) too low, or misaligned random bits: adds them 42 bit(s) too low, or misaligned random bits: adds them 43 bit(s) too low, or misaligned random bits: adds them 44 bit(s) too low, or misaligned random bits: adds them 45 bit(s) too low, or misaligned random bits: adds them 46 bit(s) too low, or misaligned random bits: adds them 47 bit(s) too low, or misaligned random bits: adds them 48 bit(s) too low, or misaligned random bits: adds them 49 bit(s) too low, or misaligned random bits: adds them 50 bit(s) too low, or misaligned random bits: adds them 51 bit(s) too low, or misaligned random bits: adds them 52 bit(s) too low, or misaligned random bits: adds them 53 bit(s) too low, or misaligned random bits: adds them 54 bit(s) too low, or misaligned random bits: adds them 55 bit(s) too low, or misaligned random bits: adds them 56 bit(s) too low, or rounds toward-zero instead of stochastic-a8'
  cause: 'misaligned random bits: adds them 8 bit(s) too low, or misaligned random bits: adds them 9 bit(s) too low, or misaligned random bits: adds them 10 bit(s) too low, or misaligned random bits: adds them 11 bit(s) too low, or misaligned random bits: adds them 12 bit(s) too low, or misaligned random bits: adds them 13 bit(s) too low, or misaligned random bits: adds them 14 bit(s) too low, or misaligned random bits: adds them 15 bit(s) too low, or misaligned random bits: adds them 16 bit(s) too low, or misaligned random bits: adds them 17 bit(s) too low, or misaligned random bits: adds them 18 bit(s) too low, or misaligned random bits: adds them 19 bit(s) too low, or misaligned random bits: adds them 20 bit(s) too low, or misaligned random bits: adds them 21 bit(s) too low, or misaligned random bits: adds them 22 bit(s) too low, or misaligned random bits: adds them 23 bit(s) too low, or misaligned random bits: adds them 24 bit(s) too low, or misaligned random bits: adds them 25 bit(s) too low, or misaligned random bits: adds them 26 bit(s) too low, or misaligned random bits: adds them 27 bit(s) too low, or misaligned random bits: adds them 28 bit(s) too low, or misaligned random bits: adds them 29 bit(s) too low, or misaligned random bits: adds them 30 bit(s) too low, or misaligned random bits: adds them 31 bit(s) too low, or misaligned random bits: adds them 32 bit(s) too low, or misaligned random bits: adds them 33 bit(s) too low, or misaligned random bits: adds them 34 bit(s) too low, or misaligned random bits: adds them 35 bit(s) too low, or misaligned random bits: adds them 36 bit(s) too low, or misaligned random bits: adds them 37 bit(s) too low, or misaligned random bits: adds them 38 bit(s) too low, or misaligned random bits: adds them 39 bit(s) too low, or misaligned random bits: adds them 40 bit(s) too low, or misaligned random bits: adds them 41 bit(s) too low, or misaligned random bits: adds them 42 bit(s) too low, or misaligned random bits: adds them 43 bit(s) too low, or misaligned random bits: adds them 44 bit(s) too low, or misaligned random bits: adds them 45 bit(s) too low, or misaligned random bits: adds them 46 bit(s) too low, or misaligned random bits: adds them 47 bit(s) too low, or misaligned random bits: adds them 48 bit(s) too low, or misaligned random bits: adds them 49 bit(s) too low, or misaligned random bits: adds them 50 bit(s) too low, or misaligned random bits: adds them 51 bit(s) too low, or misaligned random bits: adds them 52 bit(s) too low, or misaligned random bits: adds them 53 bit(s) too low, or misaligned random bits: adds them 54 bit(s) too low, or misaligned random bits: adds them 55 bit(s) too low, or misaligned random bits: adds them 56 bit(s) too low, or rounds toward-zero instead of stochastic-a8'
  replay: floatfuzz replay report.yaml 8c96b86b
  known: kept as a fixture
- id: "d7211192"
  target: mylib
  op: convert
  format: binary16
  to: float8_e5m2
  rounding: stochastic
  group: "b3c28030"
  kind: biased
  count: 48
  operands:
  - bits: "0x3cf0"
    value: "0x1.3cp+0"
  expected: {bits: "0x3c", value: "0x1p+0", flags: [inexact]}
  actual: {error: 'biased: went away from zero in 0.0% of 8,526 draws, where 93.8% should; it always rounds toward zero'}
  exact: "0x1.3cp+0"
  right_range:
  - bits: "0x3c"
    value: "0x1p+0"
  - bits: "0x3d"
    value: "0x1.4p+0"
  diagnosis: 'biased: went away from zero in 0.0% of 8,526 draws, where 93.8% should; it always rounds toward zero'
  replay: floatfuzz replay report.yaml d7211192
  known: kept as a fixture
- id: "739e07bd"
  target: mylib
  op: eq
  format: binary16+float8_e5m2
  rounding: nearest-even
  group: "d4950743"
  kind: wrong-value
  count: 512
  operands:
  - bits: "0x3c00"
    value: "0x1p+0"
  - bits: "0x3c"
    value: "0x1p+0"
  expected: {bits: "0x1", value: 'true', flags: []}
  actual: {bits: "0x0", value: 'false'}
  diagnosis: wrong on ordinary operands
  replay: floatfuzz replay report.yaml 739e07bd
  known: kept as a fixture
- id: "e18c158f"
  target: mylib
  op: neg
  format: decimal32
  rounding: nearest-even
  group: "83e51ad8"
  kind: wrong-sign
  count: 308
  operands:
  - bits: "0x32800001"
    value: "1E0"
  expected: {bits: "0xb2800001", value: "-1E0", flags: []}
  actual: {bits: "0x32800001", value: "1E0"}
  diagnosis: wrong on ordinary operands
  replay: floatfuzz replay report.yaml e18c158f
  known: kept as a fixture
- id: "6649e921"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  group: "e664d2c7"
  kind: wrong-sign
  count: 9
  operands:
  - bits: "0xe800"
    value: "-0x1p+11"
  expected: {bits: "0x6800", value: "0x1p+11", flags: []}
  actual: {bits: "0xe800", value: "-0x1p+11"}
  diagnosis: gives the wrong sign
  depends_on: position
  wrong_at: {length: 3, position: 0, view: contiguous}
  other_at: {length: 1, position: 0, view: contiguous}
  replay: floatfuzz replay report.yaml 6649e921
  known: kept as a fixture
- id: "eb0234c6"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  group: "4a4d1b66"
  kind: wrong-sign
  count: 1
  operands:
  - bits: "0xfc00"
    value: -inf
  expected: {bits: "0x7c00", value: inf, flags: []}
  actual: {bits: "0xfc00", value: -inf}
  diagnosis: gives the wrong sign, only when an operand is infinite
  depends_on: position
  wrong_at: {length: 3, position: 0, view: contiguous}
  other_at: {length: 1, position: 0, view: contiguous}
  replay: floatfuzz replay report.yaml eb0234c6
  known: kept as a fixture
- id: "34f78ea5"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  group: "7e1786f1"
  kind: wrong-nan
  count: 1
  operands:
  - bits: "0xfdff"
    value: -snan
  expected: {bits: "0x7dff", value: snan, flags: []}
  actual: {bits: "0xfdff", value: -snan}
  diagnosis: gives the wrong sign, only when an operand is a NaN
  depends_on: position
  wrong_at: {length: 3, position: 0, view: contiguous}
  other_at: {length: 1, position: 0, view: contiguous}
  replay: floatfuzz replay report.yaml 34f78ea5
  known: kept as a fixture
- id: "1c1b5d18"
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  group: "8ad8c3b6"
  kind: wrong-sign
  count: 4
  operands:
  - bits: "0x8000"
    value: "-0x0p+0"
  expected: {bits: "0x0000", value: "0x0p+0", flags: []}
  actual: {bits: "0x8000", value: "-0x0p+0"}
  diagnosis: wrong sign of zero, only when an operand is zero
  cause: wrong sign of zero
  depends_on: position
  wrong_at: {length: 3, position: 0, view: contiguous}
  other_at: {length: 1, position: 0, view: contiguous}
  replay: floatfuzz replay report.yaml 1c1b5d18
  known: kept as a fixture
mended: []
missing: []
