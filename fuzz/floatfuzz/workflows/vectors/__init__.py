"""Test vectors: writing cases with their expected results, and judging results that others recorded."""
