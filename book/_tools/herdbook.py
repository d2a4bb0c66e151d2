"""The Sphinx extension that joins the book to herdlib: its assets, scorecard and small touches."""

import os
from collections import Counter
from html import escape
from pathlib import Path

import pandas as pd
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

from herdlib.notebook._data import sources
from herdlib.notebook._figures.tables import table_html
from herdlib.notebook._ledger.cards import MARKS, card
from herdlib.notebook._ledger.claims import VERDICTS, Claim, read_claims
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
    config.myst_substitutions = _scorecard()


def _scorecard() -> dict[str, str]:
    """Return the text that stands for ``{{ name }}`` in the pages, all of it from the ledger."""
    counts, listings, every = {}, [], list[Claim]()
    contents = (Path(__file__).parents[2] / "_toc.yml").read_text(encoding="utf-8")
    for source in sorted(sources(), key=contents.find):
        title, by_name = read_claims(source)
        claims = list(by_name.values())
        every += claims
        counts[source] = _count(claims)
        cards = [
            card(claim, _printed(claim), f"../notebooks/{source}.html#{claim.anchor}")
            for claim in claims
            if claim.verdict != "reproduced" or claim.tolerance
        ]
        listings.append(f"<h3>{escape(title)}</h3>\n" + "\n".join(cards))
    counts["all"] = total = _count(every)
    table = pd.DataFrame(counts).T.rename(columns={v: f"{MARKS[v]} {v}" for v in VERDICTS})
    caption = "Claims by source. A table is one claim, with the verdict of its worst cell."
    return {name.replace(" ", "_"): f"{count:,}" for name, count in total.items()} | {
        "scorecard_counts": table_html(table.rename_axis("source"), caption),
        "scorecard_claims": "\n".join(listings),
    }


def _count(claims: list[Claim]) -> dict[str, int]:
    verdicts = Counter(claim.verdict for claim in claims)
    numbers = sum(claim.size() for claim in claims)
    return {"claims": len(claims), **{v: verdicts[v] for v in VERDICTS}, "printed numbers": numbers}


def _printed(claim: Claim) -> str:
    return f"<p><em>Printed</em> {escape(claim.printed)}</p>" if claim.printed else ""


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
