import pytest

from herdlib.notebook import _page
from herdlib.notebook._figures import plots


@pytest.fixture
def shown(monkeypatch):
    """Collects each output's bundle of formats."""
    bundles = []
    monkeypatch.setattr(_page, "_strict", True)  # undoes a test's setup(strict=False)
    for module in (_page, plots):
        monkeypatch.setattr(module, "display", lambda bundle, **_: bundles.append(bundle))
    return bundles
