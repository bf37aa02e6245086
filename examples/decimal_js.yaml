# decimal.js drops trailing zeros and has one kind of NaN, so only its values are judged.
version: 1

profiles:
  decimal-js: {cohorts: false, signalling-nans: false}

run:
  command: node examples/decimal_js.js {op} {format} {rounding}
  radix: value
  profile: decimal-js
  op: [add, sub, mul, div, sqrt, round-to-integral]
  format: dec20
  rounding: [nearest-even, nearest-away, nearest-toward-zero, toward-zero, away, up, down]
