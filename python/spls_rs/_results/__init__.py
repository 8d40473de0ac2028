"""A result's data, how a layout is chosen from it, and how it is saved."""
