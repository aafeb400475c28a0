import json
from pathlib import Path

import pytest

from mocut.cli.layout import abridged


def results(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def test_a_result_holds_the_job_to_go_on_with_and_may_be_replaced(mocut):
    mocut("solve job.json --method exact --json r.json")
    (before,) = results("r.json")
    ended = mocut("solve --start r.json --method ffd --json r.json")
    assert (ended.status, results("r.json")[0]["plans"]) == (0, before["plans"])
    assert f"going on from {len(before['plans'])} of" in " ".join(ended.out.split())


def test_each_material_goes_on_from_its_own_result(mocut):
    mocut("solve two.csv --stock 100 --method ffd --json r.json")
    Path("three.csv").write_text("material,length,quantity\nash,70,2\nelm,20,1\noak,30,4\n")
    ended = mocut("solve three.csv --stock 100 --method ffd --start r.json --json more.json")
    started = {each["job"]["name"]: "start" in each["statistics"] for each in results("more.json")}
    assert started == {"ash": True, "elm": False, "oak": True}
    assert "no result for 'elm'" in ended.err


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("job.json --start r.json", "different job"),
        ("two.csv --stock 100 --kerf 1 --start r.json", "its kerf is 0"),
        ("two.csv --stock 100 --start r.json --json r.json", "overwrite an input"),
        ("job.json --start job.json", "not a result"),
        ("job.json --plan best", "or balanced"),
    ],
)
def test_a_wrong_start_is_refused(mocut, line, says):
    mocut("solve two.csv --stock 100 --method ffd --json r.json")
    ended = mocut(f"solve {line}")
    assert (ended.status, says in " ".join(ended.err.split())) == (2, True)


def test_other_objectives_than_the_start_had_are_pointed_out(mocut):
    mocut("solve job.json --method ffd --objectives trim,patterns --json r.json")
    assert "objectives trim,patterns" in mocut("solve job.json --method ffd --start r.json").err


def test_the_balanced_plan_can_be_named_wherever_a_number_can(mocut):
    line = "solve job.json --method exact --objectives open_items,trim"
    mocut(f"{line} --json r.json")
    number = results("r.json")[0]["balanced"]
    assert number > 0
    assert [row[0] for row in mocut("report r.json").rows("plan") if row[-1] == "balanced"] == [str(number)]
    for command in (line, "report r.json", "score r.json"):
        mocut(f"{command} --plan {number} --cut-list by_number.csv")
        assert mocut(f"{command} --plan balanced --cut-list by_name.csv").status == 0
        assert Path("by_name.csv").read_text() == Path("by_number.csv").read_text()


def test_an_abridged_table_keeps_the_marked_row():
    shown = [row[0] for row in abridged([[str(n)] for n in range(40)], 8, "plans", at=0, keep=20)]
    assert shown == ["0", "1", "2", "… 17 more plans …", "20", "… 17 more plans …", "38", "39"]
