"""What is wrong or ambiguous in a file is refused, with its cause and the way out."""

import random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from readers import read_history

from yieldplan.reading.files import MAX_BYTES
from yieldplan.reading.table import MAX_ROWS


@pytest.mark.parametrize(
    "cell",
    ["-5", "−0.5", "abc", "#N/A", "NaN", "inf", "1e999", "#DIV/0!", "8x.5", "8_7", "-", "1.2.3"],
)
def test_bad_yield_is_refused_with_its_row(save, cell):
    with pytest.raises(ValueError, match=r"row 5: the yield .* is (negative|not a number)"):
        read_history(save(f"Title\n\nlot,yield\na,87.5\nb,{cell}\nc,90\n"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("yield\n", {}, "no numbers"),
        ("lot,yield\n1,\n2,\n", {}, "'yield'"),
        ("lot,yield\n1,high\n2,low\n", {}, "row 2.*'high'"),
        ("lot,yield\na,oops\nb,80\n", {}, "row 2.*'oops'"),
        ("NaN\n87\n92\n", {}, "row 1.*'NaN'"),
        ("about 96.8\n87\n92\n", {}, "row 1.*'about 96.8'"),
        ("sep=;\nlot;yield\na;x\nb;80\n", {}, "row 3"),
        ("yield\n0.85\n85\n", {}, "'0.85' in row 2.*'85' in row 3.*--unit"),
        ("yield\n0.85\n85%\n", {}, "--unit"),
        ("Yield (%)\n0.85\n0.9\n", {}, "header says percent.*--unit"),
        ("yield\n1.5\n1.9\n", {}, "--unit"),
        ("yield\n87.5\n875\n", {}, "row 3: the yield '875' is over the limit"),
        ("yield\n87.5\n", {"unit": "fraction"}, "over the limit.*--unit"),
        ("tbl_yield;batch_yield\n95;94\n", {}, "'tbl_yield', 'batch_yield'.*--column"),
        ("yield,yield\n95,94\n", {"column": "yield"}, r"\(A\), .*\(B\). Give the letter"),
        ("lot,purity\na,60\nb,61\n", {}, "'lot', 'purity'.*--column"),
        ("Yield report\nlot,purity\n11,60\n15,61\n", {}, "'lot', 'purity'.*--column"),
        ("Yield report\nLine,3\nlot,purity\n11,60\n15,61\n", {}, "--column"),
        ("started,out of spec\n100,5\n", {}, "--released and --good"),
        ("lot,yield kg\na,87\nb,92\n", {}, "--column"),
        ("Batch yield\noops\n87\n", {}, "row 2.*'oops'"),
        ("yield\n87\n\nnot weighed\n92\n", {}, "row 4.*'not weighed'"),
        ("lot,yield (t)\na,0.9\nb,1.1\n", {}, "--column"),
        ("particle size,good\n100,90\n", {}, "--released and --good"),
        ("Batch no\n11\n12\n", {}, "--column"),
        ("90,85,70,88\n", {}, "use the columns' letters"),
        ("scrap\n5\n7\n", {}, "--loss.*--scrap"),
        ("good\n95\n87\n", {}, "--released and --good"),
        ("lot,yield\na,80\n", {"column": "yeild"}, "no column 'yeild'.*'lot', 'yield'"),
        ("a,b\n1,2\n", {"column": "a", "good": "b"}, "not both"),
        ("a,b\n1,2\n", {"released": "a", "good": "a"}, "two different columns"),
        ("started,good,passed\n10,9,8\n", {}, "'good', 'passed'.*--good"),
        ("released,good\n100,90\n0,5\n", {}, "row 3"),
        ("released,good\n100,90\n10,90\n", {}, "row 3.*over the limit"),
        ("released,good\n100,-1\n", {}, "row 2.*negative"),
        ("released,good\n100,90%\n", {}, "row 2.*% sign"),
        ("released,good\n0,0\n", {}, "no lots"),
        ("released;good\n1.250;1\n", {}, "row 2: '1.250'.*--decimal"),
        ("released,good\n1,200,950\n", {}, "row 2 has 3 cells"),
        ("lot,yield\na,87,5\nb,92,1\n", {}, "row 2 has 3 cells"),
        ("lot,yield,note\na,87,5,ok\n", {}, "row 2 has 4 cells"),
        ("yield,lot\n87,5,a\n92,1,b\n", {}, "row 2 has 3 cells"),
        ("100,87\n120,95\n", {}, "Add a header"),
        ("Yield, line A\n87,5\n92,1\n", {}, "two columns, or one"),
        ('yield,note\n87,"wet\n92,dry\n90,dry\n', {}, "row 2: a quotation mark"),
        ("lot,yield\na,80\n", {"sheet": "May"}, "leave out --sheet"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), {}, "CSV or xlsx"),
        (b"PK\x03\x04 cut short", {}, "not a readable xlsx"),
        (random.Random(1).randbytes(2000), {}, "neither text nor"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusal_names_the_cause(save, text, options, message):
    with pytest.raises(ValueError, match=message):
        read_history(save(text), **options)


def test_limits(save):
    with pytest.raises(ValueError, match="500,000 rows"):
        read_history(save("90\n" * (MAX_ROWS + 1)))
    with (path := save("")).open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(ValueError, match="64 MB"):
        read_history(path)


def test_missing_file_and_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(ValueError, match="cannot open"):
            read_history(path)


PIECES = ["yield", "released", "good", "Total", "87", "0", "1,234", ".5", "%", "-", "\x1b[2J", "é"]


@settings(
    max_examples=400,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(st.sampled_from([*PIECES, *',,;\t" \n\n\n\n']), max_size=25).map("".join))
def test_any_text_gives_lots_or_plain_lines(save, text):
    try:
        yields = read_history(save(text)).yields
    except ValueError as error:
        assert all(map(str.isprintable, str(error).split("\n"))) and str(error).endswith(".")
    else:
        assert len(yields) and ((yields >= 0) & (yields <= 2)).all()
