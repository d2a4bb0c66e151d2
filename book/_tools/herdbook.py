"""The Sphinx extension that joins the book to herdlib: its assets, scorecard and small touches."""

import os
from pathlib import Path

import picture
import scorecard
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

from herdlib.notebook._page import ASSETS, STATIC

_FOLDED = {"solution": "the solution", "setup": "the set-up"}


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ[STATIC] = "1"
    app.connect("config-inited", _configure)
    app.connect("doctree-read", _finish_page, priority=100)
    app.add_css_file("herdlib.css")
    app.add_css_file("book.css")
    app.add_js_file("herdlib.js")
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path = [str(ASSETS), str(Path(__file__).with_name("book.css"))]
    picture.draw(Path(app.srcdir) / "_build/findings.png")
    config.myst_substitutions = scorecard.substitutions()


def _finish_page(app: Sphinx, doctree: nodes.document) -> None:
    for box in doctree.findall(nodes.container):
        tags = box.get("cell_metadata", {}).get("tags", [])
        what = next((_FOLDED[tag] for tag in tags if tag in _FOLDED), "the code")
        if "prompt_show" in box:
            box["prompt_show"], box["prompt_hide"] = f"Show {what}", f"Hide {what}"
        if box.get("nb_element") == "mime_bundle":
            # MyST-NB reads alt text from a cell's metadata only, and ours is in the output.
            texts = [block.astext() for block in box.findall(nodes.literal_block)]
            for image in box.findall(nodes.image):
                image["alt"] = texts[0].partition("\n")[0]
    if app.env.docname.startswith("notebooks/"):
        name = app.env.docname.removeprefix("notebooks/") + ".ipynb"
        link = addnodes.download_reference(
            "", "", nodes.Text("Download this notebook"), reftarget=name
        )
        link["refdoc"] = app.env.docname
        section = next(iter(doctree.findall(nodes.section)))
        section.insert(1, nodes.paragraph("", "", link, classes=["herd-download"]))
