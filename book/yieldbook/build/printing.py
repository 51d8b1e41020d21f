"""Printing the book to a PDF with the system's Chromium."""

import io
import shutil
from pathlib import Path

from playwright.sync_api import Error, Page, sync_playwright
from pypdf import PdfReader

from yieldbook.build import one_page
from yieldbook.build.errors import BuildError

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
_TYPESET = "async () => { await MathJax.startup.promise; await document.fonts.ready }"
# Paper cannot scroll, so what is too wide is made smaller.
_SHRINK = """() => {
  for (const box of document.querySelectorAll('.yl-scroll, div.math'))
    if (box.scrollWidth > box.clientWidth) box.style.zoom = box.clientWidth / box.scrollWidth - 0.01
}"""
_NUMBER_CONTENTS = """(numbers) => {
  for (const link of document.querySelectorAll('.yl-contents a'))
    link.lastChild.textContent = numbers[link.hash.slice(1)]
}"""


def find_chromium() -> str:
    """The path of an installed Chromium or Chrome."""
    for name in _BROWSERS:
        if path := shutil.which(name):
            return path
    raise BuildError("Chromium is not on the PATH: install it, as with `apt-get install chromium`")


def print_book(chromium: str, site: Path, target: Path) -> None:
    """Print all pages of the rendered `site` into the one file `target`."""
    document = site / "book" / "print.html"
    document.parent.mkdir(exist_ok=True)
    document.write_text(one_page.join(site), encoding="utf-8")
    try:
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=chromium).new_page()
            page.emulate_media(media="print", color_scheme="light")
            page.goto(document.as_uri(), timeout=300_000)
            page.evaluate(_TYPESET)
            page.evaluate(_SHRINK)
            # Only a first print can tell on which page each chapter starts.
            draft = PdfReader(io.BytesIO(_pdf(page, final=False)))
            numbers = {
                name.lstrip("/"): (draft.get_destination_page_number(destination) or 0) + 1
                for name, destination in draft.named_destinations.items()
            }
            page.evaluate(_NUMBER_CONTENTS, numbers)
            target.write_bytes(_pdf(page, final=True))
    except Error as error:
        raise BuildError(f"Chromium could not print the book: {error.message}") from None
    finally:
        document.unlink()


def _pdf(page: Page, *, final: bool) -> bytes:
    return page.pdf(prefer_css_page_size=True, print_background=True, outline=final, tagged=final)
