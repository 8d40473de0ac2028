"""The study that compares algorithms."""

# Pickles from the first release look for it here.
from .findings import Comparison

__all__ = ["Comparison"]
