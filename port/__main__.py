"""`python -m port` is `wxport`."""

from port.cli.main import main

main()
