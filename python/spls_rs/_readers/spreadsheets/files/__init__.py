"""Loads workbooks and CSV files into sheets of cells."""
