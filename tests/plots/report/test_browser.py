"""The report in real Chromium."""

import csv

import pytest
from playwright.sync_api import expect

import mocut
from browsing import download
from fronts import FRONT, MARKUP, marked_up_front, priced_front, result_of
from mocut import Bound, Item, Job, Plan, Stock
from mocut.io.cut_list import cut_list_bytes
from mocut.model.notation import NOTATIONS

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def point_at(page, index):
    """Where on the screen the front's plot has drawn a plan."""
    plot = page.locator(".choose .plot").first
    plot.evaluate("plot => plot.scrollIntoView({block: 'center'})")
    expect(plot.locator(".point").first).to_be_visible()
    find = """(plot, index) => {
        const box = [...plot.querySelectorAll('.scatterlayer .point')]
            .find(point => point.__data__.data === index).getBoundingClientRect();
        return [box.x + box.width / 2, box.y + box.height / 2];
    }"""
    return plot.evaluate(find, index)


def shows_plan(page, number):
    expect(page.locator(".sheet h2").first).to_contain_text(f"Plan {number}")
    expect(page.locator(f".plans input[value='{number}']").first).to_be_checked()


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def press(page, keys_and_plans):
    for key, number in keys_and_plans:
        page.keyboard.press(key)
        shows_plan(page, number)


def test_a_click_on_a_point_shows_its_plan_and_downloads_its_cut_list(visit, tmp_path):
    page = visit(FRONT)
    expect(page.locator(".recommended")).to_contain_text("No plan can use fewer bars")
    expect(page.locator(".trade-offs")).to_contain_text("takes 1 more bar")
    expect(page.locator(".diagram .bar")).to_have_count(1)

    page.mouse.click(*point_at(page, 2), delay=50)
    shows_plan(page, 2)
    expect(page.locator(".diagram .piece b")).to_have_text(["50", "50", "30", "30", "20", "20"])
    expect(page.locator(".timeline .peak")).to_contain_text("1 open")
    expect(page.locator(".cut-list tbody .left")).to_have_text(["0", "20", "80"])
    assert page.evaluate("document.querySelector('.plot').data.at(-1).x") == [1]

    saved = download(page, page.get_by_role("button", name="Download CSV"))
    mocut.write_cut_list(FRONT.plans[2], tmp_path / "expected.csv")
    assert saved.suggested_filename == "frames-plan-2.csv"
    assert saved.path().read_bytes() == (tmp_path / "expected.csv").read_bytes()

    page.locator(".plans tr[data-plan='0'] td").first.click()
    shows_plan(page, 0)
    page.locator(".trade-offs button").click()
    shows_plan(page, 1)


def test_the_keyboard_chooses_in_the_plot_the_table_and_the_toolbar(visit):
    page = visit(FRONT)
    point_at(page, 0)
    page.get_by_label("last trim (mm) up to").focus()
    page.keyboard.press("Tab")
    press(page, [("ArrowLeft", 2), ("ArrowLeft", 1), ("ArrowLeft", 1)])
    page.get_by_role("radio", checked=True).focus()
    press(page, [("ArrowUp", 0), ("ArrowDown", 1), ("ArrowDown", 2)])
    page.get_by_role("button", name="Next plan").press("Enter")
    shows_plan(page, 0)
    page.get_by_role("button", name="Previous plan").press("Space")
    expect(page.get_by_role("status")).to_contain_text("Plan 2: 3 bars")


def test_labels_stay_text_on_the_page_in_the_download_and_in_a_figure(visit):
    page = visit(marked_up_front())
    assert page.title() == f"{MARKUP} · mocut"
    page.mouse.click(*point_at(page, 1), delay=50)
    shows_plan(page, 1)
    for place in ("h1", ".stock", ".diagram", ".timeline", ".cut-list"):
        expect(page.locator(place)).to_contain_text(MARKUP)
    expect(page.locator(".choose .ytitle")).to_have_text("trim (<i>m</i>)")
    expect(page.locator("img")).to_have_count(0)

    text = download(page, page.get_by_role("button", name="Download CSV")).path().read_text(encoding="utf-8")
    assert text.startswith("\N{BYTE ORDER MARK}")
    assert next(csv.DictReader(text.splitlines()))["Label"] == f"'{MARKUP}"

    draw = """async figure => {
        await Plotly.newPlot(document.body.appendChild(document.createElement('aside')), JSON.parse(figure));
    }"""
    page.evaluate(draw, mocut.plots.timeline(marked_up_front()).to_json())
    expect(page.locator("aside .gtitle")).to_have_text(MARKUP)
    expect(page.locator("aside .ytick").first).to_contain_text("50 =1+1 </script>")


