import csv
import datetime
import io

import pandas as pd
import pytest

from herdlib import notebook as nb
from herdlib.notebook._forms.planner import Form


def upload(text, form=None):
    form = form or Form(io.StringIO(""), None, 0.05, 10, None, {})
    content = memoryview(text.encode())
    file = {"name": "a.csv", "type": "", "size": len(content), "content": content}
    form.upload.value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]
    return form


def rows(head, *more):
    return "\n".join(",".join(map(str, [2010 + i, n, *more])) for i, n in enumerate(head))


def test_choosing_a_column_and_its_removals():
    form = upload("Year,Cows,Sold\n" + rows([100] * 8, 20))
    assert "Choose above" in form.screen.value
    form.questions["column"].value = "Cows"
    assert form.report.growth.rate == 0
    form.removals.value = "Sold"
    assert "+25.0% a year" in form.screen.value
    form.numbers["limit"].value = 400
    assert 125 < form.report.plan.best.counts[:, -1].mean() < 400
    upload("Year,Goats\n" + rows([50, 60, 72, 86, 104]), form)
    assert (form.report.counts.name, form.report.removed, form.choices.children) == (
        "Goats",
        None,
        (),
    )


def test_later_choices_are_asked_again_when_an_earlier_one_changes():
    series = [("North", "Cows"), ("North", "Goats"), ("South", "Hens"), ("South", "Pigs")]
    form = upload("Year,N,Farm,Item\n" + "\n".join(rows([50, 60, 72], *keys) for keys in series))
    form.questions["farm"].value = "North"
    form.questions["item"].value = "Goats"
    assert form.report.counts.name == "North, Goats, N"
    form.questions["farm"].value = "South"
    assert (form.questions["item"].options, form.report) == (("Hens", "Pigs"), None)


def test_removals_may_be_named_as_a_column(shown):
    file = io.StringIO("Year,Cows,Sold\n" + rows([100] * 8, 20))
    nb.planner(file, column="Cows", removed="Sold", years=5)
    assert "+25.0% a year" in shown[0]["text/html"]


def test_a_semicolon_in_a_name_does_not_start_a_new_cell():
    form = upload("Year,Cows;=1+1\n" + rows([50, 60, 72, 86, 104]))
    first_row = form.report.csv().decode("utf-8-sig").splitlines()[1]
    assert len(next(csv.reader([first_row], delimiter=";"))) == 1


def test_a_name_stays_text_in_the_page_and_the_csv():
    form = upload("Year,=1+<img src=x>\n" + rows([50, 60, 72, 86, 104]))
    assert "<img" not in form.screen.value
    plan = pd.read_csv(io.BytesIO(form.report.csv()))
    assert set(plan["series"]) == {"'=1+<img src=x>"}
    assert plan.loc[0, ["year", "count_median"]].tolist() == [2014, 104]
    assert len(plan) == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year,N\n2001,<b>", "row 2"),
        ("Year,N\n" + rows([5, 6]), "too few"),
        ("Year,N\n" + rows([5, 0, 7]), "2011 has 0"),
        ("Year,N\n" + rows([100, 90, 80, 72, 66, 59]), "No culling rule is safe"),
        ("Year,N\n" + rows([10, 40, 130, 240, 290, 299, 300, 301, 299]), "Growth has slowed"),
        ("Year,N\n" + rows([950, "1.100", "1.250"]), "Caution:</strong> Read"),
    ],
)
def test_bad_input_and_bad_news_are_messages(text, message):
    screen = upload(text).screen.value
    assert message in screen
    assert "<b>" not in screen


@pytest.mark.parametrize(
    "options", [{"path": "absent.csv"}, {"risk": 5}, {"limit": "x"}, {"years": 0}, {"removed": 5}]
)
def test_bad_arguments_are_messages(shown, options):
    nb.planner(**options)
    assert "Cannot" in shown[0]["text/html"]
