"""What all studies need: their inputs, runs, folders and reports."""
