"""What runs beside a target, in the target's interpreter: Python 3.8 or later, and the standard library."""
