import csv
import zipfile

import pytest
from openpyxl import Workbook

from fea.case.notation.tables import read_table, write_table
from fea.errors import InputError

NAMES = ("label", "girder.span", "web.thickness")
CLEAN = "label,girder.span,web.thickness\nPeña,1200,3.5\nB,1800,4\n"
GERMAN = "label;girder.span;web.thickness\nPeña;1.200;3,5\nB;1.800;4\n"
EXPECTED = [
    {"label": "Peña", "girder.span": 1200, "web.thickness": 3.5},
    {"label": "B", "girder.span": 1800, "web.thickness": 4},
]
SAVED = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without its mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n").encode(),
    "Macintosh line ends": CLEAN.replace("\n", "\r").encode(),
    "letter case and spaces": CLEAN.replace("girder.span", " Girder.Span ").replace(",4", " , 4 ").encode(),
    "decimal commas": GERMAN.encode(),
    "declared delimiter": f"sep=;\n{GERMAN}".encode(),
    "quoted thousands": CLEAN.replace("1200", '"1,200"').encode(),
    "empty rows and columns": "".join(f",{line},,\n,,,,,\n\n" for line in CLEAN.splitlines()).encode(),
    "title": f"Girders, second series\nIssued:,2024\n\n{CLEAN}".encode(),
    "title with semicolons": f"Girders, second series;;\n{GERMAN}".encode(),
    "comments": f"# girders\n# {CLEAN}# the end\n".encode(),
    "header again": CLEAN.replace("B,", "Label,Girder.Span,web.thickness\nB,").encode(),
    "title with a column's name": f"Label,Second series\nIssued,2024\n{CLEAN}".encode(),
    "spaces": CLEAN.replace(",", "   ").encode(),
}


def table(tmp_path, content, **options):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(path, **options)


