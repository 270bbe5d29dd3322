import numpy as np
import pytest

from quaranta.models.loading import load_model
from quaranta.models.reproduction import reproduction_number
from quaranta.models.simulation import simulate


def rt_of(model, days=120):
    run = simulate(model, days)
    return run, reproduction_number(model, run.states, run.table)


def test_sir_gives_beta_over_gamma_times_the_susceptible_share(sir_with):
    run, rt = rt_of(sir_with())
    np.testing.assert_allclose(rt, 3 * run["S"] / 1e6, rtol=1e-6)


def test_a_population_written_as_a_sum_changes_nothing(sir_with):
    flows = [
        {"from": "S", "to": "I", "rate": "beta * S * I / (S + I + R)"},
        {"from": "I", "to": "R", "rate": "gamma * I"},
    ]
    run, rt = rt_of(sir_with(flows=flows))
    np.testing.assert_allclose(rt, 3 * run["S"] / 1e6, rtol=1e-6)


def test_infectious_stages_add_up():
    run, rt = rt_of(load_model("staged_seird"))
    each = run["alpha_e"] * 5 + run["alpha_i"] / (run["recovery"] + run["death"])
    np.testing.assert_allclose(rt, each * run["S"] / 6e7, rtol=1e-6)


def test_host_and_vector_give_the_geometric_mean(sir_with):
    model = sir_with(
        compartments=["S", "I", "M", "V"],
        flows=[
            {"from": "S", "to": "I", "rate": "0.8 * V * S / N"},
            {"from": "M", "to": "V", "rate": "0.2 * I * M / N"},
            {"from": "I", "rate": "0.1 * I"},
            {"from": "V", "rate": "0.4 * V"},
        ],
        initial={"S": "N", "M": "N", "I": 1},
        infected=["I", "V"],
    )
    assert rt_of(model, 0)[1][0] == pytest.approx(np.sqrt(0.8 / 0.4 * 0.2 / 0.1), rel=1e-6)


def test_it_is_undefined_with_no_way_out(sir_with):
    assert np.isnan(rt_of(sir_with().with_values({"gamma": 0}))[1]).all()
