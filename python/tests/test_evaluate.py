from statistics import NormalDist

import numpy as np
import pytest

import crossdock

SETTINGS = {"periods": 600, "replications": 12, "seed": 1998}
WIDER = {"unmet_demand": "lost", "warehouse_holding_cost": 0.3, "allocation_interval": 1}


def following(env, policy):
    """Our policy as a user's: a second environment on the same seed keeps in step, and is asked what it would do."""
    actions, seen = env.baseline(policy), [env.reset()[0]]

    def act(observations):
        np.testing.assert_allclose(observations, seen[0], atol=1e-7)
        actions()  # Asking twice must not order twice.
        chosen = actions()
        seen[0] = env.step(chosen)[0]
        return chosen

    return act


@pytest.mark.parametrize(
    ("policy", "variant"),
    [
        ("hybrid", {"order_cost": 10}),
        ("decentralized", {"order_lead_time": 3}),
        ("optimal", {}),
        ("cover", WIDER | {"demand_distribution": "negative-binomial"}),
        ("echelon", WIDER | {"demand_distribution": "gamma"}),
        ("tuned", WIDER | {"retailers": 1, "demand_distribution": "poisson", "demand_cv": None}),
    ],
)
def test_our_policys_actions_score_what_run_gives_it(factors, policy, variant):
    factors |= variant
    env = crossdock.make_vec(factors, SETTINGS["replications"], SETTINGS["seed"], max_episode_steps=None)
    results = crossdock.evaluate(following(env, policy), factors, policy, **SETTINGS)
    expected = crossdock.run(SETTINGS | {"factors": factors | {"policy": policy, "accounting": "full"}}).iloc[0]
    shared = [column for column in results if "diff" not in column]
    assert list(results.index) == [policy, "yours"]
    for _, row in results.iterrows():
        assert list(row[shared]) == pytest.approx(list(expected[shared]), rel=1e-4, nan_ok=True)
    assert abs(results.cost_diff["yours"]) < 1e-4 * expected.cost


def test_a_newsvendor_costs_what_the_formula_says_and_pairing_narrows_the_interval():
    factors = {"retailers": 1, "T": 0, "lambda": 0, "m": 1, "demand_mean": 100, "demand_cv": 0.1, "p/h": 3}
    layout = crossdock.Layout(factors)

    def up_to_the_mean(observations):
        return np.column_stack([100 - layout.split(observations).system_position, np.ones(len(observations))])

    yours = crossdock.evaluate(up_to_the_mean, factors, "hybrid", periods=500).loc["yours"]
    normal = NormalDist()
    at_mean, at_best = 4 * 10 * normal.pdf(0), 4 * 10 * normal.pdf(normal.inv_cdf(3 / 4))
    assert abs(yours.cost - at_mean) < 2 * yours.cost_ci
    assert abs(yours.cost_diff - (at_mean - at_best)) < 2 * yours.cost_diff_ci
    assert yours.cost_diff_ci < yours.cost_ci


def test_a_policy_that_never_settles_gets_a_note_and_no_interval(factors):
    with pytest.warns(crossdock.Caution, match='"yours" has no interval'):
        results = crossdock.evaluate(lambda rows: np.zeros((len(rows), 4)), factors, "hybrid", replications=10)
    assert np.isnan(results.cost_diff_ci["yours"])


def test_the_policys_faults_reach_the_caller(factors):
    with pytest.raises(ZeroDivisionError):
        crossdock.evaluate(lambda _: 1 / 0, factors, "hybrid", **SETTINGS)
    with pytest.raises(crossdock.Error, match="NaN"):
        crossdock.evaluate(lambda _: np.full((12, 4), np.nan), factors, "hybrid", **SETTINGS)
    with pytest.raises(crossdock.Error, match=r"shape \(12, 4\)"):
        crossdock.evaluate(lambda _: np.zeros(4), factors, "hybrid", **SETTINGS)
