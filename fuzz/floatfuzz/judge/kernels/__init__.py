"""Compiled forms of the judge's rules. `judge.compare` is their definition, and tests hold them to it."""
