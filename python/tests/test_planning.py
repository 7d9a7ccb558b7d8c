import io
import json
import os
import shutil
import tempfile
from pathlib import Path

import pandas as pd
import pytest

import crossdock

pytestmark = pytest.mark.filterwarnings("ignore::crossdock.Note")

FACTORS = {"order_lead_time": 2, "first_lead_time": 1, "cycle_length": 1, "shortage_ratio": 9, "policy": "cover"}
CHAIN = '[history]\nfile = "chain/sales.csv"\nin_stock = "chain/in_stock.csv"\n[factors]\n' + "".join(
    f"{key} = {json.dumps(value)}\n" for key, value in FACTORS.items()
)


@pytest.fixture(autouse=True)
def examples(project, folder):
    shutil.copytree(project / "examples", folder, dirs_exist_ok=True)
    Path("chain.toml").write_text(CHAIN)


@pytest.fixture
def sales():
    return pd.read_csv("bakery/history.csv", skiprows=1, parse_dates=["week"])


def assert_is_file(frame, path):
    pd.testing.assert_frame_equal(frame, pd.read_csv(path), check_exact=True)


def chain_in_memory():
    history = {"file": pd.read_csv("chain/sales.csv"), "in_stock": pd.read_csv("chain/in_stock.csv")}
    return {"history": history, "factors": FACTORS}


def test_fit_gives_the_commands_retailers_from_every_shape_of_dataframe(command, sales):
    command("fit bakery/history.csv --out fitted --last 20")
    wide = sales.pivot(index="week", columns="store", values="units")
    shapes = [sales, sales.set_index(["store", "week"]), sales.sample(frac=1, random_state=1)]
    shapes += [wide, wide.rename_axis(index=None), wide.to_period("W"), wide.T, wide.astype("Int64")]
    for history in ["bakery/history.csv", *shapes]:
        retailers = crossdock.fit(history, last=20).retailers
        assert_is_file(retailers.sort_values("name", ignore_index=True), "fitted/retailers.csv")


def test_what_fit_returns_runs_as_the_commands_files_do(command, sales):
    command("fit bakery/history.csv --out fitted --cycle-length 2")
    fitted = crossdock.fit(sales, cycle_length=2)
    assert (
        crossdock.bounds(fitted.experiment).lower_bound[0] == crossdock.bounds("fitted/experiment.toml").lower_bound[0]
    )
    ours, theirs = (crossdock.backtest(study).systems for study in [fitted.replenish, "fitted/replenish.toml"])
    pd.testing.assert_frame_equal(ours, theirs)


def test_messages_name_keywords_and_no_temporary_file_is_named_or_left(sales, folder, monkeypatch):
    os.mkdir("temporary")
    monkeypatch.setattr(tempfile, "tempdir", str(folder / "temporary"))
    with pytest.warns(crossdock.Note) as caught:
        crossdock.fit(sales)
    notes = "\n".join(str(warning.message) for warning in caught)
    assert "<history>: gaps" in notes and "`order_lead_time` 1" in notes and "temporary" not in notes
    with pytest.raises(crossdock.Error, match=r"^`cycle_length`"):
        crossdock.fit(sales, cycle_length=0)
    with pytest.raises(crossdock.Error, match="sum_products"):
        crossdock.fit(sales, sum_product=True)
    with pytest.raises(crossdock.Error, match=r"^<history>"):
        crossdock.fit(sales.iloc[:0])
    assert os.listdir("temporary") == []


def test_backtest_gives_the_commands_tables(command):
    command("backtest chain.toml --from 2025-01-06 --score-from 2025-02-03 --stock chain/stock.csv")
    for study, stock in [("chain.toml", "chain/stock.csv"), (chain_in_memory(), pd.read_csv("chain/stock.csv"))]:
        tables = crossdock.backtest(study, start=pd.Timestamp("2025-01-06"), score_from="2025-02-03", stock=stock)
        for table, ending in zip(tables, ["", "_periods", "_products"], strict=True):
            assert_is_file(table, f"results/chain{ending}.csv")


def test_replenish_gives_the_commands_tables(command):
    command("replenish chain.toml --stock chain/stock.csv --out today")
    for study, stock in [("chain.toml", "chain/stock.csv"), (chain_in_memory(), pd.read_csv("chain/stock.csv"))]:
        orders, shipments = crossdock.replenish(study, stock)
        assert_is_file(orders, "today/orders.csv")
        assert_is_file(shipments, "today/shipments.csv")


def test_plan_and_allocate_give_the_commands_figures(command, sales):
    command("fit bakery/history.csv --out fitted --order-lead-time 2 --cycle-length 2")
    today = "fitted/experiment.toml --stock bakery/stock.csv"
    experiment = crossdock.fit(sales, order_lead_time=2, cycle_length=2).experiment
    stock = pd.read_csv("bakery/stock.csv")

    expected = json.loads(command(f"plan {today} --json --no-tuned").stdout)
    plan = crossdock.plan(experiment, stock, tuned=False)
    assert list(plan.index) == [expected["policy"], "hybrid", "decentralized"]
    for policy, row in plan.iterrows():
        assert row[["order", "cost", "p_aa"]].dropna().to_dict() == expected[policy]

    for flags, options in [("", {}), ("--whole-units", {"whole_units": True}), ("--fair", {"fair": True})]:
        expected = pd.read_csv(io.StringIO(command(f"allocate {today} --quantity 600 {flags}").stdout))
        split = crossdock.allocate(experiment, 600, stock=stock, **options)
        pd.testing.assert_frame_equal(split, expected, check_dtype=False, rtol=1e-9)
    with pytest.raises(crossdock.Error, match="quantity"):
        crossdock.allocate(experiment, float("nan"), stock=stock)
