"""The book's own budgets: its notebooks' run times, and its explorers' redraws and size."""

import gzip
import statistics
import time

import nbformat
from nbclient import NotebookClient

from tests.browser import drivers
from tests.browser.outcomes import OUTCOMES
from tests.checkout import ROOT

# Each returns milliseconds from a move of the first slider until the new chart is painted.
STATIC = """async (form) => {
    const slider = form.querySelector("input, select"), times = [];
    form.scrollIntoView();
    for (let i = 0; i < 21; i++) {
        const started = performance.now();
        slider.value = i % 2;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
        times.push(performance.now() - started);
    }
    return times;
}"""
LIVE = """async (box) => {
    const handle = box.querySelector("[role=slider]"), times = [];
    box.scrollIntoView();
    for (let i = 0; i < 21; i++) {
        const started = performance.now();
        await new Promise((changed) => {
            const everything = { childList: true, subtree: true };
            new MutationObserver(changed).observe(box.querySelector(".widget-html"), everything);
            const key = i % 2 ? "ArrowRight" : "ArrowLeft";
            handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        });
        await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
        times.push(performance.now() - started);
        await new Promise((rested) => setTimeout(rested, 100));
    }
    return times;
}"""


def worst(by_chapter):
    name = max(by_chapter, key=by_chapter.get)
    return name, by_chapter[name], min(by_chapter.values())


def notebooks():
    seconds = {}
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        started = time.perf_counter()
        NotebookClient(nbformat.read(path, as_version=4)).execute()
        seconds[path.stem] = time.perf_counter() - started
    name, most, least = worst(seconds)
    yield f"The slowest notebook ({name})", f"{most:.1f} s", f"the fastest {least:.1f} s", "15 s"


def explorers():
    static, live, size = {}, {}, {}
    with drivers.chromium() as browser, drivers.static_host() as site, drivers.jupyter_lab() as lab:
        for name in OUTCOMES:
            with browser.new_page() as page:
                page.goto(f"{site}notebooks/{name}.html", wait_until="networkidle")
                forms = page.locator("form.herd-explorer").all()
                static[name] = max(statistics.median(form.evaluate(STATIC)) for form in forms)
                data = "".join(form.locator("script").text_content() for form in forms)
                size[name] = len(gzip.compress(data.encode())) / 1000
                drivers.open_notebook(page, lab(name))
                drivers.run_all(page)
                boxes = [page.locator(".herd-live").nth(i) for i in range(len(forms))]
                live[name] = max(statistics.median(box.evaluate(LIVE)) for box in boxes)
    for what, values, unit, target in (
        ("The slowest static redraw", static, "ms", 50),
        ("The slowest live redraw", live, "ms", 150),
        ("The most explorer data on a page, gzipped", size, "KB", 500),
    ):
        name, most, least = worst(values)
        yield (
            f"{what} ({name})",
            f"{most:.0f} {unit}",
            f"the least {least:.0f} {unit}",
            f"{target} {unit}",
        )
