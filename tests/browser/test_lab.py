import pandas as pd
import pytest
from playwright.sync_api import expect

from herdlib import plan
from tests.browser import drivers
from tests.browser.outcomes import OUTCOMES

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def lab(browser):
    with drivers.jupyter_lab() as address_of:
        yield address_of


@pytest.mark.parametrize("name", OUTCOMES)
def test_live_explorers_show_what_herdlib_computes(page, lab, name):
    drivers.open_notebook(page, lab(name))
    expect(page.get_by_text("Run the notebook to get the controls").first).to_be_visible()
    assert page.locator(".jp-RenderedHTML img").first.evaluate("image => image.naturalWidth") > 0
    drivers.run_all(page)

    expect(page.locator(".herd-live")).to_have_count(len(OUTCOMES[name]))
    for box, expected in zip(page.locator(".herd-live").all(), OUTCOMES[name], strict=True):
        outcome = box.locator(".herd-outcome")
        start = outcome.inner_text()
        for control in box.locator("[role=slider], select").all():
            readouts = box.locator(".widget-readout, option:checked")
            before = readouts.all_text_contents()
            position = control.evaluate("node => node.selectedIndex ?? Number(node.ariaValueNow)")
            control.press("ArrowLeft" if position else "ArrowRight")
            assert readouts.all_text_contents() != before
            for phrase in expected(
                *(text.replace("\xa0", " ") for text in readouts.all_text_contents())
            ):
                expect(outcome).to_contain_text(phrase)
        box.get_by_role("button", name="Reset").click()
        expect(outcome).to_have_text(start)


def test_upload_choose_and_download(page, lab):
    drivers.open_notebook(page, lab("your_herd"))
    drivers.run_all(page)
    form = page.locator(".herd-live")
    expect(form).to_contain_text("The ranch of the culling chapter")

    def upload(text):
        with page.expect_file_chooser() as chooser:
            form.get_by_role("button", name="Upload counts").click()
        chooser.value.set_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": text.encode("utf-16")}
        )

    upload("Year;Goats\n2019;many")
    expect(form).to_contain_text("row 2, column 'Goats' has 'many'")

    goats = pd.Series([400, 470, 560, 650, 790, 920], range(2019, 2025))
    upload("Year;<i>Goats</i>;Sheep\n" + "\n".join(f"{year};{n};7" for year, n in goats.items()))
    form.get_by_label("Choose the column").select_option("<i>Goats</i>")
    best = plan.recommend(920, plan.estimate_growth(goats), limit=1150).best
    expect(form.locator(".herd-answer")).to_contain_text(
        f"<i>Goats</i>. After each yearly count, cull down to {best.level:.0f} head."
    )
    with page.expect_download() as download:
        form.get_by_role("link", name="Download the plan").click()
    assert pd.read_csv(download.value.path()).loc[0, "cull_median"] == 920 - best.level
