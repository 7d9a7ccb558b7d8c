import copy
import itertools
import subprocess
import sys

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env

import crossdock

STORES = pd.DataFrame(
    {"name": ["a", "b"], "demand_mean": [3, 1], "demand_sd": 0, "lead_time": [1, 0], "shortage_cost": [10, 20]}
)
CERTAIN = {"retailers_file": STORES, "order_lead_time": 1, "cycle_length": 1}
VARIANTS = [
    {},
    {"order_lead_time": 0, "first_lead_time": 0, "cycle_length": 1},
    {"unmet_demand": "lost", "demand_distribution": "negative-binomial", "stop_lead_time": 1, "order_cost": 30},
    {"warehouse_holding_cost": 0.2, "allocation_interval": 1, "demand_distribution": "gamma", "rho": 0.5},
    {"warehouse_holding_cost": 0.2, "allocation_interval": 3, "demand_distribution": "clipped-normal"},
    {"target_fill_rate": 0.95, "shortage_ratio": None, "demand_distribution": "poisson", "demand_cv": None},
]


def demands(env, steps):
    return np.array([env.step(np.zeros(env.action_space.shape))[4]["demand"] for _ in range(steps)])


@pytest.mark.filterwarnings("error", "ignore:.*symmetric and normalized")
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_registered_environment_passes_gymnasiums_checker(factors, variant):
    check_env(gymnasium.make("crossdock/Warehouse-v0", factors=factors | variant, render_mode=None).unwrapped)


@pytest.mark.filterwarnings("ignore:.*has no interval")
@pytest.mark.parametrize(
    "variant",
    [
        *VARIANTS[:2],
        *VARIANTS[3:5],
        VARIANTS[2] | {"demand_distribution": "normal"},
        VARIANTS[5] | {"demand_distribution": "normal", "demand_cv": 1},
    ],
)
def test_the_fast_path_agrees_with_the_period_loop_that_evaluate_uses(factors, variant):
    factors |= variant
    env, random = crossdock.make_vec(factors, 7, seed=1998, max_episode_steps=None), np.random.default_rng(1)
    seen, costs = [env.reset()[0]], []

    def wild(observations):
        np.testing.assert_allclose(observations, seen[-1], atol=1e-9)
        actions = random.normal(0, 40, env.action_space.shape)
        observations, rewards, *_ = env.step(actions)
        seen.append(observations)
        costs.append(-rewards.mean())
        return actions

    yours = crossdock.evaluate(wild, factors, "hybrid", periods=20, replications=7).loc["yours"]
    assert yours.cost_per_period == pytest.approx(np.mean(costs[-20:]))


def test_three_periods_worked_by_hand():
    env = gymnasium.make("crossdock/Warehouse-v0", factors=CERTAIN | {"warehouse_holding_cost": 0.5, "order_cost": 7})
    assert list(env.reset(seed=0)[0]) == [0, 0, 6, 1, 0, 0, 0, 0]
    for action, observation, cost, unmet in [
        ([10, 5, 5], [0, 10, 3, 0, 0, 0, 0, 0], 7 + 3, 0),
        ([0, 2, 4], [4, 0, 0, 3, 2, 0, 0, 0], 0.5 * 4 + 3, 0),
        ([-1, 6, 2], [0, 0, -1, 3, 3, 0, 0, 0], 10 + 3, 1),
    ]:
        seen, reward, _, _, info = env.step(action)
        assert (list(seen), -reward, list(info["demand"]), info["unmet"]) == (observation, cost, [3, 1], unmet)


@pytest.mark.parametrize(
    ("asked", "shipped"), [([1, 1], [4, 4]), ([30, 10], [6, 2]), ([0, -5], [6, 2]), ([5e-324, 0], [8, 0])]
)
def test_a_stockless_warehouse_ships_all_in_proportion(asked, shipped):
    env = crossdock.make_vec(CERTAIN | {"order_lead_time": 0})
    before = env.layout.split(env.reset()[0])
    after = env.layout.split(env.step([[8, *asked]])[0])
    assert list((after.positions - before.positions)[0] + [3, 1]) == shipped


@pytest.mark.parametrize("variant", VARIANTS)
def test_wild_actions_conserve_units_and_keep_to_the_timetable(factors, variant):
    env, random = crossdock.make_vec(factors | variant, 16, seed=1), np.random.default_rng(1)
    before = env.layout.split(env.reset()[0])
    is_whole = variant.get("demand_distribution") in ["poisson", "negative-binomial"]
    for _ in range(60):
        actions = random.normal(10, 30, env.action_space.shape)
        observations, _, _, _, info = env.step(actions)
        after = env.layout.split(observations)
        assert observations in env.observation_space
        order = np.maximum(actions[:, 0], 0) * (before.until_order == 0)
        sold = info["demand"].sum(axis=1) - (info["unmet"] if "unmet_demand" in variant else 0)
        expected = before.system_position + (order.round() if is_whole else order) - sold
        np.testing.assert_allclose(after.system_position, expected, atol=1e-9)
        if before.until_shipment[0] > 0:
            np.testing.assert_allclose(after.warehouse, before.warehouse + before.orders[:, 0])
        assert not is_whole or (observations == observations.round()).all()
        before = after


