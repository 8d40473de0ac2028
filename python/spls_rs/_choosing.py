"""Chooses one layout from a front."""


class Layout:
    """One solution."""
