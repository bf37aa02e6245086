# state.sql is what floatfuzz 0.1.0 stored for this config: one night each of `swept` and `half-swept`, and a
# night of `killed` whose process died once every check had failed. Never edit these files.
campaigns:
  swept: {targets: adapter.py, op: [abs, neg], format: binary16, exhaustive: true, no-corpus: true}
  half-swept: {targets: adapter.py, op: abs, exhaustive: true, cases: 32768, no-corpus: true}
  killed: {targets: adapter.py, op: [neg, parse], cases: 50000, seed: 1, no-corpus: true}
