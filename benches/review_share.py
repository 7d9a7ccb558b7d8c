"""Reproduces the shares of flagged lines in docs/reference/replenishment.md, from the data of real_sales.py.

    python3 benches/review_share.py DATA [NAME ...] [--crossdock PATH]

It calls `replenish` for each of a history's last periods, with the stock that following its earlier orders has left.
"""

import argparse
import csv
import gzip
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from real_sales import STUDIES, Backtester, Settings, Study

NAMES = ["frat", "walmart", "bakery", "stallion", "carparts", "vn2-3"]
WARM_UP_PERIODS = 5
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


class Shelves:
    """What each store has on hand, and then what is due in each coming period. The warehouse keeps nothing."""

    def __init__(self, history: History, lead_time: int) -> None:
        self.units = {(row["product"], row["store"]): [0.0] * (lead_time + 1) for row in history.rows}

    def rows(self) -> list[Row]:
        def row(series: Series, units: list[float]) -> Row:
            due = {f"due_{number}": str(units[number]) for number in range(1, len(units))}
            return {"product": series[0], "store": series[1], "on_hand": str(units[0]), **due}

        return [row(series, units) for series, units in self.units.items()]

    def follow(self, shipments: list[Row], sales: dict[Series, float]) -> None:
        shipped = {(row["product"], row["store"]): float(row["quantity"]) for row in shipments}
        for series, (on_hand, arriving, *later) in self.units.items():
            left = max(on_hand + arriving - sales.get(series, 0.0), 0.0)
            self.units[series] = [left, *later, shipped.get(series, 0.0)]


def flagged(tool: Backtester, study: Study, folder: Path) -> tuple[list[str], list[str]]:
    """The `review` cells of the orders and of the shipments, over the counted periods."""
    files = {key: History(read(tool.data / str(path))) for key, path in study.history.items()}
    history = files["file"]
    text = replace(tool, data=folder).table("history", {key: Path(f"{key}.csv") for key in files})
    if study.covariates:
        text += tool.table("forecast", {"covariates": study.covariates, "covariates_file": study.history["file"]})
    factors: Settings = {"cycle_length": 1, "unmet_demand": "lost", "policy": "tuned"}
    (folder / "study.toml").write_text(text + tool.table("factors", study.factors | factors), encoding="utf-8")

    shelves = Shelves(history, int(str(study.factors["first_lead_time"])))
    orders: list[str] = []
    shipments: list[str] = []
    for number, period in enumerate(history.periods()[-WARM_UP_PERIODS - COUNTED_PERIODS :]):
        for key, table in files.items():
            write(folder / f"{key}.csv", table.before(period))
        write(folder / "stock.csv", shelves.rows())
        command = [str(tool.crossdock), "replenish", "study.toml", "--stock", "stock.csv", "--out", "."]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        shipped = read(folder / "shipments.csv")
        shelves.follow(shipped, history.sales(period))
        if number >= WARM_UP_PERIODS:
            orders += [row["review"] for row in read(folder / "orders.csv")]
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
    print("| Data | Orders | Shipments | Reasons, as a share of the shipments |\n|---|---:|---:|---|")
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            orders, shipments = flagged(tool, STUDIES[name], Path(folder))
        shares = [f"{sum(map(bool, cells)) / len(cells):.1%}" for cells in (orders, shipments)]
        counts = Counter(reason for cell in shipments if cell for reason in cell.split("; "))
        reasons = ", ".join(f"{reason} {count / len(shipments):.1%}" for reason, count in counts.most_common())
        print(f"| {name} | {' | '.join(shares)} | {reasons} |", flush=True)


if __name__ == "__main__":
    main()
