"""The study of how far apart a search's local searches end."""

# Pickles from the first release look for it here.
from .runs import dynamics

__all__ = ["dynamics"]
