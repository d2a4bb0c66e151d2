from dataclasses import replace

import pandas as pd
from playwright.sync_api import expect

from herdlib import herd
from tests.browser import drivers

expect.set_options(timeout=60_000)


def test_a_reader_on_a_phone_gets_an_answer_for_goats(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site}notebooks/keep_and_sell.html")
    steady, droughts = page.locator("form.herd-explorer").all()
    assert steady.bounding_box()["y"] < 800

    steady.get_by_role("combobox", name="Species").select_option(label="goats")
    expect(steady.locator(".herd-outcome")).to_contain_text("Keep 40 does and 2 bucks")
    expect(steady.locator(".herd-panels")).to_contain_text("young bucks")
    steady.get_by_role("slider", name="Births").press("ArrowRight")
    expect(steady.locator(".herd-outcome")).to_contain_text("cannot replace its breeding females")

    droughts.get_by_role("combobox", name="Species").select_option(label="goats")
    droughts.get_by_role("slider", name="Droughts").press("Home")
    expect(droughts.locator(".herd-outcome")).to_contain_text("10 does within 10 years is under 1")


def test_a_keeper_types_a_flock_mends_a_slip_and_downloads_the_plan(page, browser):
    with drivers.jupyter_lab() as lab:
        drivers.open_notebook(page, lab("keep_and_sell"))
        expect(page.get_by_text("Run the notebook to get the form")).to_be_visible()
        expect(page.get_by_role("link", name="Download the plan")).to_have_count(0)
        drivers.run_all(page)
        form = page.locator(".herd-form")
        expect(form.locator(".herd-answer")).to_contain_text("Keep 36 cows")
        expect(form).to_contain_text("made up, and not yours: the stock")

        def enter(label, text):
            box = form.get_by_label(label, exact=True)
            box.fill(text)
            box.press("Enter")
            return box

        form.get_by_label("Species").select_option("goats")
        expect(form).to_contain_text("type how many animals you have")
        enter("Breeding males", "2")
        enter("Young females, weaned", "20")
        enter("Young males, weaned", "14")
        enter("Unweaned young", "6")
        box = enter("Breeding females", "6o")
        expect(form).to_contain_text("“Breeding females” needs a number, not “6o”")
        expect(box).to_have_value("6o")
        enter("Breeding females", "60")
        form.get_by_text("Births, deaths and ages", exact=True).click()
        enter("Adults that die (% a year)", "4")

        model = replace(herd.SPECIES["goats"].model, mortality=(0.3, 0.15, 0.04))
        stock = {"unweaned": 6, "young females": 20, "young males": 14}
        stock |= {"breeding females": 60, "breeding males": 2}
        action = herd.this_year(model, stock, species="goats")
        expect(form.locator(".herd-answer")).to_contain_text(action.summary)
        with page.expect_download() as download:
            form.get_by_role("link", name="Download the plan").click()
        plan = pd.read_csv(download.value.path())
        assert plan["sell"].dropna().tolist() == action.table["sell"].tolist()
