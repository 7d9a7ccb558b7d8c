"""Gymnasium environments. `docs/guides/python.md` gives their observations, actions, rewards and seeding."""

from collections.abc import Callable
from typing import Any

import gymnasium
import numpy as np
import numpy.typing as npt
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from ._arrays import Array, Layout, as_actions
from ._call import LARGEST_SEED, Call, Experiment, whole
from ._errors import Error

ID = "crossdock/Warehouse-v0"
EPISODE_STEPS = 1000
MOST_COPIES = 100_000
DEFAULT_FACTORS = {"retailers": 5, "order_lead_time": 2, "cycle_length": 2, "demand_cv": 1.0, "shortage_ratio": 20}
"""System 5 of the paper's Table 2."""

Info = dict[str, Any]
Flags = npt.NDArray[np.bool_]


class _Copies:
    """What the two environments share: the compiled copies, their spaces and their seed."""

    def __init__(self, factors: Experiment | None, copies: int, seed: int | None) -> None:
        self.layout = Layout(DEFAULT_FACTORS if factors is None else factors)
        with Call() as call:
            self.core = self.layout._model.environment(call.caller, copies)
        least, most = self.core.observation_range()
        self.observation_space = Box(least, most, dtype=np.float64)
        self.action_space = Box(0.0, self.core.ample_action(), dtype=np.float64)
        self.first_seed = None if seed is None else whole("seed", seed, 0, LARGEST_SEED)
        self.is_reset = False

    def seed_for(self, seed: int | None, options: Info | None) -> int | None:
        """The seed of a reset, or None if the demands go on."""
        if options:
            raise Error(f"reset has no option {next(iter(options))!r}", "leave it out; all copies reset together")
        if seed is not None:
            return whole("seed", seed, 0, LARGEST_SEED)
        if self.is_reset:
            return None
        return int(np.random.default_rng().integers(2**63)) if self.first_seed is None else self.first_seed

    def reset(self, seed: int | None) -> Array:
        self.is_reset = True
        return self.core.reset(seed)

    def actions(self, actions: npt.ArrayLike, shape: tuple[int, ...]) -> Array:
        if not self.is_reset:
            raise gymnasium.error.ResetNeeded("call reset before step")
        return as_actions(actions, shape)

    def baseline(self, policy: str | None) -> Callable[[], Array]:
        with Call() as call:
            baseline = self.layout._model.baseline(call.caller, policy)
        return lambda: baseline.actions(self.core)


class WarehouseEnv(gymnasium.Env[Array, Array]):
    """One system, which never ends by itself. `gymnasium.make("crossdock/Warehouse-v0")` adds a time limit."""

    def __init__(self, factors: Experiment | None = None, render_mode: None = None) -> None:
        if render_mode is not None:
            raise Error(f"render_mode cannot be {render_mode!r}", "leave it out; the environment draws nothing")
        self._copies = _Copies(factors, 1, None)
        self.layout = self._copies.layout
        self.observation_space, self.action_space = self._copies.observation_space, self._copies.action_space

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Array, Info]:
        """Back to the opening stock. With a `seed`, it meets the demands of a vector environment's first copy."""
        seed = self._copies.seed_for(seed, options)
        super().reset(seed=seed)
        return self._copies.reset(seed)[0], {}

    def step(self, action: npt.ArrayLike) -> tuple[Array, float, bool, bool, Info]:
        """One period."""
        actions = self._copies.actions(action, self._copies.action_space.shape)
        observations, rewards, demand, unmet = self._copies.core.step(actions)
        return observations[0], float(rewards[0]), False, False, {"demand": demand[0], "unmet": float(unmet[0])}

    def baseline(self, policy: str | None = None) -> Callable[[], Array]:
        """As `WarehouseVectorEnv.baseline`."""
        actions = self._copies.baseline(policy)
        return lambda: actions()[0]


class WarehouseVectorEnv(VectorEnv[Array, Array, npt.NDArray[Any]]):
    """Copies of one system, all stepped in one call. They are truncated together, and reset by the next step."""

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}  # noqa: RUF012

    def __init__(
        self,
        factors: Experiment | None = None,
        num_envs: int = 1,
        seed: int | None = None,
        max_episode_steps: int | None = EPISODE_STEPS,
    ) -> None:
        self.num_envs = whole("num_envs", num_envs, 1, MOST_COPIES)
        self._limit = None if max_episode_steps is None else whole("max_episode_steps", max_episode_steps, 1, 10**10)
        self._copies = _Copies(factors, self.num_envs, seed)
        self._steps = 0
        self._shape = (self.num_envs, *self._copies.action_space.shape)
        self.layout = self._copies.layout
        self.single_observation_space = self._copies.observation_space
        self.single_action_space = self._copies.action_space
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Array, Info]:
        """Back to the opening stock. With a `seed`, copy i meets the demands of that seed's replication i."""
        seed = self._copies.seed_for(seed, options)
        super().reset(seed=seed)
        self._steps = 0
        return self._copies.reset(seed), {}

    def step(self, actions: npt.ArrayLike) -> tuple[Array, Array, Flags, Flags, Info]:
        """One period in every copy. After a truncation it resets them instead, and the actions have no effect."""
        actions, copies = self._copies.actions(actions, self._shape), self.num_envs
        terminated, truncated = np.zeros(copies, np.bool_), np.zeros(copies, np.bool_)
        if self._steps == self._limit:
            return self.reset()[0], np.zeros(copies), terminated, truncated, {}
        observations, rewards, demand, unmet = self._copies.core.step(actions)
        self._steps += 1
        truncated.fill(self._steps == self._limit)
        info = {"demand": demand, "_demand": ~terminated, "unmet": unmet, "_unmet": ~terminated}
        return observations, rewards, terminated, truncated, info

    def baseline(self, policy: str | None = None) -> Callable[[], Array]:
        """A function that gives the actions of one of our policies, for the stock as it is at each call.

        The default is the factor `policy`, or else "tuned". Any search is done here, on demands of its own.
        """
        return self._copies.baseline(policy)


def register() -> None:
    if ID not in gymnasium.registry:
        gymnasium.register(
            ID,
            entry_point=f"{__name__}:WarehouseEnv",
            vector_entry_point=f"{__name__}:WarehouseVectorEnv",
            max_episode_steps=EPISODE_STEPS,
        )
