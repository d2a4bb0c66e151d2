import datetime
import io

import pandas as pd
import pytest

from herdlib import notebook as nb
from herdlib.notebook._forms import parts, typed_record
from herdlib.notebook._forms.planner import Form


def upload(text, form=None):
    form = form or Form()
    content = memoryview(text.encode())
    file = {"name": "<b>.csv", "type": "", "size": len(content), "content": content}
    form.upload.button.value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]
    return form


def typed(text, **facts):
    form = Form()
    form.table.value = text
    for name, value in facts.items():
        (form.menus | form.boxes)[name].value = value
    return form


def rows(head, *more):
    return "\n".join(",".join(map(str, [2010 + i, n, *more])) for i, n in enumerate(head))


def test_the_examples_answers_are_not_assumed_of_the_readers_herd():
    assert "made-up" in Form().screen.value
    form = typed(rows([100] * 6, 80))
    assert (form.menus["species"].label, form.report.advice) == ("not given", None)
    assert "before or after" in form.screen.value
    form.menus["counted"].value = "after sales"
    assert "From the table that you typed" in form.screen.value
    assert "Keep 100 head" in form.screen.value
    form.table.value += "\n2016 102 81"
    assert form.report.advice.keep == 102


def test_unknown_sales_bring_the_forecast_and_a_question():
    form = typed(rows([50, 68, 90, 115, 140, 162, 178, 188, 194, 197, 199, 200]), limit="200")
    assert "How many did you sell" in form.screen.value
    assert form.screen.value.index("expect about") < form.screen.value.index("<details")
    assert form.report.forecast.max().max() == 200
    form.menus["blank"].label = "none sold"
    assert form.report.advice.keep <= 200


def test_rounding_does_not_pass_the_limit():
    form = typed(rows([900, 1000, 1100, 1180, 1230]), limit="1236")
    assert "expect about 1,236 head" in form.screen.value
    assert "1,240" not in form.screen.value
    form = typed(rows([500] * 6, 100), counted="after sales", limit="1236")
    assert "room to keep 1,236" in form.screen.value


def test_years_are_left_out_by_name_or_span():
    form = typed(rows([10, 20, 40, 100, 1040, 108, 112], 0))
    form.boxes["leave_out"].value = "2010 to 2012, 2014"
    assert form.report.counts.tolist() == [100, 108, 112]


def test_a_file_fills_the_table_and_the_answer_names_it():
    form = upload("Year,Cows,Sold,In\n" + rows([100] * 8, 20, 5))
    assert "A question first" in form.screen.value
    form.upload.questions["column"].value = "Cows"
    form.upload.trade["sold"].value = ("column", "Sold")
    form.upload.trade["bought"].value = ("column", "In")
    form.menus["counted"].value = "before sales"
    assert form.report.advice.keep == 85
    assert "From &lt;b&gt;.csv (Cows)." in form.screen.value
    form.table.value += "\n2018 104"
    assert "(Cows), as you edited it" in form.screen.value

    upload("Year,Goats\n" + rows([50, 60, 72, 86, 104]), form)
    assert (form.menus["counted"].label, form.upload.menus.children) == ("(choose)", ())
    assert typed_record.read(form.table.value)["sold"].isna().all()


def test_a_bad_file_loses_nothing_that_was_typed():
    form = upload(
        "Year,N\n2001,<b>", typed(rows([100] * 6, 20), counted="before sales", limit="90")
    )
    assert "row 2" in form.screen.value
    assert "<b>" not in form.screen.value
    assert (form.table.value, form.boxes["limit"].value) == (rows([100] * 6, 20), "90")
    form.table.value += "\n2016,100"
    assert form.report.advice.keep < 90


def test_later_choices_are_asked_again_when_an_earlier_one_changes():
    series = [("North", "Cows"), ("North", "Goats"), ("South", "Hens"), ("South", "Pigs")]
    form = upload("Year,N,Farm,Item\n" + "\n".join(rows([50, 60, 72], *keys) for keys in series))
    form.upload.questions["farm"].value = "North"
    form.upload.questions["item"].value = "Goats"
    assert "North, Goats" in form.source
    form.upload.questions["farm"].value = "South"
    assert (form.upload.questions["item"].options, form.report) == (("Hens", "Pigs"), None)


