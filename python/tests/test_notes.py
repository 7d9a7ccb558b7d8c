import warnings
from pathlib import Path

import pytest

import crossdock

TOO_SHORT = """
periods = 10
[factors]
retailers = 3
order_lead_time = 2
cycle_length = 2
demand_cv = 0.5
shortage_ratio = 20
cover_periods = 3
"""


def test_note_catches_every_severity_with_the_commands_text(command):
    Path("e.toml").write_text(TOO_SHORT)
    with pytest.warns(crossdock.Note) as caught:
        crossdock.run("e.toml")
    assert [warning.category for warning in caught] == [crossdock.Note, crossdock.Caution]
    printed = [line for line in command("run e.toml").stderr.splitlines() if line.startswith("note: ")]
    assert [f"note: {warning.message}" for warning in caught] == printed


def test_a_filter_stops_at_cautions_and_lets_other_notes_pass():
    Path("short.toml").write_text(TOO_SHORT)
    Path("long.toml").write_text(TOO_SHORT.replace("periods = 10", "periods = 5000"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", crossdock.Note)
        warnings.simplefilter("error", crossdock.Caution)
        crossdock.run("long.toml")
        with pytest.raises(crossdock.Caution, match=r"^short\.toml: system 1: the runs "):
            crossdock.run("short.toml")


def test_a_note_that_the_command_labels_as_a_warning_is_a_caution():
    rows = [f"{store},{week},{10 + week % 3}\n" for store in "ab" for week in range(1, 21)]
    Path("sales.csv").write_text("store,week,units\n" + "".join(rows))
    Path("in_stock.csv").write_text("store,week,in_stock\na,1,1\nb,1,1\n")
    with pytest.warns(crossdock.Note) as caught:
        crossdock.fit("sales.csv", in_stock="in_stock.csv")
    assert {warning.category for warning in caught if "warning: " in str(warning.message)} == {crossdock.Caution}
