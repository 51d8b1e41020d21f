"""How `yieldlib build -p NAME VALUE` reaches the notebooks."""

import pytest
from tiny_book import notebook

from yieldbook.build import parameters


@pytest.mark.parametrize(
    ("default", "text", "expected"),
    [
        ("100", "12.5", 12.5),
        ("0.5", "3", 3),
        ("[1, 2]", "100,120, 90", [100, 120, 90]),
        ("[\n  1,\n  2,\n]", "100", [100]),
        ("[1, 2]", "[3, 4]", [3, 4]),
        ('"é"', "2024", "2024"),
        ('""', 'it\'s "a"\\b\n{c}.csv', 'it\'s "a"\\b\n{c}.csv'),
        ("None", "lots/a.csv", "lots/a.csv"),
        ("None", "7", 7),
        ("False", "True", True),
    ],
)
def test_a_value_takes_the_kind_of_its_default(default, text, expected):
    chapter = notebook(parameters=f"x = {default}  # kept\ny: int = 1")
    parameters.apply({"chapter": chapter}, {"x": text})
    assert repr(parameters.defaults(chapter)) == repr({"x": expected, "y": 1})
    assert "# kept" in chapter.cells[1].source


@pytest.mark.parametrize(
    ("default", "text", "message"),
    [
        ("100", "100,120,90", "x in chapter is one number"),
        ("100", "nan", "x in chapter is one number"),
        ("[1]", "1,two", "numbers with commas"),
        ("[(1, 2)]", "1,2", "not a list of numbers"),
        ("True", "maybe", "true or false"),
        ("[1] * 2", "1", "chapter: the parameters cell may hold only"),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused(default, text, message):
    with pytest.raises(ValueError, match=message):
        parameters.apply({"chapter": notebook(parameters=f"x = {default}")}, {"x": text})


def test_only_notebooks_that_declare_a_name_get_it():
    book = {"one": notebook(parameters="a = 1"), "two": notebook(parameters="b = 1")}
    parameters.apply(book, {"a": "5"})
    assert [parameters.defaults(chapter) for chapter in book.values()] == [{"a": 5}, {"b": 1}]
