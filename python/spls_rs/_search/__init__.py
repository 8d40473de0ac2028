"""The searches, their progress, and the building blocks that they are made of."""

# Pickles from the first release look for these names here.
from .running import SearchInterrupted
from .searches import gpls, mpls, pls, solve

__all__ = ["SearchInterrupted", "gpls", "mpls", "pls", "solve"]
