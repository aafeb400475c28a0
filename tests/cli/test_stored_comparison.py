from pathlib import Path


def test_report_redraws_a_comparison_without_running_it(mocut, monkeypatch):
    line = "compare job.json --methods shuffled,two=threaded:threads=2,threaded --seeds 2 --threads 1"
    first = mocut(f"{line} --json c.json --tables a.tex --tables a.csv")
    assert "with threads 2" in first.out and "with threads 1" in first.out
    monkeypatch.delattr("mocut.comparing.protocol.solve")
    again = mocut("report c.json --tables b.tex --tables b.csv --report c.html --plan balanced --cut-list saw.csv")
    assert (again.status, again.out) == (0, first.out)
    assert [Path(f"b.{end}").read_text() for end in ("tex", "csv")] == [
        Path(f"a.{end}").read_text() for end in ("tex", "csv")
    ]
    assert "Methods compared" in Path("c.html").read_text()
    assert Path("saw.csv").exists()


def test_a_report_takes_one_material_of_several(mocut):
    mocut("compare two.csv --stock 100 --methods ffd --seeds 1 --json c.json")
    assert "--material" in mocut("report c.json --report c.html").err
    assert mocut("report c.json --material ASH").out.startswith("ash:")
    assert "this is a comparison" in mocut("solve two.csv --stock 100 --start c.json").err


def test_tables_need_a_comparison_and_a_known_ending(mocut):
    mocut("solve job.json --method ffd --json r.json")
    assert "needs a comparison" in mocut("report r.json --tables t.tex").err
    assert ".tex or .csv" in mocut("compare job.json --tables t.pdf").err
