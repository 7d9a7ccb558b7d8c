"""Times stockpyl and crossdock in one run, on systems of the size of the paper's system 40.

    pip install stockpyl==1.0.2
    make build && python3 benches/beside_stockpyl.py

The models differ. stockpyl's warehouse orders every period and does not balance its retailers, and
its simulator keeps every period's state. This compares what a user waits for, not one algorithm.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from stockpyl.sim import simulation
from stockpyl.supply_chain_network import owmr_system

RETAILERS = 10
CROSSDOCK = Path(__file__).resolve().parent.parent / "target/release/crossdock"
SYSTEM_40 = '[factors]\nN = 10\nT = 2\nm = 2\nb = 1\ncv = 1.0\n"p/h" = 20\n'


def time_stockpyl(periods: int) -> float:
    lead_times = [2 + stop for stop in range(RETAILERS)]
    network = owmr_system(
        RETAILERS,
        node_order_in_lists=list(range(RETAILERS + 1)),
        local_holding_cost=1,
        stockout_cost=[0] + [20] * RETAILERS,
        shipment_lead_time=[2] + lead_times,
        demand_type=[None] + ["N"] * RETAILERS,
        mean=10,
        standard_deviation=10,
        policy_type="BS",
        base_stock_level=[200] + [10 * (lead_time + 4) for lead_time in lead_times],
    )
    start = time.perf_counter()
    simulation(network, periods, rand_seed=1998, progress_bar=False, consistency_checks="N")
    return time.perf_counter() - start


def time_crossdock(periods: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "e.toml").write_text(SYSTEM_40)
        command = [str(CROSSDOCK), "run", "e.toml", "--threads", "1", "--periods", str(periods)]
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start


def rate(timer: Callable[[int], float], periods: int) -> float:
    """Retailer-periods a second, in the fastest of three trials."""
    return RETAILERS * periods / min(timer(periods) for _ in range(3))


theirs = rate(time_stockpyl, 1000)
ours = rate(time_crossdock, 8_000_000)
print(f"retailer-periods a second: stockpyl {theirs:,.0f}, crossdock {ours:,.0f}, a ratio of {ours / theirs:,.0f}")
