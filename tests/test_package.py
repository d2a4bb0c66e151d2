import subprocess
import sys
from types import ModuleType

import herdlib
import herdlib.notebook
from tests.checkout import ROOT

TOPICS = sorted(ROOT.glob("book/api/*.md"))
OVERVIEW = ROOT / "book/api.md"


def test_importing_the_models_loads_no_plotting_or_widgets():
    code = "import sys, herdlib; print({'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_everything_public_is_documented_once():
    pages = "".join(path.read_text(encoding="utf-8") for path in [OVERVIEW, *TOPICS])
    for name in [*herdlib.__all__, "notebook"]:
        item = getattr(herdlib, name)
        assert pages.count(f":: herdlib.{name}\n") == 1, name
        if isinstance(item, ModuleType):
            assert f"automodule:: herdlib.{name}\n   :members:\n" in pages
            assert all(getattr(item, member).__doc__ for member in item.__all__)


def test_the_overview_and_the_contents_lead_to_every_topic():
    overview = OVERVIEW.read_text(encoding="utf-8")
    contents = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    for path in TOPICS:
        assert f"](api/{path.name})" in overview
        assert f"file: book/api/{path.stem}\n" in contents
