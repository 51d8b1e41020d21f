"""What the book's Sphinx extensions make of a chapter."""

from importlib.metadata import version

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell
from tiny_book import notebook, write_book

from yieldbook.build import execute
from yieldbook.build.errors import BuildError
from yieldbook.build.site import build

OPENING = """# Opening

See [Proposition 4](second_one.ipynb#A-Second-part), [Figure 2](second_one.ipynb),
[that part](second_one.ipynb#A-Second-part) and [Yao (1988)](../book/bibliography.md#Yao-1988).
"""
SECOND = [
    "# Second",
    "## A Second part",
    "**Proposition 4 (Enough stock).** Nothing is released.",
    "**Proof.** Clear.",
    "**Theorem B.** It is\n\n$$\n\\begin{cases} 1 \\\\ 2 \\end{cases} \\tag{6}\n$$",
    "**Proof.** Long.",
    "**Remark.** Ours.",
    "**Proofs** and other bold words make no box.",
    "**Exercise.** How many?",
    "**Solution.** Count them.",
]
OUTPUTS = """
from yieldbook.display import Cell, say, show, subplots, table
show(subplots()[0], caption="**Figure 2.** It has slope $-1$.", alt='Axes: "empty" # so far')
part, here = Cell("Proposition 4", link="#A-Second-part"), Cell("Table 3", link="second_one.ipynb")
table([[part, here, Cell("back", link="opening.ipynb")]], ["a", "b", "c"], caption="Table 3. Links")
"""
PROSE = """
say("It costs {{cost}} in {{name}}.", cost=f"{size * 0.75:.2f}", name="<b>*$a$*</b> --fit")
"""


def second():
    chapter = notebook(OUTPUTS, PROSE, 'say("In short, {{n}}.", n=size)', text=SECOND)
    chapter.cells[5].metadata.tags = ["dropdown"]
    chapter.cells[-1].metadata.tags = ["hide-input", "headline"]
    chapter.cells.insert(-3, new_markdown_cell("## After the solution"))
    return chapter


def render(folder, **environment):
    chapters = {"opening": notebook(text=OPENING), "second_one": second()}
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


def test_bold_leads_become_boxes_with_their_own_numbers(site):
    page = read(site, "notebooks/second_one")
    titles = [" ".join(title.text.split()) for title in page.select("article .admonition-title")]
    assert titles[:4] == ["Proposition 4 (Enough stock)", "Theorem B", "Proof", "Remark"]
    assert page.select_one("#proof").text.strip() == "Proof. Clear."
    assert "Long." in page.select_one(".yl-proof.dropdown").text
    assert "split" not in page.select_one(".theorem .math").text
    assert not page.find("strong", string="Proofs").find_parent(class_="admonition")


def test_a_solution_folds_its_code_and_ends_at_the_next_heading(site):
    (solution,) = read(site, "notebooks/second_one").select(".solution.dropdown")
    assert "Count them." in solution.text and "size = 2" in solution.text
    assert "After the solution" not in solution.text and not solution.select("figure")


def test_computed_prose_is_ordinary_text_with_its_values_to_the_letter(site):
    page = read(site, "notebooks/second_one")
    (sentence,) = [p for p in page.select("section > p") if p.text.startswith("It costs")]
    assert sentence.text == "It costs 1.50 in <b>*$a$*</b> --fit."
    assert "{{" not in page.article.text


def test_a_headline_follows_the_title(site):
    assert read(site, "notebooks/second_one").select_one("article h1 + p").text == "In short, 2."


def test_a_figure_has_its_label_alt_text_and_caption(site):
    (figure,) = read(site, "notebooks/second_one").select("figure#report-figure-2")
    assert figure.img["alt"] == 'Axes: "empty" # so far'
    assert figure.select_one("figcaption .math").text == r"\(-1\)"
    assert figure.figcaption.text.strip().startswith("Figure 2. It has slope")


def test_links_lead_to_the_heading_or_to_the_very_thing_that_they_name(site):
    opening, page = read(site, "notebooks/opening"), read(site, "notebooks/second_one")
    anchors = ["report-proposition-4", "report-figure-2", "a-second-part"]
    assert [link["href"] for link in opening.select("article p a")] == [
        *(f"second_one.html#{anchor}" for anchor in anchors),
        "../book/bibliography.html#yao-1988",
    ]
    in_table = [link["href"] for link in page.select(".yl-table td a")]
    assert in_table == ["#report-proposition-4", "#report-table-3", "opening.html"]
    assert all(page.find(id=anchor) for anchor in [*anchors, "report-table-3"])


def test_a_link_that_jupyter_could_not_follow_fails_the_build(tmp_path):
    cell = "from yieldbook.display import *\ntable([[Cell(1, link='#Gone')]], ['x'])"
    chapter = notebook(cell, text="# Title\n\n[case](../book/bibliography.md#yao-1988)")
    with pytest.raises(BuildError) as error:
        build(write_book(tmp_path / "source", only=chapter), tmp_path, {})
    assert "'Gone'" in str(error.value) and "'yao-1988'" in str(error.value)


def test_the_download_is_the_plain_notebook(site):
    cells = execute.read(site / "_sources/notebooks/second_one.ipynb").cells
    assert [cell.source for cell in cells[: len(SECOND)]] == SECOND
    assert cells[-1].metadata.jupyter.source_hidden


def test_the_versions_page_records_what_is_installed(site):
    rows = read(site, "book/versions").select("article tbody tr")
    assert ["scipy", version("scipy")] in [[cell.text for cell in row("td")] for row in rows]


def test_only_a_small_part_of_mathjax_is_shipped_with_its_licence(site):
    assert 1e6 < sum(path.stat().st_size for path in site.glob("_static/mathjax/**/*")) < 2e6
    assert "Apache License" in (site / "_static/mathjax/LICENSE").read_text()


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
