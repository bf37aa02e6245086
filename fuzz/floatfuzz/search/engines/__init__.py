"""The engines that another library drives, Hypothesis and atheris.

Both only propose cases, which are then run and judged like any others.
"""
