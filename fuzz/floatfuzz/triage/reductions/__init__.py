"""Sorting and explaining the wrong results of sums and dot products."""
