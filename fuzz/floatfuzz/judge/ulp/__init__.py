"""How far results are from the exact value: stating a bound, keeping the largest errors, and showing them."""