def test_on_paper_there_is_only_the_sheet_of_the_chosen_plan(visit):
    page = visit(priced_front())
    page.get_by_role("button", name="Next plan").click()
    shows_plan(page, 1)
    page.emulate_media(media="print")
    printed = page.locator("main").inner_text()
    assert printed.split()[:3] == ["priced", "Plan", "1"]
    for words in ("remnant from store", "1 × 42 cm", "25\N{NO-BREAK SPACE}· 52", "Trim 4 cm from each bar"):
        assert words in printed
    expect(page.locator(".cut-list .bar:visible")).to_have_count(3)
    expect(page.locator(":is(button, input, .plot):visible")).to_have_count(0)


def test_each_material_has_its_own_choice_and_its_own_print(visit):
    page = visit([FRONT, priced_front()])
    page.get_by_role("navigation").get_by_role("link", name="priced").click()
    second = page.locator("#job-2")
    second.get_by_role("button", name="Next plan").click()
    expect(page.locator(".sheet h2")).to_have_text(["Plan 0, recommended, balanced", "Plan 1"])
    assert download(page, second.get_by_role("button", name="CSV")).suggested_filename == "priced-plan-1.csv"

    page.evaluate("window.print = () => {}; 0")
    second.get_by_role("button", name="Print").click()
    page.emulate_media(media="print")
    expect(page.locator(".sheet-job:visible")).to_have_text(["priced"])
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator(".sheet-job:visible")).to_have_text(["frames", "priced"])


