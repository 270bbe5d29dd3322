import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import lambertw

from quaranta.errors import InputError
from quaranta.models.batch import run_batch
from quaranta.models.loading import load_model
from quaranta.models.simulation import simulate

STAGED = load_model("staged_seird")
MEASURES = load_model("measures_seird")


def test_with_no_recovery_infection_is_logistic(sir_with):
    run = simulate(sir_with().with_values({"gamma": 0}), 80)
    exact = 1e6 / (1 + (1e6 / 10 - 1) * np.exp(-0.3 * np.arange(81)))
    np.testing.assert_allclose(run["I"], exact, rtol=2e-5)


def test_the_final_size_follows_lamberts_function(sir_with):
    run = simulate(sir_with(), 1000)
    escaped = -lambertw(-3 * (1 - 1e-5) * np.exp(-3)).real / 3
    assert run["S"][-1] == pytest.approx(1e6 * escaped, rel=1e-5)


def test_a_fast_epidemic_gets_the_steps_that_it_needs(sir_with):
    run = simulate(sir_with().with_values({"beta": 12, "gamma": 3}), 6)

    def slopes(_, y):
        return [-12 * y[0] * y[1] / 1e6, 12 * y[0] * y[1] / 1e6 - 3 * y[1]]

    exact = solve_ivp(slopes, (0, 6), [1e6 - 10, 10], "DOP853", range(7), rtol=1e-11, atol=1e-12)
    np.testing.assert_allclose(run.states[:, :2], exact.y.T, rtol=1e-4)


def test_births_exits_and_time_follow_their_closed_form(sir_with):
    flows = [{"to": "S", "rate": "2 * t"}, {"from": "I", "rate": "gamma * I"}]
    run = simulate(sir_with(flows=flows, initial={"I": 50}), 30)
    days = np.arange(31)
    np.testing.assert_allclose(run["S"], days**2)
    np.testing.assert_allclose(run["I"], 50 * np.exp(-0.1 * days), rtol=1e-6)


def test_euler_with_daily_steps_is_a_difference_equation(sir_with):
    run = simulate(sir_with(solver={"method": "euler"}).with_values({"beta": 0}), 20)
    np.testing.assert_allclose(run["I"], 10 * 0.9 ** np.arange(21))


def test_a_measure_governs_the_step_from_its_day(sir_with):
    model = sir_with(measures={"stop": {"day": 7, "set": {"beta": 0}}})
    infections = -np.diff(simulate(model, 12)["S"])
    assert (infections[:7] > 0).all() and (infections[7:] == 0).all()
    assert np.ptp(simulate(model.shifted({"stop": -30}), 12)["S"]) == 0


def test_the_measure_listed_later_wins_whatever_its_day(sir_with):
    measures = {"a": {"day": 3, "set": {"beta": 0.1}}, "b": {"day": 1, "set": {"beta": 0.2}}}
    assert list(simulate(sir_with(measures=measures), 4)["beta"]) == [0.3, 0.2, 0.2, 0.2, 0.2]


def test_a_daily_series_holds_its_last_value(sir_with):
    run = simulate(sir_with().with_values({"beta": 0, "gamma": [0.5, 0.0, 0.25]}), 4)
    np.testing.assert_allclose(run["I"], 10 * np.exp([0, -0.5, -0.5, -0.75, -1]), rtol=2e-5)


def test_entered_counts_everyone_who_was_ever_there(sir_with):
    run = simulate(sir_with(), 100)
    np.testing.assert_allclose(run["confirmed"], run["I"] + run["R"])


@given(
    alpha=st.floats(0, 2),
    incubation=st.floats(1, 14),
    death=st.floats(0, 0.3),
    shift=st.integers(-30, 30),
)
def test_an_ode_conserves_people_and_its_dead_never_fall(alpha, incubation, death, shift):
    values = {"alpha_e": alpha, "incubation": incubation, "death": death}
    run = simulate(STAGED.with_values(values).shifted({"lockdown": shift}), 90)
    np.testing.assert_allclose(run.states.sum(axis=1), 6e7, rtol=1e-12)
    assert (np.diff(run["D"]) >= 0).all() and not run.negative()


@given(p=st.floats(0, 0.03), shift=st.integers(-20, 5))
def test_a_difference_model_conserves_people(p, shift):
    run = simulate(MEASURES.with_values({"p": p}).shifted({"protection": shift}))
    np.testing.assert_allclose(run.states.sum(axis=1), 11_212_000, rtol=1e-12)


def test_a_batch_equals_its_runs_one_by_one():
    tables = np.stack([STAGED.shifted({"aid_1": days}).table(60) for days in (-5, 0, 5)])
    together = run_batch(STAGED, tables)
    for table, states in zip(tables, together, strict=True):
        np.testing.assert_array_equal(states, run_batch(STAGED, table[None])[0])
    assert len({states[-1, -1] for states in together}) == 3


def test_a_negative_compartment_is_warned_of(quaranta):
    result = quaranta("simulate", "measures_seird", "--shift", "protection=10")
    assert result.exit_code == 0
    assert "S goes negative on day" in result.stderr


def test_a_division_by_zero_names_the_day(sir_with):
    with pytest.raises(InputError, match="day 1: S is no longer a finite number"):
        simulate(sir_with().with_values({"N": 0}), 5)
