"""Putting given runs in order."""
