import json
import re

import pytest

from herdlib import notebook as nb
from herdlib.notebook._explorers.explorer import Explorer

MARKUP = "</script><b>$x$"


def explorer(start=2):
    def view(a, b):
        return nb.View(f"{a * b} {MARKUP}", [nb.Curve(MARKUP, [0, 1], [a, b])])

    controls = {
        "a": nb.Control("A", [1.0, 2.0, 3.0], start),
        "b": nb.Control(MARKUP, {"x": 5, "y": 7}, 5),
    }
    return Explorer(view, controls, [nb.Axes("x", "y")], "the source", batch=False)


def test_live_and_static_explorers_show_the_same():
    html = explorer().static()
    data = json.loads(re.search(r'json">(.*?)</script>', html)[1])
    a, b, reset, screen = explorer().live().children
    a.index, b.index = 2, 1
    outcome, *panels = (data["pieces"][i] for i in data["frames"][2 * 2 + 1])
    assert outcome.startswith("21.0")
    assert "".join(panels) in screen.value
    assert "<b>" not in screen.value
    reset.click()
    assert screen.value in html


def test_an_explorer_must_be_able_to_reach_its_start():
    with pytest.raises(ValueError, match="start of a"):
        explorer(start=2.5)
