"""The moves for few patterns. Their kernels solve no LP, and use its duals only as values."""

from mocut.moves.few_patterns import counts_first, floors, sparse_beam
from mocut.moves.few_patterns.targets import at_open_corner, of_little_material
from mocut.moves.move import Move, counts_patterns

MOVES = (
    Move(
        "counts_first",
        counts_first.counts_first,
        counts_patterns,
        cost=counts_first.COST,
        share=26.0,
        parents=at_open_corner,
        grows=False,
        kernels=(f"{__name__}.counts_kernel",),
    ),
    Move(
        "sparse_beam",
        sparse_beam.sparse_beam,
        counts_patterns,
        cost=sparse_beam.COST,
        share=13.0,
        parents=of_little_material,
        grows=False,
        kernels=(f"{__name__}.listing", f"{__name__}.sparse_kernel"),
    ),
    Move(
        "pattern_floor",
        floors.raise_pattern_floor,
        counts_patterns,
        cost=floors.COST,
        share=2.0,
        parents=floors.at_provable_corner,
        settled=floors.is_out_of_reach,
        grows=False,
        uses_lp=True,  # it starts from the LP's bound
        kernels=(f"{__name__}.exhaustive",),
    ),
)
