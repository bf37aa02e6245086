"""The filter for the formats within binary64 that are too wide for estimates in plain doubles.

`arithmetic` computes with pairs of doubles and keeps a bound on their error. `estimate` says what a
function's estimate must give, and `estimator` lists the functions that have one. `rounding_test` decides
which estimates round as the true value does.
"""
