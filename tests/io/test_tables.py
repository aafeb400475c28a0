import io
from fractions import Fraction

import pytest

from mocut import InputError, Item, Job, Stock
from mocut.io import read_job, read_jobs

FRAMES = [(Fraction("1200.5"), 14, "Rail"), (830, 6, "Post")]


@pytest.fixture
def read(tmp_path):
    """Reads a text, with | for its line ends, as jobs."""

    def read(text, encoding="utf-8", **options):
        path = tmp_path / "list.csv"
        path.write_bytes(text.replace("|", "\n").encode(encoding))
        return read_jobs(path, **{"stock": 6000, **options})

    return read


def items(job):
    return [(item.length, item.quantity, item.label) for item in job.items]


@pytest.mark.parametrize(
    "text",
    [
        "label,length,quantity|Rail,1200.5,14|Post,830,6|",
        " QTY , Length , Label |14, 1200.5, Rail||  |6, 830, Post|,,",
        'Part Name,Cut Length,Pcs|Rail,"1,200.5",14|Post,"830",6|,,|Total,,20',
        "Halle 2;;;||Nr.;Bezeichnung;Anzahl;Länge - roh;Länge|1;Rail;14;1.200,5;1190|2;Post;6;830;820|;Summe;20;;",
        "Désignation\tQuantité\tLongueur|Rail\t14\t1\u00a0200,5|Post\t6\t830",
        "Pièce;Longueur capable;Longueur débit;Nombre|Rail;1;1200,5;14|Post;1;830;6",
        "Nombre;Largo;Cant.|Rail;1200,5;14|Post;830;6",
        "Наименование;Длина;Кол-во|Rail;1200,5;14|Post;830;6",
        "PartName,CutLength,qty_required|Rail,1.2005e3,14.0|Post,830.00,6 pcs",
        "Label;Length;No. of pieces|Rail;1'200.50;14|Post;８３０;6",
        'sep=;|"Name";"Length";"Width";"Quantity"|"Rail";"1200.5";"40";"14"|"Post";"830";"40";"6"',
        "Label,Total length,Length,Qty|Rail,16807,1200.5,14|Post,4980,830,6|,21787,2030.5,20",
        "Label,Length,Qty|Rail,1200.5,14|Post,830,6|,,20",
        "Label,Length,Qty|Rail,1200.5,14|Post,830,6|Total for hall 2,21787,|Printed by Jo on 2024-01-02",
        "Label,Length,Qty|Rail,1200.5,7|Rail,1200.5,7|Label,Length,Qty|Old,9,0|# Older,10,1|Frame 2,,|Post,830,6",
        "Label,Length,Qty,Enabled|Rail,1200.5,14,TRUE|Old,?,,false|Post,830,6,yes",
        "Label,Length,Qty,Use|Rail,1200.5,14,x|Old,9,9,|Post,830,6,x",
        "Label,Length,Qty,Skip|Rail,1200.5,14,|Old,9,9,x|Post,830,6,",
        "Label,Length,Qty,Use|Rail,1200.5,14,door|Post,830,6,frame",
        "Part,Dimensions,Order|Label,Length,Qty|Rail,1200.5,14|Post,830,6",
        "Part,Length" + "|Rail,1200.5" * 14 + "|Post,830" * 6,
        "Label   Length   Qty|Rail    1200.5   14|Post    830      6",
        "Qty Length Label|14 1200.5 Rail|6 830 Post",
        "```csv|Rail,1200.5,14|Post,830,6|```",
        "14;1200,5;Rail|6;830;Post",
        "P,1200.5,14,Rail|@,a comment|P,830,6,Post",
        "14 x 1200.5 Rail||6 x 830 Post",
        "Cut list for the shed|- 14 × 1200,5 Rail|- 6x830 (Post)|Total: 20 pieces",
        "Rail: 1200.5 x 14|Post 830 x6",
        "14 pcs 1200.5 Rail|6 off 830 Post",
        "7 x 1200.5 Rail|7 x 1200.5 Rail|6 @ 830 Post",
        "14 x 1200.5 Rail, 6 x 830 Post",
        "14 1200.5 Rail|6 830 Post",
        "14x Rail 1200.5|Post 830 6x",
        "Cut lengths and quantity|14 x 1200.5 Rail|6 x 830 Post",
        "Label,Length,Qty|Rail,1200.5,14|Bars,,|Post,830,6|,0,0.0",
    ],
)
def test_ways_of_writing_one_list(read, text):
    (job,) = read(text)
    assert items(job) == FRAMES


