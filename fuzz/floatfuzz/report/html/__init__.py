"""Findings as HTML and SVG, for the dashboard and for `run --html`. They need no script or other site."""
