import pytest

from mocut.explorer.fields import RULES, SAW, choice_text, in_page_words
from mocut.explorer.order import Order, check_order
from mocut.io.draft import COUNT_SETTINGS, LENGTH_SETTINGS
from mocut.io.source import Content

LIST = "Part\tLength\tQty\tBin\tMaterial\npost\t50\t2\t7\toak\nrail\t30\t4\t9\tash\n"


def typed(pieces=LIST, stock=(("100", "", ""),), weighed=(), order=None, **texts):
    form = {"texts": {"pieces": pieces, **texts}, "stock": list(map(list, stock)), "weighed": list(weighed)}
    return (order or Order()).with_form(form)


def pieces_of(order):
    return [[(item.length, item.quantity) for item in job.items] for job in check_order(order).jobs]


def with_role(order, number, role):
    return order.with_role(check_order(order).reading.tables[0], number, role)


def test_every_rule_of_a_job_has_a_field():
    assert {field.name for field in (*SAW, *RULES)} >= {*LENGTH_SETTINGS, *COUNT_SETTINGS}


def test_the_form_becomes_jobs():
    order = typed(stock=[("1 m", "", "8.5"), ("", "", ""), ("60", "2", "0")], kerf="3 mm", unit="cm", mix="on")
    (job,) = check_order(order).jobs
    assert [(entry.length, entry.quantity, entry.cost) for entry in job.stock] == [(100, None, 8.5), (60, 2, 0)]
    assert (str(job.kerf), order.objectives(job)) == ("0.3", ("cost",))


@pytest.mark.parametrize(
    ("order", "field", "words"),
    [
        (typed(kerf="wide"), "kerf", "'wide'"),
        (typed(kerf="1", bundle="0"), "bundle", "at least 1"),
        (typed(surplus="5"), "surplus", "percentage"),
        (typed(stock=[("long", "", "")]), "stock", "'long'"),
        (typed(stock=[("100", "", ""), ("", "2", "")]), "stock", "Stock 2 needs a length"),
        (typed(stock=[("100", "", "5"), ("60", "", "")]), "stock", "has no cost"),
        (typed().with_file("stock", Content("store.csv", "Length,Quantity\n90,-1")), "stock", "store.csv"),
        (typed("Length,Qty\n50,2\n30,many", kerf="1"), "pieces", "'many'"),
        (typed(weighed=["bars", "setups", "scrap", "patterns", "last_trim"]), "objectives", "1 to 5"),
    ],
)
def test_a_fault_is_told_at_its_own_field(order, field, words):
    found = check_order(order)
    assert (list(found.errors), found.jobs) == ([field], [])
    assert words in found.errors[field]


def test_faults_in_several_fields_show_together_and_blanks_are_no_faults():
    assert set(check_order(typed("Length,Qty\n50,x", kerf="a", end_trim="b")).errors) == {"pieces", "kerf", "end_trim"}
    for order, blank in ((typed(""), "pieces"), (typed(stock=()), "stock")):
        assert (check_order(order).errors, list(check_order(order).missing)) == ({}, [blank])


def test_a_column_can_be_given_another_role_and_the_last_one_holds():
    assert pieces_of(typed()) == [[(50, 2)], [(30, 4)]]
    by_bin = with_role(typed(), 4, "quantity")
    assert pieces_of(by_bin) == [[(50, 7)], [(30, 9)]]
    assert pieces_of(with_role(by_bin, 4, "ignore")) == [[(50, 2)], [(30, 4)]]
    together = with_role(by_bin, 5, "ignore")
    assert pieces_of(together) == [[(50, 7), (30, 9)]]
    assert pieces_of(with_role(together, 5, "material")) == [[(50, 7)], [(30, 9)]]


def test_a_column_of_the_stock_file_can_be_corrected():
    order = typed(stock=(), mix="on").with_file("stock", Content("store.csv", "Length,Quantity,Rack\n100,5,8"))
    corrected = order.with_role(check_order(order).reading.tables[1], 3, "stock_quantity")
    assert [check_order(each).jobs[0].stock[0].quantity for each in (order, corrected)] == [5, 8]


def test_corrections_outlast_an_edit_but_not_another_list():
    by_bin = with_role(typed(), 4, "quantity")
    assert pieces_of(typed(LIST.replace("50", "55"), order=by_bin)) == [[(55, 7)], [(30, 9)]]
    assert pieces_of(typed("Qty,Length,A,B\n2,50,x,9", order=by_bin)) == [[(50, 2)]]


def test_where_two_readings_remain_each_is_a_button_that_reads_the_list():
    order = typed("Length;Qty\n1,200;2\n1,500;3", stock=[("6000", "", "")])
    found = check_order(order)
    assert "--" not in found.errors["pieces"] + "".join(map(choice_text, found.reading.choices))
    assert "1,200" in found.errors["pieces"]
    readings = [pieces_of(order.with_settled(choice.options)) for choice in found.reading.choices]
    assert [[(1200, 2), (1500, 3)]] in readings


def test_an_encoding_is_for_a_file_and_not_for_pasted_text():
    text = "Part,Length\nžebro,40"
    pasted = typed(text, encoding="cp1250")
    for order in (pasted, pasted.with_file("pieces", Content("list.csv", text.encode("cp1250")))):
        assert check_order(order).jobs[0].items[0].label == "žebro"


def test_options_are_called_what_the_page_calls_them():
    assert (
        in_page_words("max_open is 2: try --max-scrap, not '--kerf'")
        == "“Most open items” is 2: try “Longest scrap”, not '--kerf'"
    )
