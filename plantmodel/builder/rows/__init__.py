"""One file for each family of rows."""