@pytest.mark.parametrize("kind", ["result", "comparison", "study"])
def test_every_plot_is_drawn_and_a_phone_never_scrolls_sideways(visit, request, kind):
    page = visit(marked_up_front() if kind == "result" else request.getfixturevalue(kind), **PHONE)
    # Software WebGL is slow, so it is tried once.
    folds = "details" if kind == "result" else "details:not(.all-objectives)"
    page.locator(folds).evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    plots = page.locator(".plot:visible").all()
    assert len(plots) >= 5
    for plot in plots:
        plot.evaluate("plot => plot.scrollIntoView()")
        expect(plot.locator(".main-svg").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


def test_a_large_plan_makes_its_rows_as_they_come_into_view_and_all_of_them_for_paper(visit):
    job = Job(3000, dict.fromkeys(range(1501, 2601), 1000))
    plan = Plan(job, [(1000, 0, [(item, 1)]) for item in range(1100)])
    page = visit(result_of([plan], bound=Bound(1.1e6, 1_100_000, 33 * 10**8)))
    rows = page.locator(".cut-list tbody tr")
    expect(rows).to_have_count(100)
    page.locator(".diagram .batch").last.evaluate("batch => batch.scrollIntoView()")
    expect(page.locator(".diagram .piece").last).to_have_text("2600")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert rows.count() == 1100
    expect(rows.last).to_contain_text("bars 1,099,001–1,100,000")


def test_the_close_up_gives_way_to_a_far_plan_and_rescales_trim_and_bars_together(visit):
    job = Job(100, {1: 100})
    plans = [Plan(job, [(1, 0, [(0, 100 - n)]), (n, 0, [(0, 1)])]).marked(extra={"rush": -n}) for n in (1, 2, 3, 60)]
    page = visit(result_of(plans, ("trim", "rush"), Bound(1, 1, 100)))
    expect(page.locator(".choose .y2tick")).to_have_text(["1", "2", "3", "4"])
    page.locator(".plans tr[data-plan='3']").click()
    expect(page.locator(".choose .y2tick").last).to_have_text("60")
    page.get_by_label("Close-up").check()
    expect(page.locator(".choose .y2tick")).to_have_text(["1", "2", "3", "4"])
    expect(page.locator(".choose .ytick").last).to_have_text("300")


def test_ranges_filter_the_table_and_both_plots_and_two_plans_stand_side_by_side(visit):
    page = visit(FRONT, viewport={"width": 1280, "height": 1600})
    rows, plot = page.locator(".plans [data-plan]:visible th"), page.locator(".choose .plot")
    kept = "plot => plot.data.flatMap(trace => trace.selectedpoints?.map(n => trace.customdata[n]) ?? []).sort()"
    point_at(page, 1)
    page.get_by_label("Slide the most open items").press("ArrowLeft")
    expect(page.get_by_label("open items up to")).to_have_value("1")
    expect(rows).to_have_text(["1", "2"])
    shows_plan(page, 1)
    assert plot.evaluate(kept) == [1, 2]
    page.get_by_label("last trim (mm) from").fill("81")
    expect(page.get_by_text("No plan of this front is in these ranges")).to_be_visible()
    page.get_by_role("button", name="Clear ranges").click()
    expect(rows).to_have_count(3)

    x, y = point_at(page, 1)
    drag(page, (x + 40, y + 40), (x - 15, y - 15))
    expect(rows).to_have_text(["1"])
    # The view in three dimensions is slow in software WebGL, and has no filter.
    page.locator("#job-1-3d").evaluate("plot => plot.remove()")
    page.get_by_text("All objectives at once").click()
    axes = page.locator(".all-objectives .axis-brush .background")
    expect(axes).to_have_count(3)
    assert page.evaluate("document.querySelector('.all-objectives .plot').data[0].dimensions[1].constraintrange[1]") < 1
    page.get_by_role("button", name="Clear ranges").click()
    box = axes.last.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"]
    drag(page, (x, y + 0.5 * box["height"]), (x, y + 0.9 * box["height"]))
    expect(rows).to_have_text(["1"])

    page.get_by_role("button", name="Compare").click()
    page.get_by_label("beside").select_option("2")
    expect(page.locator(".differences .worse")).to_contain_text(["open items01+1 worse"])
    expect(page.locator(".differences .better")).to_contain_text(["last trim (mm)6080+20 better"])
    expect(page.locator(".runs .pale")).to_have_text(["11 ×50post50post0"] * 2)


def test_the_script_writes_the_same_cut_list_as_python_and_tells_items_apart(visit):
    stock = [Stock("200.5", cost=7, label='a, "b"'), Stock(60, 1, 0)]
    items = [Item("0.75", 120), Item("43.125", 2, "=é;+1"), Item("1/3", 3), Item(24, 1)]
    runs = [(1, 0, [(0, 120), (3, 1)]), (1, 1, [(1, 1)]), (1, 0, [(1, 1), (2, 3)])]
    jobs = [Job(stock, items, kerf="1/8", end_trim=1, min_offcut=50, unit="in", notation=each) for each in NOTATIONS]
    plans = [Plan(job, runs) for job in jobs]
    plans.append(Plan(Job(10**6, {1: 10**6}), [(1, 0, [(0, 10**6)])]))
    plans.append(Plan(Job(2000, dict.fromkeys(range(31, 61), 1)), [(1, 0, [(item, 1) for item in range(30)])]))
    over = Job(1000, [Item(200, 5, max_quantity=20), Item(1, 500, max_quantity=900)], bundle=2)
    plans.append(Plan(over, [(4, 0, [(0, 3), (1, 150)]), (2, 0, [(0, 1)])]))
    page = visit([result_of([plan]) for plan in plans])
    for plan, button in zip(plans, page.get_by_role("button", name="Download CSV").all(), strict=True):
        assert download(page, button).path().read_bytes() == cut_list_bytes([plan], ".csv")

    expect(page.locator("#job-4 .cut-list")).to_contain_text("1, then every 1 up to 1000000")
    expect(page.locator("#job-4 .piece")).to_have_count(2)
    extras = ["200 (2 extra)", "200 (2 extra)", "200 (3 extra)", "150 × 1 (100 extra)", "200 (extra)"]
    expect(page.locator("#job-6 .diagram .piece.extra")).to_have_text(extras)
    expect(page.locator("#job-6 .cut-list")).to_contain_text("2 bundles of 2")
    pieces = page.locator("#job-5 .diagram .piece")
    look = "piece => getComputedStyle(piece).backgroundColor + getComputedStyle(piece, '::after').backgroundImage"
    assert len(set(pieces.evaluate_all(f"pieces => pieces.map({look})"))) == 30
    page.locator("#job-5").get_by_label("Follow one item").select_option(label="45")
    clear = "pieces => pieces.filter(piece => getComputedStyle(piece).filter === 'none').map(piece => piece.title)"
    assert pieces.evaluate_all(clear) == ["45"]
