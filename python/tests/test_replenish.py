import os
from pathlib import Path

import pandas as pd
import pytest

import crossdock

pytestmark = pytest.mark.filterwarnings("ignore::crossdock.Note")

FACTORS = {
    "order_lead_time": 1,
    "first_lead_time": 1,
    "cycle_length": 1,
    "shortage_ratio": 9,
    "unmet_demand": "lost",
    "policy": "cover",
}


def study(factors=None, **tables):
    """Jam and Tea sell 50 and 100 at one store, in each of the periods 1 to 30."""
    rows = [(period, *line) for period in range(1, 31) for line in [("Jam", "North", 50), ("Tea", "North", 100)]]
    sales = pd.DataFrame(rows, columns=["period", "product", "store", "units"])
    return {"history": sales, **tables, "factors": FACTORS | (factors or {})}


def stock(jam=50, tea=100):
    """The stock at the store. The warehouse has a period's sales."""
    places = {"product": ["Jam", "Tea"] * 2, "store": ["North", "North", "warehouse", "warehouse"]}
    return pd.DataFrame(places | {"on_hand": [jam, tea, 50, 100]})


def test_there_are_two_tables_with_the_flags_and_no_file():
    orders, shipments = crossdock.replenish(study(), stock(tea=0))
    assert list(orders.columns[-2:]) == ["review", "supplier"]
    assert list(orders.review.fillna("")) == list(shipments.review.fillna("")) == ["", "will run out"]
    assert os.listdir() == []


def test_a_dataframe_of_products_gives_the_terms_and_its_suppliers_stay_text():
    terms = {"product": ["Jam", "Tea"], "supplier": ["007", "=Leaf"], "order_multiple": [40, None]}
    products = pd.DataFrame(terms | {"discontinued": [False, True]})
    orders = crossdock.replenish(study({"products_file": products}), stock()).orders
    assert list(orders.supplier) == ["007", "=Leaf"]
    assert orders.quantity[0] > 0 and orders.quantity[0] % 40 == 0
    assert (orders.quantity[1], orders.review[1]) == (0, "discontinued")
    with pytest.raises(crossdock.Error, match=r"^<products_file>.*min_order"):
        crossdock.replenish(study({"products_file": products.assign(min_order=-1)}), stock())


def test_the_stock_may_be_named_in_the_experiment():
    orders = crossdock.replenish(study(stock={"file": stock(jam=7)})).orders
    assert list(orders.on_hand) == [57, 200]
    with pytest.raises(crossdock.Error, match="no stock file"):
        crossdock.replenish(study())


def test_a_log_that_is_a_path_is_updated():
    log = Path("log.csv")
    log.write_text("period,product,store\n12,Jam,North\n")
    crossdock.replenish(study(stock={"log": log}), stock(tea=0))
    assert log.read_text() == "period,product,store\n12,Jam,North\n30,Tea,North\n"


def test_a_log_that_is_a_dataframe_is_only_read():
    def forecast(log):
        experiment = study({"policy": "tuned"}, stock={"log": log})
        experiment["history"].loc[lambda sales: sales.period > 26, "units"] = 10
        return list(crossdock.replenish(experiment, stock(tea=0)).orders.forecast)

    log = pd.DataFrame({"period": range(27, 30), "product": "Tea", "store": "North"})
    before = log.copy()
    sold_out = forecast(log)
    assert sold_out[1] > forecast(log.iloc[:0])[1]
    assert log.equals(before) and os.listdir() == []

    log.to_csv("log.csv", index=False)
    assert forecast("log.csv") == sold_out


def test_nothing_is_shipped_between_shipping_days():
    experiment = study({"allocation_interval": 2, "warehouse_holding_cost": 0.3})

    def shipped(periods):
        return crossdock.replenish(experiment, stock(), periods_since_shipment=periods).shipments.quantity.sum()

    assert [shipped(None), shipped(0), shipped(1), shipped(2)] == [150, 150, 0, 150]
    with pytest.raises(crossdock.Error, match="periods_since_shipment"):
        shipped(-1)
