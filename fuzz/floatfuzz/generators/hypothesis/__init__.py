"""Operands from Hypothesis strategies."""
