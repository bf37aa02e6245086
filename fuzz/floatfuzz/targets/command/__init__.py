"""A program as a target: a line of operands in, a line with the result out."""
