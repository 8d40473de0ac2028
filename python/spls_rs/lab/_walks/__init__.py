"""The study of the landscape between two members of a front."""
