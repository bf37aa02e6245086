version: 1
op: parse-hex
format: p53
entries:
- {operands: ["+NAN"], why: "crash in away: raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here | crash in down: raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here | crash in nearest-even: raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here | crash in toward-zero: raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here | crash in up: raised ValueError: invalid digits (libmpf.py, line 1328), though the operation signals nothing here", from: "mpmath 1.4.1 (gmpy integers)", caught: ["29ed95df", "46c4ea41", "747d29eb", "92c40842", "e39be256"]}
