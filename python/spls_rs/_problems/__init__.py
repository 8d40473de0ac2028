"""The problem types, and instances to try them on."""
