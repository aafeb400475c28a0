"""The explorer in real Chromium."""

import csv
import io
from collections import Counter
from fractions import Fraction

import openpyxl
from playwright.sync_api import expect

import mocut
from browsing import download
from fronts import MARKUP

TABLET = {"viewport": {"width": 768, "height": 1024}, "has_touch": True}
ORDERED = {("post", "1050.5"): 7, ("rail", "2380"): 4, ("brace", "865"): 5}
# "Qty" is not what is to be cut, which only the user can know.
ROWS = "Part\tLength (mm)\tQty\tShort\n" + "".join(f"{a}\t{b}\t9\t{n}\n" for (a, b), n in ORDERED.items())


def visit(open_page, url, **options):
    page = open_page(str(url), str(url.copy_with(query=None)), **options)
    expect(page.locator(".welcome")).to_be_visible()
    return page


def tab_to(page, target, key="Tab"):
    """Reach an element with the Tab key alone."""
    element = target.element_handle()
    for _ in range(40):
        if element.evaluate("element => element === document.activeElement"):
            return target
        page.keyboard.press(key)
    raise AssertionError(f"the keyboard does not reach {target}")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def check_cut_list(text, stock, kerf):
    """The bars and the most open items of a cut list that makes just ORDERED, by arithmetic that is not mocut's."""
    runs = {}
    for row in csv.DictReader(text.split("\r\n\r\n")[0].splitlines()):
        runs.setdefault((row["Run"], int(row["Bars"])), []).append(row)
    made, most_open = Counter(), 0
    for (_, bars), rows in runs.items():
        at = -kerf
        for row in rows:
            at += kerf + Fraction(row["Length (mm)"])
            assert at == Fraction(row["Cut at (mm)"]) <= int(row["Stock (mm)"]) == stock
        assert Fraction(rows[-1]["Offcut (mm)"]) == max(0, stock - at - kerf)
        for _ in range(bars):
            made.update((row["Label"], row["Length (mm)"]) for row in rows)
            most_open = max(most_open, sum(made[item] < ORDERED[item] for item in made))
    assert made == ORDERED
    return sum(bars for _, bars in runs), most_open


def test_from_pasting_to_the_cut_list_by_keyboard_on_a_tablet(open_page, url):
    page = visit(open_page, url, **TABLET)
    tab_to(page, page.get_by_label("Pieces", exact=True))
    page.keyboard.insert_text(ROWS)
    tab_to(page, page.get_by_label("Bar length")).press_sequentially("6000")
    tab_to(page, page.get_by_label("Kerf")).press_sequentially("x")
    expect(page.locator("#kerf-message")).to_contain_text("'x'")
    expect(page.get_by_label("Kerf")).to_have_value("x")
    page.keyboard.press("Backspace")
    page.keyboard.press("3")
    expect(page.locator(".next")).to_contain_text("27 pieces of 3 items · stock 6000 mm · kerf 3 mm")
    tab_to(page, page.get_by_label("Column Short is read as")).press("Q")
    expect(page.locator(".total")).to_contain_text("16 pieces")

    tab_to(page, button(page, "Find plans for this")).press("Enter")
    expect(page.locator(".recommended")).to_contain_text("No plan can use fewer bars")
    tab_to(page, page.get_by_label("open items up to")).press_sequentially("1")
    tab_to(page, button(page, "Search on in these ranges")).press("Enter")
    expect(page.locator(".outcome")).to_contain_text("That found")
    assert page.evaluate("document.documentElement.scrollWidth") == TABLET["viewport"]["width"]
    tab_to(page, button(page, "Next plan")).press("Enter")
    chosen = page.locator(".chosen").inner_text()

    page.reload()
    expect(page.locator(".chosen")).to_have_text(chosen)
    expect(page.get_by_label("open items up to")).to_have_value("1")
    expect(page.get_by_label("Pieces", exact=True)).to_have_value(ROWS)
    text = download(page, button(page, "Download CSV")).path().read_bytes().decode("utf-8-sig")
    bars, most_open = check_cut_list(text, 6000, 3)
    assert most_open <= 1
    assert f": {bars} bars" in chosen
    assert f" {most_open} open item" in chosen

    book = openpyxl.load_workbook(io.BytesIO(download(page, button(page, "Cut list")).path().read_bytes()))
    cuts = [",".join("" if cell is None else str(cell) for cell in row) for row in book["Cuts"].values]
    assert cuts == text.split("\r\n\r\n")[0].splitlines()
    assert mocut.read_result(download(page, button(page, "Result")).path()).job.pieces == 16

    page.emulate_media(media="print")
    assert page.locator("body").inner_text().split()[:4] == ["Cutting", "plans", "Plan", chosen.split()[1].strip(":")]
    expect(page.locator(":is(button, input, textarea):visible")).to_have_count(0)


def test_a_dropped_file_fails_in_words_then_grows_a_front_that_is_kept_when_stopped(open_page, url, workbench):
    page = visit(open_page, url)
    items = mocut.generate(items=60, stock=6000).items
    listed = f"{MARKUP}\tLength\tQty\n" + "".join(f"<b>\t{item.length}\t{item.quantity}\n" for item in items)
    carry = "text => { const data = new DataTransfer(); data.items.add(new File([text], '<i>.tsv')); return data; }"
    page.dispatch_event(".welcome", "drop", {"dataTransfer": page.evaluate_handle(carry, listed)})
    expect(page.locator("[data-file=pieces]")).to_contain_text("<i>.tsv")
    expect(page.locator(".columns")).to_contain_text("<img src=x")

    button(page, "Find plans").click()
    expect(page.locator("#stock-message")).to_contain_text("Give the length")
    expect(page.get_by_label("Bar length")).to_be_focused()
    page.keyboard.type("600\n")
    expect(page.locator(".failed")).to_contain_text("600")

    page.get_by_label("Search time").select_option("5 minutes")
    page.get_by_label("Bar length").fill("6000")
    page.keyboard.press("Enter")
    expect(page.locator(".growing .point").first).to_be_visible()
    expect(page.locator(".growing .legend")).to_contain_text("floor")
    expect(button(page, "Stop and keep what is found")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".front .warning")).to_contain_text("was interrupted")
    expect(page.locator(".plans [data-plan]")).to_have_count(len(workbench.fronts[0].result.plans))
    page.get_by_label("Kerf").fill("2")
    expect(page.locator(".outdated")).to_be_visible()


def test_one_click_lays_the_baselines_over_a_result_that_was_opened(open_page, url, tmp_path):
    mocut.write_result(mocut.solve(mocut.Job(100, {50: 2, 30: 2, 20: 2}), "exact"), tmp_path / "result.json")
    page = visit(open_page, url)
    page.get_by_label("The file of pieces", exact=True).set_input_files(tmp_path / "result.json")
    button(page, "Lay nsga2 and lp over it").click()
    expect(page.locator(".further li")).to_contain_text(["nsga2", "lp"])
    expect(page.locator(".further li", has_text="this front matches or beats them all")).to_have_count(2)
    expect(page.locator(".choose .legendtext")).to_contain_text(["nsga2", "lp"])
