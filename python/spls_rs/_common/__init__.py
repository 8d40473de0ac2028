"""What every layer needs: argument checks, errors, files and plain text."""