def workbook(tmp_path, rows, merged=(), formats=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(tmp_path / "table.xlsx")
    return tmp_path / "table.xlsx"


@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_gives_the_same_rows(tmp_path, form):
    assert [row.values() for row in table(tmp_path, SAVED[form], known=NAMES).rows] == EXPECTED


@pytest.mark.parametrize("form", ["clean", "title", "title with semicolons", "empty rows and columns"])
def test_the_header_is_found_without_knowing_its_names(tmp_path, form):
    assert table(tmp_path, SAVED[form]).columns == NAMES


@pytest.mark.parametrize(("label", "code_page"), [("Стальная балка моста", "cp1251"), ("合成桁の曲げ試験", "cp932")])
def test_text_in_another_script_keeps_its_letters(tmp_path, label, code_page):
    assert table(tmp_path, CLEAN.replace("Peña", label).encode(code_page)).rows[0].text("label") == label


def test_a_workbook_gives_the_same_rows(tmp_path):
    path = workbook(tmp_path, [["Girders"], [], NAMES, ["Peña", 1200, "3,5"], [], ["B", 1800, 4]])
    rows = read_table(path).rows
    assert [row.values() for row in rows] == EXPECTED
    assert rows[1].place.endswith("line 6")


@pytest.mark.parametrize(
    ("rows", "merged", "expected"),
    [
        ([["A", 4, 5], ["B", None, 6]], ["B2:B3"], [("A", 4, 5), ("B", 4, 6)]),
        ([["A", 4], ["B", 5, 6]], ["B2:C2"], [("A", 4, 4), ("B", 5, 6)]),
        ([["A", "S355"], ["B"]], ["B2:C3"], [("A", "S355", "S355"), ("B", "S355", "S355")]),
        ([["A", 4, 5], []], ["A2:A3", "B2:B3", "C2:D3"], [("A", 4, 5)]),
        ([["Series 1"], ["A", 4, 5]], ["A2:C2"], [("Series 1",), ("A", 4, 5)]),
        ([[None, "cm"], ["A", 4, 5]], ["A1:A2", "B2:C2"], [("A", "4.0 cm", "5.0 cm")]),
    ],
    ids=["down", "across", "both ways", "for the layout alone", "a heading", "units"],
)
def test_a_merged_cell_holds_for_all_that_it_covers(tmp_path, rows, merged, expected):
    sheet = read_table(workbook(tmp_path, [["name", "a", "b"], *rows], merged))
    assert [tuple(row.values().values()) for row in sheet.rows] == expected


@pytest.mark.parametrize(
    ("header", "value", "number_format"),
    [
        ("strain (%)", 0.005, "0.0%"),
        ("strain", 0.005, "0.0%"),
        ("strain (%)", 0.5, "General"),
        ("strain (%)", 0.5, '0.0"%"'),
        ("strain (%)", 0.5, r"0.0\%"),
    ],
)
def test_half_a_percent_is_divided_by_100_once(tmp_path, header, value, number_format):
    (row,) = read_table(workbook(tmp_path, [["name", header], ["A", value]], formats={"B2": number_format})).rows
    assert (row.number("strain"), row.number("strain", "%")) == (0.005, 0.5)


@pytest.mark.parametrize(
    ("content", "known"),
    [
        ("name,a,b\nA,4,20\nname,b,a\nB,12,5\n", ()),
        ("a,b\n4,20\nb,a\n12,5\n", ()),
        ("D,d\n4,20\nd,D\n12,5\n", ()),
        ("name,a\nA,4\nname,c\nB,460\n", ()),
        ("name,a (mm)\nA,4\nname,a (in)\nB,1\n", ()),
        ("name,a (mm)\nA,4\n,in\nB,1\n", ()),
        ("a,b\n4,20\nc,d\n12,5\n", "abcd"),
        ("name,a\nA,4\nname,a,b\nB,5,12\n", ("name", "a", "b")),
    ],
)
def test_a_second_header_that_differs_is_refused(tmp_path, content, known):
    with pytest.raises(InputError, match=r"line 3: is a second header.*line 1"):
        table(tmp_path, content, known=known)


def test_a_header_and_its_units_may_come_again_on_each_page(tmp_path):
    rows = table(tmp_path, "x,w\nm,mm\n1,2\nx,w\nm,mm\n3,4\n").rows
    assert [row.number("x", "mm") for row in rows] == [1000, 3000]


def test_a_formula_without_a_saved_value_is_not_taken_for_an_empty_cell(tmp_path):
    with pytest.raises(InputError, match="cell B2: the formula has no saved value"):
        read_table(workbook(tmp_path, [NAMES, ["A", "=2*600", 4]]))


@pytest.mark.parametrize("header", ["x (m),w [mm]\n", "x,w\nm,mm\n", "x,w\n[m],[mm]\n"])
def test_a_unit_in_the_header_applies_to_its_column(tmp_path, header):
    first, second = table(tmp_path, f"{header}0.6,2\n70 cm,3\n", required=["x", "w"]).rows
    assert (first.number("x", "mm"), first.number("w", "mm"), second.number("x", "mm")) == (600, 2, 700)


def test_names_that_differ_only_in_case_stay_apart(tmp_path):
    assert table(tmp_path, "D,d,T\n1,2,3\n", known=["d", "D", "t"]).columns == ("D", "d", "t")


def test_a_single_column_keeps_its_decimal_commas(tmp_path):
    assert [row.number("t") for row in table(tmp_path, "t\n3,5\n4,25\n").rows] == [3.5, 4.25]


@pytest.mark.parametrize("text", ["a;b\n1,200;4\n9;5\n", "a;b\n1.200;4\n9;5\n", 'a,b\n"1,200",4\n9,5\n'])
def test_an_ambiguous_number_costs_its_own_row_and_names_the_cause(tmp_path, text):
    ambiguous, plain = table(tmp_path, text).rows
    with pytest.raises(InputError, match=r"line 2, a: 1.200 is ambiguous"):
        ambiguous.values()
    assert plain.values() == {"a": 9, "b": 5}


def test_a_decimal_comma_between_commas_is_not_read_as_two_numbers(tmp_path):
    with pytest.raises(InputError, match="line 2: has 1 more cells than the header"):
        table(tmp_path, "span,t\n1200,3,5\n1800,4\n").rows[0].values()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("x,w\n", "no rows"),
        ("x,w,X \n1,2,3\n", "two columns named `x`"),
        ("x,ww\n1,2\n", "needs a column `w`. Is `ww` meant"),
        ('x,w\n1,"2\n3,4\n', "quote left open"),
        (b"\xd0\xcf\x11\xe0 old workbook", "Save it as .xlsx"),
        (b"PK\x03\x04 broken", "cannot be read as a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
)
def test_an_unusable_table_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        table(tmp_path, content, required=["x", "w"])


def test_a_file_past_the_limit_is_refused_until_the_limit_is_raised(tmp_path, monkeypatch):
    content = CLEAN + (" " * 1000 + "\n") * 1100
    monkeypatch.setenv("FEA_MAX_FILE_MB", "1")
    with pytest.raises(InputError, match=r"holds 1\.1 MB, past the limit of 1 MB.*FEA_MAX_FILE_MB"):
        table(tmp_path, content)
    monkeypatch.setenv("FEA_MAX_FILE_MB", "2")
    assert len(table(tmp_path, content).rows) == 2


def test_a_workbook_is_measured_unpacked(tmp_path, monkeypatch):
    path = workbook(tmp_path, [NAMES, ["A", 1200, 4]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("padding.xml", b" " * 11_000_000)
    monkeypatch.setenv("FEA_MAX_FILE_MB", "1")
    with pytest.raises(InputError, match="past the limit"):
        read_table(path)


def test_written_text_cannot_become_a_formula_and_numbers_stay_numbers(tmp_path):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "a;=1"]
    write_table(tmp_path / "out.csv", [{"=title": text, "value": -1.5, "empty": None} for text in texts])
    with (tmp_path / "out.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["'=title", "value", "empty"]
    assert [row[0] for row in rows] == ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "' =1", "'\t'=1", "a;'=1"]
    assert {(row[1], row[2]) for row in rows} == {("-1.5", "")}


def test_excel_is_told_the_encoding_and_marks_do_not_become_dates(tmp_path):
    marks = ["Peña", "1-2", "3/4", "MAR1", "007", "12E3", "G1", "12.5"]
    write_table(tmp_path / "out.csv", [{"name": mark} for mark in marks])
    written = "\ufeffname Peña '1-2 '3/4 'MAR1 '007 '12E3 G1 12.5"
    assert (tmp_path / "out.csv").read_bytes().decode().split() == written.split()
    assert [row.text("name") for row in read_table(tmp_path / "out.csv").rows] == marks


def test_a_written_table_reads_back(tmp_path):
    rows = [{"label": 'a, "b"\nc', "x": 1.2345e-7}, {"label": "Peña", "x": 1.234}]
    write_table(tmp_path / "out.csv", rows)
    assert [row.values() for row in read_table(tmp_path / "out.csv").rows] == rows


def test_a_failed_write_leaves_the_earlier_table(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    write_table(tmp_path / "out.csv", [{"x": 1}])
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_table(tmp_path / "out.csv", [{"x": 2}])
    assert [path.read_text().split() for path in tmp_path.iterdir()] == [["x", "1"]]
