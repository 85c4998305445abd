"""The inverse of the basis."""
