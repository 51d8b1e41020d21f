"""Every committed notebook, as JupyterLab shows it to a new user who has run nothing."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from nbformat.v4 import new_markdown_cell
from playwright.sync_api import expect
from tiny_book import ROOT, notebook

from yieldbook.build import execute, sources

PATIENCE = 90  # seconds, for a busy machine
SETTINGS = {
    # JupyterLab would otherwise draw only the cells in sight.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
USERS_TEXT = r"$5 or $6 \(x\) *a* <b>b</b> [c](d) www.example.org"

OPEN = """async (path) => {
  await jupyterapp.restored;
  [...jupyterapp.shell.widgets('main')].forEach((widget) => widget.dispose());
  await jupyterapp.commands.execute('docmanager:open', { path });
}"""
# All cells are there, all Markdown is drawn, and no formula is still waiting for MathJax.
DRAWN = """(cells) => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  return all('.jp-Notebook .jp-Cell').length === cells
    && all('.jp-MarkdownCell').every((cell) => cell.querySelector('.jp-RenderedMarkdown > *'))
    && all('.jp-RenderedMarkdown').every((text) => text.childElementCount);
}"""
FAULTS = r"""() => {
  const all = (selector) => [...document.querySelectorAll('.jp-Notebook ' + selector)];
  const raw = /\$|\\[a-zA-Z(\[]|\*\*|\]\(|\{[\w:-]+\}|```|&#\d|^\(.+\)=$|\|-+\|/m;
  const found = [];
  for (const block of all(':is(.jp-RenderedMarkdown, .jp-RenderedHTML)')) {
    const copy = block.cloneNode(true);
    for (const code of copy.querySelectorAll('code[class^="language-{"]'))
      found.push('directive: ' + code.textContent);
    copy.querySelectorAll('mjx-container, pre, code, style').forEach((part) => part.remove());
    if (raw.test(copy.textContent)) found.push('raw markup: ' + copy.textContent.slice(0, 300));
  }
  return [
    ...found,
    ...all(':is(mjx-merror, mjx-mtext[style*="red"])')
      .map((error) => 'maths error: ' + error.closest('mjx-container').textContent),
    ...all('img').filter((img) => !img.naturalWidth).map(() => 'broken image'),
  ];
}"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """JupyterLab on loopback, with a copy of the notebooks: their folder, address and token."""
    home = tmp_path_factory.mktemp("lab")
    shutil.copytree(ROOT / "notebooks", home / "root/notebooks")
    for plugin, values in SETTINGS.items():
        path = home / f"config/lab/user-settings/@jupyterlab/{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    folders = {
        f"JUPYTER_{kind.upper()}_DIR": str(home / kind) for kind in ("config", "data", "runtime")
    }
    token = secrets.token_hex()
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--log-level=ERROR"),
        "--LabApp.notebook_starts_kernel=False",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=home / "root",
        env=os.environ | folders | {"JUPYTER_TOKEN": token},
    ) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not list(home.glob("runtime/jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, "JupyterLab failed"
                time.sleep(0.2)
            (record,) = home.glob("runtime/jpserver-*.json")
            yield home / "root", json.loads(record.read_text())["url"], token
        finally:
            server.kill()  # It has no kernels to stop, and can hang if it is only asked to.


@pytest.fixture(scope="module")
def open_notebook(browser, lab):
    """One window serves all tests, since JupyterLab takes seconds to load."""
    root, address, token = lab
    page, requests = browser.new_page(viewport={"width": 1100, "height": 900}), []
    page.set_default_timeout(1000 * PATIENCE)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}doc?token={token}")
    page.wait_for_function("() => window.jupyterapp")

    def opened(name):
        page.evaluate(OPEN, name)
        page.wait_for_function(DRAWN, arg=len(execute.read(root / name).cells))
        return page

    yield opened
    assert not [url for url in requests if url.startswith("http") and not url.startswith(address)]


def faults(page):
    """What is still wrong once MathJax has had time to finish."""
    deadline = time.monotonic() + PATIENCE / 3
    while (found := page.evaluate(FAULTS)) and time.monotonic() < deadline:
        page.wait_for_timeout(250)
    return found


@pytest.mark.parametrize("name", sources.notebooks(ROOT))
def test_a_notebook_shows_no_raw_markup_and_no_maths_error(open_notebook, name):
    page = open_notebook(name)
    assert faults(page) == []
    folded = [
        c for c in execute.read(ROOT / name).cells if "hide-input" in c.metadata.get("tags", [])
    ]
    expect(page.locator(".jp-InputPlaceholder")).to_have_count(len(folded))


def test_each_kind_of_fault_is_noticed(open_notebook, lab):
    texts = [r"$\frac{1}$", "Release {glue:text}`x`", "```{prf:proof}\nClear.\n```", "(label)="]
    execute.write(execute.tidy(notebook(text=texts)), lab[0] / "faulty.ipynb")
    page = open_notebook("faulty.ipynb")
    page.wait_for_selector("mjx-merror")
    found = [fault.split(":")[0] for fault in page.evaluate(FAULTS)]
    assert found == ["raw markup", "directive", "raw markup", "maths error"]


def test_a_users_text_stays_text(open_notebook, lab):
    chapter = notebook(
        "from yieldbook.display import say, table",
        f"say('Name: {{{{name}}}}', name={USERS_TEXT!r}); table([[{USERS_TEXT!r}]], ['x'])",
    )
    chapter.cells.append(new_markdown_cell("$x$"))
    execute.write(execute.execute("text", chapter), lab[0] / "text.ipynb")
    page = open_notebook("text.ipynb")
    page.wait_for_selector(".jp-MarkdownCell mjx-container")
    expect(page.locator(".jp-OutputArea .jp-RenderedMarkdown")).to_have_text(f"Name: {USERS_TEXT}")
    expect(page.locator(".jp-OutputArea td")).to_have_text(USERS_TEXT)
    expect(page.locator(".jp-OutputArea :is(a, b, em, mjx-container)")).to_have_count(0)


def test_a_link_opens_another_chapter_at_its_heading(open_notebook):
    page = open_notebook("notebooks/by_hand.ipynb")
    page.get_by_role("link", name="Equation (41)").click()
    heading = page.locator("h2", has_text="The general recursion")
    expect(heading).to_be_in_viewport(timeout=1000 * PATIENCE / 3)


def test_the_explorer_shows_its_sliders_only_once_they_work(open_notebook):
    page = open_notebook("notebooks/explorer.ipynb")
    expect(page.get_by_text("The sliders need JavaScript")).to_be_visible()
    expect(page.get_by_role("slider")).to_have_count(0)
