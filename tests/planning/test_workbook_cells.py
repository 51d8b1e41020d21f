"""A cell means what it shows, in xlsx, xls and ods, whichever program wrote the file."""

import datetime
import random
import re
import zipfile
from pathlib import Path
from xml.dom import minidom

import pytest
import xlsxwriter
import xlwt
from odf import table as ods
from odf.opendocument import OpenDocumentSpreadsheet
from readers import read_demand

from yieldplan.reading.files import read_tables
from yieldplan.reading.table import UNCALCULATED

# One workbook, written by openpyxl, then calculated and saved in each format by LibreOffice 7.4.
SAVED = sorted((Path(__file__).parent / "saved").glob("cells.*"))
SHOWN = {
    "pct": "87.5%",  # 0.875 as 0.0%
    "pad": 87.5,  # as 0.0_%
    "lit": "0.5%",  # 0.5 as 0.0"%"
    "esc": "92%",  # 92 as 0\%
    "zero": "007",  # 7 as 000
    "date": "2024-05-08",
    "dt": "2024-05-08 14:30:00",
    "div": "#DIV/0!",
    "na": "#N/A",
    "z": 0.0,  # =1-1
    "e": "",  # =IF(1,"","x")
    "fp": "50%",  # =1/2 as 0%
    "cur": 1200.5,
    "mul": "50%",
    "Ζήτηση": "007",
}


def column(path, index=0):
    return [row[index] for row in read_tables(path)[0].rows]


def rewritten(path, change):
    """A copy of a zipped workbook, with `change` applied to the XML of its sheets."""
    copy = path.with_name("copy" + path.suffix)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            is_sheet = re.search(r"worksheets/\w+\.xml|^content\.xml", name)
            new.writestr(name, change(old.read(name).decode()) if is_sheet else old.read(name))
    return copy


def write_ods(path, *rows):
    sheet = ods.Table(name="Sheet")
    for cells, repeats in rows:
        sheet.addElement(row := ods.TableRow(numberrowsrepeated=repeats))
        for cell in cells:
            row.addElement(ods.TableCell(**cell))
    book = OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_spreadsheet_program_s_own_files(suffix):
    (path,) = [path for path in SAVED if path.suffix == f".{suffix}"]
    first, last = read_tables(path)
    assert (first.sheet, last.sheet) == ("Lots", "Last")  # a hidden sheet lies between
    assert {row[0]: row[1] for row in first.rows if row[0] in SHOWN} == SHOWN
    assert first.rows[17] == ("mul", "50%", "25%", 3.0)
    assert (first.hidden, first.warnings) == ({14}, ())


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (87.5, "0.0_%", 87.5),
        (87.5, "0.0*%", 87.5),
        (87.5, '0.0" pct"', 87.5),
        (87.5, '0.0" %"', "87.5%"),
        (0.875, "0.0%_);[Red](0.0%)", "87.5%"),
        (0.875, '[=0]"-";0.0%', "87.5%"),
        (0.875, '"a;b"0.0%', "87.5%"),
        (0.875, "0.0\\\\%", "87.5%"),
        (87.5, "0.0;-0.0%", 87.5),
        (87.5, "[$%-407]0.0", 87.5),
        (87.5, "[Red]General", 87.5),
        (87.5, "0.00E+00", 87.5),
        (120, '0" days"', 120),
        (1234, "000", 1234),
        (45420, "[$-407]d. mmm yy;@", "2024-05-08"),
        (0.5, "h:mm:ss.00", "12:00:00"),
        (1e12, "[h]:mm", "2.4e+13 hours"),
        (1e300, "yyyy-mm-dd", "date out of range"),
    ],
)
def test_number_formats(workbook, value, code, shown):
    assert column(workbook(Sheet=[[(value, code)]])) == [shown]


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_under_either_calendar(tmp_path, from_1904):
    options = {"date_1904": from_1904, "default_date_format": "d/m/yy"}
    with xlsxwriter.Workbook(path := tmp_path / "dates.xlsx", options) as book:
        book.add_worksheet().write(0, 0, datetime.date(2025, 3, 1))
    assert column(path) == ["2025-03-01"]


LAYOUTS = {
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "reordered": lambda xml: re.sub(r'<c (r="\w+")([^>]*?)(/?)>', r"<c\2 \1\3>", xml),
    "no places": lambda xml: re.sub(r' r="\w+"', "", xml),
    "places of rows only": lambda xml: re.sub(r'<c r="\w+"', "<c", xml),
    "places of cells only": lambda xml: re.sub(r'<row r="\w+"', "<row", xml),
    "indented": lambda xml: minidom.parseString(xml).toprettyxml(),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "comments": lambda xml: re.sub("<v>(.*?)</v>", r"<!--<v>1</v>--><v><![CDATA[\1]]></v>", xml),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_legal_layout_of_the_xml(workbook, layout):
    path = workbook(Sheet=[["a", (0.875, "0%")], ["b", "#DIV/0!"], ["c", "=B1"], ["d", "#N/A"]])
    copy = rewritten(path, lambda xml: LAYOUTS[layout](xml.replace("#N/A", "#SPILL!")))
    assert column(copy, 1) == ["87.5%", "#DIV/0!", UNCALCULATED, "#SPILL!"]


def schedule(path, results, mode="auto"):
    with xlsxwriter.Workbook(path) as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["demand", 100])
        for row, result in enumerate(results, 2):
            sheet.write_formula(row, 0, f"=A{row}*1.1", None, result)
    return path


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_the_zeros_that_xlsxwriter_stores_are_no_demand(tmp_path, mode):
    with pytest.raises(ValueError, match=r"row 3: .*no saved value.*recalculate"):
        read_demand(schedule(tmp_path / "demand.xlsx", [0, 0], mode))


