"""The book, served on loopback under a sub-path as on GitHub Pages, and Chromium to read it.

The site is the folder in YIELDLIB_TEST_SITE, or else the committed outputs rendered once.
"""

import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright
from tiny_book import ROOT

from yieldbook.build import execute, sources
from yieldbook.build.errors import BuildError
from yieldbook.build.printing import find_chromium
from yieldbook.build.render import render


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def chromium():
    try:
        return find_chromium()
    except BuildError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(f"browser tests skipped: {error}")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    if given := os.environ.get("YIELDLIB_TEST_SITE"):
        return Path(given).resolve()
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with FileLock(shared / "site.lock"):
        if not (shared / "site").exists():
            staged = tmp_path_factory.mktemp("staged")
            committed = {name: execute.read(ROOT / name) for name in sources.notebooks(ROOT)}
            sources.stage(ROOT, committed, staged)
            render(staged).rename(shared / "site")
    return shared / "site"


@pytest.fixture(scope="session")
def address(site, tmp_path_factory):
    """The site's URL, with a closing slash."""
    folder = tmp_path_factory.mktemp("server")
    (folder / "project").symlink_to(site)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/project/"
        server.shutdown()


# Not for the session: while Playwright is open, no other event loop can run in its thread.
@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def problems():
    """Script errors, failed requests and requests that would have left the site."""
    return []


@pytest.fixture
def visit(browser, address, problems):
    """`visit(path, width=1280, theme="light")` opens a page. Any `problems` fail the test."""
    context = browser.new_context()

    def gate(route):
        if route.request.url.startswith(address):
            route.continue_()
        else:
            problems.append(f"request leaves the site: {route.request.url}")
            route.abort()

    context.route("**/*", gate)
    context.on("weberror", lambda error: problems.append(f"script error: {error.error}"))
    context.on("response", lambda r: r.status < 400 or problems.append(f"{r.status}: {r.url}"))

    def open_page(path, width=1280, theme="light"):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 844})
        page.emulate_media(color_scheme=theme)
        page.goto(address + path)
        page.evaluate("async () => { await window.MathJax?.startup.promise }")
        page.evaluate("async () => { await document.fonts.ready }")
        return page

    yield open_page
    context.close()
    assert not problems
