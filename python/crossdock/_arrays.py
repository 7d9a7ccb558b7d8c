"""Observations by name, and actions as the compiled part takes them."""

from typing import NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _core
from ._call import Call, Experiment
from ._errors import Error

Array: TypeAlias = npt.NDArray[np.float64]


class State(NamedTuple):
    """Observations by name. Each part keeps their leading axes, and its own are in brackets."""

    warehouse: Array
    """The warehouse's stock, before this period's delivery."""
    orders: Array
    """[T] What reaches the warehouse in this period, the next, and so on."""
    on_hand: Array
    """[N] Each retailer's stock less its backorders, before this period's arrivals."""
    due: Array
    """[L, N] What reaches each retailer in this period, the next, and so on. L is the longest lead time."""
    until_order: Array
    """The periods until the next order day, which is 0 on the day."""
    until_shipment: Array
    """The periods until the next shipping day, which is 0 on the day."""

    @property
    def positions(self) -> Array:
        """[N] What each retailer has on hand and is due."""
        return np.asarray(self.on_hand + self.due.sum(axis=-2))

    @property
    def system_position(self) -> Array:
        """The retailers' positions, the warehouse's stock and all that is on order, together."""
        return np.asarray(self.positions.sum(axis=-1) + self.warehouse + self.orders.sum(axis=-1))


class Layout:
    """The retailers of the system that `factors` describe, and the meaning of its observations."""

    retailers: pd.DataFrame
    """Each one's `name`, `demand_mean`, `demand_sd`, `lead_time`, `holding_cost` and `shortage_cost`, in order."""

    def __init__(self, factors: Experiment) -> None:
        with Call() as call:
            self._model = _core.Model(call.caller, call.document(factors))
            self.retailers = call.frame(self._model.retailers())
        self._due_shape = (int(self.retailers["lead_time"].max()), len(self.retailers))
        self._orders_end = 1 + self._model.order_lead_time()

    def split(self, observations: npt.ArrayLike) -> State:
        """Views of one observation, or of an array of them."""
        rows, (periods, retailers) = np.asarray(observations, dtype=np.float64), self._due_shape
        on_hand_end = self._orders_end + retailers
        width = on_hand_end + periods * retailers + 2
        if rows.shape[-1:] != (width,):
            cause = f"the observations have shape {rows.shape}, and one of this system's has {width} numbers"
            raise Error(cause, "give them as the environment does")
        return State(
            warehouse=rows[..., 0],
            orders=rows[..., 1 : self._orders_end],
            on_hand=rows[..., self._orders_end : on_hand_end],
            due=rows[..., on_hand_end:-2].reshape(rows.shape[:-1] + self._due_shape),
            until_order=rows[..., -2],
            until_shipment=rows[..., -1],
        )


def as_actions(actions: npt.ArrayLike, shape: tuple[int, ...]) -> Array:
    """Rows of `float64`, side by side in memory. Nothing is broadcast."""
    try:
        array = np.asarray(actions)
    except ValueError:
        found = "have rows of different lengths"
    else:
        if array.dtype.kind in "fiu" and array.shape == shape:
            rows = np.ascontiguousarray(array, np.float64).reshape(-1, shape[-1])
            return rows if rows.flags.aligned else rows.copy()
        found = f"have shape {array.shape}" if array.dtype.kind in "fiu" else "are not real numbers"
    fix = f"give an array of shape {shape}: the order, and then a shipment for each retailer"
    raise Error(f"the actions {found}", fix)
