"""A policy written in Python, beside one of ours."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy.typing as npt
import pandas as pd

from . import _core
from ._arrays import Array, as_actions
from ._call import Call, warn


def evaluate(
    policy: Callable[[Array], npt.ArrayLike],
    factors: Mapping[str, Any],
    baseline: str | None = None,
    *,
    periods: int = 2000,
    replications: int = 100,
    seed: int = 1998,
    threads: int | None = None,
) -> pd.DataFrame:
    """Simulates your `policy` and one of ours on the same demands, under the full accounting.

    Args:
        policy: Takes observations and returns actions, as for `make_vec`, with one row for each replication.
            It is called once for each period in order, from the start of the warm-up.
        factors: A dict of factors that describes one system.
        baseline: The name of our policy. The default is the factor `policy`, or else "tuned".
        periods: The periods measured in each replication, after its warm-up.
        replications: The independent runs, which are stepped side by side.
        seed: Use one that your policy was not trained on.
        threads: For our policy's search and runs. The default is one for each core.

    Returns:
        The baseline's row and then the row "yours", indexed by `policy`, with columns named as in `run`.
        `cost_diff` is your cost less the baseline's, and `cost_diff_ci` is its paired 95% interval.
    """
    settings = {"periods": periods, "replications": replications, "seed": seed}
    if baseline is not None:
        factors = {**factors, "policy": baseline}
    with Call(threads) as call:
        model = _core.Model(call.caller, call.text({**settings, "factors": factors}))
        trial = model.trial(call.caller)
        retailers = len(model.retailers()["name"])
    while (observations := trial.observations()) is not None:
        trial.step(as_actions(policy(observations), (len(observations), 1 + retailers)))
    results = trial.results()
    assert results is not None
    for note, is_caution in results[1]:
        warn(note, is_caution)
    return call.frame(results[0]).set_index("policy")
