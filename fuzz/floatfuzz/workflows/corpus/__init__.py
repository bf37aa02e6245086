"""The regression corpus: cases that are kept in YAML files, and tried before any search."""