def test_a_markdown_table(tmp_path):
    path = tmp_path / "list.md"
    path.write_text("| Label | Length | Qty |\n|:--|--:|--:|\n| Rail | 1200.5 | 14 |\n| Post | 830 | 6 |\n")
    assert items(read_job(path, stock=6000)) == FRAMES


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_encodings_and_line_ends(read, encoding, line_end):
    (job,) = read(f"Bezeichnung;Länge;Stück{line_end}Träger;830;6{line_end}", encoding)
    assert items(job) == [(830, 6, "Träger")]


def test_a_code_page_shows_in_the_header_or_is_asked_for(read, tmp_path):
    assert items(read("Название;Длина|Стойка;830", "cp1251")[0]) == [(830, 1, "Стойка")]
    with pytest.raises(InputError, match=r"line 2 .*--encoding"):
        read("label;length|Стойка;830", "cp1251")
    assert read_job(tmp_path / "list.csv", stock=6000, encoding="cp1251").items[0].label == "Стойка"


@pytest.mark.parametrize(
    ("text", "length", "quantity"),
    [
        ("length;qty|1,200;2|830,5;1", "1.2", 2),
        ("length;qty|1,200;2|830.5;1", "1200", 2),
        ("length;qty|1.200;2|830;1", "1200", 2),
        ("length;qty|1.200 mm;2|830 mm;1", "1200", 2),
        ("length;qty|1,200;2|3;1", "1.2", 2),
        ("length;qty;weight|1.200;2;7,5", "1200", 2),
        ("length,qty|43.125,2", "43.125", 2),
        ("length (in);qty|43.125;2", "43.125", 2),
        ("length,qty|1.125,2|600,1", "1.125", 2),
        ('length,qty|120,"1,000"', "120", 1000),
        ("length;qty|120;1.000|80;7", "120", 1000),
        ("length;qty|120,5;14,000", "120.5", 14),
    ],
)
def test_the_rest_of_the_file_settles_an_ambiguous_number_and_that_is_said(read, text, length, quantity):
    notes = []
    (job,) = read(text, explain=notes.append)
    assert job.items[0] == Item(length, quantity)
    assert any("the decimal mark is" in note for note in notes)


def test_the_decimal_mark_can_be_named(read):
    assert read("length;qty|1,200;2", decimal="comma")[0].items[0].length == Fraction("1.2")
    assert read("length;qty|1,200;2", decimal="point")[0].items[0].length == 1200


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("label,length,qty|Rail,1200,2|Post,83O,6", r"list\.csv: row 3, column 'length': .*'83O'"),
        ("label,length,qty|Rail,1200,2.5", r"row 2, column 'qty': .*whole number, not '2\.5'"),
        ('label,length,qty|"Two|lines",1200,2|Post,-5,6', "row 4, .*negative: '-5'"),
        ("length,qty|0,2", "row 2, column 'length': length must be above 0"),
        ("length,qty|NaN,2", "row 2.*'NaN'"),
        ("length,qty|#N/A,2", "row 2.*'#N/A'"),
        ("length,qty|1e400,2", "out of range"),
        ("length,qty|12²,2", "'12²'"),
        ("length,qty|04-Mar,2", "into a date"),
        ("label,length,qty|Rail,1200,3|Post,800,", "row 3, column 'qty': quantity is missing"),
        ("label,length,qty|Rail,1200,3|Post,,2", "row 3, column 'length': length is missing"),
        ("label,length,qty|Rail,1200,3|Post,800,2|,,6", "row 4.*length is missing"),
        ("label,length|Rail,1200|Post,", "row 3.*length is missing"),
        ("label,length,unit|Rail,1200,mm|Post,,mm", "row 3.*length is missing"),
        ("length|1200|twelve|300", "row 3.*'twelve'"),
        ("label,length,qty|Rail,1200,3|Post;800;2", "row 3"),
        ("length;qty|1,200;2", r"ambiguous: it may be 1\.2 or 1200"),
        ("length;qty|1,200;2|5,5;1|7.5;1", "ambiguous"),
        ("length,qty|1.200,2|830,1", "ambiguous"),
        ("length;qty|120;1.000", "ambiguous"),
        ("label,length,qty|Rail,1,200,2", "row 2 has 4 cells under 3 headers"),
        ("label,length,qty,note|Rail,1200,5,2,|Post,830,2,", "row 2 has 5 cells"),
        ('label,length,qty|"Rail,1200,3|Post,800,2', "row 2: a quote"),
        ("label,length,foo|Rail,1200,3", "column 'foo' may hold it: give --column quantity=3"),
        ("length (mm),length (in),qty|254,10,1", "could both be the length"),
        ("foo,bar,baz|Rail,1200,3", "the headers are 'foo', 'bar', 'baz'"),
        ("length,qty,enabled|1200,3,maybe", "yes or no, not 'maybe'"),
        ("length,qty", "no pieces"),
        ("12,10|9,14", "either column"),
        ("12 x 10", "either of '12' and '10'"),
        ("14 x 1200.5|830 x 6", "line 2: either"),
        ("14 x 1200|2.5 x 830", r"line 2: quantity must be a whole number, not '2\.5'"),
        ("4 x 40 x 1200", "line 1: cannot tell"),
        ("2x4 stud 96", "line 1: cannot tell"),
        ("4 x 12O0 Rail", "12O0"),
        ("4 x -1200", "line 1: cannot tell"),
        ("6 830", "line 1: cannot tell"),
        ("Shed 2024|4 x 1200", "line 1 may be a title"),
        ("P,1200,3|P,1,1|P,2,1|P,3,1|P,4,1|Q,800,2", "row 6: unknown key 'Q'"),
        ("", "empty"),
        (",", "no pieces"),
        ("%PDF-1.7", "a PDF"),
        ("<html><td>1200</td></html>", "HTML"),
    ],
)
def test_what_is_wrong_or_unclear_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_label_may_look_like_a_total_a_comment_or_a_section(read):
    (job,) = read("label,length,qty|Total rail,1200,3|#1,20,1|Summer beam,5,1")
    assert job.pieces == 5
    tube, flat = read("Tube 40x40,1200|Flat 30x5,800")
    assert items(tube) + items(flat) == [(1200, 1, "Tube 40x40"), (800, 1, "Flat 30x5")]
    assert items(read("Profile: 1200 x 4")[0]) == [(1200, 4, "Profile")]
    assert items(read("Cut lengths|1200|830")[0]) == [(1200, 1, None), (830, 1, None)]
    assert items(read("4 x 96 2x4 stud")[0]) == [(96, 4, "2x4 stud")]


