import pytest

from herdlib.notebook import _figures, _page


@pytest.fixture
def shown(monkeypatch):
    """Collects each output's bundle of formats."""
    bundles = []
    for module in (_page, _figures):
        monkeypatch.setattr(module, "display", lambda bundle, **_: bundles.append(bundle))
    return bundles
