"""Telling a new failure from a known one, case by case. How failures are grouped plays no part in it.

`severity` says how wrong an answer is. A *guard* records that for each case of the pinned `sample` and of the
corpus, and holds all other cases to `limits`, which are set region by region. `guard` makes and renews these
records, and `packing` stores them. `findings` turns what got worse into the findings that fail a run.
"""
