import subprocess
import sys
from pathlib import Path
from types import ModuleType

import herdlib
import herdlib.notebook


def test_importing_the_models_loads_no_plotting_or_widgets():
    code = "import sys, herdlib; print({'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_everything_public_is_documented():
    page = (Path(__file__).parents[1] / "book/api.md").read_text(encoding="utf-8")
    for name in [*herdlib.__all__, "notebook"]:
        item = getattr(herdlib, name)
        assert f":: herdlib.{name}\n" in page
        if isinstance(item, ModuleType):
            assert all(getattr(item, member).__doc__ for member in item.__all__)
