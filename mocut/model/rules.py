"""The one definition of a valid pattern.

A pattern is judged by its `room`, which is its bar's capacity less the sizes of its pieces, by its `pieces`, and by
its number of `distinct` items. The predicates take whole numbers or arrays of them alike, and kernels ask them
through `mocut.patterns.validity`.
"""

from typing import Any, NamedTuple

UNLIMITED = 2**61


class PatternRules(NamedTuple):
    """What a machine asks of each bar, in the job's integer form. A rule that is not set is UNLIMITED."""

    max_pieces: int = UNLIMITED
    max_distinct: int = UNLIMITED
    scrap_room: int = UNLIMITED  # the most room that may be left as scrap
    offcut_room: int = UNLIMITED  # the least room that leaves an offcut worth keeping


def fits(rules: PatternRules, room: Any, pieces: Any, distinct: Any) -> Any:
    """Whether a pattern keeps the rules that no further piece can mend. A builder backs up where this is false."""
    return (room >= 0) & (pieces <= rules.max_pieces) & (distinct <= rules.max_distinct)


def may_leave(rules: PatternRules, room: Any) -> Any:
    """Whether a finished bar may have this much room left."""
    return (room <= rules.scrap_room) | (room >= rules.offcut_room)


def is_valid(rules: PatternRules, room: Any, pieces: Any, distinct: Any) -> Any:
    """Whether a finished pattern may be cut."""
    return fits(rules, room, pieces, distinct) & may_leave(rules, room)


def may_drop_pieces(rules: PatternRules) -> bool:
    """Whether taking pieces off a valid pattern always leaves a valid one."""
    return rules.scrap_room == UNLIMITED
