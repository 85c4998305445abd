"""Copies of a plant over sites and periods."""
