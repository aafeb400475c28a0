"""Reading a sheet of pieces or stock: its tables, and what stands above and between them."""

from collections.abc import Sequence
from itertools import islice

from mocut.io import vocabulary
from mocut.io.lists import header_words as known
from mocut.io.lists.blocks import HeadedRows, blocks, title_kind
from mocut.io.lists.clutter import plain_clutter
from mocut.io.lists.columns import assign_roles
from mocut.io.lists.grid import SAMPLE_ROWS, Grid, is_number
from mocut.io.lists.header_rows import first_header, whole_header, with_header_on_top
from mocut.io.lists.headerless import assign_by_values, unknown_header
from mocut.io.lists.headers import LENGTH_ROLES, Cells, header, measure_in
from mocut.io.lists.layout import Layout
from mocut.io.lists.records import Records
from mocut.io.lists.section import Section
from mocut.io.lists.sheet import Row, Sheet
from mocut.io.lists.sums import calls_total
from mocut.io.options import Options
from mocut.io.roles import column_named
from mocut.io.source import at
from mocut.io.telling import ColumnTold, Table
from mocut.io.vocabulary import holds, says
from mocut.model.errors import InputError

_COLUMNS_NAMED = 20
_SAMPLES = 3


def read_table(sheet: Sheet, records: Records, options: Options, kind: str) -> None:
    """Collect the rows of a sheet, as "pieces" or "stock" unless a title in it says otherwise."""
    rows = with_header_on_top(list(sheet), options.named)
    index = first_header(rows, options.named)
    first = unknown_header(rows) if index is None else whole_header(rows, index, 0)
    for number, cells in rows[: first.start]:
        filled = [text for text in cells if text]
        if not (title_kind(cells) or records.take_setting_row(number, filled) or records.take_heading(number, cells)):
            records.skip(number, "above the table", filled[0])
    measure = next(filter(None, (_measure_in_remark(cells) for _, cells in rows[: first.start])), None)
    found = list(blocks(rows, first, kind, records, options.named))
    has_pieces = any(_has_role(block, "length") for block in found)
    for block in found:
        if block is not found[0] and _is_other_table(block, found[0], options):
            _skip(block, records)
            continue
        block.join_feet_and_inches()
        block.spell_out_dashed_feet(records.say)
        grid = Grid(block.titles, _first_data_rows(block.rows), options.mark)
        earlier = [column.header for table in records.say.tables[:1] for column in table.columns]
        layout = Layout(grid, block.title or kind, options.named.by_header(earlier), records.say, measure_above=measure)
        if layout.kind == "pieces" and not block.title and not _has_role(block, "length"):
            _settle_bar_lengths(layout, has_pieces)
        _read_block(block, layout, records, sheet)
    records.headings.tell()


def refuse_cut_list(rows: Sequence[Row]) -> None:
    """Our own cut list has a column of lengths, but they are neither an order nor stock."""
    if any("Run" in cells and "Bar numbers" in cells for _, cells in rows):
        raise InputError(
            "this is a cut list that mocut wrote, and its lengths are finished pieces."
            " For the stock that is left after a plan, write a store with --store-out"
        )


def _measure_in_remark(cells: Cells) -> str | None:
    text = " ".join(cells)
    is_of_quantities = holds(f"{vocabulary.QUANTITY}|mengen|orders", text) and holds("in|en", text)
    return (
        measure_in(text)
        if is_of_quantities and not holds(vocabulary.TOTAL, text) and not any(map(is_number, cells))
        else None
    )


def _has_role(block: HeadedRows, *roles: str) -> bool:
    return any(
        header(title).ranks.get(role, known.SIZE_RANK) < known.SIZE_RANK for title in block.titles for role in roles
    )


def _is_other_table(block: HeadedRows, first: HeadedRows, options: Options) -> bool:
    """Whether a table below the first sums that up, or lists things that have no length."""
    name = options.named.single.get("length")
    is_named = isinstance(name, str) and not name.isdigit() and column_named(block.titles, name) is not None
    has_lengths = any(header(title).ranks.keys() & (LENGTH_ROLES - {"total_length"}) for title in block.titles)
    is_weighed = any(header(title).measure == "weight" for title in block.titles)
    if (
        is_weighed
        and block.title is None
        and _has_role(first, "quantity")
        and not _has_role(block, "quantity", "label")
    ):
        block.title = "summary"
    return block.title == "summary" or not (has_lengths or is_named)


