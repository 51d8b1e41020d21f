"""What a reader does with the site: arrive, search, use the menu, take a notebook home."""

import subprocess
import sys

from playwright.sync_api import expect
from tiny_book import pages, text_outputs

from yieldbook.build import execute

OPENING = f"{pages()[0]}.html"


def test_the_sites_address_leads_to_the_opening_page(visit, address):
    page = visit("book/bibliography.html")
    page.goto(address)
    expect(page).to_have_url(address + OPENING)


def test_search_finds_service_level(visit):
    page = visit(OPENING)
    page.locator(".search-button-field:visible").first.click()
    page.keyboard.type("service level")
    page.keyboard.press("Enter")
    page.locator("#search-results li a").first.click()
    expect(page.locator("article.bd-article")).to_contain_text("service level", ignore_case=True)


def test_the_phone_menu_opens(visit, address):
    page = visit(OPENING, width=390)
    link = page.locator("nav.bd-docs-nav").get_by_text("Bibliography")
    expect(link).to_be_hidden()
    page.locator(".primary-toggle:visible").click()
    link.click()
    expect(page).to_have_url(address + "book/bibliography.html")


def test_a_downloaded_notebook_runs_and_gives_the_pages_numbers(visit, tmp_path):
    page = visit(OPENING)
    page.locator(".dropdown-download-buttons > button").click()
    link = page.locator("a.btn-download-source-button")
    expect(link).to_be_visible()
    saved, rerun = tmp_path / "saved.ipynb", tmp_path / "rerun.ipynb"
    saved.write_bytes(page.request.get(link.evaluate("link => link.href")).body())
    subprocess.run([sys.executable, "-m", "papermill", saved, rerun], cwd=tmp_path, check=True)
    shown = text_outputs(execute.read(saved))
    assert shown and text_outputs(execute.tidy(execute.read(rerun))) == shown
