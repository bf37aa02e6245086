"""The report: its model, how a run fills it in, and how it looks in a terminal."""
