"""The Gilmore–Gomory LP: column generation, bounds, and integer plans by diving."""

from mocut.lp.generation import generate_columns
from mocut.lp.last_trim import last_trim_ceiling, longest_last_trim
from mocut.lp.master import Master, Solution
from mocut.lp.plans import completed, least_material, varied
from mocut.lp.relaxation import Relaxation
from mocut.patterns.problem import Column, Problem
from mocut.runtime.work import Work

__all__ = [
    "Column",
    "Master",
    "Problem",
    "Relaxation",
    "Solution",
    "Work",
    "completed",
    "generate_columns",
    "last_trim_ceiling",
    "least_material",
    "longest_last_trim",
    "varied",
]
