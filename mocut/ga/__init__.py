"""Genetic algorithms for cutting stock: a pymoo problem, its operators, and the paper's parameters."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mocut.ga.memetic.algorithm import grouping_nsga2
    from mocut.ga.memetic.operators import MemeticCrossover, MemeticMutation, MemeticSampling
    from mocut.ga.memetic.survival import MemeticSurvival
    from mocut.ga.operators import DuplicatePlans, GroupCrossover, GroupMutation, GroupSampling, UniformGroupCrossover
    from mocut.ga.order_operators import BeamSampling, RebuildMutation, ReorderMutation, SpliceCrossover
    from mocut.ga.parameters import Generation, PaperParameters
    from mocut.ga.problem import CuttingStockProblem

__all__ = [
    "BeamSampling",
    "CuttingStockProblem",
    "DuplicatePlans",
    "Generation",
    "GroupCrossover",
    "GroupMutation",
    "GroupSampling",
    "MemeticCrossover",
    "MemeticMutation",
    "MemeticSampling",
    "MemeticSurvival",
    "PaperParameters",
    "RebuildMutation",
    "ReorderMutation",
    "SpliceCrossover",
    "UniformGroupCrossover",
    "grouping_nsga2",
]

# Loaded on first use, so that importing one module of this package does not import pymoo.
_HOMES = {
    "BeamSampling": "order_operators",
    "CuttingStockProblem": "problem",
    "DuplicatePlans": "operators",
    "Generation": "parameters",
    "GroupCrossover": "operators",
    "GroupMutation": "operators",
    "GroupSampling": "operators",
    "MemeticCrossover": "memetic.operators",
    "MemeticMutation": "memetic.operators",
    "MemeticSampling": "memetic.operators",
    "MemeticSurvival": "memetic.survival",
    "PaperParameters": "parameters",
    "RebuildMutation": "order_operators",
    "ReorderMutation": "order_operators",
    "SpliceCrossover": "order_operators",
    "UniformGroupCrossover": "operators",
    "grouping_nsga2": "memetic.algorithm",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mocut.ga' has no attribute {name!r}")
    return getattr(import_module(f"mocut.ga.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
