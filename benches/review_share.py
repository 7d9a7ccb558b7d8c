"""Reproduces the shares of flagged lines in docs/reference/replenishment.md, from the data of real_sales.py.

    python3 benches/review_share.py DATA [NAME ...] [--crossdock PATH]

It calls `replenish` for each of a history's last periods, with the stock that following its earlier orders has left.
"""

import argparse
import csv
import gzip
import subprocess
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from real_sales import STUDIES, Backtester, Settings, Study

NAMES = ["frat", "walmart", "bakery", "stallion", "carparts", "vn2-3", "favorita-2"]
WAREHOUSE = "warehouse"
WARM_UP_PERIODS = 3
"""After the first order has reached every store."""
COUNTED_PERIODS = 7

Row = dict[str, str]
Series = tuple[str, str]
"""A product and a store."""


def read(path: Path) -> list[Row]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8", newline="") as file:
        return [{title.lower(): cell for title, cell in row.items()} for row in csv.DictReader(file)]


def write(path: Path, rows: list[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


@dataclass(frozen=True)
class History:
    """A long table, or one with a column for each period."""

    rows: list[Row]

    @property
    def is_long(self) -> bool:
        return "period" in self.rows[0]

    def periods(self) -> list[str]:
        labels = {row["period"] for row in self.rows} if self.is_long else set(self.rows[0]) - {"product", "store"}
        return sorted(labels)

    def before(self, period: str) -> list[Row]:
        if self.is_long:
            return [row for row in self.rows if row["period"] < period]
        titles = [title for title in self.rows[0] if title in ("product", "store") or title < period]
        return [{title: row[title] for title in titles} for row in self.rows]

    def sales(self, period: str) -> dict[Series, float]:
        rows = [row for row in self.rows if not self.is_long or row["period"] == period]
        return {(row["product"], row["store"]): float(row["units" if self.is_long else period] or 0) for row in rows}


class Stock:
    """What each store and the warehouse have on hand, and then what is due in each coming period."""

    def __init__(self, lead_times: dict[Series, int], order_lead_time: int) -> None:
        warehouse = {(product, WAREHOUSE): order_lead_time for product, _ in lead_times if order_lead_time > 0}
        self.units = {series: [0.0] * (lead_time + 1) for series, lead_time in (lead_times | warehouse).items()}

    def rows(self) -> list[Row]:
        longest = max(map(len, self.units.values()))
        titles = ["product", "store", "on_hand", *(f"due_{number}" for number in range(1, longest))]
        cells = ([*series, *map(str, units)] for series, units in self.units.items())
        return [dict(zip_longest(titles, row, fillvalue="")) for row in cells]

    def follow(self, orders: list[Row], shipments: list[Row], sales: dict[Series, float]) -> None:
        sent = {(row["product"], row.get("store", WAREHOUSE)): float(row["quantity"]) for row in orders + shipments}
        taken = defaultdict(float, sales)
        for row in shipments:
            taken[row["product"], WAREHOUSE] += float(row["quantity"])
        for series, (on_hand, arriving, *later) in self.units.items():
            self.units[series] = [max(on_hand + arriving - taken[series], 0.0), *later, sent.get(series, 0.0)]


def lead_times(data: Path, study: Study, history: History) -> dict[Series, int]:
    if "retailers_file" in study.factors:
        stores = read(data / str(study.factors["retailers_file"]))
        return {(row["product"], row["name"]): int(row["lead_time"]) for row in stores}
    return {(row["product"], row["store"]): int(str(study.factors["first_lead_time"])) for row in history.rows}


def flagged(tool: Backtester, study: Study, folder: Path) -> tuple[list[str], list[str]]:
    """The `review` cells of the orders and of the shipments, over the counted periods."""
    files = {key: History(read(tool.data / str(path))) for key, path in study.history.items()}
    history = files["file"]
    text = replace(tool, data=folder).table("history", {key: Path(f"{key}.csv") for key in files})
    if study.covariates:
        text += tool.table("forecast", {"covariates": study.covariates, "covariates_file": study.history["file"]})
    factors: Settings = {"cycle_length": 1, "unmet_demand": "lost", "policy": "tuned"}
    (folder / "study.toml").write_text(text + tool.table("factors", study.factors | factors), encoding="utf-8")

    to_stores, to_warehouse = lead_times(tool.data, study, history), int(str(study.factors["order_lead_time"]))
    stock = Stock(to_stores, to_warehouse)
    warm_up = to_warehouse + max(to_stores.values()) + WARM_UP_PERIODS
    orders: list[str] = []
    shipments: list[str] = []
    for number, period in enumerate(history.periods()[-warm_up - COUNTED_PERIODS :]):
        for key, table in files.items():
            write(folder / f"{key}.csv", table.before(period))
        write(folder / "stock.csv", stock.rows())
        command = [str(tool.crossdock), "replenish", "study.toml", "--stock", "stock.csv", "--out", "."]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        ordered, shipped = read(folder / "orders.csv"), read(folder / "shipments.csv")
        stock.follow(ordered, shipped, history.sales(period))
        if number >= warm_up:
            orders += [row["review"] for row in ordered]
            shipments += [row["review"] for row in shipped]
    return orders, shipments


def main() -> None:
    parser = argparse.ArgumentParser(description="The share of lines that `replenish` flags, as a Markdown table.")
    parser.add_argument("data", type=Path, help="the folder of the data")
    parser.add_argument("names", nargs="*", default=NAMES, help=f"any of {', '.join(NAMES)}")
    parser.add_argument("--crossdock", type=Path, default=Path(__file__).parent.parent / "target/release/crossdock")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in NAMES]:
        parser.error(f"there is no study {unknown[0]}; the choices are {', '.join(NAMES)}")
    tool = Backtester(arguments.crossdock.resolve(), arguments.data.resolve())
    print("| Data | Orders | Shipments | The shipments' commonest reasons |\n|---|---:|---:|---|")
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            orders, shipments = flagged(tool, STUDIES[name], Path(folder))
        shares = [f"{sum(map(bool, cells)) / len(cells):.1%}" for cells in (orders, shipments)]
        counts = Counter(reason for cell in shipments if cell for reason in cell.split("; "))
        reasons = ", ".join(f"`{reason}` {count / len(shipments):.1%}" for reason, count in counts.most_common(2))
        print(f"| {name} | {' | '.join(shares)} | {reasons} |", flush=True)


if __name__ == "__main__":
    main()
