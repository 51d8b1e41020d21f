"""`yieldlib build --pdf`, on a throw-away book."""

import re

import pytest
from pypdf import PdfReader
from tiny_book import notebook, write_book

from yieldbook.build.errors import BuildError
from yieldbook.build.site import build

OPENING = "# Opening\n\nSee [the exercise](#ex-one), where $\\frac{x}{7}$ is found."
EXERCISE = """# Practice

```{exercise}
:label: ex-one
A question.
```

```{solution} ex-one
:class: dropdown
The folded answer.
```
"""
WIDE = "from yieldbook.display import table; table([range(10**6, 10**6 + 16)], range(16))"


def test_the_pdf_has_page_numbers_maths_solutions_and_whole_tables(chromium, tmp_path):
    chapters = {"opening": notebook(text=OPENING), "practice": notebook(WIDE, text=EXERCISE)}
    site = build(write_book(tmp_path / "source", **chapters), tmp_path, {}, pdf=True)
    assert 'href="../yieldlib.pdf"' in (site / "notebooks/opening.html").read_text()
    assert not (site / "book/print.html").exists()

    pdf = PdfReader(site / "yieldlib.pdf")
    _, contents, opening, practice, *_ = texts = [page.extract_text() for page in pdf.pages]
    assert re.search(r"Opening\s*3\s*All\s*Practice\s*4", contents)
    for number, text in enumerate(texts[1:], start=2):
        assert str(number) in (text.split()[0], text.split()[-1])
    assert re.search(r"where\s*x\s*7\s*is found", opening)
    assert "The folded answer." in practice and "1,000,015" in practice
    (link,) = pdf.pages[2]["/Annots"]
    assert pdf.get_destination_page_number(pdf.named_destinations[link["/Dest"]]) == 3


def test_a_missing_chromium_is_reported_before_anything_runs(tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: None)
    source = write_book(tmp_path / "source", first=notebook())
    with pytest.raises(BuildError, match="install chromium"):
        build(source, tmp_path / "out", {}, pdf=True)
    assert not (tmp_path / "out").exists()
