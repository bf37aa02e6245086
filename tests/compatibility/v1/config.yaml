version: 1
run:
  targets: [adapter.py]
  cases: 2000
  seed: 1
  profile: chip
  corpus: corpus
  baseline: baseline.yaml
formats:
  mini: {exponent-bits: 3, fraction-bits: 2}
profiles:
  chip: {base: aarch64, tininess: after}
state: floatfuzz.db
campaigns:
  nightly:
    targets: [adapter.py]
    cases: 2000
    seed: 1
    corpus: corpus
    reports: nights
    schedule: "30 2 * * *"
    time-zone: Europe/Paris
