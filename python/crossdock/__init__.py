"""One warehouse and its stores: simulation, planning from sales histories, and Gymnasium environments.

Each function takes paths, or dicts and DataFrames, and returns the command's own figures. See `docs/guides/python.md`.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from . import _core
from ._arrays import Layout, State
from ._call import Experiment
from ._decisions import allocate, plan
from ._errors import Caution, Error, Note
from ._evaluation import evaluate
from ._experiments import bounds, run
from ._histories import Backtest, Fitted, Replenishment, backtest, fit, replenish

if TYPE_CHECKING:
    from .gym import WarehouseVectorEnv

__all__ = [
    "Backtest",
    "Caution",
    "Error",
    "Fitted",
    "Layout",
    "Note",
    "Replenishment",
    "State",
    "allocate",
    "backtest",
    "bounds",
    "evaluate",
    "fit",
    "make_vec",
    "plan",
    "replenish",
    "run",
]
__version__ = _core.VERSION


def make_vec(
    factors: Experiment, num_envs: int = 1, seed: int | None = None, *, max_episode_steps: int | None = 1000
) -> "WarehouseVectorEnv":
    """A Gymnasium vector environment with copies of one system.

    Args:
        factors: A dict of factors, in which `retailers_file` may be a DataFrame, or an experiment with one system.
        num_envs: The number of copies.
        seed: For the first `reset`, unless that is given one. The default is drawn at random.
        max_episode_steps: The periods after which all copies are truncated, or None for never.
    """
    if not _has_gymnasium():
        raise ImportError("make_vec needs Gymnasium 1.1 or later: pip install --upgrade gymnasium")
    from .gym import WarehouseVectorEnv

    return WarehouseVectorEnv(factors, num_envs, seed, max_episode_steps)


def _has_gymnasium() -> bool:
    """An older one must not stop the rest of the package from loading."""
    if find_spec("gymnasium") is None:
        return False
    import gymnasium

    return hasattr(gymnasium.vector, "AutoresetMode")


if _has_gymnasium():
    from .gym import register

    register()
