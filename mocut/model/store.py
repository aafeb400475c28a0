"""The store after some plans are cut."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mocut.model.entries import NO_STOCK
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job
from mocut.model.numbers import Exact
from mocut.model.plan import Plan
from mocut.model.reading import StoreRow

OFFCUT = "offcut"


def store_after(plans: Sequence[Plan]) -> list[StoreRow]:
    """The bars that the plans leave and their offcuts worth keeping, by material and then longest first.

    Jobs that were read together share one store, which also holds the stock of other materials.
    """
    together: dict[object, list[Plan]] = {}
    for number, plan in enumerate(plans):
        reading = plan.job.reading
        together.setdefault(reading.store if _knows_its_store(plan.job) else number, []).append(plan)
    rows = [row for own in together.values() for row in _rows_left(own, named=len(together) > 1)]
    return _tidied([row for row in rows if row.label != NO_STOCK])


def _knows_its_store(job: Job) -> bool:
    """False for a job that was not read from a list, or whose stock was replaced since."""
    listed = [job.reading.store[row] for row in job.reading.store_rows]
    return [(row.length, row.quantity) for row in listed] == [(entry.length, entry.quantity) for entry in job.stock]


def _rows_left(plans: list[Plan], named: bool) -> Iterator[StoreRow]:
    """`named` says that other stores go into the same list, so that stock of no material takes its job's name."""
    first = plans[0].job
    store = first.reading.store if _knows_its_store(first) else _own_store(first)
    taken: Counter[int] = Counter()
    for plan in plans:
        job = plan.job
        rows = job.reading.store_rows if _knows_its_store(job) else range(len(job.stock))
        material = job.reading.material or ((job.name,) if named and job.name else ())
        own: Counter[int] = Counter()
        for run in plan.runs:
            own[rows[run.stock]] += run.count
            if job.min_offcut and (offcut := plan.offcut(run)) >= job.min_offcut:
                cost = Exact(0) if job.priced else None
                yield StoreRow(store[rows[run.stock]].material or material, offcut, run.count, cost, OFFCUT)
        taken += own
        # An option such as `--stock 6000x4` gives each material that many bars.
        for row in rows:
            if store[row].from_option and (bars := store[row].quantity) is not None:
                yield replace(store[row], material=material, quantity=bars - own[row])
    for row, entry in enumerate(store):
        if not entry.from_option:
            entry = replace(entry, material=entry.material or (material if named else ()))
            yield entry if entry.quantity is None else _less(entry, taken[row])


def _own_store(job: Job) -> tuple[StoreRow, ...]:
    return tuple(StoreRow((), entry.length, entry.quantity, entry.cost, entry.label) for entry in job.stock)


def _less(row: StoreRow, bars: int) -> StoreRow:
    if bars > (in_store := row.quantity or 0):
        which = f"listed as {quoted(' '.join(row.material))}" if row.material else "that names no material"
        raise InputError(
            f"the plans together take {bars:,} bars of {row.length} from stock {which}, and there are {in_store:,}:"
            " list the stock of each material apart"
        )
    return replace(row, quantity=in_store - bars)


def _tidied(rows: list[StoreRow]) -> list[StoreRow]:
    """Equal rows are one. Of the rows that are used up, a material keeps its longest bar, as the length to buy."""
    by_material: dict[tuple[str, ...], dict[tuple[object, ...], StoreRow]] = {}
    for row in rows:
        kinds, key = by_material.setdefault(row.material, {}), (row.length, row.cost, row.label, row.quantity is None)
        twin = kinds.get(key)
        kinds[key] = replace(row, quantity=(row.quantity or 0) + twin.quantity) if twin and twin.quantity else row
    tidied = []
    for kinds in by_material.values():
        own = sorted(kinds.values(), key=lambda row: (-row.length, row.quantity == 0))
        tidied += [row for row in own if row.quantity != 0 or (row is own[0] and row.label != OFFCUT)]
    return tidied
