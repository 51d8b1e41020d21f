"""Text in legacy code pages or between spaces, and data frames, as tables."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
from readers import read_demand, read_history

import yieldlib as yl
from yieldplan.reading.files import read_tables, table_from
from yieldplan.reading.table import label


@pytest.mark.parametrize("is_named", [True, False])
@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp1253", "Παρτίδα;Απόδοση"),
        ("cp1254", "Sipariş;Başarı oranı"),
        ("cp1255", "אצווה;תפוקה"),
        ("cp1256", "الدفعة;المردود"),
        ("cp1257", "Partija;Išeiga ąčę"),
        ("cp874", "ล็อต;ผลผลิต"),
        ("cp1251", "Партия;Годные"),
        ("cp1252", "Opérateur;Qualité"),
    ],
)
def test_code_pages(save, encoding, header, is_named):
    path = save(f"{header}\n1;87,5\n2;92\n", encoding=encoding)
    (table,) = read_tables(path, header.split(";")[1:] if is_named else ())
    assert table.rows[0] == tuple(header.split(";"))


def test_a_stray_byte_spoils_no_other_name(save):
    (table,) = read_tables(save("Çağrı;Qualité\n1;2\n".encode() + b"\xe9;3\n"))
    assert table.rows[0] == ("Çağrı", "Qualité")


@pytest.mark.parametrize(
    "text",
    [
        "lot yield\na 87.5\nb 92\nc 72.6\n",
        "lot yield\na 87,5\nb 92,0\nc 72,6\n",
        "lot Yield (%)\na 87.5 %\nb 92 %\nc 72.6 %\n",
        "released good\n200 175\n100 92\n500 363\n",
        "1 87.5\n2 92\n3 72.6\n",
        "Line 3 in May\n\nLot no   Batch yield\n------   ---\nA 1   87.5\nA 2   92\nA 3   72.6\n",
        "lot   in    out\na    2 000  1 750\nb    100    92\nc    500    363\nTotal  2 205\n",
        'note yield\n"wet and redried" 87.5\nok 92\nok 72.6\n\nPrinted on 3 May\n',
        "# exported\ntime yield\n2025-01-01 10:00 87.5\n2025-01-02 9:00 92\n2025-01-03 8:00 72.6\n",
        '"lot" "yield"\n"1" "a" 87.5\n"2" "b" 92\n"3" "c" 72.6\n',
        pd.DataFrame({"lot": list("abc"), "yield": [87.5, 92, 72.6]}).to_string(),
        "note,yield\nrun 1 of 3,87.5\nrun 2 of 3,92\nrun 3 of 3,72.6\n",
    ],
)
def test_lots_between_spaces(save, text):
    assert read_history(save(text)).yields.tolist() == [0.875, 0.92, 0.726]


@pytest.mark.parametrize(
    ("text", "demand"),
    [
        ("week demand\n1 100\n2 120\n3 900\n", (100, 120, 900)),
        ("Jan Feb Mar\n100 120 90\n", (100, 120, 90)),
        ("Weekly demand\n1 200\n1 500\n", (1200, 1500)),
        ("Week demand\n1 200\n950\n1 100\n", (1200, 950, 1100)),
        ("Spring plan\nWeek 1,100\nWeek 2,120\nWeek 3,90\n", (100, 120, 90)),
    ],
)
def test_a_space_may_lie_within_a_cell(save, text, demand):
    assert read_demand(save(text)).demand == demand


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lot size yield\na 90 87.5\nb 92\nc 80 72.6\n", "row 3 has 2 cells.*Write NA"),
        ("lot no batch yield\n11 87.5\n15 92\n", "row 1 has 4 cells.*quotation marks"),
        ("1 100\n2 120\n3 130\n", "may be two cells"),
        ("yield\n87.5 kg\n92 kg\n", "87.5 kg|no numbers"),
    ],
)
def test_doubtful_spaces_are_refused(save, text, message):
    with pytest.raises(ValueError, match=message):
        read_history(save(text))


def test_a_web_page_named_xls_is_told_apart(save):
    with pytest.raises(ValueError, match=r"HTML.*save it as xlsx"):
        read_tables(save("<html><table><tr><td>87.5</td></tr></table></html>", "lots.xls"))


COLUMNS = {
    "part": ["007", " 7 "],
    "id": [12, 2**60 + 1],
    "day": [datetime.datetime(2025, 1, 6), None],
    "good": [Decimal("1.5"), None],
    "rate": [np.nan, 0.5],
}


@pytest.mark.parametrize(
    "make",
    [
        dict,
        pd.DataFrame,
        lambda columns: pd.DataFrame(columns).convert_dtypes(),
        lambda columns: pd.DataFrame(columns).set_index("part"),
        lambda columns: pd.DataFrame(columns).to_dict(),
        pl.DataFrame,
        pl.LazyFrame,
    ],
)
def test_frames(make):
    assert table_from(make(COLUMNS)).rows == [
        tuple(COLUMNS),
        ("007", 12, "2025-01-06", 1.5, ""),
        ("7", str(2**60 + 1), "", "", 0.5),
    ]


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"a": [1], "b": [1, 2]}, "'a' has 1, 'b' has 2"), ({"a": 1}, "'a' must be a sequence")],
)
def test_what_is_no_table(columns, message):
    with pytest.raises(ValueError, match=message):
        table_from(columns)


def test_names_stay_text():
    assert list(map(label, [7.0, "007", '="007"', 1.5, "e\u0301"])) == [
        "7",
        "007",
        "007",
        "1.5",
        "é",
    ]


@pytest.mark.parametrize(
    ("encoding", "products"),
    [
        ("cp1252", ["Gehäuse", "Écrou"]),
        ("cp1252", ["Þétting", "Lóð"]),
        ("cp1254", ["Dişli çark", "Bağlantı"]),
        ("cp1255", ["בורג גדול", "אום"]),
        ("cp1256", ["برغي كبير", "صامولة"]),
        ("cp1257", ["Varžtas", "Veržlė"]),
    ],
)
def test_the_products_alone_tell_the_code_page(save, encoding, products):
    path = save("sku;demand\n" + "".join(f"{name};5\n" for name in products), encoding=encoding)
    assert [row[0] for row in read_tables(path)[0].rows[1:]] == products


def test_the_demand_s_names_tell_the_history_s_code_page(save):
    history = save("sku;yield\n" + "Ķēde;80\n" * 20, encoding="cp1257")
    assert list(yl.plan(history, {"Ķēde": [100]}, by="sku").plans) == ["Ķēde"]
