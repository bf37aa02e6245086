"""Operands for the elementary functions: the places where their algorithms change, and the ranges between."""
