import os
import pickle
import signal
import threading
import time
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import crossdock

EXPERIMENT = """
seed = 7
periods = 20000
[factors]
retailers = 3
order_lead_time = 2
cycle_length = [1, 2]
demand_cv = 0.5
shortage_ratio = 20
kind = [{ unmet_demand = "lost", warehouse_holding_cost = 0.3 }, { order_cost = 5 }]
policy = ["hybrid", "decentralized"]
[[table]]
name = "short"
"""


def test_a_path_and_a_dict_give_the_commands_results_and_write_nothing(command, folder):
    Path("e.toml").write_text(EXPERIMENT)
    from_path, from_dict = crossdock.run(Path("e.toml")), crossdock.run(tomllib.loads(EXPERIMENT), threads=1)
    assert os.listdir(folder) == ["e.toml"]
    command("run e.toml")
    expected = pd.read_csv("results/e.csv")
    pd.testing.assert_frame_equal(from_path, expected, check_exact=True)
    pd.testing.assert_frame_equal(from_dict, expected, check_exact=True)

    crossdock.run("e.toml", results="ours")
    for name in ["e.csv", "short.csv"]:
        assert Path("ours", name).read_bytes() == Path("results", name).read_bytes()


def test_numpy_values_ranges_and_none_are_understood(factors):
    plain = factors | {"retailers": [2, 3], "demand_cv": [0.25, 0.5]}
    other = factors | {"retailers": range(2, 4), "demand_cv": np.array([0.25, 0.5]), "cycle_length": np.int8(2)}
    pd.testing.assert_frame_equal(crossdock.bounds(other | {"order_cost": None}), crossdock.bounds(plain))


def test_the_bounds_are_the_papers():
    row = crossdock.bounds({"N": 5, "T": 2, "m": 2, "σ/μ": 1, "p/h": 20}).iloc[0]
    assert (round(row.base_stock, 2), round(row.lower_bound, 2)) == (437.31, 422.95)
    assert row.upper_bound > row.lower_bound


def test_with_kept_stock_there_is_only_a_lower_bound_and_with_lost_sales_none():
    system = {"N": 2, "T": 1, "m": 1, "demand_mean": 2, "first_lead_time": 1, "p/h": 9}
    system |= {"demand_distribution": "poisson", "warehouse_holding_cost": 0.5}
    row = crossdock.bounds(system).iloc[0]
    assert round(row.lower_bound, 4) == 8.4268
    assert np.isnan(row.base_stock)
    assert np.isnan(row.upper_bound)
    assert crossdock.run({"periods": 1000, "factors": system}).lower_bound[0] == pytest.approx(row.lower_bound)
    with pytest.raises(crossdock.Error, match="no lower bound"):
        crossdock.bounds(system | {"unmet_demand": "lost"})


def test_a_dataframe_of_retailers_is_read_as_its_file_and_names_stay_text():
    products = ["007", "NA", "=1+1", 'a "b", c']
    stores = pd.DataFrame([(name, product) for product in products for name in "xy"], columns=["name", "product"])
    stores = stores.assign(demand_mean=1.234, demand_sd=0.5, lead_time=1.0)
    stores.assign(demand_mean="1.2340").to_csv("stores.csv", index=False)
    shared = {"order_lead_time": 1, "cycle_length": 1, "shortage_ratio": 9}
    ours, theirs = (
        crossdock.run({"periods": 5000, "factors": shared | {"retailers_file": table}})
        for table in [stores.set_index("name").rename_axis(None), "stores.csv"]
    )
    assert list(ours["product"]) == products
    assert set(ours.retailers_file) == {"<retailers_file>"}
    assert list(ours.cost) == list(theirs.cost)


def test_an_error_has_the_commands_place_cause_and_fix(command):
    Path("e.toml").write_text(EXPERIMENT.replace("demand_cv", "demand_vc"))
    with pytest.raises(crossdock.Error) as raised:
        crossdock.run("e.toml")
    assert f"error: {raised.value}\n" == command("run e.toml", status=2).stderr
    assert (raised.value.file, raised.value.line) == ("e.toml", 8)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_error_in_a_dataframe_names_its_key_and_line():
    stores = pd.DataFrame({"name": ["a", "b"], "demand_mean": [1, -2], "demand_sd": 1, "lead_time": 1})
    with pytest.raises(crossdock.Error, match=r"^<retailers_file>, line 3: "):
        crossdock.bounds({"retailers_file": stores, "T": 1, "m": 1, "p/h": 9})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"retailers": 10**40}, "retailers"),
        ({"N": 3}, "given twice\n"),
        ({"retailers": -1}, "retailers"),
        ({"retailers": True}, "wrong type"),
        ({"retailers": []}, "empty list"),
        ({"retailers": {1, 2}}, "wrong type"),
        ({"retailers": object()}, "wrong type"),
        ({"demand_cv": float("nan")}, "not a finite number"),
        ({"policy": 'x"\n\x00\x7f'}, "unknown policy"),
        ({"retailers_file": "absent.csv"}, "not found"),
        ({"cycle_length": None}, "`cycle_length` is missing"),
    ],
)
def test_a_bad_dict_is_refused_without_a_line(factors, change, words):
    with pytest.raises(crossdock.Error, match=words) as raised:
        crossdock.run({"factors": factors | change})
    assert (raised.value.file, raised.value.line) == (None, None)


def test_a_dict_that_contains_itself_is_refused(factors):
    factors["again"] = factors
    with pytest.raises(crossdock.Error, match="contains itself"):
        crossdock.run(factors)


def test_notes_are_warnings_that_point_at_the_caller(factors):
    with pytest.warns(crossdock.Note, match="^cover_periods has no effect") as caught:
        crossdock.run({"periods": 5000, "factors": factors | {"cover_periods": 3}})
    assert [warning.filename for warning in caught] == [__file__]


@pytest.fixture
def interruptible():
    """A process that a script starts in the background inherits an ignored SIGINT."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("interruptible")
@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="threads are counted as Linux lists them")
@pytest.mark.parametrize("change", [{}, {"policy": "tuned", "retailers": 200, "unmet_demand": "lost"}])
def test_ctrl_c_ends_a_run_of_hours_and_its_threads(factors, change, capfd):
    before = len(os.listdir("/proc/self/task"))
    # The timer's thread can run only if the GIL is released.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        crossdock.run({"periods": 10**10, "replications": 100, "factors": factors | change}, results="out")
    deadline = time.monotonic() + 60
    while len(os.listdir("/proc/self/task")) > before:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    assert not list(Path().glob("out/*"))
    assert capfd.readouterr().err == ""
