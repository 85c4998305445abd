"""The way from an LP to a certified answer."""
