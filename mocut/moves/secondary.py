"""The moves for objectives beyond the default three, and for ranges of demand."""

from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.moves.contiguous import contiguous
from mocut.moves.epsilon_constraint import ADDITIVE, epsilon_constraint
from mocut.moves.improve import hill_climb, improve
from mocut.moves.long_runs import long_runs_first, long_runs_within
from mocut.moves.move import Move, counts_patterns

_ANNEALING = "mocut.moves.annealing"


def _beyond_default(job: Job, objectives: Objectives) -> bool:
    others = set(objectives.names) - {objectives.material, "open_items", "last_trim"}
    return bool(others) or job.form.has_ranges or job.max_patterns is not None


def _beyond_least_material(job: Job, objectives: Objectives) -> bool:
    """Whether some figure that adds up bar by bar can be lower than in just any plan of least material."""
    chosen = {name for name in ADDITIVE if name in objectives}
    return (
        "trim_bars" in chosen
        or ("misplaced" in chosen and bool(job.form.places))
        or ("scrap" in chosen and job.min_offcut is not None)
        or (job.form.has_ranges and bool(chosen - {"bars", "cost"}))
        or (len(job.stock) > 1 and bool(chosen - {objectives.material}))
    )


MOVES: tuple[Move, ...] = (
    Move("anneal", improve, _beyond_default, cost=8, share=4.0, kernels=(_ANNEALING,)),
    Move("long_runs", long_runs_first, counts_patterns, cost=8, share=3.5, kernels=(_ANNEALING,)),
    Move(
        "long_runs_within", long_runs_within, counts_patterns, cost=20, share=2.0, uses_lp=True, kernels=(_ANNEALING,)
    ),
    Move(
        "epsilon_lp",
        epsilon_constraint,
        _beyond_least_material,
        cost=5,
        share=3.0,
        uses_lp=True,
        kernels=(_ANNEALING,),
        serves=lambda _: ADDITIVE,
    ),
    Move(
        "contiguous",
        contiguous,
        lambda _, objectives: "interruptions" in objectives,
        cost=5,
        share=3.0,
        kernels=(_ANNEALING, "mocut.moves.contiguous_kernel"),
        serves=lambda _: ["interruptions"],
    ),
    Move(
        "hill_climb",
        hill_climb,
        lambda _, objectives: bool(objectives.own),
        cost=4,
        share=4.0,
        kernels=(_ANNEALING,),
        serves=lambda objectives: objectives.own,
    ),
)
