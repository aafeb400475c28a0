"""What a job remembers of the list that it was read from."""

from dataclasses import dataclass

from mocut.model.numbers import Exact


@dataclass(frozen=True)
class StoreRow:
    """One stock as it was listed, in the job's unit. `material` has one text for each thing that describes it."""

    material: tuple[str, ...]
    length: Exact
    quantity: int | None
    cost: Exact | None
    label: str | None
    from_option: bool = False  # given as `stock`, and not in a file


@dataclass(frozen=True)
class Reading:
    """How a list was read. A result file keeps the notes and the doubts.

    Attributes:
        notes: Sentences on the columns used, the rows skipped and what was inferred.
        doubts: Sentences on what may have been misread, to be checked before cutting.
        material: What describes this job's stock, such as ("SHS 40x40x3", "S355").
        store: All the stock that was listed, also that of materials which no job uses.
        store_rows: For each stock of the job, its index in `store`.
    """

    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    material: tuple[str, ...] = ()
    store: tuple[StoreRow, ...] = ()
    store_rows: tuple[int, ...] = ()
