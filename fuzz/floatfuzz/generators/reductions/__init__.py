"""Vectors for sums and dot products."""