def test_serial_numbers_do_not_split_a_row_per_piece_into_items(read):
    assert items(read("ID,Length|1,830|2,830")[0]) == [(830, 2, None)]


def test_how_a_file_was_read_is_told(read):
    notes = []
    read(
        "Hall 2||Pos;Anzahl;Länge - roh;Länge;Breite|1;2;830;820;40|2;0;9;9;40|3;1;50;40;60|Summe;3",
        explain=notes.append,
    )
    told = "\n".join(notes)
    assert "length from column 'Länge - roh', quantity from column 'Anzahl'" in told
    assert "the length to cut is 'Länge - roh', not 'Länge'" in told
    assert "material from column 'Breite'" in told
    for skipped in ("above the table: row 1", "quantity of 0: row 5", "with a total: row 7"):
        assert skipped in told
    assert notes[-2:] == ["'width 40': 2 pieces of 1 item in total", "'width 60': 1 piece of 1 item in total"]


@pytest.mark.parametrize(
    "columns", [{"length": "bar", "quantity": "BAZ"}, {"length": 2, "quantity": "3"}, {"length": "B", "quantity": "C"}]
)
def test_columns_can_be_named(read, columns):
    assert items(read("foo,bar,baz|Rail,1200,3", columns=columns | {"label": "foo"})[0]) == [(1200, 3, "Rail")]


def test_a_column_can_be_ignored_and_a_wrong_name_is_refused(read):
    text = "material,length,foo|oak,1200,3|ash,1200,4"
    assert items(*read(text, columns={"material": "none", "quantity": None})) == [(1200, 2, None)]
    with pytest.raises(InputError, match="no column 'qty': the headers are 'material', 'length', 'foo'"):
        read(text, columns={"quantity": "qty"})
    with pytest.raises(InputError, match="did you mean 'length'"):
        read(text, columns={"lenght": "foo"})


def test_each_material_and_profile_is_a_job(read, tmp_path):
    jobs = read("Profil;Werkstoff;Länge;Stück|IPE 200;S235;1200;2|HEA 100;S235;800;3|ipe200;s235;500;1")
    assert [(job.name, job.pieces) for job in jobs] == [("IPE 200 S235", 3), ("HEA 100 S235", 3)]
    with pytest.raises(InputError, match=r"holds 2 jobs .*read_jobs"):
        read_job(tmp_path / "list.csv", stock=6000)
    jobs = read("Material: oak|4 x 1200|Material: ash|4 x 1200")
    assert [(job.name, job.pieces) for job in jobs] == [("oak", 4), ("ash", 4)]


@pytest.mark.parametrize(
    "text",
    [
        "Kerf,3|Stock|Length,Qty,Price|5000,unlimited,$41.50|2350,2,0||Parts|Length,Qty|1200,3",
        "Kerf: 3|Length;Qty|1200;3|Stock|Length;Qty;Preis|5000;;41,50 €|2350;2;0",
        "Kerf,3|Type,Length,Qty,Cost|stock,5000,,41.5|part,1200,3,|stock,2350,2,0",
        "K,3|S,5000,,,41.5|S,2350,2,,0|P,1200,3",
        "Kerf 3|Stock:|5000 @ 41.5|2 x 2350 @ 0|Parts:|3 x 1200",
    ],
)
def test_stock_and_kerf_in_the_same_file(read, text):
    assert read(text, stock=None) == [Job([Stock(5000, cost=41.5), Stock(2350, 2, 0)], {1200: 3}, kerf=3)]


