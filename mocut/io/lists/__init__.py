"""Cut lists and stock lists: tables in text or in a workbook, and typed lines."""

from mocut.io import vocabulary
from mocut.io.draft import Draft
from mocut.io.lists.delimited import SEPARATORS, delimited_sheet
from mocut.io.lists.header_rows import first_header
from mocut.io.lists.interpreting import interpret
from mocut.io.lists.records import Records
from mocut.io.lists.sheet import Sheet
from mocut.io.lists.table import read_table, refuse_cut_list
from mocut.io.lists.tagged import is_tagged, read_tagged
from mocut.io.lists.typed import describe_by_labels, read_typed
from mocut.io.lists.workbook import Workbook, sheets_text
from mocut.io.measures import unit_named
from mocut.io.options import Options
from mocut.io.roles import HEADINGS, PIECE_ROLES
from mocut.io.telling import Hint, Say, UnsettledError
from mocut.io.vocabulary import says
from mocut.model.errors import InputError, quoted


def text_draft(text: str, kind: str, options: Options, say: Say) -> Draft:
    """What a delimited table or a typed list holds."""
    if sheet := delimited_sheet(text, options.named):
        if sheet.separator in SEPARATORS:
            say(f"a table with {SEPARATORS[sheet.separator]} between its cells")
        return _sheet_draft(sheet, kind, options, say)
    named = options.named
    if kind == "pieces" and (
        named.single.keys() & set(PIECE_ROLES) or named.ignore or set(named.material) - {HEADINGS}
    ):
        raise InputError("columns were named, but this is not a table with such headers")
    say("a typed list")
    records = Records("line", say, named)
    read_typed(text, records, kind)
    if named.finds_materials:
        describe_by_labels(records)
    return interpret(records, options.mark, _usual_mark(records, options))


def workbook_draft(data: bytes, kind: str, options: Options, say: Say) -> Draft:
    """What the sheets of pieces and of stock in an XLSX file hold."""
    book = Workbook(data, say)
    say.sheets += book.names
    if "Cuts" in book.names:
        refuse_cut_list(book.sheet("Cuts").head)
    for_stock = [name for name in book.visible if says(vocabulary.STOCK_SHEET, name)]
    if options.stock_sheet is not None and (kind == "stock" or options.stock_file is None):
        for_stock = [book.name_of(options.stock_sheet)]
    if kind == "stock":
        chosen = dict.fromkeys(for_stock or [_only_table(book, book.visible, options, "stock_sheet")], "stock")
    else:
        others = [name for name in book.visible if name not in for_stock] or book.visible
        main = _only_table(book, others, options, "sheet") if options.sheet is None else book.name_of(options.sheet)
        chosen = dict.fromkeys([] if options.has_stock else for_stock, "stock") | {main: "pieces"}
    draft = Draft()
    for name, role in sorted(chosen.items(), key=lambda choice: choice[1]):
        say(f"{role} from sheet {quoted(name)}")
        if book.has_hidden_rows(name):
            say.doubt(f"sheet {quoted(name)} has hidden rows, which count like any others")
        part = _sheet_draft(book.sheet(name), role, options, say)
        draft = Draft(draft.items + part.items, draft.stock + part.stock, part.settings | draft.settings)
    if unread := [name for name in book.names if name not in chosen]:
        say(f"sheets not read: {sheets_text(unread)}")
    return draft


def _only_table(book: Workbook, names: list[str], options: Options, option: str) -> str:
    """The one sheet among these that holds a list."""
    sheets = [sheet for sheet in map(book.sheet, names) if sheet.head]
    tables = [sheet for sheet in sheets if first_header(sheet.head, options.named) is not None or _is_tagged(sheet)]
    found = [str(sheet.name) for sheet in tables or sheets]
    if not found:
        raise InputError("the workbook is empty")
    if len(found) > 1:
        cause = "several sheets hold lengths" if tables else "no sheet has a column headed as the length"
        raise UnsettledError(
            f"{cause}: choose one of {', '.join(map(quoted, found[:20]))} with --{option.replace('_', '-')}",
            [Hint({option: book.names.index(name) + 1}, f"for {quoted(name)}") for name in found],
        )
    return found[0]


def _sheet_draft(sheet: Sheet, kind: str, options: Options, say: Say) -> Draft:
    refuse_cut_list(sheet.head)
    records = Records("row", say, options.named, sheet.name)
    if _is_tagged(sheet):
        read_tagged(sheet, records)
    else:
        read_table(sheet, records, options, kind)
    return interpret(records, options.mark, _usual_mark(records, options, sheet.separator))


def _is_tagged(sheet: Sheet) -> bool:
    return is_tagged([cells for _, cells in sheet.head])


def _usual_mark(records: Records, options: Options, separator: str | None = None) -> str | None:
    """Decimals have points where commas separate the cells, and where lengths are in inches or feet."""
    units = {unit_named(options.unit), records.unit, *(record.units.get("length") for record in records.found)}
    return "." if separator == "," or units & {"in", "ft"} else None
