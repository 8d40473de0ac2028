"""Step 3: lines up the tables' names, and puts the problem together."""
