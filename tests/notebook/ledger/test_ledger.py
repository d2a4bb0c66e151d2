import pandas as pd
import pytest

from herdlib.notebook import Finding, Ledger, Slip, in_text, load
from herdlib.notebook._ledger.claims import Claim, Comparison


@pytest.mark.parametrize(
    ("printed", "value", "verdict"),
    [
        ("1.20", 1.2049, "reproduced"),
        ("1.20", 1.2051, "contradicted"),
        ("1.2", 1.24, "reproduced"),
        ("4.08E+006", 4_084_289, "reproduced"),
        ("-.670", 0.67, "contradicted"),
        ("7", Slip(8, 7), "explained"),
        ("7", Slip(7, 9), "reproduced"),
        ("7", Slip(8, 9), "contradicted"),
        (None, Slip(Finding(False, ""), Finding(True, "")), "explained"),
        (None, None, "not checkable"),
    ],
)
def test_verdicts(printed, value, verdict):
    assert Comparison(printed, value).verdict == verdict


def test_a_changed_verdict_fails(shown):
    ledger = Ledger("culling")
    ledger.check(rate=0.3200151)
    assert "✓ reproduced" in shown[0]["text/html"]
    with pytest.raises(ValueError, match="recorded as reproduced, but is now contradicted"):
        ledger.check(rate=0.320016)
    with pytest.raises(ValueError, match="recorded as contradicted, but is now reproduced"):
        ledger.check(critical_quota=303.0836722)


def test_one_wrong_or_missing_cell_fails_a_table(shown):
    ledger, step = Ledger("stages"), load("stages", "worked_step")
    ledger.check(worked_step=step.iloc[::-1])
    with pytest.raises(ValueError, match="now contradicted"):
        ledger.check(worked_step=step.add(pd.Series([0, 0, 1], step.index), axis=0))
    with pytest.raises(ValueError, match="no value for cows"):
        ledger.check(worked_step=step.iloc[:2])


def test_an_unchecked_claim_fails():
    with pytest.raises(ValueError, match=r"never checked: .*worked_step"):
        Ledger("stages").close()


def test_a_verdict_or_tolerance_needs_its_reason():
    for entry in ({"verdict": "explained"}, {"verdict": "reproduced", "tolerance": 1}):
        with pytest.raises(ValueError, match="needs a reason"):
            Claim("source", "name", "where", "what", **entry)


def test_prose_is_checked_to_its_last_digit():
    in_text({"13.3 million": 13_283_032})
    with pytest.raises(ValueError, match=r"says 6\.7%"):
        in_text({"6.7%": 0.0676})
