"""Reproduces the results on real sales in docs/method/forecast.md, from a folder of the data.

    python3 benches/real_sales.py DATA [NAME ...] [--runs RUN ...] [--crossdock PATH]

The data are not part of this project. The manual gives their sources, and `STUDIES` the name of each file.
"""

import argparse
import csv
import json
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

Settings = dict[str, float | str | Path | list[str] | list[int]]

RUNS = ["backtest", "covariates", "cover", "censored"]
PANEL_COSTS: Settings = {"order_lead_time": 0, "holding_cost": 1, "shortage_ratio": 9}


@dataclass(frozen=True)
class Study:
    history: Settings
    factors: Settings
    start: str
    score_from: str
    covariates: list[str] = field(default_factory=list)
    censored_start: str | None = None
    """Two years before the end, or three for months, so that the forecast rests on censored sales alone."""
    last_scored: str | None = None


def panel(name: str, lead_time: int, start: str, score_from: str, censored_start: str, covariates: str = "") -> Study:
    history: Settings = {"file": Path(f"panels/{name}.csv.gz")}
    factors = PANEL_COSTS | {"first_lead_time": lead_time}
    return Study(history, factors, start, score_from, covariates.split(), censored_start)


def vn2(start: str, score_from: str, censored_start: str | None = None, last_scored: str | None = None) -> Study:
    history: Settings = {"file": Path("vn2/sales.csv"), "in_stock": Path("vn2/in_stock.csv")}
    factors: Settings = {"order_lead_time": 0, "first_lead_time": 2, "holding_cost": 0.2, "shortage_ratio": 5}
    return Study(history, factors, start, score_from, [], censored_start, last_scored)


def favorita(start: str, score_from: str, censored_start: str | None = None, last_scored: str | None = None) -> Study:
    history: Settings = {"file": Path("favorita/sales.csv")}
    factors: Settings = {
        "retailers_file": Path("favorita/stores.csv"),
        "order_lead_time": 3,
        "warehouse_holding_cost": 0.3,
    }
    return Study(history, factors, start, score_from, [], censored_start, last_scored)


STUDIES = {
    "frat": panel("frat", 2, "2010-12-01", "2011-01-12", "2010-01-13", "price feature display"),
    "walmart": panel(
        "walmart", 2, "2011-09-23", "2011-11-04", "2010-11-05", "holiday easter_week before_easter after_easter"
    ),
    "bakery": panel(
        "bakery", 1, "2018-04-18", "2018-05-02", "2017-05-01", "holiday before_holiday school_holiday promotion"
    ),
    "stallion": panel("stallion", 1, "2015-10", "2016-01", "2015-01", "discount easter_day"),
    "carparts": panel("carparts", 1, "2000-07", "2000-10", "1999-04"),
    "vn2-1": vn2("2022-04-18", "2022-05-16", last_scored="2023-05-08"),
    "vn2-2": vn2("2023-04-17", "2023-05-15", censored_start="2022-04-18"),
    "vn2-3": vn2("2024-01-15", "2024-02-12"),
    "favorita-1": favorita("2014-04-01", "2014-06-10", last_scored="2014-09-23"),
    "favorita-2": favorita("2014-07-15", "2014-11-04", censored_start="2013-07-30"),
}


@dataclass(frozen=True)
class Backtester:
    crossdock: Path
    data: Path

    def table(self, name: str, settings: Settings) -> str:
        lines = [f"[{name}]"]
        for key, value in settings.items():
            plain = str(self.data / value) if isinstance(value, Path) else value
            lines.append(f"{key} = {json.dumps(plain, ensure_ascii=False)}")
        return "\n".join(lines) + "\n"

    def cost(self, study: Study, policy: Settings, start: str, covariates: list[str], flags: list[str]) -> float:
        """The least total cost of the systems that `policy` describes."""
        text = self.table("history", study.history)
        if covariates:
            text += self.table("forecast", {"covariates": covariates})
        text += self.table("factors", study.factors | policy | {"cycle_length": 1, "unmet_demand": "lost"})
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "study.toml").write_text(text, encoding="utf-8")
            command = [str(self.crossdock), "backtest", "study.toml", "--from", start, "--score-from", study.score_from]
            done = subprocess.run(command + flags, cwd=folder, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise SystemExit(done.stderr)
            totals: dict[str, float] = {}
            with Path(folder, "results", "study_periods.csv").open(encoding="utf-8", newline="") as periods:
                for row in csv.DictReader(periods):
                    if study.last_scored is None or row["period"] <= study.last_scored:
                        totals[row["system"]] = totals.get(row["system"], 0.0) + float(row["cost"])
        return min(totals.values())

    def result(self, study: Study, run: str) -> str:
        tuned: Settings = {"policy": "tuned"}
        if run == "backtest":
            return f"{self.cost(study, tuned, study.start, [], []):,.0f}"
        if run == "covariates" and study.covariates:
            return f"{self.cost(study, tuned, study.start, study.covariates, []):,.0f}"
        if run == "cover":
            choices: list[Settings] = [{}, {"cover_periods": [2, 3, 4, 5, 6, 8]}]
            costs = [self.cost(study, {"policy": "cover"} | cover, study.start, [], []) for cover in choices]
            return f"{min(costs):,.0f}"
        if run == "censored" and study.censored_start:
            seeing_demand = self.cost(study, tuned, study.censored_start, [], [])
            censored = self.cost(study, tuned, study.censored_start, [], ["--censored"])
            return f"{censored / seeing_demand - 1:+.1%}"
        return ""


def main() -> None:
    parser = argparse.ArgumentParser(description="Backtests on real sales, as a Markdown table.")
    parser.add_argument("data", type=Path, help="the folder of the data")
    parser.add_argument("names", nargs="*", default=list(STUDIES), help=f"any of {', '.join(STUDIES)}")
    parser.add_argument("--runs", nargs="+", default=RUNS, choices=RUNS)
    parser.add_argument("--crossdock", type=Path, default=Path(__file__).parent.parent / "target/release/crossdock")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in STUDIES]:
        parser.error(f"there is no study {unknown[0]}; the choices are {', '.join(STUDIES)}")
    backtester = Backtester(arguments.crossdock.resolve(), arguments.data.resolve())
    print("| Data |", " | ".join(arguments.runs), "|")
    print("|---|" + "---:|" * len(arguments.runs))
    for name in arguments.names:
        results = [backtester.result(STUDIES[name], run) for run in arguments.runs]
        print(f"| {name} |", " | ".join(results), "|", flush=True)


if __name__ == "__main__":
    main()
