version: 2
findings:
- id: "ac88510a"
  reason: by design
  target: mylib
  op: abs
  format: binary16
  rounding: nearest-even
  kind: crash
  diagnosis: 'raised RuntimeError: too large (adapter.py, line 16)'
  operands:
  - bits: "0xfc00"
    value: -inf
  expected: {bits: "0x7c00", value: inf, flags: []}
  actual: {error: 'raised RuntimeError: too large (adapter.py, line 16)'}
- id: "6eae1f83"
  reason: by design
  target: mylib
  op: neg
  format: binary16
  rounding: nearest-even
  kind: wrong-sign
  diagnosis: wrong sign of zero, only where an operand is zero
  operands:
  - bits: "0x0000"
    value: "0x0p+0"
  expected: {bits: "0x8000", value: "-0x0p+0", flags: []}
  actual: {bits: "0x0000", value: "0x0p+0", flags: []}
- id: "11f2842a"
  reason: by design
  target: mylib
  op: neg
  format: mini
  rounding: nearest-even
  kind: wrong-sign
  diagnosis: wrong sign of zero, only where an operand is zero
  operands:
  - bits: "0x00"
    value: "0x0p+0"
  expected: {bits: "0x20", value: "-0x0p+0", flags: []}
  actual: {bits: "0x00", value: "0x0p+0", flags: []}
targets:
- name: "mylib"
  source: "adapter.py"
  checks:
  - abs binary16 nearest-even
  - neg binary16 nearest-even
  - neg mini nearest-even
guards:
- target: mylib
  check: abs binary16 nearest-even
  terms: correct rounding
  findings:
  - "ac88510a"
  sample: v1-07ef63f5
  cases: 24576
  wrong: 572
  limits:
    no result:
      cases: {all: any}
      a: {-inf to -2^15: any}
      result: {2^15 to nan: any}
      rounding: {exact: any}
  results: eNrtVztuHDEMlWjBEAIXTE5Ap0rpA7igU7lMbuCjqEix5R4hR8gRfLNEEqUR9ZlFkDYiMLuz+pDvUfxonYnyFp+H+Fgj4o0WtnXGlRFMHyGYWRDrG8TnklUF0cfmXNjYd2OoDdgRRJaPRhb5ZkKjVYBQoU36sZHrzGqB+hWKLh61NoTB5emyhVApxGlXWuH6n0b7E4QU+DJOA0wohzC4WnnVF4vFajka1FasdpbtqKNd+4XbNjLYpofj5IltNYPnJx7aQZtAh8IveVsoKkAfp6zh/rBuQBjFLYPQVl1Xs9IBojr8hX5ZYHOkUdzmVzFGE3qvGDqnqU4exLjYu0FnXBGODEizPmhuzQx2johwbc67OG7l1fzU+fshfXyvWFyLStAB6geCObCI+V6IOddMZs5AOVsyMmfBag+xL35p3kFWaex4cIgX/pB4+8JhjjBR6OsYU4aZgGBRh2qxlRBzNw56SM/XuAmy7k9TGjlDXmLiwOuhHYzrQ8Q3SM0Hc9wlBmHI1kVxM0950V0rDZ/HZdYqCwVMBMtzmuQyDnNvGNyNVdNjcRLX2CRDtIZ57GFZ96KHl03jguapqrK5LZANBwH/PsBK1bl1Lg3hGs5qWvUs9ic1RIE78Xya8dWvMcdigYVOA8scQwsFJzZcQfMm4NksesFJF/sW3yglTFjXWgdnRbjyz/FAIyVujKUrSr/qi/tjDw+4r7t43CHmphD7XvhamXPZ4/KbH+v3xP/qbt4skk2kuBdU0wOEjpWROwoOpjwu9RGUYGGmMUdo9m3sxcm6RLUNtlVmCJUN6lLAHcuwqj3c0NyvGBcKeOsu1eTHHF8kT70sUND2qZUBOssOO7cKAzb3nAPMtOuXKyXwmEcJyMVF4jVfBk1uWskhybFgbgfC1HSHO10x2tRcTm4Ry26QL4EPfhWOKTJ4xHI3HDBynXRzosDyvVY81JwCtiyKD+UGWWBa0cr97U3AWfkPsGXLli1btmzZsmXLlv9GnuOfhd9btvyj/AF/DoeG
  corpus: eNpjZGBgUGABElKXNI/CaEYg/R8ALb4E3g==
