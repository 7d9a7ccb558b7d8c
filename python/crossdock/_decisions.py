"""What to order today, and how to split a delivery."""

from __future__ import annotations

import pandas as pd

from . import _core
from ._call import Call, Experiment, Table


def plan(
    experiment: Experiment,
    stock: Table | None = None,
    *,
    product: str | int | None = None,
    tuned: bool = True,
    threads: int | None = None,
) -> pd.DataFrame:
    """What to order now, as `crossdock plan --json` gives it.

    Args:
        experiment: A path or a dict with one system, whose `retailers_file` has a `position` unless `stock` is given.
        stock: Today's stock, as for `replenish`.
        product: The product, if the retailers have several.
        tuned: Whether to search for the tuned policy too, where it is not the one to follow.
        threads: The default is one for each core. The figures do not depend on it.

    Returns:
        A row for each policy, indexed by its name, with the one to follow first. Beside `order` are the cycle's
        expected `cost`, the chance of balance `p_aa`, the optimal order's `full_cost`, and `policy_parameters`.
    """
    with Call(threads) as call:
        return call.frame(_core.plan(call.caller, _today(call, experiment, product, stock), tuned)).set_index("policy")


def allocate(
    experiment: Experiment,
    quantity: float | None = None,
    *,
    stock: Table | None = None,
    product: str | int | None = None,
    whole_units: bool = False,
    fair: bool = False,
    threads: int | None = None,
) -> pd.DataFrame:
    """Splits a delivery, as `crossdock allocate` does, and returns each retailer's `name` and `quantity`.

    Args:
        experiment: As for `plan`, like `stock`, `product` and `threads`.
        quantity: The units delivered. The default is what `stock` gives the warehouse today.
        whole_units: Give whole numbers that add up to the quantity.
        fair: Give every store the same cover, whatever that costs.
    """
    with Call(threads) as call:
        today = _today(call, experiment, product, stock)
        return call.frame(_core.allocate(call.caller, today, quantity, whole_units, fair))


def _today(call: Call, experiment: Experiment, product: str | int | None, stock: Table | None) -> _core.Today:
    return (
        call.document(experiment),
        None if product is None else str(product),
        None if stock is None else call.table("stock", stock),
    )
