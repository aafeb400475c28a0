"""One job after another from the same store: --store-out and --partial."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import mocut as api
from mocut import Job, Stock
from mocut.io import read_results

PARTS = "Profile,Grade,Part,Length,Qty\nSHS40,S355,A,1850,5\nSHS40,S355,B,1320,3\nL30,S235,C,940,8\n"
NEXT = "Profile,Grade,Part,Length,Qty\nSHS40,S355,E,500,2\nL30,S235,F,700,2\n"
STOCK = "Profile,Grade,Length,Qty\nSHS40,S355,6000,14\nL30,S235,6000,13\nU80,S235,3000,2\n"
QUICK = "--method ffd --kerf 3 --min-offcut 300"


@pytest.fixture(autouse=True)
def lists(mocut):
    for name, text in (("parts", PARTS), ("next", NEXT), ("stock", STOCK)):
        Path(f"{name}.csv").write_text(text)


def store_in(path, **options):
    """Bars by material and length, as the next job would read them."""
    rows = api.read_job(None, stock_file=path, items="1x1", mix=True, **options).reading.store
    return sum((Counter({(" ".join(row.material), row.length): row.quantity or 0}) for row in rows), Counter())


@pytest.mark.parametrize("store", ["stock.csv", "store.xlsx", "store.tsv"])
def test_two_jobs_in_a_row_account_for_every_bar_and_offcut(mocut, store):
    expected = store_in("stock.csv")
    for parts, source in (("parts.csv", "stock.csv"), ("next.csv", store)):
        assert mocut(f"solve {parts} --stock-file {source} {QUICK} --store-out {store} --json r.json").status == 0
        for line in Path("r.json").read_text().splitlines():
            result = json.loads(line)
            job = result["job"]
            for run in result["plans"][0]["runs"]:
                bar = job["stock"][run["stock"]]["length"]
                offcut = bar - sum(pieces * (job["items"][item]["length"] + 3) for item, pieces in run["cuts"])
                expected[job["name"], bar] -= run["count"]
                expected[job["name"], offcut] += run["count"] * (offcut >= 300)
        assert store_in(store) == expected
    assert (expected["U80 S235", 3000], expected["SHS40 S355", 6000]) == (2, 11)
    assert not list(Path().glob("*before*"))


def test_the_store_follows_the_chosen_plan_and_python_writes_the_same(mocut):
    mocut("solve job.json --stock 14x12 --min-offcut 2 --method exact --plan 3 --store-out left.csv")
    plans = api.solve(api.read_job("job.json", stock="14x12", min_offcut=2), "exact").plans
    api.write_store(plans[3], "same.csv")
    assert Path("left.csv").read_text() == Path("same.csv").read_text()
    assert store_in("left.csv")["", 14] == 12 - plans[3].bars == 1


def test_stock_on_sale_stays_if_the_file_had_it_and_offcuts_are_free(mocut):
    Path("stock.csv").write_text("Length,Qty,Price\n6000,,41.5\n2500,1,0\n")
    mocut(f"solve --item 2400x1 --item 5000x1 --stock-file stock.csv --stock 7000@90 {QUICK} --store-out stock.csv")
    assert Path("stock.csv").read_text() == "Length,Quantity,Cost,Label\n6000,,41.5,\n997,1,0,offcut\n"


@pytest.mark.parametrize("name", ["left.csv", "left.xlsx"])
def test_an_empty_store_can_be_read_beside_new_bars(mocut, name):
    assert "--min-offcut" in mocut(f"solve --item 3x3 --stock 10 --method ffd --store-out {name}").err
    assert api.read_job(None, items="3x1", stock=10, stock_file=name).stock == (Stock(10),)


def test_bars_given_as_an_option_belong_to_each_material_that_was_cut_from_them(mocut):
    mocut("solve two.csv --stock 100x3 --method ffd --min-offcut 50 --store-out left.csv")
    assert store_in("left.csv") == {("oak", 100): 1, ("oak", 70): 1, ("ash", 100): 1}


def test_one_pile_for_several_materials_is_never_overdrawn(mocut):
    line = "solve two.csv --stock-file stock.csv --method ffd --store-out stock.csv"
    Path("stock.csv").write_text("Length,Qty\n100,7\n")
    assert (mocut(line).status, store_in("stock.csv")) == (0, {("", 100): 3})
    ended = mocut(line)
    assert (ended.status, store_in("stock.csv")) == (2, {("", 100): 3})
    assert "together take 4 bars of 100" in ended.err


@pytest.mark.parametrize(
    ("more", "status"), [("--plan 9", 2), ("--end-trim 4500", 3), ("--method interrupted --seed 2", 130)]
)
def test_the_stock_file_stays_whole_when_anything_goes_wrong(mocut, more, status):
    assert mocut(f"solve parts.csv --stock-file stock.csv {QUICK} --store-out stock.csv {more}").status == status
    assert Path("stock.csv").read_text() == STOCK


@pytest.mark.parametrize(
    ("outputs", "says"),
    [
        ("--store-out parts.csv", "overwrite an input"),
        ("--store-out stock.csv --cut-list stock.csv", "would overwrite"),
        ("--store-out left.json", "ends in .csv"),
    ],
)
def test_the_store_may_replace_no_other_file(mocut, outputs, says):
    ended = mocut(f"solve parts.csv --stock-file stock.csv --method crashing {outputs}")
    assert (ended.status, says in ended.err) == (2, True)


def test_what_a_store_cannot_hold_is_kept_in_a_copy_and_semicolons_stay(mocut):
    old = "Length;Qty;Rack\n6,5;2;A\n"
    Path("stock.csv").write_text(old)
    ended = mocut("solve --item 5.375x1 --stock-file stock.csv --min-offcut 1 --method ffd --store-out stock.csv -q")
    assert ("stock.before.csv" in ended.err, Path("stock.before.csv").read_text()) == (True, old)
    assert Path("stock.csv").read_text() == "Length;Quantity;Label\n6,5;1;\n1,1250;1;offcut\n"
    assert store_in("stock.csv") == {("", 6.5): 1, ("", 1.125): 1}

    book = openpyxl.Workbook()
    book.create_sheet("Stock").append(["Length", "Qty"])
    book["Stock"].append([10, 2])
    book.save("stock.xlsx")
    mocut("solve --item 3x1 --stock-file stock.xlsx --method ffd --store-out stock.xlsx")
    assert (len(openpyxl.load_workbook("stock.before.xlsx").sheetnames), store_in("stock.xlsx")) == (2, {("", 10): 1})


def test_the_options_that_read_a_list_read_its_store_too(mocut):
    Path("parts.csv").write_text("Material;Length;Qty\nDąb;1,25;2\n", encoding="cp1250")
    Path("stock.csv").write_text("Material;Length;Qty\nDąb;3,5;4\nŚwierk;4;1\n", encoding="cp1250")
    reading = "--stock-file stock.csv --encoding cp1250 --decimal comma"
    for _ in range(2):
        mocut(f"solve parts.csv {reading} --method ffd --store-out stock.csv")
    assert store_in("stock.csv") == {("Dąb", 3.5): 2, ("Świerk", 4): 1}


def test_a_stock_file_that_was_not_read_is_not_lost(mocut):
    mocut("solve two.csv --stock 100 --method ffd --store-out stock.csv")
    assert Path("stock.before.csv").read_text() == STOCK


@pytest.mark.parametrize("name", ["left.csv", "left.xlsx"])
def test_lengths_stay_exact_and_labels_stay_text(name):
    job = Job([Stock(96, 2, label="=1+1"), Stock("5000/127", 1)], {"50.03125": 1}, min_offcut=10, unit="in")
    api.write_store(api.Plan(job, [(1, 0, [(0, 1)])]), name)
    read = api.read_job(None, items="1x1", stock_file=name)
    assert ([entry.length for entry in read.stock], read.unit) == ([96, 45.96875, Fraction(5000, 127)], "in")
    assert read.stock[0].label == ("'=1+1" if name == "left.csv" else "=1+1")


def test_a_partial_plan_says_everywhere_what_is_not_cut_also_of_a_material_without_stock(mocut):
    Path("stock.csv").write_text("Profile,Grade,Length,Qty\nSHS40,S355,6000,1\n")
    line = f"solve parts.csv --stock-file stock.csv {QUICK}"
    assert "--partial" in mocut(line).err
    ended = mocut(f"{line} --partial --json r.json --cut-list saw.csv --report r.html --store-out left.csv")
    again = mocut("report r.json --cut-list again.csv")
    assert (ended.status, Path("saw.csv").read_text()) == (0, Path("again.csv").read_text())
    for text in (ended.out, again.out, Path("r.html").read_text(encoding="utf-8"), mocut(f"{line} --partial -q").err):
        for words in ("4 × 1850 A", "buy 2 × 6000", "all of L30 S235", "at least 7541 in all"):
            assert words in " ".join(text.split())
    listed = Path("saw.csv").read_text()
    assert "Material,Label,Length,Pieces not cut\nSHS40 S355,A,1850,4\nL30 S235,C,940,8\n" in listed
    assert "buy 2 x 6000" in listed
    assert json.loads(Path("r.json").read_text())["uncut"] == [{"length": 1850, "quantity": 4, "label": "A"}]
    assert Path("left.csv").read_text().splitlines()[1:] == ["SHS40,S355,6000,0"]


def test_a_partial_result_can_be_searched_on_and_ordered_anew(mocut):
    line = "solve --stock 10x1 --item 5x3 --partial"
    mocut(f"{line} --json r.json")
    for more in (f"{line} --start r.json", "solve --start r.json", "sequence r.json"):
        assert mocut(f"{more} --json more.json").status == 0
        assert read_results("more.json")[0].uncut == (api.Item(5, 1),)


def test_with_nothing_to_cut_there_is_no_plan(mocut):
    ended = mocut("solve --stock 10 --item 11x2 --partial")
    assert (ended.status, "in bars no shorter than 11" in ended.err) == (3, True)


def test_the_cut_list_tells_how_the_list_was_read_with_doubts_first(mocut):
    mocut("solve two.csv --stock 100x3 --method ffd --cut-list saw.csv")
    assert "How the list was read\nKind,Remark\nCHECK,stock that names no material" in Path("saw.csv").read_text()
