from pathlib import Path

import pytest


@pytest.fixture
def doubtful(mocut):
    Path("list.csv").write_text("Profile,Batch,Lot,Length,Qty\nL50x5,A,x,1200,4\n,B,x,800,2\n,B,y,700,1\n")
    return lambda line: mocut(f"solve list.csv --stock 6000 --method ffd {line}")


def test_quiet_hides_the_notes_and_not_the_doubts(doubtful):
    assert doubtful("--quiet").err == "mocut: check: empty cells in 'Profile' were taken to repeat the one above\n"


def test_columns_add_up_and_mix_joins(doubtful):
    columns = "--column material=Batch --column material=Lot --json -"
    assert len(doubtful(columns).out.splitlines()) == 3
    assert len(doubtful(f"{columns} --mix").out.splitlines()) == 1


def test_the_report_and_the_cut_list_tell_how_the_list_was_read(doubtful, mocut):
    doubtful("--json result.json")
    assert mocut("score result.json --report page.html --cut-list cuts.csv").status == 0
    for name in ("page.html", "cuts.csv"):
        text = Path(name).read_text(encoding="utf-8")
        assert "were taken to repeat the one above" in text
        assert "length from column" in text