def _skip(block: HeadedRows, records: Records) -> None:
    reason = "in a summary" if block.title == "summary" else "in a table without lengths"
    is_unknown = not all(header(title).is_known for title in block.titles if title)
    records.skip(block.number, reason, next(filter(None, block.titles)), is_doubtful=is_unknown)
    for number, cells in block.rows:
        records.skip(number, reason, next(filter(None, cells)))


def _settle_bar_lengths(layout: Layout, has_pieces: bool) -> None:
    """In a table with no other length, "Stock length" lists stock, and "Bar length" may be that of the pieces."""
    grid = layout.grid
    for column in list(layout.ranked("stock_length"))[:1]:
        is_slit_width = says("roll size", grid.headers[column].words) and not (has_pieces or layout.ranked("length"))
        is_wound = holds(known.ROLLS, grid.titles[column]) and not is_slit_width
        if "length" in layout.named.single or not grid.numbers(column) or is_wound:
            continue
        if has_pieces or holds("stock|lager[a-z]*|rohmaterial[a-z]*", grid.titles[column]):
            layout.kind = "pieces" if layout.ranked("length") else "stock"
        else:
            layout.columns["length"] = column


def _first_data_rows(rows: Sequence[Row]) -> list[Cells]:
    """The first rows that look like data."""
    numbered = (cells for _, cells in rows if any(map(is_number, cells)) and not plain_clutter(cells))
    found = [cells for cells in islice(numbered, SAMPLE_ROWS) if not calls_total(next(filter(None, cells)))]
    worded = [cells for cells in found if not all(map(is_number, filter(None, cells)))]
    return list(worded if 2 * len(worded) > len(found) else found) or [cells for _, cells in rows[:SAMPLE_ROWS]]


def _read_block(block: HeadedRows, layout: Layout, records: Records, sheet: Sheet) -> None:
    describing: dict[int, str] = {}
    try:
        with at(records.place(block.number)):
            if not any(block.titles):
                assign_by_values(layout, sheet.separator)
            assign_roles(layout)
        section = Section(layout, records, sheet, block.rows)
        describing = section.describer.columns
    finally:
        records.say.tables.append(_table(block, layout, describing, sheet))
    grid = layout.grid
    used = [f"{role.replace('_', ' ')} from column {grid.title(column)}" for role, column in layout.columns.items()]
    if describing:
        used.append(f"material from column{'s' * (len(describing) > 1)} {', '.join(map(grid.title, describing))}")
    records.say(f"{layout.kind}: {', '.join(used)}")
    taken = {*layout.columns.values(), *describing}
    if unused := [column for column in grid.columns if column not in taken and grid.values(column)]:
        records.say(f"columns not used: {', '.join(map(grid.title, unused[:_COLUMNS_NAMED]))}")
    for column in unused:
        found = grid.headers[column]
        if found.measure or found.ranks.keys() & LENGTH_ROLES or says(vocabulary.LENGTH, found.words):
            records.other_numbers += grid.values(column)
    records.other_numbers += [text for column in describing if column in grid.numeric for text in grid.values(column)]
    section.read()


def _table(block: HeadedRows, layout: Layout, describing: dict[int, str], sheet: Sheet) -> Table:
    """How each column is taken, in the words of the `columns` option."""
    prefix = "stock_" * (layout.kind == "stock")
    roles = [(prefix * (role in ("length", "quantity")) + role, column) for role, column in layout.columns.items()]
    roles += [("material", column) for column in describing] + [("ignore", column) for column in layout.ignored]
    columns = (
        ColumnTold(
            column + 1, title, tuple(layout.grid.values(column)[:_SAMPLES]), tuple(r for r, c in roles if c == column)
        )
        for column, title in enumerate(block.titles)
    )
    return Table(layout.say.source, sheet.name, block.number, layout.kind, tuple(columns))
