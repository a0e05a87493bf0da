"""Run the command line as ``python -m relinet``."""

from relinet.cli.app import main

main()
