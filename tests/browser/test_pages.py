"""Every page of the book, as a browser shows it."""

from urllib.parse import unquote, urljoin, urlsplit

import pytest
from bs4 import BeautifulSoup
from tiny_book import pages

# Opens all that is folded, since a fault may hide there, and lists what is wrong.
FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  all('article details').forEach((fold) => (fold.open = true));
  all('.toggle-hidden').forEach((fold) => fold.classList.remove('toggle-hidden'));
  const root = document.documentElement, article = document.querySelector('article.bd-article');
  return [
    ...all('mjx-merror, mjx-mtext[style*="red"]')
      .map((error) => 'maths error: ' + error.closest('mjx-container').textContent),
    ...all('article .math:not(:has(mjx-container))').map((e) => 'raw maths: ' + e.textContent),
    ...all('img').filter((img) => !img.naturalWidth).map((img) => 'broken image: ' + img.src),
    ...all('article img').filter((img) => /^\\s*$|\\.(png|svg|jpe?g)$/.test(img.alt))
      .map((img) => 'no alt text: ' + img.src),
    ...[root, article].filter((box) => box.scrollWidth > box.clientWidth + 1)
      .map((box) => 'sideways scroll: ' + box.tagName),
  ];
}"""


@pytest.mark.parametrize("name", pages())
def test_a_page_is_sound_on_a_phone_and_a_desktop(visit, name):
    page = visit(f"{name}.html", width=390, theme="dark")
    assert page.evaluate(FAULTS) == []
    page.set_viewport_size({"width": 1280, "height": 844})
    page.emulate_media(color_scheme="light")
    assert page.evaluate(FAULTS) == []


def test_each_kind_of_fault_is_noticed(visit, problems):
    page = visit("book/bibliography.html", width=390)
    page.evaluate(
        """async (html) => {
          const article = document.querySelector('article.bd-article');
          article.append(document.createRange().createContextualFragment(html));
          await MathJax.typesetPromise();
          await Promise.allSettled([...document.images].map((image) => image.decode()));
          article.insertAdjacentHTML('beforeend', '<span class="math">x</span>');
        }""",
        r"""<span class="math">\(\frac{1}\)</span> <span class="math">\(\unknown\)</span>
        <img src="missing.png"> <img src="/outside.png" alt="Off the sub-path.">
        <p style="width: 500px">Wide</p> <script>undefined.x</script>""",
    )
    found = [fault.split(":")[0] for fault in page.evaluate(FAULTS) + problems]
    problems.clear()
    assert found.count("maths error") == 2
    assert set(found) == {
        *("maths error", "raw maths", "broken image", "no alt text", "sideways scroll"),
        *("404", "request leaves the site", "script error"),
    }


def broken_links(site):
    documents = {
        path.as_uri(): BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        for path in site.rglob("*.html")
        if "_static" not in path.relative_to(site).parts
    }
    ids = {url: {tag["id"] for tag in page.select("[id]")} for url, page in documents.items()}
    files = {path.as_uri() for path in site.rglob("*")}
    for url, page in documents.items():
        for link in page.select("a[href], link[href]"):
            if not urlsplit(link["href"]).scheme:
                target, _, anchor = urljoin(url, link["href"]).partition("#")
                target = target.partition("?")[0]
                if target not in files or (anchor and unquote(anchor) not in ids.get(target, ())):
                    yield url.removeprefix(site.as_uri()), link["href"]


def test_no_link_or_anchor_is_broken(site):
    assert (site / "index.html").is_file()
    assert list(broken_links(site)) == []


def test_a_broken_link_is_noticed(tmp_path):
    links = ["#here", "a.html#here", "#gone", "b.html", "/a.html"]
    (tmp_path / "a.html").write_text("".join(f'<a id="here" href="{to}"></a>' for to in links))
    assert [link for _, link in broken_links(tmp_path)] == links[2:]
