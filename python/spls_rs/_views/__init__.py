"""A result as tables, plots and a page."""
