"""Beam search for plans under a limit on open items."""