def test_a_zero_among_stored_results_is_read_with_a_warning(tmp_path):
    read = read_demand(schedule(tmp_path / "demand.xlsx", [110, 0]))
    assert read.demand == (100, 110, 0)
    assert ["row 4 was read as 0" in warning for warning in read.warnings] == [True]


def test_every_cell_of_an_array_formula_is_uncalculated(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "array.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_array_formula("A1:B2", "{=D1:E2*2}")
        sheet.write_row("A3", [0, 0])
    assert read_tables(path)[0].rows == [(UNCALCULATED,) * 2] * 2 + [(0, 0)]


def test_uncalculated_formulas_in_xls_and_ods(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Sheet").write(0, 0, xlwt.Formula("1+1"))
    book.save(tmp_path / "a.xls")
    write_ods(tmp_path / "a.ods", ([{"formula": "of:=1+1"}], 1))
    assert column(tmp_path / "a.xls") == column(tmp_path / "a.ods") == [UNCALCULATED]


@pytest.mark.parametrize("from_1904", [False, True])
def test_xls_has_dates_and_huge_durations(tmp_path, from_1904):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("Sheet")
    sheet.write(0, 0, 1e12, xlwt.easyxf(num_format_str="[h]:mm"))
    sheet.write(1, 0, datetime.date(2025, 3, 1), xlwt.easyxf(num_format_str="d/m/yy"))
    book.save(tmp_path / "a.xls")
    assert column(tmp_path / "a.xls") == ["2.4e+13 hours", "2025-03-01"]


def test_an_error_alone_in_the_last_cell_of_an_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    sheet.write(0, 0, 5)
    sheet.row(1).set_cell_error(1, "#DIV/0!")
    book.save(tmp_path / "a.xls")
    assert read_tables(tmp_path / "a.xls")[0].rows == [(5, ""), ("", "#DIV/0!")]


@pytest.mark.parametrize("inline", [False, True])
def test_a_long_sheet_with_gaps_and_texts_in_several_fonts(tmp_path, inline):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx", {"constant_memory": inline}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        for row in range(0, 2000, 2):
            sheet.write_rich_string(row, 0, "lot ", bold, str(row))
            sheet.write(row, 2, row)
    rows = read_tables(path)[0].rows
    assert rows[::2] == [(f"lot {row}", "", row) for row in range(0, 2000, 2)]
    assert set(rows[1::2]) == {("", "", "")}


def test_repeats_in_ods_are_spelled_out_within_the_limits(tmp_path):
    def ones(count):
        return [{"valuetype": "float", "value": 1, "numbercolumnsrepeated": count}]

    empty = [{"numbercolumnsrepeated": 16384}]
    path = write_ods(tmp_path / "a.ods", (empty, 1), (ones(3) + empty, 2), (empty, 10**6))
    assert read_tables(path)[0].rows == [("",) * 3, (1,) * 3, (1,) * 3]
    for rows, limit in ((10**9, "rows"), (400_000, "cells")):
        with pytest.raises(ValueError, match=f"over the limit of .* {limit}"):
            read_tables(write_ods(path, (ones(1000), rows)))


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: '<!DOCTYPE a [<!ENTITY b "c">]>' + xml[xml.index("<worksheet") :],
        lambda xml: xml.replace("<sheetData>", "<a>" * 10**4 + "</a>" * 10**4 + "<sheetData>"),
        lambda xml: xml.replace("<sheetData>", f'<sheetData a="{"b" * 3 * 10**6}">'),
        lambda xml: xml.replace('r="A1"', 'r="A0"'),
        lambda xml: xml[:-30],
    ],
)
def test_xml_that_no_spreadsheet_writes_is_refused(workbook, change):
    with pytest.raises(ValueError, match="not a readable"):
        read_tables(rewritten(workbook(Sheet=[[1]]), change))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_a_damaged_workbook_gives_tables_or_one_plain_line(path, save):
    rng, refused = random.Random(0), 0
    for _ in range(100):
        data = bytearray(path.read_bytes())
        for _ in range(10):
            data[rng.randrange(4, len(data))] = rng.randrange(256)
        try:
            read_tables(save(bytes(data)))
        except ValueError as error:
            refused += 1
            assert re.search("Save|Copy", str(error))
    assert refused
