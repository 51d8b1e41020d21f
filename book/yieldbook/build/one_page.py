"""Joining the pages of a rendered site into one document, for printing."""

import posixpath
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag

# Folded code is left to the site: on paper it could not be folded away.
_SCREEN_ONLY = "details.hide.above-input, a.headerlink, .toctree-wrapper"


def join(site: Path) -> str:
    """A title page, the contents and every chapter, with links that stay inside the document.

    The result is meant to lie in a folder of `site`, as the chapters do.
    """
    search = _parse(site / "search.html")
    entries = search.select("nav.bd-docs-nav :is(.caption-text, a.reference.internal)")
    paths = [str(entry["href"]) for entry in entries if entry.name == "a"]
    articles = {path: _only(_parse(site / path), "article.bd-article") for path in paths}
    for path, article in articles.items():
        article["id"] = _anchor(path)
        for element in article.select(_SCREEN_ONLY):
            element.decompose()
        for element in article.select(".dropdown"):
            element["class"] = " ".join(element.get_attribute_list("class")).replace("dropdown", "")
    for path, article in articles.items():
        for link in article.select("a[href]"):
            _relink(link, path, articles)

    contents = "".join(
        f'<a href="#{_anchor(str(entry["href"]))}">{entry.decode_contents()}<span></span></a>'
        if entry.name == "a"
        else f"<p>{entry.decode_contents()}</p>"
        for entry in entries
    )
    first = _parse(site / paths[0])
    title = escape(_only(first, ".logo__title").get_text())
    assets = first.select("head link[rel=stylesheet]") + [
        script for script in first.select("head script") if "mathjax" in str(script).lower()
    ]
    return f"""<!DOCTYPE html>
<html lang="en" data-theme="light"><head><meta charset="utf-8"><title>{title}</title>
{"".join(map(str, assets))}<link rel="stylesheet" href="../_static/print.css"></head>
<body><div class="bd-content">
<div class="yl-cover"><p class="yl-title">{title}</p>{_only(first, ".component-author")}</div>
<div class="yl-contents"><h1>Contents</h1>{contents}</div>
{"".join(map(str, articles.values()))}
</div></body></html>"""


def _parse(path: Path) -> BeautifulSoup:
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def _only(page: Tag, selector: str) -> Tag:
    return page.select(selector)[0]


def _anchor(path: str, fragment: str = "") -> str:
    return f"{path.removesuffix('.html').replace('/', '-')}--{fragment}"


def _relink(link: Tag, path: str, articles: dict[str, Tag]) -> None:
    """Ids repeat between pages and scripts rely on them, so each target gets a second one."""
    url = urlsplit(str(link["href"]))
    if url.scheme:
        return
    page = posixpath.normpath(posixpath.join(posixpath.dirname(path), url.path))
    page = page if url.path else path
    if page not in articles:
        link.unwrap()
        return
    fragment = unquote(url.fragment)
    target = articles[page].find(id=fragment) if fragment else None
    anchor = _anchor(page, fragment if target else "")
    link["href"] = f"#{anchor}"
    if target and not articles[page].find(id=anchor):
        target.insert_before(Tag(name="span", attrs={"id": anchor}))