def test_the_keys_of_a_whole_job(read):
    (job,) = read("N,Frames|M,Steel|LT,2|RT,3|MR,100|O,c|S,5000|P,1200,7", stock=None)
    assert job == Job(5000, {1200: 7}, end_trim=5, min_offcut=100, name="Frames", note="Steel")


def test_a_stock_length_beside_each_piece(read):
    jobs = read("Material,Length,Qty,Stock length|A,1200,3,5000|B,100,3,3000|A,10,1,5000", stock=None)
    assert [job.stock for job in jobs] == [(Stock(5000),), (Stock(3000),)]


def test_a_named_stock_column_and_stock_rows_far_down(read):
    assert read("length,qty,from|1200,3,5000", stock=None, columns={"stock_length": "from"})[0].stock == (Stock(5000),)
    assert read("type,length,qty" + "|part,1200,1" * 150 + "|stock,5000,", stock=None) == [Job(5000, {1200: 150})]


def test_a_stock_file_serves_each_material(read, tmp_path):
    store = tmp_path / "store.csv"
    store.write_text("Material;Länge (m);Bestand;Preis/m\nOak;6;;2,5\nash;2,4;3;0\n")
    jobs = read("material,length (mm),qty|oak,1200,1|Ash,800,1", stock=None, stock_file=store)
    assert [job.stock for job in jobs] == [(Stock(6000, cost=15),), (Stock(2400, 3, 0),)]
    with pytest.raises(InputError, match="row 2: there is no stock for material 'elm', only for 'Oak', 'ash'"):
        read("material,length (mm),qty|elm,1200,1", stock=None, stock_file=store)
    store.write_text("length,qty\n6000,x\n")
    with pytest.raises(InputError, match=r"store\.csv: row 2, column 'qty'"):
        read("length|1200", stock_file=store)


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("Länge\n830\n".encode("utf-16"))))
    assert items(read_job("-", stock=6000)) == [(830, 1, None)]


@pytest.mark.parametrize(
    ("text", "options", "length", "stock", "unit"),
    [
        ("length,qty|1.2005 m,1|83 cm,1|5mm,1", {"stock": "6m"}, "1200.5", 6000, "mm"),
        ("length (cm),qty|120,1", {"stock": "6 m", "unit": "mm"}, 1200, 6000, "mm"),
        ("Länge in m;Anzahl|1,2;1", {"stock": 6}, "1.2", 6, "m"),
        ("length,qty|mm,pcs|1200,1", {"stock": "6m"}, 1200, 6000, "mm"),
        ("length,unit|1.2,m|80,cm", {"stock": "6m"}, 120, 600, "cm"),
        ("All dimensions in cm|length,qty|120,1", {"stock": "6m"}, 120, 600, "cm"),
        ("length,qty|1200,1", {"stock": "6000mm"}, 1200, 6000, "mm"),
        ("length,qty|43 1/8,1", {"stock": "12'"}, "43.125", 144, "in"),
        ("length,qty|43 1/8,1", {"stock": "12 ft"}, "43.125", 144, "in"),
        ('length,qty|10",1', {"stock": "6m", "unit": "mm"}, 254, 6000, "mm"),
        ("length,qty|100 mm,1", {"stock": 144, "unit": "in"}, "500/127", 144, "in"),
    ],
)
def test_units(read, text, options, length, stock, unit):
    (job,) = read(text, **options)
    assert (job.items[0].length, job.stock[0].length, job.unit) == (Fraction(length), stock, unit)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("length|1200", {"stock": "6m"}),
        ("length (m)|1.2", {"stock": 6000}),
        ("length (mm)|1200", {"stock": 6}),
        ("length (m)|1.2", {"stock": 6, "kerf": 3}),
        ("length|10", {"stock": "12'"}),
        ("length|1.2 m|83 cm|45", {"stock": "6m"}),
    ],
)
def test_bare_numbers_that_may_be_in_another_unit_are_refused(read, text, options):
    with pytest.raises(InputError, match="--unit"):
        read(text, **options)


@pytest.mark.parametrize("written", ["4' 7/8\"", "5' 3 1/2\"", "8'", "43 1/8", "3/4", "44.5"])
def test_lengths_print_back_as_they_came(read, written):
    (job,) = read(f"length;qty|{written};1", stock=144, unit="in")
    assert job.length_text(job.items[0].length) == written
