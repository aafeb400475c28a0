from mocut import Item, Job, Plan, Stock
from mocut.display.cut_list import Offcut, cut_list

JOB = Job(
    [Stock(50, 2, 0), Stock(100, cost=7)],
    [Item(20, 5, "short"), Item(30, 2, "long")],
    kerf=1,
    end_trim=2,
    min_offcut=26,
)
LISTING = cut_list(Plan(JOB, [(1, 1, [(0, 2), (1, 1)]), (1, 1, [(0, 2), (1, 1)]), (1, 0, [(0, 1)])]))


def test_rows_merge_equal_bars_and_give_positions_with_the_kerf():
    first, second = LISTING.rows
    assert (first.first_bar, first.last_bar, second.first_bar) == (1, 2, 3)
    positions = [(cut.label, cut.position(piece)) for cut in first.cuts for piece in range(cut.pieces)]
    assert positions == [("long", 30), ("short", 51), ("short", 72)]
    assert [(row.offcut, row.kept) for row in LISTING.rows] == [(25, False), (27, True)]


def test_what_to_buy_and_what_to_keep():
    taken = [(each.from_store, each.bars, each.length, each.cost) for each in LISTING.purchases]
    assert taken == [(False, 2, 200, 14), (True, 1, 50, 0)]
    assert LISTING.offcuts == (Offcut(27, 1),)
