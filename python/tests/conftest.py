import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def project():
    return Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(project):
    """Runs the command, which `make build` builds."""

    def run(words, status=0):
        binary = os.environ.get("CROSSDOCK", project / "target/release/crossdock")
        done = subprocess.run([binary, *words.split()], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def factors():
    return {"retailers": 3, "order_lead_time": 2, "cycle_length": 2, "demand_cv": 0.5, "shortage_ratio": 20}
