"""From a sales history: a fitted system, a backtest, and today's orders and shipments."""

from __future__ import annotations

import datetime
import tomllib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from . import _core
from ._call import Call, Experiment, Table, whole

Period: TypeAlias = str | int | datetime.date
Export: TypeAlias = Table | Mapping[str, Any]
"""A file alone, or the table of settings that has it as its `file`."""

MAX_PERIODS_SINCE = 2**32 - 1


class Fitted(NamedTuple):
    """What `crossdock fit` writes."""

    retailers: pd.DataFrame
    experiment: dict[str, Any]
    """Ready for `run`. Its `retailers_file` is `retailers` itself, so a column that you add there counts."""
    replenish: dict[str, Any]
    """Ready for `backtest` and `replenish`."""


class Backtest(NamedTuple):
    """What `crossdock backtest` writes."""

    systems: pd.DataFrame
    """A row for each system, over the scored periods and all products."""
    periods: pd.DataFrame
    """A row for each system and scored period."""
    products: pd.DataFrame
    """A row for each system and product."""


class Replenishment(NamedTuple):
    """What `crossdock replenish` writes."""

    orders: pd.DataFrame
    shipments: pd.DataFrame


def fit(
    history: Table,
    *,
    lead_time: int | None = None,
    order_lead_time: int | None = None,
    cycle_length: int | None = None,
    holding_cost: float | None = None,
    shortage_ratio: float | None = None,
    order_cost: float | None = None,
    covariates: str | Sequence[str] | None = None,
    stock: Export | None = None,
    open_orders: Export | None = None,
    warehouse: str | Sequence[str] | None = None,
    warehouse_holding_cost: float | None = None,
    **reading: Any,
) -> Fitted:
    """Turns a sales history into retailers and an experiment, as `crossdock fit` does, but writes nothing.

    The named arguments are what a history cannot tell, and a note gives the defaults that stand in for them.
    `covariates` names the columns that the forecast is to use, such as a price or a promotion.
    `stock` and `open_orders` are today's exports, whose columns are found and put into `replenish`. In place of a
    guess, pass a dict such as `{"file": frame, "on_hand_column": "Qty"}`. `warehouse` is what they call the warehouse.
    With `stock`, the `log` is `empty_shelves.csv` in the current folder, unless that dict names another.
    The others are the keys of a `[history]` table, such as `period="week"`, `last=26`, `where={"channel": "shop"}`,
    `wide="products"`, `negate=True` or `in_stock`, which may be a DataFrame.
    """
    request = {
        "lead_time": lead_time,
        "order_lead_time": order_lead_time,
        "cycle_length": cycle_length,
        "holding_cost": holding_cost,
        "shortage_ratio": shortage_ratio,
        "order_cost": order_cost,
        "covariates": covariates,
        "warehouse_holding_cost": warehouse_holding_cost,
    }
    exports = {"stock": _settings(stock), "open_orders": _settings(open_orders)}
    if warehouse is not None:
        exports["stock"] = {**(exports["stock"] or {}), "warehouse": warehouse}
    with Call() as call:
        text = call.text({**request, **exports, "history": {**reading, "file": call.table("history", history)}})
        columns, documents = _core.fit(call.caller, text)
        retailers, (experiment, replays) = call.frame(columns), map(tomllib.loads, documents)
    experiment["factors"]["retailers_file"] = retailers
    # The caller's own paths and DataFrames take the place of the copies that were read.
    for name, given in exports.items():
        if given and name in replays:
            replays[name] |= {key: given[key] for key in ("file", "log") if key in given}
    return Fitted(retailers, experiment, replays | {"history": {"file": history, **reading}})


def backtest(
    experiment: Experiment,
    *,
    start: Period | None = None,
    score_from: Period | None = None,
    stock: Table | None = None,
    censored: bool = False,
    threads: int | None = None,
) -> Backtest:
    """Replays a history for each system of the design, as `crossdock backtest` does, but writes nothing.

    Args:
        experiment: A path, or a dict with `history` and `factors`. Any of its files may be a DataFrame, and
            `history`, `stock` or `open_orders` may be the path or the DataFrame alone.
        start: The period of the first decision: the command's `--from`.
        score_from: The first period that is scored.
        stock: The stock at `start`, in the columns that the experiment's `stock` table names. What it does not list
            is zero.
        censored: Whether the policy sees only what its own shelves sold, and which of them ended empty.
        threads: The default is one for each core. The figures do not depend on it.
    """
    with Call(threads) as call:
        stock_path = None if stock is None else call.table("stock", stock)
        study = _study(call, experiment)
        tables = _core.backtest(call.caller, study, _label(start), _label(score_from), stock_path, bool(censored))
        systems, periods, products = map(call.frame, tables)
    return Backtest(systems.assign(censored=systems.censored == "true"), periods, products)


def replenish(
    experiment: Experiment,
    stock: Table | None = None,
    *,
    periods_since_order: int = 0,
    periods_since_shipment: int | None = None,
    threads: int | None = None,
) -> Replenishment:
    """Today's orders and shipments, as `crossdock replenish` gives them.

    It adds today's empty shelves to a `log` that is a path, and writes nothing else. A `log` that is a DataFrame is
    only read.

    Args:
        experiment: As for `backtest`, with one system.
        stock: Today's stock. The default is the `file` of the experiment's `stock` table, which also says how to
            read it.
        periods_since_order: The periods since the last order day, if today is not one.
        periods_since_shipment: The periods since the last shipping day, if today is not one and `allocation_interval`
            is above `cycle_length`.
        threads: The default is one for each core. The figures do not depend on it.
    """
    since_order = whole("periods_since_order", periods_since_order, 0, MAX_PERIODS_SINCE)
    since_shipment = None
    if periods_since_shipment is not None:
        since_shipment = whole("periods_since_shipment", periods_since_shipment, 0, MAX_PERIODS_SINCE)
    with Call(threads) as call:
        study = _study(call, experiment)
        stock_path = None if stock is None else call.table("stock", stock)
        updates_log = not _has_log_in_memory(experiment)
        tables = _core.replenish(call.caller, study, stock_path, since_order, since_shipment, updates_log)
        return Replenishment(*map(call.frame, tables))


def _has_log_in_memory(experiment: Experiment) -> bool:
    stock = experiment.get("stock") if isinstance(experiment, Mapping) else None
    return isinstance(stock, Mapping) and isinstance(stock.get("log"), pd.DataFrame)


def _study(call: Call, experiment: Experiment) -> _core.Document:
    if not isinstance(experiment, Mapping):
        return call.document(experiment)
    tables = {name: _settings(experiment.get(name)) for name in ("history", "stock", "open_orders")}
    return call.text({**experiment, **tables})


def _settings(export: Export | None) -> Mapping[str, Any] | None:
    return export if export is None or isinstance(export, Mapping) else {"file": export}


def _label(period: Period | None) -> str | None:
    if isinstance(period, datetime.date):
        return f"{period:%Y-%m-%d}"
    return None if period is None else str(period)
