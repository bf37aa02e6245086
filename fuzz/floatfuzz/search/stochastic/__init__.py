"""The test for bias, for a target that draws random bits of its own."""
