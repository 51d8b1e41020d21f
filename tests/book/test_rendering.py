"""What the book's Sphinx extensions make of a chapter."""

from importlib.metadata import version

import pytest
from bs4 import BeautifulSoup
from tiny_book import notebook, write_book

from yieldbook.build.site import build

OPENING = """# Opening

See {prf:ref}`report-proposition-4` and [the figure](#fig-second-one-line).

```{glue:any} verdicts
:doc: second_one.ipynb
```
"""
SECOND = """# Second

```{prf:proposition}
:label: report-proposition-4

It costs {glue:text}`cost` in {glue:text}`column`.
```
"""
OUTPUTS = """
from yieldbook.display import Cell, glue, show, subplots, table
glue(cost=f"{size * 0.75:.2f}", column="<b>*yield*</b>")
show(subplots()[0], "line", caption="It has slope $-1$.", alt='Axes: "empty" # so far')
rows = [[Cell("holds", link="report-proposition-4"), Cell("here", link="tab-second-one-verdicts")]]
table(rows, ["verdict", "table"], name="verdicts")
"""


def render(folder, **environment):
    chapters = {"opening": notebook(text=OPENING), "second_one": notebook(OUTPUTS, text=SECOND)}
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("GITHUB_REPOSITORY", raising=False)
        for name, value in environment.items():
            patch.setenv(name, value)
        return build(write_book(folder / "source", **chapters), folder, {})


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return render(tmp_path_factory.mktemp("book"))


def read(site, page):
    return BeautifulSoup((site / f"{page}.html").read_text(), "html.parser")


def test_a_proposition_has_the_reports_number(site):
    title = read(site, "notebooks/second_one").select_one(".proposition .caption-number")
    assert title.text.strip() == "Proposition 4"
    assert "See Proposition 4 and" in read(site, "notebooks/opening").text


def test_glued_text_is_shown_to_the_letter(site):
    assert "It costs 1.50 in <b>*yield*</b>." in read(site, "notebooks/second_one").text


def test_a_figure_has_its_label_alt_text_and_caption(site):
    (figure,) = read(site, "notebooks/second_one").select("figure#fig-second-one-line")
    assert figure.img["alt"] == 'Axes: "empty" # so far'
    assert figure.select_one("figcaption .math").text == r"\(-1\)"
    assert figure.figcaption.text.strip().startswith("It has slope")


def test_links_work_in_a_table_pasted_from_another_page(site):
    links = [link["href"] for link in read(site, "notebooks/opening").select(".yl-table td a")]
    anchors = ["report-proposition-4", "tab-second-one-verdicts"]
    assert links == [f"second_one.html#{anchor}" for anchor in anchors]
    assert all(read(site, "notebooks/second_one").find(id=anchor) for anchor in anchors)


def test_the_versions_page_records_what_is_installed(site):
    rows = read(site, "book/versions").select("article tbody tr")
    assert ["scipy", version("scipy")] in [[cell.text for cell in row("td")] for row in rows]


def test_only_a_small_part_of_mathjax_is_shipped(site):
    assert 1e6 < sum(path.stat().st_size for path in site.glob("_static/mathjax/**/*")) < 2e6


def test_no_address_is_invented(site):
    links = [link["href"] for link in read(site, "notebooks/opening").select("a[href]")]
    assert links
    assert not [link for link in links if "://" in link or link.endswith(".pdf")]


def test_buttons_take_the_address_from_the_environment(tmp_path):
    site = render(
        tmp_path,
        GITHUB_SERVER_URL="https://github.com",
        GITHUB_REPOSITORY="OWNER/NAME",
        GITHUB_REF_NAME="trunk",
    )
    links = [link["href"] for link in read(site, "notebooks/opening").select("a[href]")]
    assert "https://github.com/OWNER/NAME" in links
    assert [link for link in links if "OWNER/NAME/trunk" in link and "opening.ipynb" in link]
