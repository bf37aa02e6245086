"""Reaching a target: what a TARGET names, the process that holds it, and what becomes of its failures."""
