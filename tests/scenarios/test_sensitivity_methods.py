from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from quaranta.errors import InputError
from quaranta.models.loading import load_model
from quaranta.models.simulation import simulate
from quaranta.scenarios.sensitivity.capping import capped, simulate_capped
from quaranta.scenarios.sensitivity.factors import run_design, varied
from quaranta.scenarios.sensitivity.outcomes import parse_outcome, summarise
from quaranta.scenarios.sensitivity.shapley import (
    MOST_EXACT,
    ladder,
    shapley_shares,
    shapley_values,
)
from quaranta.scenarios.sensitivity.sobol import NoIndices, sobol, sobol_indices
from quaranta.scenarios.sensitivity.sweeps import grid, one_at_a_time, sweep, tornado
from quaranta.scenarios.sensitivity.tipping import sharpest_jump, tipping_points

PEAK, CONTROL, LEFT = map(parse_outcome, ("peak(I)", "control_day(I)", "final(I)"))
WUHAN, ITALY = load_model("measures_seird"), load_model("staged_seird")
PUBLISHED_ORDER = ["lockdown", "aid", "protection", "isolation", "community"]
# With nobody exposed or infecting, I(t) = I(0)·exp(−(recovery + death)·t).
DECAY = replace(ITALY.without(*ITALY.measures), days=10).with_values({"E": 0, "alpha_i": 0})


def test_wuhans_published_outcomes():
    outcomes = [PEAK, CONTROL, parse_outcome("final(confirmed)"), parse_outcome("peak_day(E + I)")]
    run = simulate(WUHAN)
    expected = [65_861, 140, 286_246, np.argmax(run["E"] + run["I"])]
    assert list(summarise(run, outcomes).values()) == approx(expected, abs=0.5)


def test_a_run_that_ends_uncontrolled_has_no_control_day():
    assert np.isnan(CONTROL(simulate(WUHAN, 138)))


@pytest.mark.parametrize(
    ("text", "message"), [("top(I)", "is no outcome"), ("peak(deed)", "did you mean 'dead'")]
)
def test_a_bad_outcome_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_outcome(text)(simulate(WUHAN))


def test_the_published_sweep_of_the_lockdown():
    table = sweep(WUHAN, "lockdown.day", range(35, 56, 5)).table([PEAK, CONTROL])
    assert list(table["peak(I)"]) == approx([6290, 17_398, 65_861, 118_843, 2_464_403], abs=1)
    assert list(table["control_day(I)"]) == [103, 116, 140, 171, 159]


@pytest.mark.parametrize(
    ("model", "ranges", "tolerance"),
    [
        (WUHAN, {"p": (0.03, 0.04), "aid.w": (0, 2), "w": (1, 3), "I": (1, 3)}, 1e-9),
        (WUHAN, {"lockdown.day": (-5, 70), "community.day": (30, 400), "N": (1e7, 2e7)}, 1e-9),
        (WUHAN.with_values({"w": np.linspace(1, 3, 90)}), {"aid.day": (40, 99)}, 1e-9),
        (ITALY, {"incubation": (0.1, 6), "aid_1.day": (10, 30), "recovery": (0, 0.1)}, 2e-4),
    ],
)
def test_a_design_equals_its_runs_one_by_one(model, ranges, tolerance):
    random = np.random.default_rng(0)
    design = {factor: random.uniform(*ends, 300) for factor, ends in ranges.items()}
    design |= {factor: values.round() for factor, values in design.items() if ".day" in factor}
    rows = range(0, 300, 13)
    singly = [PEAK(simulate_capped(varied(model, {f: design[f][i] for f in design}))) for i in rows]
    assert run_design(model, design, PEAK).outcomes[rows] == approx(singly, rel=tolerance)


def test_the_cap_changes_only_a_run_that_overdraws():
    assert (simulate(capped(WUHAN)).states == simulate(WUHAN).states).all()
    overflowing = WUHAN.without("lockdown", "protection", "aid", "community")
    with pytest.raises(InputError, match="no longer a finite number"):
        simulate(overflowing)
    run = simulate_capped(overflowing)
    assert not run.negative()
    assert run.states.sum(axis=1) == approx(11_212_000)