def test_fractions_of_an_animal_bring_a_question_before_any_plan():
    form = upload("year,antelope\n" + rows([0.91, 1.02, 1.1, 1.24, 1.31, 1.45]))
    assert (form.report, "thousands or millions" in form.screen.value) == (None, True)
    form.upload.questions["head_per_unit"].label = "a million"
    assert form.report.counts.iloc[-1] == 1_450_000


def test_a_doubtful_scale_can_be_settled_in_the_form():
    form = upload("Year,Sheep (m)\n" + rows([52, 55, 54, 56, 57]))
    assert "head_per_unit" in form.screen.value
    form.upload.questions["head_per_unit"].label = "a million"
    assert (form.report.counts.iloc[-1], form.doubts) == (57_000_000, [])


@pytest.mark.parametrize("removed", ["Sold", 20, dict.fromkeys(range(2010, 2018), 20)])
def test_sales_may_be_an_argument(shown, removed):
    text = "Year,Cows,Sold\n" + rows([100] * 8, 20)
    nb.planner(io.StringIO(text), column="Cows", removed=removed, years=5, counted="before sales")
    html = shown[0]["text/html"]
    assert "Keep 80 head" in html
    assert "by 2022" in html
    assert "Download" not in html  # a stored link would be dead


def test_the_plan_starts_with_the_sale_that_is_due():
    report = typed(rows([100] * 5, 20) + "\n2015,104", counted="before sales").report
    table = pd.read_csv(io.BytesIO(parts.spreadsheet(report._spreadsheet(report.advice))))
    assert table.loc[0, ["year", "count_median", "take_median"]].tolist() == [2015, 104, 24]
    assert len(table) == 11


@pytest.mark.parametrize(
    "text",
    [
        "2020 1,200 30\n2021  1300  -  4",
        "Year\tEwes\tLambs sold\tBought\n2020\t1 200\t30\t\n\n2021\t1300\t\t4\n\t\t\t",
        'year, purchases, sales, head\n2021, 4, , 1300\n2020,,30,"1,200"',
        "2020;1200;30\r\n2021 1300 ? 4",
    ],
)
def test_a_record_reads_the_same_however_it_is_typed(text):
    expected = "year count sold bought 2020 1200 30 - 2021 1300 - 4"
    assert typed_record.write(typed_record.read(text)).split() == expected.split()


@pytest.mark.parametrize(
    ("text", "facts", "message"),
    [
        ("", {}, "empty"),
        (rows([5, 6]), {}, "too few"),
        (rows([5, "<b>", 7]), {}, "line 2, under “count”"),
        (rows([950, "1.100", "1.000"]), {}, "line 2, under “count”"),
        (rows([5, 6, 7]) + "\n2012,8", {}, "line 4 needs a year"),
        ("year,cows,goats\n" + rows([5, 6, 7], 1), {}, "cannot tell the columns"),
        (rows([5, 6, 7], 1, 0, 2), {}, "line 1 has 5 entries"),
        (rows([5, 6, 7], 0), {"limit": "0"}, "limit must be above 0"),
        (rows([5, 6, 7], 0), {"years": ""}, "needs a number"),
        (rows([5, 6, 7], 0), {"leave_out": "1999"}, "no year of the record"),
    ],
)
def test_bad_input_is_a_message_and_stays_as_typed(text, facts, message):
    form = typed(text, **facts)
    assert message in form.screen.value
    assert "<b>" not in form.screen.value
    assert form.table.value == text


@pytest.mark.parametrize(
    "options",
    [
        {"path": "absent.csv"},
        {"risk": 5},
        {"limit": "x"},
        {"years": 0},
        {"removed": [5]},
        {"removed": "Sold"},
        {"counted": "June"},
    ],
)
def test_bad_arguments_are_messages(shown, options):
    nb.planner(**options)
    assert "Cannot" in shown[0]["text/html"]
