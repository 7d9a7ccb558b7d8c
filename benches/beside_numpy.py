"""The vector environment's step beside the same model in NumPy, and beside or-gym-inventory if it is installed.

    pip install ".[gymnasium]" or-gym-inventory
    python benches/beside_numpy.py

The contenders take turns in one run, and each one's fastest turn counts.
"""

import importlib.util
import time
from collections.abc import Callable
from typing import Any, Literal

import gymnasium
import numpy as np
import numpy.typing as npt

import crossdock

Array = npt.NDArray[np.float64]

COPIES, STORES, ORDER_LEAD_TIME, LEAD_TIME = 1024, 10, 3, 2
MEAN, SD, HOLDING, SHORTAGE, WAREHOUSE_HOLDING = 10.0, 3.0, 1.0, 9.0, 0.3
FACTORS = {
    "retailers": STORES,
    "order_lead_time": ORDER_LEAD_TIME,
    "first_lead_time": LEAD_TIME,
    "cycle_length": 1,
    "demand_mean": MEAN,
    "demand_cv": SD / MEAN,
    "demand_distribution": "clipped-normal",
    "holding_cost": HOLDING,
    "shortage_ratio": SHORTAGE / HOLDING,
    "warehouse_holding_cost": WAREHOUSE_HOLDING,
    "unmet_demand": "lost",
}
TURNS = 40
# Whole blocks of our demand, which is drawn 64 periods at a time.
STEPS = 128


class NumpyModel:
    """That one system, indexed by quantity and then by copy.

    In the `order` "F" each copy's numbers lie together in memory, as an environment's usually do. In "C" each
    quantity's do, which is faster because all of NumPy's loops are then long.
    """

    ORDERS = slice(1, 1 + ORDER_LEAD_TIME)
    ON_HAND = slice(ORDERS.stop, ORDERS.stop + STORES)
    DUE = slice(ON_HAND.stop, ON_HAND.stop + LEAD_TIME * STORES)

    def __init__(self, order: Literal["C", "F"]) -> None:
        self.order = order
        self.random = np.random.default_rng(1)
        self.state = np.zeros((self.DUE.stop + 2, COPIES), order=order)
        self.state[self.ON_HAND] = MEAN * (ORDER_LEAD_TIME + LEAD_TIME)

    def step(self, actions: Array, demand: Array | None = None) -> tuple[Array, Array, Array, Array]:
        if not np.isfinite(actions).all():
            raise ValueError("an action is not finite")
        if demand is None:
            demand = self.random.standard_normal(out=np.empty((STORES, COPIES), order=self.order))
            demand *= SD
            demand += MEAN
            np.maximum(demand, 0.0, out=demand)
        old, new = self.state, np.empty_like(self.state)
        wanted = np.maximum(actions.T, 0.0, order=self.order)
        orders, due = old[self.ORDERS], old[self.DUE]
        new[self.ORDERS][:-1] = orders[1:]
        new[self.ORDERS][-1] = wanted[0]
        available = old[0] + orders[0]
        asked = wanted[1:].sum(axis=0)
        shipped = np.minimum(asked, available)
        new[0] = available - shipped
        new[self.DUE][:-STORES] = due[STORES:]
        np.multiply(wanted[1:], shipped / np.maximum(asked, 1e-300), out=new[self.DUE][-STORES:])
        net = old[self.ON_HAND] + due[:STORES]
        net -= demand
        left = np.maximum(net, 0.0, out=new[self.ON_HAND]).sum(axis=0)
        lost = left - net.sum(axis=0)
        new[-2:] = 0.0
        self.state = new
        cost = HOLDING * left + SHORTAGE * lost + WAREHOUSE_HOLDING * new[0]
        return new.T, -cost, demand.T, lost


def some_actions(random: np.random.Generator) -> Array:
    """About what is sold. Some are negative, and about half ask for more than the warehouse has."""
    return random.normal(MEAN, MEAN / 2, (COPIES, 1 + STORES)) * np.r_[STORES, np.ones(STORES)]


def check_that_the_models_are_the_same() -> None:
    ours = crossdock.make_vec(FACTORS, COPIES, seed=1)
    random = np.random.default_rng(2)
    models = [NumpyModel("C"), NumpyModel("F")]
    ours.reset()
    for _ in range(100):
        actions = some_actions(random)
        observations, rewards, _, _, info = ours.step(actions)
        our_arrays = (observations, rewards, info["demand"], info["unmet"])
        for model in models:
            theirs = model.step(actions, info["demand"].T)
            for our_array, their_array in zip(our_arrays, theirs, strict=True):
                np.testing.assert_allclose(our_array, their_array, atol=1e-8)


def stepping(env: gymnasium.Env[Any, Any], action: npt.NDArray[Any]) -> Callable[[], object]:
    env.reset(seed=1)

    def step() -> None:
        _, _, terminated, truncated, _ = env.step(action)
        if terminated or truncated:
            env.reset()

    return step


def main() -> None:
    check_that_the_models_are_the_same()
    actions = some_actions(np.random.default_rng(3))
    ours = crossdock.make_vec(FACTORS, COPIES, seed=1, max_episode_steps=None)
    by_quantity, by_copy = NumpyModel("C"), NumpyModel("F")
    ours.reset()
    single = gymnasium.make("crossdock/Warehouse-v0", factors=FACTORS).unwrapped
    contenders: dict[str, tuple[int, Callable[[], object]]] = {
        "crossdock": (COPIES, lambda: ours.step(actions)),
        "NumPy, by quantity": (COPIES, lambda: by_quantity.step(actions)),
        "NumPy, by copy": (COPIES, lambda: by_copy.step(actions)),
        "crossdock, single": (1, stepping(single, actions[0])),
    }
    if importlib.util.find_spec("or_gym_inventory"):
        from or_gym_inventory.inventory_management import InvManagementLostSalesEnv

        contenders["or-gym-inventory"] = (1, stepping(InvManagementLostSalesEnv(), np.array([20, 20, 20])))

    fastest = dict.fromkeys(contenders, np.inf)
    for _ in range(TURNS):
        for name, (_, step) in contenders.items():
            start = time.thread_time()
            for _ in range(STEPS):
                step()
            fastest[name] = min(fastest[name], (time.thread_time() - start) / STEPS)
    print(f"{'':20}{'copies':>8}{'µs a step':>12}{'µs a copy':>12}")
    for name, (copies, _) in contenders.items():
        print(f"{name:20}{copies:8}{1e6 * fastest[name]:12.1f}{1e6 * fastest[name] / copies:12.3f}")
    for model in ["NumPy, by quantity", "NumPy, by copy"]:
        print(f"A step takes {fastest['crossdock'] / fastest[model]:.2f} of the time of {model}.")


if __name__ == "__main__":
    main()
