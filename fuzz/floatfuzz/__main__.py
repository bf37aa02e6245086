"""`python -m floatfuzz`."""

from floatfuzz.cli.main import main

main()
