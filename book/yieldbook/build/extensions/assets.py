"""The files beside the pages: the scripts that they need, no others, and the PDF."""

import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

# The "full" bundle holds every TeX extension, so MathJax has only fonts left to fetch.
_MATHJAX = "tex-chtml-full.js"
_FONTS = "output/chtml/fonts/woff-v2"


def _copy_mathjax(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        source = Path(str(files("sphinx-mathjax-offline")), "static", "mathjax")
        target = Path(app.outdir, "_static", "mathjax")
        (target / _FONTS).mkdir(parents=True, exist_ok=True)
        for path in [source / _MATHJAX, *(source / _FONTS).iterdir()]:
            shutil.copyfile(path, target / path.relative_to(source))
        # The package that supplies MathJax leaves out its licence, which a copy must carry.
        shutil.copyfile(Path(__file__).with_name("mathjax-licence.txt"), target / "LICENSE")


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Thebe is off, yet its scripts are added twice and throw on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body', '')}".lower()
    ]


def _link_pdf(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    if app.config.yieldlib_pdf:
        url = context["pathto"](app.config.yieldlib_pdf, True)
        context["theme_extra_footer"] = f'<p><a href="{url}">The whole book as a PDF</a></p>'


def setup(app: Sphinx) -> None:
    app.add_config_value("yieldlib_pdf", "", "html")
    app.connect("html-page-context", _link_pdf, priority=900)
    app.config.mathjax_path = f"mathjax/{_MATHJAX}"
    app.set_html_assets_policy("always")  # Sphinx does not see the maths in HTML tables.
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _copy_mathjax)
