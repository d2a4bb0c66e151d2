import sys

from herdlib.notebook._page import show


def test_on_colab_every_output_brings_the_style(shown, monkeypatch):
    show("<p>a</p>", "a")
    monkeypatch.setitem(sys.modules, "google.colab", sys)
    show("<p>b</p>", "b")
    assert [bundle["text/html"][:7] for bundle in shown] == ["<p>a</p", "<style>", "<p>b</p"]
