from pathlib import Path

import pandas as pd
import pytest

import crossdock

pytestmark = pytest.mark.filterwarnings("ignore::crossdock.Note")

FACTORS = {"order_lead_time": 0, "first_lead_time": 0, "cycle_length": 1, "shortage_ratio": 9, "unmet_demand": "lost"}
NO_STOCK = pd.DataFrame({"store": ["warehouse", "a", "b"], "on_hand": 0})
WEEKS = pd.date_range("2024-01-01", periods=101, freq="W-MON")


@pytest.fixture
def sales():
    """Every fifth week has a promotion, which doubles sales."""
    rows = [(week, store, int(number % 5 == 0)) for number, week in enumerate(WEEKS[:-1]) for store in "ab"]
    frame = pd.DataFrame(rows, columns=["week", "store", "promotion"])
    return frame.assign(units=100 * (1 + frame.promotion))


def forecasts(sales, forecast):
    settings = {"history": sales, "forecast": forecast, "factors": FACTORS}
    return list(crossdock.replenish(settings, NO_STOCK).shipments.forecast)


def test_a_calendar_may_be_a_dataframe(sales):
    calendar = pd.DataFrame({"week": WEEKS[-1], "store": ["a", "b"], "promotion": [1, 0]})
    with pytest.warns(crossdock.Note, match="`promotion` multiplies sales by"):
        promoted, usual = forecasts(sales, {"covariates": ["promotion"], "covariates_file": calendar})
    assert (promoted, usual) == (pytest.approx(200, rel=0.1), pytest.approx(100, rel=0.1))


def test_fit_hands_its_covariates_on(sales):
    assert crossdock.fit(sales, covariates="promotion").replenish["forecast"] == {"covariates": ["promotion"]}


def test_an_own_forecast_may_be_a_dataframe_and_its_faults_name_their_row(sales):
    own = pd.DataFrame({"store": ["a", "b"], "period": WEEKS[-1], "mean": [1.125, 7]})
    assert forecasts(sales, {"file": own}) == pytest.approx([1.125, 7], abs=0.01)
    with pytest.raises(crossdock.Error, match="negative") as caught:
        forecasts(sales, {"file": own.assign(mean=[1, -7])})
    assert caught.value.line == 3


def test_a_censored_backtest_is_the_commands(command, sales):
    sales.to_csv("sales.csv", index=False)
    factors = "".join(f"{key} = {value!r}\n" for key, value in FACTORS.items())
    Path("e.toml").write_text(f'[history]\nfile = "sales.csv"\n[factors]\n{factors}')
    command("backtest e.toml --censored")
    periods = crossdock.backtest("e.toml", censored=True).periods
    pd.testing.assert_frame_equal(periods, pd.read_csv("results/e_periods.csv"), check_exact=True)
    assert not periods.equals(crossdock.backtest("e.toml").periods)
