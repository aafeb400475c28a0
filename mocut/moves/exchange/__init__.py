"""Packing loose pieces into bars that are already cut, by exchanging them for others."""