- target: mylib
  check: neg binary16 nearest-even
  terms: correct rounding, with flags
  findings:
  - "6eae1f83"
  sample: v1-e0622b18
  cases: 24576
  wrong: 578
  limits:
    value:
      cases: {all: 2 ulp}
      a: {-0 to 2^-14: 2 ulp}
      result: {-2^-14 to 0: 2 ulp}
      rounding: {exact: 2 ulp}
  results: eNrtVz1yFjEMtY3ImJ0tHCZFSiVDQckRRIaCY3AUMUNByRFyBI7Iyr/yz0dDiTWTb722ZD0/P8sbMJd9u/5OY8AYNmRmc+lhSVyyYWmwdgzhcutdYohtzRxoc8N/b1O11o/4+5QzhxKSsITJXXpCoOhNJgBeqJxCInkqAAVhNq9HRgeMmY4B7mvDQI2s+A6KnHGykH8K4RBa/jRzSNxKO4DMW9l3rt8ZH7eQMzPOWNSrgbJJyBcKn1L+lOHQbSGaXw0emC8PxqeR9IAeelvPU+u2NXqUxlnwehvdQHORX0ht6YWTltTRoUN52SxBIHP6SciFYjvkd/q9ZH8zaSTyfNh+OhUpdNHlhUWoaDnFxcdbGUuobEzq9AI6iIpOLNvproc3szJnY+iX19qQl15BPCrtJSc30HCjJpi6c/nBK7WjN7ftFO+PEURcBtkWXklWMN71hKdTjz0uhe5+hi5omDIXYSEymFFWt3s1GtO8tPRpZ6gCcou5fJUqRg9S/bRCwEuhpRpgRUu2+FmzKHjktUpQryiefxxlNGwdjLfAtBzOaCWRh99SEHnGa2stkwdXxfOAgc2i2NQXpzppOPShQgItTAd9ce/1ZEvkXRk94itbWghcSaTxcMgsXuH8pNfr5lND06kN8yqosgG+EhLFzvPtF27iTCkXVx238Kl6UI4JVvxQB+BfD3LHUJYOXrw7XmWYcGItobHjvcbdCjkW3EFJueRSM6drCjs5+WX5kjMMy+W52IMq1NZyvDwPwRxudSMF87xmbU0ou/4MUWtczZNiXuvW9b7fZTudQg2tba7SoO1uxu4C5eUt8DV5PcN8HYKuiJyJxETiZ3Mn4vX9CXgAXeV1wvSNxOs7KM0crxLUAIJ0B2gxrhUIGoAmHI6jdGUWgGG5dCED+U6ukh4vZDtM/tqvrlJL6lB8aAI7Fh8VuL6LlA4fJ0aIVDqC8u3s+u+ANFn+XjzNtm3btm3btm3btm3b/iN7kX9xtm37J/sDCmHTOQ==
  corpus: eNpjZGBgUGABEjvWSl+C0YxA2gEAOWMFDw==
- target: mylib
  check: neg mini nearest-even
  terms: correct rounding, with flags
  findings:
  - "11f2842a"
  sample: v1-cbc79e97
  cases: 64
  wrong: 1
  limits:
    value:
      cases: {all: 8 ulp}
  results: eNpjYWBgcABiDiBuYIAADgYEYATJAwAXLgEW
  corpus: eNpjZGBgUGABEjvWSl+C0YxA2gEAOWMFDw==
