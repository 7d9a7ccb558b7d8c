"""An experiment's results, and its bounds."""

import os

import pandas as pd

from . import _core
from ._call import Call, Experiment, StrPath


def run(experiment: Experiment, *, results: StrPath | None = None, threads: int | None = None) -> pd.DataFrame:
    """Simulates every system of an experiment, and returns what `crossdock run` puts in its results file.

    Args:
        experiment: A path, or a dict with the TOML's keys. In a dict, `retailers_file` may be a DataFrame.
        results: A folder to write the results and the declared tables to. Without one, nothing is written.
        threads: The default is one for each core. The figures do not depend on it.
    """
    with Call(threads) as call:
        folder = None if results is None else os.fspath(results)
        return call.frame(_core.run(call.caller, call.document(experiment), folder))


def bounds(experiment: Experiment) -> pd.DataFrame:
    """Each system's factors, `base_stock`, `lower_bound` and `upper_bound`, with no simulation.

    The bounds are on the cost per cycle, and all three figures exist in the paper's model. With backorders and no order
    cost there is also a `lower_bound` for a warehouse that keeps stock, and for gamma or whole-unit demand that is
    independent between retailers. The other two are then NaN. A system with no lower bound is refused.
    """
    with Call(1) as call:
        return call.frame(_core.bounds(call.caller, call.document(experiment)))
