"""`fit` and `replenish` on a stock system's exports, as paths and as DataFrames."""

import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import crossdock

pytestmark = pytest.mark.filterwarnings("ignore::crossdock.Note")

FIT = "fit sales.csv --stock stock.xlsx --open-orders orders.csv --out chain --order-lead-time 2"


@pytest.fixture(autouse=True)
def exports(project, folder):
    shutil.copytree(project / "examples/exports", folder, dirs_exist_ok=True)


@pytest.fixture
def sales():
    weeks = pd.date_range("2026-10-19", periods=9, freq="7D")
    series = [("Tea", "North", 10), ("Tea", "South", 20), ("Jam", "North", 5), ("Jam", "South", 10)]
    rows = [(week, product, store, mean) for week in weeks for product, store, mean in series]
    return pd.DataFrame(rows, columns=["week", "product", "store", "units"])


@pytest.fixture
def stock():
    rows = [("Tea", "North", 15, 2), ("Tea", "South", 30, 0), ("Tea", "Leeds", 40, 5)]
    rows += [("Jam", "North", 0, 0), ("Jam", "South", 15, 0), ("Jam", "Leeds", 15, 0)]
    return pd.DataFrame(rows, columns=["SKU", "Site", "Qty", "Reserved"])


@pytest.fixture
def open_orders():
    dates = pd.to_datetime(["2026-12-28", "2026-12-01"])
    return pd.DataFrame({"SKU": ["Tea", "Jam"], "Ordered": [240, 6], "Received": [40, None], "ETA": dates})


def orders_of(settings):
    return crossdock.replenish(settings).orders.set_index("product")


def test_the_exports_give_the_commands_settings_and_decisions(command):
    command(FIT)
    command("replenish chain/replenish.toml --out today")
    settings = crossdock.fit(
        "sales.csv", stock="stock.xlsx", open_orders=Path("orders.csv"), order_lead_time=2
    ).replenish
    written = tomllib.loads(Path("chain/replenish.toml").read_text())
    for table in ["stock", "open_orders"]:
        assert {**settings[table], "file": ""} == {**written[table], "file": ""}
    assert settings["factors"] == written["factors"]

    today = crossdock.replenish(settings)
    assert list(today.orders.quantity) == list(pd.read_csv("today/orders.csv").quantity)
    assert list(today.shipments.quantity) == list(pd.read_csv("today/shipments.csv").quantity)
    assert Path("empty_shelves.csv").read_text() == Path("chain/empty_shelves.csv").read_text()


def test_every_file_may_be_a_dataframe(sales, stock, open_orders):
    log = pd.DataFrame({"period": ["2026-12-07"], "product": ["Jam"], "store": ["North"]})
    before = sorted(Path().iterdir())
    fitted = crossdock.fit(
        sales, stock={"file": stock, "log": log}, open_orders=open_orders, warehouse="Leeds", order_lead_time=2
    )
    settings = fitted.replenish
    assert settings["stock"]["file"] is stock and settings["open_orders"]["file"] is open_orders
    assert (settings["stock"]["reserved_column"], settings["open_orders"]["date_column"]) == ("Reserved", "ETA")
    settings["factors"]["products_file"] = pd.DataFrame({"product": ["Tea", "Jam"], "supplier": ["Leaf", "Orchard"]})

    orders = orders_of(settings)
    assert orders.on_hand.to_dict() == {"Jam": 30, "Tea": 78}
    assert orders.due.to_dict() == {"Jam": 6, "Tea": 200}
    assert orders.quantity["Tea"] == 0 and orders.supplier["Tea"] == "Leaf"
    assert "late order" in orders.review["Jam"]
    assert sorted(Path().iterdir()) == before


def test_a_table_of_settings_may_be_its_file_alone(sales, stock, open_orders):
    factors = crossdock.fit(sales, order_lead_time=2, warehouse_holding_cost=0.25).replenish["factors"]
    assert factors["warehouse_holding_cost"] == 0.25
    plain = stock.drop(columns="Reserved").replace({"Site": {"Leeds": "warehouse"}})
    orders = orders_of({"history": sales, "stock": plain, "open_orders": open_orders, "factors": factors})
    assert (orders.on_hand["Tea"], orders.due["Tea"]) == (85, 200)


def test_a_refusal_names_the_key_that_mends_it(sales, stock):
    unclear = stock.rename(columns={"Qty": "Counted"}).drop(columns="Reserved")
    with pytest.raises(crossdock.Error, match='`on_hand_column = "Counted"`') as refusal:
        crossdock.fit(sales, stock=unclear)
    assert refusal.value.file == "<stock>"
    fitted = crossdock.fit(sales, stock={"file": unclear, "on_hand_column": "Counted"}, warehouse=["Leeds"])
    assert orders_of(fitted.replenish).on_hand["Tea"] == 85