def test_the_tornado_and_the_grid_of_a_closed_form():
    ranges = {"death": (0.04, 0.06), "I": (10, 30)}
    rows = tornado(DECAY, one_at_a_time(DECAY, ranges, LEFT))
    assert list(rows["factor"]) == ["I", "death"]
    assert list(rows["at_high"]) == approx([30 * np.exp(-0.6), 20 * np.exp(-0.7)], rel=1e-4)
    cells = grid(DECAY, ranges, LEFT, points=5)
    assert len(cells) == 25
    expected = cells["y"] * np.exp(-10 * (0.01 + cells["x"]))
    assert list(cells["outcome"]) == approx(list(expected), rel=1e-4)


def test_a_threshold_is_found_where_the_closed_form_has_it():
    (point,) = tipping_points(DECAY, "death", 0, 0.2, LEFT, 10)
    assert point.safe == approx(np.log(2) / 10 - 0.01, rel=1e-4)
    assert point.unsafe < point.safe and point.outcome_safe < 10 <= point.outcome_unsafe
    assert tipping_points(DECAY, "death", 0, 0.2, LEFT, 100) == []


def test_wuhans_tipping_points():
    (day,) = tipping_points(WUHAN, "aid.day", 0, 300, PEAK, 500_000)
    assert day.unsafe == day.safe + 1
    assert list(sweep(WUHAN, "aid.day", [day.safe, day.unsafe]).table([PEAK])["peak(I)"] < 5e5) == [
        True,
        False,
    ]
    (w,) = tipping_points(WUHAN, "w", 1.5, 2.5, PEAK, 500_000)
    root = brentq(lambda w: PEAK(simulate(WUHAN.with_values({"w": w}))) - 5e5, 2.425, 2.45)
    assert w.safe == approx(root, abs=1e-6)


def test_a_cliff_is_a_jump_and_steady_growth_is_not():
    assert 2.41 < sharpest_jump(WUHAN, "w", 1.5, 2.5, PEAK).unsafe < 2.45
    assert sharpest_jump(DECAY, "death", 0, 5, LEFT) is None


def test_the_published_ladder():
    steps = ladder(WUHAN, PUBLISHED_ORDER, PEAK)
    expected = [4_730_700, 3_635_181, 3_635_181, 2_703_591, 65_861, 65_861]
    assert list(steps["outcome"]) == approx(expected, abs=1)
    assert steps["step_share"][1] == approx(1 - expected[1] / expected[0])


def test_shapley_shares_are_the_mean_of_all_ladders_in_any_order():
    names = ["protection", "isolation", "aid"]
    ladders = [ladder(WUHAN, order, PEAK).set_index("added") for order in permutations(names)]
    mean = sum(each["reduction"][names] for each in ladders) / len(ladders)
    for order in (names, names[::-1]):
        shares = shapley_shares(WUHAN, PEAK, order).set_index("measure")
        assert shares["reduction"].to_dict() == approx(mean.to_dict())
        assert shares["share"].sum() == approx(1)


@pytest.mark.parametrize("count", [3, MOST_EXACT + 2])
def test_shapley_values_of_a_game_with_one_synergy(count):
    def worth(team):
        return sum(map(int, team)) + 10 * ({"0", "1"} <= team)

    assert shapley_values(list(map(str, range(count))), worth) == approx([5, 6, *range(2, count)])


def test_sobol_indices_of_ishigamis_function():
    def ishigami(x):
        return np.sin(x["a"]) + 7 * np.sin(x["b"]) ** 2 + 0.1 * x["c"] ** 4 * np.sin(x["a"])

    table = sobol_indices(ishigami, dict.fromkeys("abc", (-np.pi, np.pi)), 4000)
    for order, exact in (("first", [0.3139, 0.4424, 0]), ("total", [0.5576, 0.4424, 0.2437])):
        assert list(table[order]) == approx(exact, abs=0.01)
        low, high = table[f"{order}_low"], table[f"{order}_high"]
        assert ((low < exact) & (high > exact) & (high - low < 0.1)).all()


def test_whole_days_are_equally_likely():
    table = sobol_indices(lambda x: x["m.day"] + x["u"], {"m.day": (0, 2), "u": (0, 2)}, 1024)
    assert list(table["first"]) == approx([2 / 3, 1 / 3], abs=0.01)


def test_sobol_on_a_model_with_one_factor_or_no_variance():
    assert sobol(DECAY, {"I": (10, 30)}, LEFT, 256).indices["first"].item() == approx(1, abs=0.01)
    with pytest.raises(NoIndices, match="does not vary"):
        sobol(DECAY, {"incubation": (4, 6)}, LEFT, 64)
