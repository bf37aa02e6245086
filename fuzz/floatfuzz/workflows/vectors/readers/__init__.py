"""A reader for each kind of file. It takes blocks that start at the first case, and fills an accumulator."""
