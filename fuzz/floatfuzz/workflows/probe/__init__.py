"""Inferring a target's profile from its answers: gather them, fit the settings, and write the result."""
