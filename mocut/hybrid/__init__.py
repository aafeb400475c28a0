"""Method `hybrid`: a grouping GA seeded from the LP, with moves that know about order."""

from mocut.hybrid.method import METHOD

__all__ = ["METHOD"]
