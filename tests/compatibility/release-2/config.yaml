version: 1
run:
  targets:
    - {target: adapter.py, max-ulps: {cube: 1}}
  functions: [adapter.py]
  cases: 64
  min-cases: 1
  seed: 1
  corpus: corpus
  baseline: baseline.yaml
formats:
  python: {decimal-digits: 28, emax: 999999, emin: -999999}
  price: {decimal-digits: 12, decimal-places: 2}
profiles:
  loose: {cohorts: false, scale-rule: floor, hidden-bits: 4}
units:
  turing:
    - {format: binary16, to: binary32, block-length: 8, alignment-bits: 24}
conventions:
  mine:
    names:
      - {name: "my_add", op: add, format: binary32}
campaigns:
  nightly:
    targets: [adapter.py]
    cases: 64
    seed: 1
    corpus: corpus
    reports: nights
    keep-nights: 30
    webhook-format: json
