"""Holds the place of the compiled engine, which Python prefers wherever it has been built."""

raise ImportError("the engine of spls-rs is not built for this Python: run  pip install .")
