import io
from fractions import Fraction

import openpyxl

from mocut.io.cut_list_workbook import workbook_bytes


def test_rows_keep_their_values_their_text_and_a_rule_above_each_run():
    rows = [[1, "<a & b> ", Fraction(5, 2)], [1, None, Fraction(4)], [2, "=1+1", None]]
    data = workbook_bytes([("Cuts", ["Run", "Label", "Length"], rows), ("Other", ["Bars"], [[7]])])
    book = openpyxl.load_workbook(io.BytesIO(data))
    cuts = book["Cuts"]
    assert list(cuts.values) == [("Run", "Label", "Length"), (1, "<a & b> ", 2.5), (1, None, 4), (2, "=1+1", None)]
    assert list(book["Other"].values) == [("Bars",), (7,)]
    assert [bool(cell.border.top and cell.border.top.style) for cell in cuts["C"]] == [False, False, False, True]
    assert [cell.quotePrefix for cell in cuts["B"]] == [False, False, False, True]
    assert (cuts["A1"].font.bold, cuts["B2"].alignment.horizontal, cuts.freeze_panes) == (True, "left", "A2")
