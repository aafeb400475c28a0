"""Schedules as people lay them out in a spreadsheet: with merged cells, group headings and title blocks."""

import io
from collections import Counter

import openpyxl
import pytest

from mocut import InputError, Job, Plan, read_jobs, write_cut_list
from mocut.io.source import Content

_ = None
WORKBOOKS = {
    "bar schedule under group headings": (
        [
            ["BAR BENDING SCHEDULE"],
            ["Member", "Mark", "Dia", "Number", _, _, "Length (mm)", _, "Weight (kg)"],
            [_, _, _, "of members", "in each", "total", "Each", "Total", _],
            ["Beam 1", "01", 16, 3, 4, 12, 5200, 62400, 98.5],
            [_, "02", 10, _, 20, 60, 1450, 87000, 53.7],
            ["Column", "03", 10, 2, 15, 30, 1150, 34500, 21.3],
            ["TOTAL", _, _, _, _, 102, _, 183900, 173.5],
        ],
        "A1:I1 A2:A3 B2:B3 C2:C3 D2:F2 G2:H2 I2:I3 A4:A5 D4:D5 A7:E7",
        [{5200: 12}, {1450: 60, 1150: 30}],
    ),
    "merged members and diameters, without totals": (
        [
            ["Member", "No. of members", "Dia", "No. in each", "Length"],
            ["Pad", 4, 16, 6, 2150],
            [_, _, _, 5, 1950],
            [_, _, 8, 10, 900],
        ],
        "A2:A4 B2:B4 C2:C3",
        [{2150: 24, 1950: 20}, {900: 40}],
    ),
    "each bar on two rows, with its sketch": (
        [
            ["Mark", "Dia", "Sketch", "Qty", "Length"],
            [1, 16, 300, 4, 2200],
            [_, _, 1600],
            [2, 16, 250, 6, 1900],
            [_, _, 1400],
        ],
        "A2:A3 B2:B3 D2:D3 E2:E3 A4:A5 B4:B5 D4:D5 E4:E5",
        [{2200: 4, 1900: 6}],
    ),
    "sections as banners": (
        [
            [_, "Job:", "Hall 3", _, "Date:", "1 March"],
            [],
            [_, "Pos", "Part", "Qty", "Length"],
            [_, "IPE 200 - S355"],
            [_, 1, "Beam", 2, 4200],
            [_, 2, "Beam", 3, 3100],
            [_, "Subtotal", _, 5, 17700],
            [_, "L 50x50x5 - S235"],
            [_, 3, "Brace", 8, 1200],
        ],
        "B4:E4 B8:E8 B7:C7",
        [{4200: 2, 3100: 3}, {1200: 8}],
    ),
    "raw and finished sizes": (
        [
            ["Part", "Qty", "Finished", _, _, "Rough", _, _, "Wood"],
            [_, _, "Length", "Width", "Thickness", "Length", "Width", "Thickness"],
            ["Leg", 4, 700, 45, 45, 730, 50, 50, "Oak"],
            ["Post", 2, 900, 44, 44, 930, 50, 50, "Oak"],
            ["Rail", 2, 500, 70, 20, 530, 75, 25, "Oak"],
        ],
        "A1:A2 B1:B2 C1:E1 F1:H1 I1:I2",
        [{730: 4, 930: 2}, {530: 2}],
    ),
    "sizes under one group name": (
        [
            ["Pos", "Stück", "Abmessungen [mm]", _, _, "Holzart"],
            [_, _, "Breite", "Höhe", "Länge"],
            [1, 14, 80, 200, 5400, "Fichte"],
            [2, 2, 160, 240, 5800, "Fichte"],
        ],
        "A1:A2 B1:B2 C1:E1 F1:F2",
        [{5400: 14}, {5800: 2}],
    ),
    "a total length for each diameter": (
        [
            ["Nr", "Średnica", "Długość", "Liczba", "Długość ogólna", _],
            [_, _, _, _, 8, 16],
            [_, "[mm]", "[mm]", "[szt]", "[m]", "[m]"],
            [1, 16, 5200, 12, _, 62.4],
            [2, 8, 1450, 60, 87],
            ["Razem", _, _, _, 87, 62.4],
        ],
        "A1:A3 B1:B2 C1:C2 D1:D2 E1:F1",
        [{5200: 12}, {1450: 60}],
    ),
    "the diameter shown only by its column": (
        [
            ["Mark", "Nos", "Length", "Total length", _, _],
            [_, _, _, "8 mm", "12 mm", "16 mm"],
            ["a", 12, 5200, _, _, 62.4],
            ["b", 60, 1450, 87],
            ["c", 10, 3000, _, 30],
            ["d", 30, 1150, 34.5],
        ],
        "A1:A2 B1:B2 C1:C2 D1:F1",
        [{5200: 12}, {1450: 60, 1150: 30}, {3000: 10}],
    ),
    "weights and reels under one group name": (
        [
            ["Customer", "GSM", "Width", "Quantity", _],
            [_, _, "mm", "kg", "reels"],
            ["A", 80, 790, 3000, 6],
            ["B", _, 660, 4000, 9],
            ["B", 100, 660, 1000, 2],
        ],
        "A1:A2 B1:B2 D1:E1 B3:B4",
        [{790: 6, 660: 9}, {660: 2}],
    ),
    "Chinese schedule with a merged member": (
        [
            ["钢筋下料单"],
            ["构件名称", "构件数量", "编号", "规格", "下料长度", "根数", _],
            [_, _, _, _, _, "单件", "合计"],
            ["KL1", 3, 1, "C20", 5200, 4, 12],
            [_, _, 2, "A8", 1450, 20, 60],
        ],
        "A1:G1 A2:A3 B2:B3 C2:C3 D2:D3 E2:E3 F2:G2 A4:A5 B4:B5",
        [{5200: 12}, {1450: 60}],
    ),
}


@pytest.mark.parametrize("name", WORKBOOKS)
def test_a_workbook_is_read_rightly(name):
    rows, merges, expected = WORKBOOKS[name]
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merges.split():
        book.active.merge_cells(cells)
    book.save(file)
    jobs = read_jobs(Content("list.xlsx", file.getvalue()), stock=12000)
    assert [sum((Counter({item.length: item.quantity}) for item in job.items), Counter()) for job in jobs] == expected


@pytest.mark.parametrize("name", ["cuts.csv", "cuts.tsv", "cuts.xlsx"])
@pytest.mark.parametrize("materials", [1, 2])
def test_our_own_cut_list_is_neither_stock_nor_an_order(tmp_path, name, materials):
    plan = Plan(Job(6000, {2500: 2}, min_offcut=500, name="oak"), [(1, 0, [(0, 2)])])
    write_cut_list([plan] * materials, tmp_path / name)
    sheet = {"stock_sheet": 1} if name.endswith("xlsx") else {}
    for options in (
        {"stock_file": tmp_path / name, "items": "100x1", **sheet},
        {"path": tmp_path / name, "stock": 6000},
    ):
        with pytest.raises(InputError, match=r"cut list that mocut wrote.*--store-out"):
            read_jobs(**options)
