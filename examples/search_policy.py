"""Searches for a two-level policy in the vector environment, and holds it against `tuned` on fresh demands."""

import numpy as np
import numpy.typing as npt

import crossdock

Array = npt.NDArray[np.float64]

FACTORS = {
    "retailers": 3,
    "order_lead_time": 3,
    "first_lead_time": 2,
    "cycle_length": 1,
    "demand_mean": 5,
    "demand_distribution": "poisson",
    "shortage_ratio": 9,
    "unmet_demand": "lost",
    "warehouse_holding_cost": 0.3,
}
COPIES, WARM_UP, PERIODS = 256, 20, 300

env = crossdock.make_vec(FACTORS, num_envs=COPIES)


def act(observations: Array, levels: Array) -> Array:
    """The system orders up to one level, and each store is shipped up to another. The environment rations."""
    state = env.layout.split(observations)
    return np.column_stack([levels[..., 0] - state.system_position, levels[..., 1:] - state.positions])


def costs(levels: Array) -> Array:
    """Each copy's cost under its own row of levels."""
    observations, _ = env.reset()
    total = np.zeros(COPIES)
    for period in range(WARM_UP + PERIODS):
        observations, rewards, *_ = env.step(act(observations, levels))
        total -= rewards * (period >= WARM_UP)
    return total


# The cross-entropy method: each copy tries its own levels, and the best eighth set the next round's.
random = np.random.default_rng(1)
env.reset(seed=1)
mean, sd = np.array([100.0, 20.0]), np.array([20.0, 5.0])
for _ in range(12):
    candidates = random.normal(mean, sd, (COPIES, 2))
    best = candidates[np.argsort(costs(candidates))[: COPIES // 8]]
    mean, sd = best.mean(axis=0), best.std(axis=0)
found = mean.round()

results = crossdock.evaluate(lambda observations: act(observations, found), FACTORS, "tuned", seed=2)
print(f"Order up to {found[0]:.0f}, and ship up to {found[1]:.0f}.")
print(results[["cost_per_period", "fill_rate", "cost_diff_pct", "cost_diff_pct_ci"]].round(3).to_string())
