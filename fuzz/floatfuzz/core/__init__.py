"""What every other layer shares: checks, batches of cases, the config, and reading and writing files."""
