import re
import runpy
import shutil

import pytest


@pytest.mark.filterwarnings("ignore::crossdock.Note")
def test_the_manuals_examples_run(project):
    shutil.copytree(project / "examples", "examples")
    blocks = re.findall(r"```python\n(.*?)```", (project / "docs/guides/python.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_example_finds_a_policy_near_tuned(project):
    yours = runpy.run_path(str(project / "examples/search_policy.py"))["results"].loc["yours"]
    assert -yours.cost_diff_pct_ci < yours.cost_diff_pct < 10


def test_the_benchmarks_numpy_twin_is_the_same_model(project):
    runpy.run_path(str(project / "benches/beside_numpy.py"))["check_that_the_models_are_the_same"]()
