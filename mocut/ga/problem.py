"""A job as a pymoo problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from mocut.ga.cost import PaperCost
from mocut.ga.parameters import checked_weights
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job
from mocut.model.objectives import ObjectiveChoice, Objectives
from mocut.model.plan import Plan


class CuttingStockProblem(Problem):
    """One variable, which is a `mocut.Plan`. `F` holds the objectives in the job's units, maximised ones negated.

    A job with `max_open`, `max_stacks` or `max_patterns` has one constraint: `G` is the plan's `excess` over them.

    Args:
        job: What is to be cut.
        objectives: One to five figures by name, or `Objective`s, as for `solve`.
        weights: The paper's (alpha, beta, chi), each from 0 to 1. `F` is then its scalar cost instead, for single-
            objective algorithms.
    """

    def __init__(
        self, job: Job, objectives: ObjectiveChoice | Objectives = None, *, weights: Sequence[float] | None = None
    ) -> None:
        if not isinstance(job, Job):
            raise InputError(f"expected a mocut.Job, not {quoted(job)}: mocut.read_job reads one from a file")
        self.job = job
        self.objectives = objectives if isinstance(objectives, Objectives) else Objectives(job, objectives)
        self._cost = None
        if weights is not None:
            self._cost = PaperCost(job.form, checked_weights(weights), self.objectives.material)
        super().__init__(
            n_var=1,
            n_obj=1 if self._cost else len(self.objectives.names),
            n_ieq_constr=int(bool(job.limits)),
            vtype=object,
        )

    def _evaluate(self, X: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        plans = X[:, 0]
        out["F"] = np.array([self._values(plan) for plan in plans], dtype=np.float64)
        if self.n_ieq_constr:
            out["G"] = np.array([[plan.excess] for plan in plans], dtype=np.float64)

    def _values(self, plan: Plan) -> list[float]:
        if not isinstance(plan, Plan):
            raise InputError(f"a chromosome must be a mocut.Plan, not {quoted(plan)}: use the operators of mocut.ga")
        if self._cost:
            return [self._cost(plan)]
        plan, maximised = self.objectives.measured(plan), self.objectives.maximised
        return [float(plan.figure(name)) * (-1 if name in maximised else 1) for name in self.objectives.names]


def chromosomes(plans: Sequence[Plan]) -> np.ndarray:
    """Plans as the (n, 1) array of objects that pymoo calls X."""
    return np.fromiter(plans, dtype=object, count=len(plans)).reshape(-1, 1)
