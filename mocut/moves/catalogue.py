"""Every move of the hybrid. A new one is a `Move` record in this table, and nothing else."""

from mocut.moves import diving, few_patterns, rebuild, reorder, secondary, window

MOVES = {
    move.name: move
    for move in (
        *rebuild.MOVES,
        *diving.MOVES,
        *window.MOVES,
        *reorder.MOVES,
        *secondary.MOVES,
        *few_patterns.MOVES,
    )
}

# Names that `without=` has accepted before, and what each now stands for.
FORMER_NAMES: dict[str, tuple[str, ...]] = {
    "blend": ("epsilon_lp",),
    "blend_orders": ("weighted_order",),
    "nudge": ("hill_climb",),
}
