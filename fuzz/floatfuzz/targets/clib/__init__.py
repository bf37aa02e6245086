"""A shared library, or one function of it, as a target: `./lib.so` and `./lib.so:symbol`."""
