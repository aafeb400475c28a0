"""The options that join and split a list, and what is told of how it was read."""

import logging
import re

import pytest

from mocut import InputError, Job, Plan, Stock, read_job, read_jobs, read_plan, read_result, solve, write_result
from mocut.io.reading import read_list
from mocut.io.source import Content

TIMBER = "Material,Batch,Width,Length,Qty\nOak,A,95,1200,2\nOak,B,95,900,2\nOak,B,145,800,1\nSpruce,A,95,700,3"
DOUBTFUL = "Profile,Length,Qty\nL50x5,1200,4\n,800,2"


def read(text, **options):
    return read_jobs(Content("list", text), **{"stock": 6000, **options})


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({}, ["Oak 95", "Oak 145", "Spruce 95"]),
        ({"mix": True}, [None]),
        ({"columns": {"material": "Batch"}}, ["Oak 95 A", "Oak 95 B", "Oak 145 B", "Spruce 95 A"]),
        ({"columns": {"material": "Width"}}, ["Oak 95", "Oak 145", "Spruce 95"]),
        ({"columns": {"ignore": "Width"}}, ["Oak", "Spruce"]),
        ({"columns": {"material": "none"}}, [None]),
        ({"columns": {"material": ["none", "Batch"]}}, ["A", "B"]),
    ],
)
def test_options_join_and_split_a_list(options, names):
    jobs = read(TIMBER, **options)
    assert [job.name for job in jobs] == names
    assert sum(job.pieces for job in jobs) == 8


def test_a_named_column_must_be_in_the_list_or_in_the_stock_file():
    with pytest.raises(InputError, match="no column 'Lot': the headers are 'Material', 'Batch'"):
        read(TIMBER, columns={"material": "Lot"})


def test_headings_that_may_be_stock_are_doubted_and_can_be_named():
    text = "Part,Length,Qty\nPadauk,,\nLeg,700,4\nWenge,,\nLeg,600,4"
    (job,) = read(text)
    assert job.reading.doubts == (
        "the rows under 'Padauk' and 'Wenge' share bars: --column material=headings keeps them apart",
    )
    assert [job.name for job in read(text, columns={"material": "headings"})] == ["Padauk", "Wenge"]


def test_two_readings_are_both_shown_with_a_sample():
    reading = read_list(Content("list", "Length A,Length B,Qty\n1200,1250,2"), stock=6000, columns={"label": "none"})
    assert re.search(r"length=1 .*2 x 1200\); or --column length=2 .*2 x 1250\)", str(reading.error))
    assert [choice.options for choice in reading.choices] == [
        {"columns": {"label": "none", "length": n}} for n in (1, 2)
    ]


@pytest.mark.parametrize(
    ("text", "options", "offered"),
    [
        (
            "foo,bar,baz\nRail,3,1200\nPost,2,800",
            {},
            ["--column length=3 --column quantity=2", "--column length=3 --column quantity=none"],
        ),
        ("length\n1200", {"stock": "6m"}, ["--unit mm"]),
        ("length (m)\n1.2", {"stock": 6, "kerf": 3}, []),
        ("length;qty\n1,200;2", {}, ["--decimal point"]),
        ("length,qty,enabled\n1200,3,maybe", {}, ["--column enabled=none"]),
        ("length,qty,enabled\n1200,3,maybe\n83O,1,yes", {}, []),
        ("label;length\nСтойка;830".encode("cp1251"), {}, ["--encoding cp1250", "--encoding cp1251"]),
    ],
)
def test_only_hints_that_read_the_file_are_offered(text, options, offered):
    options = {"stock": 6000, **options}
    reading = read_list(Content("list", text), **options)
    hints = re.findall(r"(?:give|; or) (--\S+ [^ ]+(?: --\S+ [^ ]+)*)", str(reading.error))
    assert hints[:2] == offered
    assert len(reading.choices) == len(hints)
    for choice in reading.choices:
        assert read(text, **{**options, **choice.options})


def test_the_columns_are_told_as_data_also_when_reading_fails():
    reading = read_list(Content("pasted", TIMBER), columns={"ignore": 3})
    assert "--stock" in str(reading.error)
    (table,) = reading.tables
    assert (table.source, table.row, table.kind) == ("pasted", 1, "pieces")
    assert [column.roles for column in table.columns] == [("material",), (), ("ignore",), ("length",), ("quantity",)]
    assert table.columns[3] == (4, "Length", ("1200", "900", "800"), ("length",))
    (table,) = read_list(Content("pasted", "foo,bar\nRail,1200")).tables
    assert [column.header for column in table.columns] == ["foo", "bar"]


def test_each_job_knows_the_whole_store_and_its_own_rows_of_it():
    store = Content("store", "Material,Material 2,Length (m),Qty\nElm,95,3,1\nSpruce,95,4.8,2\nOak,,2.4,")
    oak, _, spruce = read(TIMBER.replace("Length", "Length (mm)"), stock=None, stock_file=store)
    assert [(row.material, row.length) for row in oak.reading.store] == [
        (("Elm", "95"), 3000),
        (("Spruce", "95"), 4800),
        (("Oak",), 2400),
    ]
    assert (oak.reading.store_rows, spruce.reading.store_rows) == ((2,), (1,))
    assert spruce.reading.material == ("Spruce", "95")


def test_skipped_rows_are_named_and_unknown_goods_are_a_doubt():
    text = "Part,Length,Qty\nRail,1200,2\nHinge,,4\nPage 1 of 2,,\nPart,Length,Qty\nWidget,,3\nPost,800,1"
    (job,) = read(text)
    assert job.reading.doubts == ("skipped 1 row that may lack its length: row 6 ('Widget')",)
    for skipped in ("without a length: row 3 ('Hinge')", "with a page number: row 4", "repeating the header: row 5"):
        assert any(skipped in note for note in job.reading.notes)


def test_notes_and_doubts_survive_the_result_file(tmp_path):
    (job,) = read(DOUBTFUL)
    assert job.reading.doubts == ("empty cells in 'Profile' were taken to repeat the one above",)
    write_result(solve(job, method="ffd"), tmp_path / "result.json")
    for reader in (read_result, read_plan):
        again = reader(tmp_path / "result.json").job.reading
        assert (again.notes, again.doubts) == (job.reading.notes, job.reading.doubts)
    assert read_job(tmp_path / "result.json").reading.doubts == job.reading.doubts


def test_a_doubt_is_a_warning_where_nothing_explains(caplog):
    with caplog.at_level(logging.WARNING, "mocut"):
        read(DOUBTFUL)
        read(DOUBTFUL, explain=len)
        read(TIMBER)
    assert caplog.messages == ["empty cells in 'Profile' were taken to repeat the one above"]


def test_units_are_told_in_words():
    (job,) = read("length\n43 1/8", stock="12 ft")
    assert {"lengths without a unit were read as inches", "lengths in feet were converted to inches"} <= {
        *job.reading.notes
    }


def test_beside_free_remnants_new_stock_costs_its_length():
    job = read_job(stock=["6000", "2350x2@0"], items="2000x3")
    assert job == Job([Stock(6000, cost=6000), Stock(2350, 2, 0)], {2000: 3})
    assert Plan(job, [(2, 1, [(0, 1)]), (1, 0, [(0, 1)])]).cost == 6000
    with pytest.raises(InputError, match="price all of it or none"):
        read_job(stock=["6000", "2350x2@0", "5000@30"], items="2000x3")
