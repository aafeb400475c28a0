"""Cutting the greatest length that the stock allows, when it cannot all be cut."""
