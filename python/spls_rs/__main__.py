"""Runs the command line as ``python -m spls_rs``."""

from ._cli import main

if __name__ == "__main__":
    main()
