"""Step 1: finds the tables on a sheet, and reads each by its shape alone."""