def test_the_largest_actions_leave_everything_finite(factors):
    env = crossdock.make_vec(factors, 1)
    env.reset()
    for _ in range(9):
        observations, rewards, *_ = env.step(np.full((1, 4), np.finfo(float).max))
    assert observations in env.observation_space and np.isfinite(rewards).all()


@pytest.mark.parametrize(
    ("actions", "words"),
    [
        ([[0, 0, 0, 0], [0, 0, np.nan, 0]], "in copy 1, the shipment in column 2 is NaN"),
        ([[0, 0, 0, 0], [np.inf, 0, 0, 0]], "in copy 1, the order is inf"),
        (np.zeros((4, 2)), r"shape \(4, 2\)"),
        (np.zeros(4), r"shape \(4,\)"),
        ([[0, 0, 0, 0], [0]], "different lengths"),
        (np.full((2, 4), "1"), "not real numbers"),
        (None, "not real numbers"),
    ],
)
def test_a_bad_action_is_refused_and_changes_nothing(factors, actions, words):
    env = crossdock.make_vec(factors, 2, seed=1)
    env.reset()
    untouched = copy.deepcopy(env)
    with pytest.raises(crossdock.Error, match=words):
        env.step(actions)
    good = np.arange(8, dtype=np.float32).reshape(4, 2).T
    np.testing.assert_array_equal(env.step(good)[0], untouched.step(good.tolist())[0])


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_copys_demands_depend_only_on_the_seed_and_its_number(factors, variant):
    few, many = (crossdock.make_vec(factors | variant, copies, seed=5) for copies in [2, 5])
    single = gymnasium.make("crossdock/Warehouse-v0", factors=factors | variant)
    few.reset(), many.reset(), single.reset(seed=5)
    drawn = demands(many, 300)
    np.testing.assert_array_equal(demands(few, 300), drawn[:, :2])
    np.testing.assert_array_equal(demands(single, 300), drawn[:, 0])
    many.reset(seed=6)
    streams = np.concatenate([drawn, demands(many, 300)], axis=1).swapaxes(0, 1)
    assert not any((a == b).all() for a, b in itertools.combinations(streams, 2))


def test_without_a_seed_environments_differ(factors):
    first, second = crossdock.make_vec(factors), crossdock.make_vec(factors)
    first.reset(), second.reset()
    assert (demands(first, 1) != demands(second, 1)).all()


def test_the_step_after_a_truncation_resets_and_the_demands_go_on(factors):
    env = gymnasium.make_vec("crossdock/Warehouse-v0", 2, factors=factors, max_episode_steps=3)
    endless = crossdock.make_vec(factors, 2, max_episode_steps=None)
    assert env.metadata["autoreset_mode"] == gymnasium.vector.AutoresetMode.NEXT_STEP
    env = gymnasium.wrappers.vector.RecordEpisodeStatistics(env)
    opening, _ = env.reset(seed=1)
    steps = [env.step(np.ones((2, 4))) for _ in range(5)]
    assert [step[3].all() for step in steps] == [False, False, True, False, False]
    assert (steps[3][0] == opening).all() and not steps[3][1].any()
    np.testing.assert_allclose(steps[2][4]["episode"]["r"], sum(step[1] for step in steps[:3]))
    endless.reset(seed=1)
    np.testing.assert_array_equal(steps[4][4]["demand"], demands(endless, 4)[3])


def test_misuse_is_refused(factors):
    with pytest.raises(gymnasium.error.ResetNeeded):
        crossdock.make_vec(factors).step(np.zeros((1, 4)))
    for make, words in [
        (lambda: crossdock.make_vec(factors, 0), "num_envs cannot be 0"),
        (lambda: crossdock.make_vec(factors, seed=-1), "seed cannot be -1"),
        (lambda: crossdock.make_vec(factors | {"retailers": 100_000}, 100_000), "past the limit"),
        (lambda: crossdock.make_vec(factors | {"retailers": [2, 3]}), "exactly one system"),
        (lambda: crossdock.make_vec(factors).reset(options={"reset_mask": [True]}), "no option"),
        (lambda: crossdock.make_vec(factors).baseline("relaxed"), "takes stock back"),
        (lambda: crossdock.make_vec(factors).baseline("tunde"), "tuned"),
        (lambda: crossdock.Layout(factors).split(np.zeros(3)), "shape"),
    ]:
        with pytest.raises(crossdock.Error, match=words):
            make()


def test_the_rest_of_the_package_needs_no_gymnasium(factors):
    script = f"import sys; sys.modules['gymnasium'] = None; import crossdock; crossdock.bounds({factors})"
    subprocess.run([sys.executable, "-c", script], check=True)
    done = subprocess.run([sys.executable, "-c", script + "; crossdock.make_vec({})"], capture_output=True, text=True)
    assert "pip install" in done.stderr
